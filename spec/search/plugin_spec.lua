local mp = require "mpsched"
local plain = require "spec.search.plain"
local plugin = require "mpsched.policy.plugin"
local support = require "spec.support"

describe("a plug-in", function()
  local function cooling(value) return ("return { temperature = function() return %d end }"):format(value) end

  it("is looked up beside the script, then on MPSCHED_PATH, then among the shipped ones", function()
    local folder = support.folder {
      ["study/run.lua"] = [[
        local mp = require "mpsched"
        for _, name in ipairs { "linear", "geometric", "lundy_mees" } do
          mp.anneal(mp.generate { tasks = 10 }, { cooling = name, iterations = 1, initial_temperature = 9,
            on_iteration = function(s) io.write(math.floor(s.temperature)) end })
        end]],
      ["study/strategies/cooling/linear.lua"] = cooling(1),
      ["shelf/cooling/linear.lua"] = cooling(2),
      ["shelf/cooling/geometric.lua"] = cooling(3),
      ["strategies/cooling/lundy_mees.lua"] = cooling(4),
    }
    local run = support.run({ "run", "study/run.lua" }, { cwd = folder, env = { MPSCHED_PATH = "absent:shelf" } })
    assert.equal("139", run.stdout, run.stderr)
    if support.sanitizer then return end
    local env = { MPSCHED_PATH = "shelf", LUA_PATH = package.path, LUA_CPATH = package.cpath }
    run = support.shell("lua5.4 study/run.lua", { cwd = folder, env = env })
    assert.equal("139", run.stdout, run.stderr)
  end)

  it("in the current folder is pointed out, and not loaded", function()
    local cwd = support.folder { ["strategies/cooling/mine.lua"] = cooling(1) }
    local run = support.run({ "solve", support.root .. "/examples/paper.csv", "--cooling", "mine" }, { cwd = cwd })
    assert.equal(2, run.status)
    assert.matches("give the path strategies/cooling/mine.lua", run.stderr)
  end)

  it("takes parameters in a table or in text", function()
    assert.same({ period = 50, share = 0.7 }, plugin.resolve("cooling", { "reheat", period = 50 }).params)
    assert.same({ period = 5, share = 1 }, plugin.resolve("cooling", "reheat:period=5:share=1").params)
    assert.matches('did you mean "period"', plain.failure(plugin.resolve, "cooling", { "reheat", priod = 1 }))
    assert.matches("must be a number", plain.failure(plugin.resolve, "cooling", "reheat:period=long"))
  end)

  it("may be one operator or a list of them, in any form", function()
    local function described(spec)
      local names = {}
      for i, operator in ipairs(plugin.resolve_operators(spec)) do
        names[i] = plugin.describe(operator)
      end
      return table.concat(names, ",")
    end
    local function move() end
    assert.equal("swap,block=2:length=3", described "swap, block=2:length=3,insert=0")
    assert.equal("swap,reverse=3", described { "swap", { "reverse", weight = 3 } })
    assert.equal("block:length=2", described { "block", length = 2 })
    assert.equal("block:length=2", described { { "block", length = 2 } })
    assert.equal("swap,reverse=3", described { "swap", "reverse=3" })
    local path = support.write(support.folder() .. "/n=2/still.lua", "return function() end")
    assert.equal(path .. "," .. path .. "=2", described(path .. "," .. path .. "=2"))
    assert.equal("inline", described(move))
    assert.equal("inline", described { move = move })
    assert.equal("inline,inline=2", described { move, { { move = move }, weight = 2 } })
    assert.matches("weight above 0", plain.failure(described, {}))
  end)

  it("of any kind may be a factory, which is called once for each search with the instance", function()
    local tasks, calls = plain.tasks(1, 12, 9, 9), 0
    local function factory(policy)
      local function new(params, context)
        assert.same({ 2, 12 }, { params.level, #context.instance })
        calls = calls + 1
        return policy
      end
      return { { params = { level = 1 }, new = new }, level = 2 }
    end
    mp.anneal(tasks, {
      iterations = 5,
      strategy = factory { key = function(p) return p.y end },
      operators = { factory { move = function(order) order:swap(1, 2) end } },
      cooling = factory { temperature = function() return 1 end },
      acceptance = factory { threshold = function() return 1 end },
      cost = factory { cost = function(machines, makespan) return machines + makespan end },
    })
    assert.equal(5, calls)
  end)

  it("that is faulty is named", function()
    local folder =
      support.folder { ["syntax.lua"] = "\nreturn {", ["empty.lua"] = "", ["new.lua"] = "return { new = next }" }
    local function failure(spec) return plain.failure(mp.anneal, plain.tasks(1, 3, 3, 3), { cooling = spec }) end
    assert.matches("syntax.lua:2: ", failure(folder .. "/syntax.lua"))
    assert.matches("empty.lua: what the file returns is no cooling schedule", failure(folder .. "/empty.lua"))
    assert.matches("absent.lua: no such file", failure(folder .. "/absent.lua"))
    assert.matches("what new returns is no cooling schedule", failure { new = function() return 1 end })
    assert.matches('unknown cooling schedule "geometrik"; did you mean "geometric"', failure "geometrik")
  end)
end)
