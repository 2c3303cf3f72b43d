local core = require "mpsched.core"
local instance = require "mpsched.model.instance"
local mp = require "mpsched"
local plain = require "spec.search.plain"
local solve_with = require "spec.search.solve_with"
local support = require "spec.support"

local function cost(machines, makespan) return machines % 8 == 0 and (machines + 5) * makespan or math.huge end

describe("mp.solve", function()
  local tasks = plain.tasks(1, 40, 30, 50)

  it("gives the same schedule on 1, 2 and 5 threads #threads", function()
    for _, options in ipairs { {}, { model = "any", machines = 50 }, { front = true }, { cost = cost } } do
      local results = {}
      for i, threads in ipairs { 1, 2, 5 } do
        options.threads, options.evaluations = threads, 20000
        results[i] = mp.solve(tasks, options)
        results[i].seconds = nil
        assert.same(results[1], results[i])
      end
      assert.is_true(results[1].evaluations <= 20000)
    end
  end)

  it("keeps every combination of limits", function()
    local rng, solved = mp.rng(1), 0
    for seed = 1, 60 do
      local own = plain.tasks(seed, rng:int(12, 40), 12, 1000)
      local function sometimes(value) return rng:int(3) == 1 and value or nil end
      local options =
        { model = rng:int(2) == 1 and "any" or "contiguous", evaluations = 3000, threads = 1, seed = seed }
      options.machines, options.max_machines = sometimes(rng:int(16, 40)), sometimes(rng:int(16, 40))
      options.deadline, options.machine_step = sometimes(own.work // rng:int(10, 20)), sometimes(rng:int(9))
      options.front, options.cost = sometimes(true), not options.machines and sometimes(cost) or nil
      local done, result = pcall(mp.solve, own, options)
      if done then
        solved = solved + 1
        assert.is_nil(plain.fault(own, result))
        assert.is_true(result.machines <= math.min(options.machines or math.huge, options.max_machines or math.huge))
        assert.is_true(result.makespan <= (options.deadline or math.huge))
        local step = options.machine_step or 1
        local billed = options.machines or (result.machines + step - 1) // step * step
        local paid = options.cost and cost(billed, result.makespan)
          or (options.machines and 1 or billed) * result.makespan
        assert.same({ billed, paid }, { result.billed_machines, result.cost })
      else
        assert.matches("^no schedule", result)
      end
    end
    assert.is_true(solved > 50)
  end)

  it("scales with the durations, and changes nothing else", function()
    local function scaled(factor)
      local list = plain.list(2, 30, 30, 50)
      for _, task in ipairs(list) do
        task.duration = task.duration * factor
      end
      return mp.solve(mp.instance(list), { evaluations = 10000 })
    end
    local whole = scaled(1)
    for _, factor in ipairs { 1000000, 0.25 } do
      for i, task in ipairs(scaled(factor).tasks) do
        assert.same({ whole.tasks[i].start * factor, whole.tasks[i].machines }, { task.start, task.machines })
      end
    end
  end)

  it("runs a user's policy alike from a file in a worker and as a closure #threads", function()
    local path = support.write(
      support.folder() .. "/longest.lua",
      [=[return { params = { reach = 3 }, new = function(params, context)
        return { move = function(order, rng)
          local place = rng:int(#order)
          order:swap(place, rng:int(context.instance[order[place]].size > params.reach and place or #order))
        end }
      end }]=]
    )
    local function with(operator)
      return mp.solve(
        tasks,
        { operators = { { operator, reach = 9 } }, machines = 50, evaluations = 20000, threads = 2 }
      )
    end
    assert.same(with(path).tasks, with(dofile(path)).tasks)
  end)

  it("names the line of a fault in a worker #threads", function()
    local path = support.write(support.folder() .. "/cold.lua", "\nreturn { temperature = function() return -1 end }")
    local message = plain.failure(mp.solve, tasks, { cooling = path, evaluations = 200, threads = 2 })
    assert.matches("cold.lua:2: at iteration 1 the temperature is %-1", message)
  end)

  it("gives a front in which more machines always end sooner", function()
    local result = mp.solve(tasks, { front = true, evaluations = 20000 })
    local least = math.huge
    for i, point in ipairs(result.front) do
      local before = result.front[i - 1] or { machines = 0, makespan = math.huge }
      assert.is_true(point.machines > before.machines and point.makespan < before.makespan)
      least = math.min(least, point.cost)
    end
    assert.is_true(#result.front > 15)
    assert.equal(result.cost, least)
  end)

  it("asks a cost function about a sample of millions of machine counts, and claims no proof", function()
    local calls = 0
    local function counted(machines, makespan)
      calls = calls + 1
      return cost(machines, makespan)
    end
    local wide = plain.tasks(3, 30, 1000000, 1000)
    local result = mp.solve(wide, { cost = counted, evaluations = 20000 })
    assert.is_nil(plain.fault(wide, result))
    assert.same({ 0, false }, { result.machines % 8, result.optimal })
    assert.is_true(result.lower_bound < -1e308)
    assert.is_true(calls < 2000000 and result.accuracy > 0.9)
  end)

  it("reports its progress, and stops when told to", function()
    local told
    local result = mp.solve(tasks, {
      time = 600,
      trace = true,
      progress = function(state)
        told = state
        return true
      end,
    })
    assert.is_true(told.best >= result.cost and told.lower_bound <= result.cost and told.fraction < 1)
    assert.equal(result.cost, result.trace[#result.trace].best)
  end)

  it("lets each team run alone, on few tasks and on any budget", function()
    for seed, team in ipairs(require "mpsched.solver.teams") do
      local few = plain.tasks(seed, 4, 1000, 1000)
      local endless = { evaluations = math.maxinteger, progress = function(state) return state.seconds > 0.05 end }
      for _, options in ipairs { { evaluations = support.sanitizer and 20000 or 300000 }, endless } do
        assert.is_nil(plain.fault(few, solve_with({ team.name }, few, options)))
      end
    end
  end)

  it("leaves paid machines idle where using them all would pass a workspan of 2^63", function()
    local vast = mp.instance { { size = 1, duration = 1000000000000 }, { size = 3000001, duration = 1, count = 9 } }
    local result = mp.solve(vast, { machines = 30000000, evaluations = 1000 })
    assert.same({ 1000000000000, true }, { result.makespan, result.optimal })
    assert.is_nil(plain.fault(vast, result))
  end)

  it("says why there is no schedule", function()
    local function why(options)
      return plain.failure(mp.solve, mp.instance { { size = 2, duration = 3, count = 3 } }, options)
    end
    assert.matches("%(proved%): task .* needs 2 machines", why { max_machines = 1 })
    assert.matches("%(proved%): task .* takes 3", why { deadline = 2.9 })
    assert.matches("%(proved%): the work, 18,", why { machines = 2, deadline = 8 })
    assert.matches("at most 3 machines and a deadline of 8 %(proved%)", why { max_machines = 3, deadline = 8 })
  end)

  it("takes the greatest limits as none, and says what is wrong with a deadline", function()
    local three = mp.instance { { size = 2, duration = 3, count = 3 } }
    assert.equal(18, mp.solve(three, { deadline = math.huge, max_machines = math.huge }).cost)
    assert.equal(18, mp.solve(three, { max_machines = math.maxinteger, machine_step = 2 }).cost)
    assert.matches("write all three parts", plain.failure(mp.solve, three, { deadline = "1:30" }))
  end)

  it("claims no proof under a cost that falls as the makespan grows", function()
    local errors = require "mpsched.util.errors"
    local sink, warning = errors.sink, nil
    finally(function() errors.sink = sink end)
    function errors.sink(line) warning = line end
    local function falling(machines, makespan) return machines + (makespan < 7 and 100 or 0) end
    assert.is_false(mp.solve(mp.instance { { size = 2, duration = 3, count = 3 } }, { cost = falling }).optimal)
    assert.matches("falls as the makespan grows", warning)
  end)

  it("gives the nearest float for a decimal cost of 17 digits", function()
    local result = mp.solve(mp.instance { { size = 1103370, duration = 210192942.25 } }, { front = true })
    assert.same({ 231920586690382.5, 231920586690382.5 }, { result.cost, result.front[1].cost })
  end)

  it("gives way to one annealing run, with a warning, for an option that only such a run has", function()
    local run = require("spec.support").run { "solve", "examples/jobs.csv", "--iterations", "5", "--json" }
    assert.matches("warning: %-%-iterations is for one annealing run", run.stderr)
    assert.matches('"iterations": 5,.*"strategy": "min_area"', run.stdout)
  end)
end)

describe("the priced search", function()
  local function run(engine, settings, effort)
    settings.weights = require("mpsched.solver.weights").priced
    local search = core.priced_search(engine, settings, 0.02)
    repeat
    until search:advance(effort) == "fits"
    return search:schedule(), search
  end

  it("gives valid schedules, the same in slices of any length, at any magnitude", function()
    local rng = mp.rng(1)
    for seed = 1, 150 do
      local most_size, most_duration = ({ 3, 40, 10000000 })[rng:int(3)], ({ 2, 90, 1000000000 })[rng:int(3)]
      local engine = instance.columns(plain.tasks(seed, rng:int(70), most_size, most_duration)).engine
      local figures = engine:figures()
      local machines = rng:int(figures.max_size, figures.max_size * (seed % 5 == 0 and 40 or 3))
      local settings = { machines = machines, makespan = figures.work // machines, breadth = rng:int(4), runs = 2 }
      local schedule, search = run(engine, settings, 1)
      assert.is_nil(schedule:check(engine, true))
      local used, makespan = schedule:box()
      assert.is_true(used <= machines and makespan == select(2, core.priced_outcome(search)))
      assert.same({ schedule:read(engine) }, { run(engine, settings, 1000000):read(engine) })
    end
  end)

  it(
    "brings typed tasks within 1.5% of their work",
    function() assert.is_true(mp.solve(mp.generate { types = 10 }, { evaluations = 60000 }).accuracy > 0.985) end
  )
end)
