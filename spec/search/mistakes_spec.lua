--- Mistakes in scripts and plug-ins that would otherwise pass in silence.
local mp = require "mpsched"
local plain = require "spec.search.plain"
local support = require "spec.support"

local tasks = plain.tasks(1, 30, 9, 20)

local function file(text) return support.write(support.folder() .. "/mine.lua", text) end

local function stock_lua(script, cwd)
  return support.shell("lua5.4 " .. script, { cwd = cwd, env = { LUA_PATH = package.path, LUA_CPATH = package.cpath } })
end

describe("a plug-in in the default solver #threads", function()
  -- What the script does first, the file's head, and an expression that must then be 5 wherever it runs.
  local CASES = {
    module = { "require('settings').heat = 5", "local settings = require 'settings'", "settings.heat" },
    value = { "require('settings').heat = 5", "local heat = require('set' .. 'tings').heat", "heat" },
    injected = { "package.loaded.other = 5", "", "require 'other'" },
    global = { "HEAT = 5", "", "HEAT" },
    environment = { "HEAT = 5", "", "_ENV['HE' .. 'AT']" },
    argument = { "arg[2] = 5", "", "arg[2]" },
    library = { "require('mpsched').heat = 5", "local mp = require 'mpsched'", "mp.heat" },
    standard = { "math.sqrt = math.abs", "", "math.sqrt(5)" },
    method = { "function string.heat() return 5 end", "", "(''):heat()" },
    counter = { "", "local a, n = 0, 0 local function f() n, a = n + 1, 0 return n end", "f() and 5" },
    table = { "", "local seen = {}", "rawset(seen, 1, 5)[1]" },
    random = { "", "", "math.random(5, 5)" },
    contained = {
      "",
      "local mp = require 'mpsched' local a, b = 2, 3 local function f() return a + b end",
      "mp.abs(f())",
    },
  }
  for name, case in pairs(CASES) do
    it("sees the script's world, and goes to the workers only if that is sure: " .. name, function()
      local cwd = support.folder {
        ["settings.lua"] = "return { heat = 0 }",
        ["heat.lua"] = ("print 'loaded' %s\nreturn function() return assert(%s == 5) and 5 end"):format(
          case[2],
          case[3]
        ),
        ["main.lua"] = case[1]
          .. [[;
          local mp = require "mpsched"
          mp.solve(mp.generate { tasks = 40, types = 40 }, { cooling = "heat.lua", evaluations = 100, threads = 2 })]],
      }
      local run = support.run({ "run", "main.lua" }, { cwd = cwd })
      assert.same({ "", name ~= "contained" }, { run.stderr, run.stdout == "loaded\n" })
    end)
  end

  it("is warned of once, however many workers meet its mistake", function()
    local path = file "return { new = function() return {\nmove = function() end,\nfeedbak = function() end } end }"
    local command =
      "mpsched generate --types 40 --tasks 40 | mpsched solve - --threads 2 --evaluations 2000 --operators "
    local warning = ('warning: %s:3: "feedbak" is ignored; did you mean "feedback"?\n'):format(path)
    assert.equal(warning, support.shell(command .. path).stderr:match "warning.*")
  end)
end)

describe("a script", function()
  it("that is a link finds what is beside the link, and then what is beside the real file", function()
    local cwd = support.folder {
      ["real/run.lua"] = [[
        local mp = require "mpsched"
        for _, name in ipairs { "linear", "geometric", "heat.lua" } do
          mp.anneal(mp.generate { tasks = 5 }, { cooling = name, iterations = 1,
            on_iteration = function(s) io.write(math.floor(s.temperature)) end })
        end
        if arg[1] then io.write((require "one"), (require "two")) end]],
      ["link/strategies/cooling/linear.lua"] = "return function() return 1 end",
      ["real/strategies/cooling/linear.lua"] = "return function() return 0 end",
      ["real/strategies/cooling/geometric.lua"] = "return function() return 2 end",
      ["real/heat.lua"] = "return function() return 3 end",
      ["link/one.lua"] = "return 4",
      ["real/one.lua"] = "return 0",
      ["real/two.lua"] = "return 5",
    }
    local run = support.shell("ln -s ../real/run.lua link && mpsched run link/run.lua modules", { cwd = cwd })
    assert.equal("12345", run.stdout, run.stderr)
    if not support.sanitizer then assert.equal("123", stock_lua("link/run.lua", cwd).stdout) end
  end)

  it("gets no global from the module, but keeps that of its own `require` and of `mpsched run`", function()
    assert.equal("table\n", support.run({ "run", file "print(type(lfs))" }).stdout)
    if support.sanitizer then return end
    local run = stock_lua(file [[
      setmetatable(_G, { __newindex = function(_, name) error("a new global: " .. name) end })
      local mp = require "mpsched"
      mp.solve(mp.generate { tasks = 5 }, { evaluations = 1 }):save(arg[0] .. ".html")
      require "mpsched.experiment"
      print(lfs, setmetatable(_G, nil) and require "lfs" == lfs)]])
    assert.equal("nil\ttrue\n", run.stdout, run.stderr)
  end)

  it("has math.random seeded during a search, and its own numbers afterwards", function()
    for _, search in ipairs { mp.anneal, mp.solve } do
      local drawn
      local function draw()
        drawn = math.random(0)
        error "enough"
      end
      math.randomseed(7)
      local first, second, third = math.random(0), math.random(0), math.random(0)
      math.randomseed(7)
      math.random(0)
      plain.failure(search, tasks, { seed = 7, cooling = draw, evaluations = 200 })
      assert.same({ first, second }, { drawn, math.random(0) })
      search(tasks, { evaluations = 1 })
      assert.equal(third, math.random(0))
    end
  end)
end)

