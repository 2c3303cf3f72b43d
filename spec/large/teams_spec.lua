local brute = require "spec.large.brute"
local mp = require "mpsched"
local solve_with = require "spec.search.solve_with"
local support = require "spec.support"

local function instance_of(sizes, durations)
  local list = {}
  for task, size in ipairs(sizes) do
    list[task] = { size = size, duration = durations[task] }
  end
  return mp.instance(list)
end

--- Tasks like a job log's: sizes and durations spread over several orders of magnitude.
local function log_like(count, seed)
  local rng, sizes, durations = mp.rng(seed), {}, {}
  for task = 1, count do
    sizes[task], durations[task] = math.floor(90 ^ (rng:float() ^ 2)), math.floor(50000 ^ rng:float())
  end
  return instance_of(sizes, durations)
end

describe("the team of bounds", function()
  it("never passes the optimum on a fixed machine count, and mostly reaches it", function()
    local rng, rounds, reached = mp.rng(1), 300, 0
    for _ = 1, rounds do
      local sizes, durations, machines = brute.draw(rng, 6, 14, 6)
      local options = { model = "any", machines = machines, evaluations = 100000 }
      local bound = solve_with({ "bounds" }, instance_of(sizes, durations), options).lower_bound
      local optimum = brute.makespan(sizes, durations, machines)
      assert.is_true(bound <= optimum)
      if bound == optimum then reached = reached + 1 end
    end
    assert.is_true(reached > 0.9 * rounds)
  end)

  it("never passes the optimum on a free machine count, and beats the simple bounds", function()
    local rng, rounds, raised = mp.rng(2), 150, 0
    for _ = 1, rounds do
      local sizes, durations = brute.draw(rng, 5, 9, 6)
      local step, optimum = rng:int(1, 3), math.maxinteger
      for machines = math.max(table.unpack(sizes)), 9 * #sizes do
        optimum = math.min(optimum, -(-machines // step) * step * brute.makespan(sizes, durations, machines))
      end
      local tasks, options = instance_of(sizes, durations), { model = "any", machine_step = step, evaluations = 100000 }
      local bound = solve_with({ "bounds" }, tasks, options).lower_bound
      assert.is_true(bound <= optimum)
      if bound > solve_with({}, tasks, options).lower_bound then raised = raised + 1 end
    end
    assert.is_true(raised > rounds / 10)
  end)
end)

describe("the team of sorted orders", function()
  it("comes within 0.01% of the bound on a long log", function()
    local result = solve_with({ "sorted" }, log_like(8000, 1), { machines = 100, evaluations = 200 })
    assert.is_true(result.makespan <= 1.0001 * result.lower_bound)
  end)

  it("finds a better width or order than the start can afford #threads", function()
    local rng, sizes, durations = mp.rng(1), {}, {}
    for task = 1, 6000 do
      sizes[task], durations[task] = rng:int(1, 1000), rng:int(1, 1000)
    end
    local tasks, options = instance_of(sizes, durations), { model = "any", evaluations = 40, threads = 2 }
    local result = solve_with({ "sorted" }, tasks, options)
    assert.is_true(result.accuracy > 0.998)
    assert.is_true(result.cost < solve_with({}, tasks, options).cost)
  end)
end)

describe("the team of holes #threads", function()
  for _, model in ipairs { "contiguous", "any" } do
    it("improves on the first schedules, alike on any thread count, in the model " .. model, function()
      local tasks, results = log_like(150, 2), {}
      for threads = 1, 2 do
        local options = { model = model, machines = 100, evaluations = 15000, threads = threads }
        results[threads] = solve_with({ "holes" }, tasks, options)
      end
      assert.same(results[1].tasks, results[2].tasks)
      local first = solve_with({}, tasks, { model = model, machines = 100, evaluations = 1 })
      assert.is_true(results[1].makespan < first.makespan)
    end)
  end
end)

describe("on public logs, the solver", function()
  local check = support.data "bundles" and it or pending

  check("proves the optimum of a bundle that the simple bounds miss by 4%", function()
    local tasks = mp.load(support.data "bundles/nasa2.csv")
    local result = mp.solve(tasks, { model = "any", machines = 128, evaluations = 500000, threads = 1 })
    assert.same({ 52775, true }, { result.makespan, result.optimal })
  end)

  check("comes within 0.01% of the bound on the whole KTH log", function()
    local warn = stub(require "mpsched.util.errors", "warn")
    finally(function() warn:revert() end)
    local options = { machines = 100, evaluations = 200 }
    local result = solve_with({ "sorted" }, mp.load(support.data "logs/kth_sp2.swf"), options)
    assert.is_true(result.makespan <= 1.0001 * result.lower_bound)
  end)
end)
