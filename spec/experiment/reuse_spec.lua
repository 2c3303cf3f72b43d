local study = require "spec.experiment.study"
local support = require "spec.support"

local has = study.has

--- A study of two runs of each variant. In a cooling schedule, `use(n)` makes the result show the number n.
local function folder_of(body, files)
  local folder = study.folder(([[
    local mp = require "mpsched"
    local tasks = mp.load "data/a.csv"
    local variants = {}
    local function vary(name, read)
      variants[name] = { cost = { new = function(_, context)
        local number = tonumber((read(context)))
        return function(machines, makespan) return number + 0 * machines * makespan end
      end } }
    end
    %s
    mp.experiment { instances = { tasks }, variants = variants, options = { iterations = 1 }, seeds = 2, jobs = 1,
      out = "out", quiet = true }
  ]]):format(body))
  for path, text in pairs(files or {}) do
    support.write(folder .. "/" .. path, text)
  end
  return folder
end

--- By variant: the costs of its runs in runs.csv, which are the numbers that they read.
local function costs(folder)
  local found = {}
  for _, row in ipairs(study.csv(folder .. "/out/runs.csv")) do
    found[row.variant] = (found[row.variant] and found[row.variant] .. " " or "") .. ("%d"):format(row.cost)
  end
  return found
end

local function succeed(folder, words, env)
  local run = study.run(folder, words, env)
  assert.equal(0, run.status, run.stderr)
  return run.stderr
end

local function report(folder, env) return support.run({ "report", "out" }, { cwd = folder, env = env }) end

