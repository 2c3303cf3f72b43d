local core = require "mpsched.core"
local instance = require "mpsched.model.instance"
local lists = require "mpsched.util.lists"
local mp = require "mpsched"
local plain = require "spec.search.plain"
local reference = require "spec.batches.reference"
local support = require "spec.support"

local function options_of(seed, more)
  local options = { model = seed // 16 % 2 == 0 and "any" or "contiguous", evaluations = 300, seed = seed, threads = 1 }
  return lists.merge(options, { capacity = seed & 4 ~= 0 and reference.CAPACITY or nil }, more or {})
end

describe("the default solver, on tasks with features,", function()
  it("gives valid schedules for every mix, model, objective and limit", function()
    local OBJECTIVES = {
      {},
      { machines = 5 },
      { max_machines = 7, machine_step = 2, rotate = true },
      { deadline = 45 },
      { cost = function(machines, makespan) return makespan + 2 * machines end, max_machines = 30 },
      { front = true },
      { evaluations = 1 },
    }
    for seed = 1, support.cases(112) do
      local list = reference.tasks(seed, 8 + seed % 13, seed % 16, 4)
      local result = mp.solve(mp.instance(list), options_of(seed, OBJECTIVES[seed % 7 + 1]))
      reference.check(list, result)
      assert.is_true(result.lower_bound <= result.cost and result.makespan <= (result.options.deadline or math.huge))
      assert.equal((seed % 16 ~= 0 or result.options.rotate) and 2 or 1, result.format)
    end
  end)

  it("repeats on any number of threads #threads", function()
    for _, seed in ipairs { 7, 15, 29 } do
      local tasks = mp.instance(reference.tasks(seed, 40, seed % 16, seed == 7 and 1 or 3))
      local function solve(count) return mp.solve(tasks, options_of(seed, { evaluations = 8000, threads = count })) end
      assert.same(solve(1).tasks, solve(3).tasks)
    end
  end)

  it("runs sixteen one-core jobs at once on four nodes of four cores", function()
    local tasks = mp.instance(
      { { size = 1, duration = 60, needs = { cores = 1 }, count = 16 } },
      { capacity = "cores=4" }
    )
    local result = mp.solve(tasks, { machines = 4 })
    assert.same({ 60, 240, 1, true }, { result.makespan, result.work, result.accuracy, result.optimal })
  end)

  it("finds the narrow allocation that meets a deadline, far from where the work points", function()
    local list =
      { { id = "first", size = 1, duration = 1000 }, { size = 1, duration = 10, after = { "first" }, count = 300 } }
    local result = mp.solve(mp.instance(list), { deadline = 1070, evaluations = 3000, search = "population" })
    assert.same({ 43, 1070 }, { result.machines, result.makespan })
  end)

  it("reaches the published optima of hard projects with its population", function()
    if not support.data "psplib" then return pending "needs the projects of PSPLIB" end
    for name, optimum in pairs { j3013_1 = 58, j3025_1 = 93 } do
      local tasks = mp.load(support.data(("psplib/j30/%s.sm"):format(name)))
      assert.is_true(mp.solve(tasks, { evaluations = 1 }).makespan > optimum)
      assert.equal(optimum, mp.solve(tasks, { evaluations = 20000, search = "population" }).makespan)
    end
  end)

  it("breeds valid schedules on islands that trade members while a child is in hand", function()
    local weights = lists.merge(require("mpsched.solver.weights").population, { slack = 1 })
    for seed = 1, 30 do
      local tasks = mp.instance(reference.tasks(seed, 40, 5, 1), { capacity = reference.CAPACITY })
      local engine = instance.columns(tasks).engine
      local function new(k) return core.population(engine, { machines = 1, members = 4, seed = k }, weights) end
      local home, islands, rng = new(0), { new(1), new(2) }, mp.rng(seed)
      for turn = 1, 400 do
        local island = islands[turn % 2 + 1]
        core.population_take(island, home, 0.2 * rng:float())
        island:advance(rng:int(30))
        local schedule = core.population_give(island, home)
        assert.is_nil(schedule and schedule:check(engine, false))
      end
    end
  end)

  it("names a deadline that the longest path breaks, and a capacity that nothing uses", function()
    local tasks =
      mp.instance { { id = "a", size = 1, duration = 2, release = 1 }, { size = 1, duration = 3, after = { "a" } } }
    assert.matches("ends at 6 or later, and the deadline is 5", plain.failure(mp.solve, tasks, { deadline = 5 }))
    assert.matches(
      "no task needs what capacity names",
      plain.warnings(function() return mp.solve(tasks, { capacity = "x=1" }) end)[1]
    )
  end)

  it("takes the orders of the tasks as they were before a capacity or rotation", function()
    local tasks = mp.instance { { size = 3, duration = 1 }, { size = 1, duration = 2 } }
    local result = mp.decode(tasks, mp.order(tasks, { 2, 1 }), { rotate = true, machines = 2 })
    assert.same({ 1, 3 }, { result.tasks[1].size, result.tasks[1].duration })
  end)
end)

describe("the queue", function()
  it("never leaves a task waiting that would fit on whole machines", function()
    for seed = 1, 20 do
      local list = reference.tasks(seed, 30, 3, 5)
      local result = mp.solve(mp.instance(list), { model = "any", machines = 7, evaluations = 1 })
      local busy, ends = {}, {}
      for _, task in ipairs(result.tasks) do
        ends[task.id] = task.start + task.duration
        for time = task.start, ends[task.id] - 1 do
          busy[time] = (busy[time] or 0) + task.size
        end
      end
      for _, task in ipairs(result.tasks) do
        local ready =
          math.max(task.release or 0, table.unpack(lists.map(task.after or {}, function(id) return ends[id] end)))
        for time = ready, task.start - 1 do
          assert.is_true((busy[time] or 0) + task.size > 7)
        end
      end
    end
  end)

  it("keeps thousands of shared machines busy, where it cannot look at them all", function()
    local rng, list = mp.rng(1), {}
    for i = 1, 6000 do
      list[i] = { size = rng:int(3), duration = rng:int(50, 99), needs = { cores = rng:int(8), gpus = rng:int(8) } }
    end
    local tasks = mp.instance(list, { capacity = "cores=8,gpus=8" })
    local engine = instance.columns(tasks).engine
    for _, contiguous in ipairs { false, true } do
      local schedule = core.dispatch_decoder(engine, contiguous):resize(1500):schedule(core.urgent_order(engine, 1))
      assert.is_nil(schedule:check(engine, contiguous))
      assert.is_true(select(2, schedule:box()) < 1.6 * tasks.work / 1500)
    end
  end)
end)

describe("the checker", function()
  it("agrees with a grid on schedules with a task moved", function()
    local verdicts = {}
    for seed = 1, support.cases(300) do
      local list, rng = reference.tasks(seed, 7, seed % 8, 3), mp.rng(seed)
      local tasks = mp.instance(list, { capacity = seed & 4 ~= 0 and reference.CAPACITY or nil })
      local result = mp.decode(tasks, nil, { decoder = "serial", model = "any", machines = 5 })
      local moved, first = result.tasks[rng:int(7)], rng:int(0, 2)
      moved.start, moved.machines = math.max(0, moved.start + rng:int(-3, 3)), { { first, first + moved.size - 1 } }
      local engine, tick = instance.columns(tasks).engine, instance.columns(tasks).tick
      local schedule = core.schedule(lists.column(result.tasks, "start"), lists.column(result.tasks, "machines"))
      local fault = schedule:check(engine, false)
      result.machines, result.makespan = schedule:box()
      if tick == 1 then
        assert.equal(fault == nil, (pcall(reference.check, list, result)))
        verdicts[fault and fault.kind or "valid"] = true
      end
    end
    assert.same({ "after", "capacity", "overlap", "release", "valid" }, lists.names(verdicts))
  end)
end)
