local candidates = require "mpsched.experiment.candidates"
local json = require "dkjson"
local mp = require "mpsched"
local study = require "spec.experiment.study"
local support = require "spec.support"

describe("a search in Lua", function()
  it("is tuned by its parameters, and is run again when a policy that it names changes", function()
    local folder = study.folder [[
      local outcome = require("mpsched").tune {
        instances = "data", runs = 12, seeds = 2, out = "out", options = { search = "mine.lua", evaluations = 30 },
        parameters = { skip = { 0, 1 } },
        variant = function(p) return { search = { "mine.lua", skip = p.skip }, order = "shuffled" } end,
      }
      print(outcome.parameters.skip, outcome.made > 0)
    ]]
    support.write(folder .. "/rule.lua", "return { formula = function(p) return p.machines * p.makespan end }")
    local search = [[return { params = { skip = 1 }, options = { strategy = "rule.lua" }, new = function(params)
      return function(run)
        repeat run:cost(run:order():shuffle(run.rng)) until not run:going() or params.skip == 1
      end end }]]
    support.write(folder .. "/mine.lua", search)
    assert.matches("\n0\ttrue\n$", study.run(folder).stdout)
    assert.matches("\n0\tfalse\n$", study.run(folder).stdout)
    study.edit(folder .. "/rule.lua", "p.makespan", "p.makespan, p.y")
    assert.matches("\ttrue\n$", study.run(folder).stdout)
  end)
end)

describe("mp.tune", function()
  -- The cost is raised by the distance from x = 0.3, and a candidate with x above 0.9 fails.
  local SCRIPT = [[
    local outcome = require("mpsched").tune {
      instances = "data", runs = 200, seeds = 3, out = "out", options = { iterations = 0 },
      parameters = { x = { min = 0.0, max = 1.0 } },
      variant = function(p)
        return { cost = function(m, h) return assert(p.x < 0.9, "too far") and m * h * (1 + math.abs(p.x - 0.3)) end }
      end,
    }
    print(outcome.parameters.x, outcome.made, outcome.reused)
  ]]

  it("finds the best of a range within its budget, tests it on other seeds, and resumes", function()
    local folder = study.folder(SCRIPT)
    local run = study.run(folder)
    assert.equal(0, run.status, run.stderr)
    study.has(run.stderr, "too far")
    local x, made = run.stdout:match "([%d.]+)\t(%d+)\t0\n$"
    assert.near(0.3, tonumber(x), 0.1)

    local raced, tested, runs_of, total = {}, {}, {}, 0
    for _, log in ipairs(study.logs(folder .. "/out")) do
      for line in io.lines(log) do
        local stored = json.decode(line)
        local seeds = stored.variant:find "tuned$" and tested or raced
        seeds[stored.seed], runs_of[stored.variant], total = true, (runs_of[stored.variant] or 0) + 1, total + 1
      end
    end
    assert.same({ true, true, true }, tested)
    assert.is_nil(raced[1] or raced[2] or raced[3])
    assert.is_true(total == tonumber(made) and total <= 200 and total > 180)
    local least = math.huge
    for _, count in pairs(runs_of) do
      least = math.min(least, count)
    end
    assert.is_true(runs_of["x=" .. x] > 4 * least)

    local again, retried = study.run(folder).stdout:match "([%d.]+)\t(%d+)\t%d+\n$"
    assert.equal(x, again)
    assert.is_true(tonumber(retried) <= 2 * least)
  end)

  it("refuses a budget that the final test would use up", function()
    local run = study.run(study.folder((SCRIPT:gsub("runs = 200", "runs = 12"))))
    assert.equal(2, run.status)
    study.has(run.stderr, "runs must be 16 or more")
  end)

  it("tries every combination where there are few, and spreads the rest evenly", function()
    local names = {}
    for i, drawn in ipairs(candidates.draw({ cooling = { "a", "b" }, n = { min = 1, max = 2 } }, 4, 1)) do
      names[i] = drawn.name
    end
    assert.same({ "a n=1", "b n=1", "a n=2", "b n=2" }, names)
    local decades = {}
    for _, drawn in ipairs(candidates.draw({ t = { min = 1.0, max = 1e4, log = true } }, 4, 1)) do
      decades[math.floor(math.log(drawn.parameters.t, 10)) + 1] = true
    end
    assert.same({ true, true, true, true }, decades)
  end)
end)

describe("mp.plot_cooling", function()
  local out = support.folder() .. "/cooling.svg"

  it("draws the temperatures that a search would have", function()
    local options =
      { cooling = "geometric", iterations = 20, initial_temperature = 50, final_temperature = 2, out = out }
    local drawn, seen = mp.plot_cooling(options), {}
    options.out, options.on_iteration = nil, function(s) seen[s.iteration] = s.temperature end
    mp.anneal(mp.generate { tasks = 10 }, options)
    assert.same({ geometric = seen }, drawn)
    study.has(support.read(out), ">geometric<")
  end)

  it("draws every named schedule by default", function()
    local drawn = mp.plot_cooling { out = out, log = true }
    assert.same({ 1000, 1000 }, { #drawn.adaptive, #drawn.reheat })
  end)

  it("names the line of a faulty schedule", function()
    local spec = { cooling = function(s) return 3 - s.iteration end, out = out }
    assert.error_matches(function() mp.plot_cooling(spec) end, "at iteration 4 the temperature is %-1")
    assert.matches("tune_spec.lua:%d+", select(2, pcall(mp.plot_cooling, spec)))
  end)
end)