describe("a policy that yields", function()
  local yield, helpers = coroutine.yield, {}
  local line = debug.getinfo(1, "l").currentline + 1
  function helpers.pause() return (yield()) end

  it("is told where, and what to do", function()
    local function pause() return (helpers.pause()) end
    for option, name in pairs {
      cooling = "temperature",
      operators = "move",
      strategy = "key",
      on_iteration = "on_iteration",
    } do
      local expected = ("mistakes_spec.lua:%d: %s cannot yield.*coroutine.wrap"):format(line, name)
      assert.matches(expected, plain.failure(mp.anneal, tasks, { [option] = pause }))
      assert.matches(expected, plain.failure(coroutine.wrap(mp.anneal), tasks, { [option] = pause }))
    end
    local path = file "return { new = function() return function()\ncoroutine.yield() end end }"
    assert.matches(
      "mine.lua:2: temperature cannot",
      plain.failure(mp.solve, tasks, { cooling = path, evaluations = 200 })
    )
  end)

  it("may do so in a coroutine of its own", function()
    local temperatures = coroutine.wrap(function()
      yield(1)
      yield(-1)
    end)
    local function cooling() return temperatures() or yield end
    assert.matches(
      "mistakes_spec.lua:%d+: at iteration 2 the temp",
      plain.failure(mp.anneal, tasks, { cooling = cooling })
    )
  end)
end)

describe("a field that has no effect", function()
  local function warnings(options)
    options.iterations = 1
    return table.concat(plain.warnings(function() return (mp.anneal(tasks, options)) end), "\n")
  end

  it("is an error where it leaves no policy", function()
    for text, hint in pairs {
      ["return {\ntemprature = function() end }"] = '"temprature": did you mean "temperature"',
      ["local M = { params = {} }\nfunction M.nwe() end return M"] = '"nwe": did you mean "new"',
      ["return { new = function() return {\nget_temperature = print } end }"] = 'did you mean "temperature"',
    } do
      local message = plain.failure(mp.anneal, tasks, { cooling = file(text) })
      assert.matches("mine.lua:2: .* is no cooling schedule.*" .. hint, message)
    end
  end)

  it("is otherwise a warning with its line", function()
    for _, case in ipairs {
      { "operators", "move = f,\nnwe = f", 'did you mean "new"' },
      { "operators", "new = function() return f end,\nparms = {}", 'did you mean "params"' },
      { "operators", "move = f,\nFeedback = f", 'did you mean "feedback"' },
      { "operators", "move = f,\nparams = { a = 1 }", "params has no effect without new" },
      { "operators", "new = function() return f end,\nfeedback = f", "put it into the table that new returns" },
      { "strategy", "formulas = { f },\nwieghts = f", 'did you mean "weights"' },
    } do
      local path = file(("local function f() return 1 end return { %s }"):format(case[2]))
      assert.matches("^warning: [^\n]*mine.lua:2: [^\n]*" .. case[3] .. "[^\n]*$", warnings { [case[1]] = path })
    end
  end)

  it("is left alone if it is the author's own", function()
    local function f() end
    local own = { move = f, moves = {}, mode = f, now = f, next = f, height = 3, weights = {}, parts = {}, feed = f }
    assert.equal("", warnings { operators = own })
  end)

  it("such as a last temperature above the first, is a warning", function()
    assert.matches(
      "mistakes_spec.lua:%d+: final_temperature 1000000 is above",
      warnings { final_temperature = 1000000 }
    )
    assert.equal("", warnings { final_temperature = 0.001 })
    local plot = { cooling = "linear", final_temperature = 200, iterations = 2, out = support.folder() .. "/c.svg" }
    local lines = plain.warnings(function() return (mp.plot_cooling(plot)) end)
    assert.matches("mistakes_spec.lua:%d+: final_temperature 200 is above", lines[1])
  end)
end)