describe("a stored run", function()
  -- Each of these reads the number N, from the file `n`, the variable N or a file of FILES.
  local READERS = {
    lazy = [[function() return require "lazy" end]],
    nested = [[function() return require("out" .. "er") end]],
    loaded = [[(function() require "early" return function() return require("early").n end end)()]],
    patched = [[(function() require("box").n = N return function() return require("box").n end end)()]],
    by_table = [[function() return package.loaded.box.n end]],
    optional = [[function() return pcall(require, "optional") and 2 or 1 end]],
    shadowed = [[function() return require "shadowed" end]],
    own_path = [[function() package.path = "lib/?.lua;" .. package.path return require "inside" end]],
    preloaded = [[(function() package.preload.pre = function() return N end
      return function() return require "pre" end end)()]],
    sees_global = [[function() return require "sees_global" end]],
    sees_alias = [[function() return dofile "sees_alias.lua" end]],
    method = [[(function() function string.n() return N end
      return function() return load 'return (""):n()'() end end)()]],
    by_load = [[function() return load "return GLOBAL"() end]],
    by_name = [[(function(name) return function() return _G[name] end end) "GLOBAL"]],
    by_loadfile = [[function() return loadfile "lazy.lua"() end]],
    opened = [[function() return io.open("n"):read "a" end]],
    updated = [[function() return io.open("n", "r+"):read "a" end]],
    lines = [[function() return io.lines "n"() end]],
    input = [[function() io.input "n" return io.read "n" end]],
    alias = [[(function(open) return function() return open("n"):read "a" end end)(io.open)]],
    alias_in_table = [[(function(t) return function() return t[1] "N" end end) { os.getenv }]],
    alias_in_module = [[(function() require "asks" return function() return require "asks"() end end)()]],
    variable = [[function() return select(2, pcall(os.getenv, "N")) end]],
    instance = [[function() return #mp.load "tasks.csv" end]],
    size = [[function() return require("lfs").attributes("sized", "size") end]],
    listing = [[function() local n = -2 for _ in require("lfs").dir "listed" do n = n + 1 end return n end]],
    plugin = [[function() return mp.decoder(tasks, { cost = "cost.lua" }):cost(mp.order(tasks)) end]],
    decoder = [[(function(d) return function() return d:cost(mp.order(tasks)) end end)(
      mp.decoder(tasks, { cost = "cost.lua" }))]],
    result = [[(function(r) return function() return (r).cost end end)(mp.decode(tasks, nil, { cost = "cost.lua" }))]],
    order = [[(function(order) return function() return order[1] end end)(mp.order(tasks):swap(1, N))]],
  }

  local function write_inputs(folder, n)
    for path, text in pairs {
      ["n"] = "N",
      ["lazy.lua"] = "return N",
      ["lib/inside.lua"] = "return N",
      ["early.lua"] = "return { n = io.open('n'):read 'a' }",
      ["cost.lua"] = "return function() return N end",
      ["tasks.csv"] = "size,duration,count\n1,1,N\n",
      ["sized"] = ("x"):rep(n),
      ["listed/" .. n] = "",
    } do
      support.write(folder .. "/" .. path, (text:gsub("N", n)))
    end
    for _, path in ipairs { "optional.lua", "shadowed.lua", "listed/2" } do
      if n == 2 then support.write(folder .. "/" .. path, "return 2") end
      if n == 1 then os.remove(folder .. "/" .. path) end
    end
  end

  for _, program in ipairs { "mpsched run", "lua5.4" } do
    it("is reused under " .. program .. " while all that it read is the same, and again when it is back", function()
      if program == "lua5.4" and os.getenv "MPSCHED_SANITIZER" then return pending "lua5.4 has no sanitizer" end
      local body, count = { 'local N = tonumber(os.getenv "N") GLOBAL, ALIAS = N, os.getenv' }, 0
      for _, name in ipairs(require("mpsched.util.lists").names(READERS)) do
        body[#body + 1], count = ("vary(%q, %s)"):format(name, READERS[name]), count + 2
      end
      local folder = folder_of(table.concat(body, "\n") .. ' vary("fixed", function() return 7 end)', {
        ["outer.lua"] = 'return (require "lazy")',
        ["box.lua"] = "return {}",
        ["shadowed/init.lua"] = "return 1",
        ["sees_global.lua"] = "return GLOBAL",
        ["sees_alias.lua"] = 'return ALIAS "N"',
        ["asks.lua"] = 'local getenv = os.getenv return function() return getenv "N" end',
      })
      for _, step in ipairs { { 1, count + 2 }, { 2, count }, { 1, 0 } } do
        local n, expected = step[1], { fixed = "7 7" }
        for name in pairs(READERS) do
          expected[name] = n .. " " .. n
        end
        write_inputs(folder, n)
        local env = { N = n }
        if program == "lua5.4" then
          env.LUA_PATH, env.LUA_CPATH = os.getenv "LUA_PATH", os.getenv "LUA_CPATH"
        end
        local run = support.shell(program .. " study.lua", { cwd = folder, env = env })
        assert.equal(0, run.status, run.stderr)
        assert.same(expected, costs(folder))
        has(run.stderr, (": %d made"):format(step[2]))
      end
    end)
  end

  it("is the one that the last start used, in a report with another environment", function()
    local folder = folder_of [[vary("v", function() return #os.getenv "SECRET" end)]]
    for _, step in ipairs { { "sesame", "6 6" }, { "swordfish", "9 9" }, { "sesame", "6 6" } } do
      succeed(folder, "", { SECRET = step[1] })
      os.remove(folder .. "/out/runs.csv")
      report(folder, { SECRET = "other" })
      assert.same({ v = step[2] }, costs(folder))
    end
    assert.equal(1, support.shell("grep -r sesame out", { cwd = folder }).status)
  end)

  it("is made again with a line that says why", function()
    local folder = folder_of(
      [[vary("a", function() return require "h" end) vary("b", function() return os.getenv "K" end)
        vary("c", function() return 1 end) variants.d = { cooling = "file.lua" }
        local thread = coroutine.wrap(function() end) vary("e", function() return thread and 1 end)
        vary("f", function() return os.execute "true" and 1 end)]],
      { ["h.lua"] = "return 1" }
    )
    assert.equal("out: 12 runs: 12 made, 0 reused\n", succeed(folder, "", { K = 1 }):match "^.-\n")
    support.write(folder .. "/h.lua", "return 2")
    study.edit(folder .. "/study.lua", "return 1 end) variants", "return 2 end) variants")
    study.edit(folder .. "/file.lua", "s.initial", "2")
    local said = succeed(folder, "", { K = 2 })
    for _, cause in ipairs {
      "h.lua has changed",
      "the environment variable K has changed",
      "variant c has changed",
      "file.lua has changed",
      "variant e holds a coroutine, which cannot be compared",
      "variant f runs a command with os.execute (even if only for its side effect), which cannot be compared",
    } do
      has(said, "\nout: 2 were made again: " .. cause .. "\n")
    end
  end)

  it("does not depend on what it only writes, and leaves the script's process as it was", function()
    local folder = folder_of [[local log, open, getenv = io.open("log", "a"), io.open, os.getenv
      vary("v", function()
        log:write(os.clock(), os.time(), getenv "NOTHING" or "")
        open("appended", "a"):write "more":close()
        local scratch = os.tmpname()
        open(scratch, "w"):write "5":close()
        mp.decode(tasks):save "saved.json"
        return open(scratch):read "a", os.remove(scratch)
      end)
      local _ <close> = setmetatable({}, { __close = function()
        assert(open == io.open and getenv == os.getenv and not debug.getupvalue(open, 1))
      end })]]
    assert.same({ { 2, 0 }, { 0, 2 } }, { study.counts(folder), study.counts(folder) })
  end)

  it("is not reused if it read a file that was edited meanwhile, or what has no lasting content", function()
    local folder = folder_of(
      [[vary("edited", function() local n = io.open("n"):read "a" io.open("n", "w"):write(n, " "):close() return n end)
        vary("piped", function() return io.popen "echo 1":read "a" end)
        vary("device", function() return #io.open("/dev/zero"):read(1) end)
        vary("typed", function() return #io.stdin:read "a" end)]],
      { n = "1" }
    )
    succeed(folder, "</dev/null")
    support.write(folder .. "/n", "1")
    local said = succeed(folder, "</dev/null")
    has(said, "8 made")
    has(said, "n was edited during the experiment")
  end)

  it("sees a module as it is when first loaded, whatever ran before", function()
    local folder = folder_of([[vary("v", function() return require "count"() end)]], {
      ["count.lua"] = "local n = 0 return function() n = n + 1 return n end",
    })
    succeed(folder)
    assert.same({ v = "1 1" }, costs(folder))
  end)

  it("depends on its instance's name only if it asks for that", function()
    local folder = folder_of [[tasks = mp.load(os.getenv "FILE")
      vary("asks", function(context) return #context.instance.name end) vary("not", function() return 1 end)]]
    support.write(folder .. "/data/long.csv", study.FILES["data/a.csv"])
    succeed(folder, "", { FILE = "data/a.csv" })
    has(succeed(folder, "", { FILE = "data/long.csv" }), "2 made, 2 reused")
    assert.same({ asks = "4 4", ["not"] = "1 1" }, costs(folder))
  end)

  it("is made again by another build", function()
    local folder = folder_of [[if os.getenv "OTHER" then require("mpsched.core").build = "other" end
      vary("v", function() return 1 end)]]
    succeed(folder)
    has(succeed(folder, "", { OTHER = 1 }), "2 were made again: mpsched's build has changed")
    has(succeed(folder), "0 made")
  end)

  it("that cannot be compared counts for all the shares of one start, and for no other", function()
    local folder = folder_of [[vary("v", function() return io.popen "echo $N":read "a" end)]]
    for n, shares in ipairs { { 1, 2 }, { 2, 1 }, { 1, 1, 2 } } do
      for i, share in ipairs(shares) do
        local said = succeed(folder, ("--shard %d/2"):format(share), { N = n })
        has(said, "1 made")
        assert.equal(i < #shares, said:find "the last share to finish" ~= nil, said)
        assert.equal(i < #shares, report(folder).stderr:find "1 of 2 runs are missing" ~= nil)
      end
      assert.same({ v = n .. " " .. n }, costs(folder))
    end
  end)

  it("of another share counts unless what it read differs here", function()
    local folder = folder_of [[vary("v", function() return os.getenv "N", os.getenv "PARALLEL_SEQ" end)]]
    succeed(folder, "--shard 1/2", { N = 1, PARALLEL_SEQ = 1 })
    assert.not_matches("last share", succeed(folder, "--shard 2/2", { N = 1, PARALLEL_SEQ = 2 }))
    succeed(folder, "--shard 1/2", { N = 2 })
    local said = succeed(folder, "--shard 2/2", { N = 3 })
    has(said, "1 must be made again by another share: the environment variable N")
  end)
end)

describe("variants", function()
  local variants = require "mpsched.experiment.variants"

  local function opaque()
    local thread = coroutine.create(print)
    return function(machines) return thread and machines end
  end

  it("that cannot be compared never share a key", function()
    local a, b = variants.new("a", { cost = opaque() }), variants.new("b", { cost = opaque() })
    assert.not_equal(a.key, b.key)
  end)

  it("have the same cost key just when they have the same cost function", function()
    local function key(cost, more) return variants.new("v", { cost = cost, iterations = more }).cost_key end
    local function scaled(factor)
      return function(machines) return factor * machines end
    end
    local one = opaque()
    assert.is_nil(key(nil))
    assert.equal(key(scaled(2)), key({ cost = scaled(2) }, 5))
    assert.not_equal(key(scaled(2)), key(scaled(3)))
    assert.equal(key(one), key(one, 5))
    assert.not_equal(key(one), key(opaque()))
  end)
end)
