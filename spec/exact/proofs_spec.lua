local core = require "mpsched.core"
local mp = require "mpsched"
local support = require "spec.support"

--- An instance from "size x duration [x count]" words.
local function tasks_of(text)
  local list = {}
  for size, duration, count in text:gmatch "(%d+)x(%d+)x?(%d*)" do
    list[#list + 1] = { size = tonumber(size), duration = tonumber(duration), count = tonumber(count) }
  end
  return mp.instance(list)
end

local function series(count, shape)
  local list = {}
  for i = 1, count do
    local size, duration = shape(i)
    list[i] = { size = size, duration = duration }
  end
  return mp.instance(list)
end

--- The result of a run that must end in a proof, with the budget of about a second.
local function proved(tasks, options)
  options = options or {}
  options.evaluations, options.threads = 600000, options.threads or 1
  local result = mp.solve(tasks, options)
  assert.is_true(result.optimal)
  assert.equal(result.cost, result.lower_bound)
  return result
end

describe("the solver proves", function()
  it("the paper's example in both models", function()
    local tasks = tasks_of "4x1 3x2 1x1 2x3 2x3 1x1"
    assert.equal(24, proved(tasks).workspan)
    assert.equal(24, proved(tasks, { model = "any" }).workspan)
  end)

  it("that neighbouring machines can cost time, at any scale", function()
    local tasks = tasks_of "1x7 3x3 2x3 1x5 2x1 1x3 3x1"
    assert.equal(9, proved(tasks, { machines = 4, model = "any" }).makespan)
    assert.equal(10, proved(tasks, { machines = 4 }).makespan)
    tasks = tasks_of "1000x7000 2999x3000 2000x2999 1000x5000 2000x1000 999x3000 3000x1000"
    assert.equal(9000, proved(tasks, { machines = 4000, model = "any" }).makespan)
    assert.is_true(proved(tasks, { machines = 4000 }).makespan >= 9999)
  end)

  it("cases with equal tasks and tight limits", function()
    for _, case in ipairs {
      { 24, "6x2 4x2 2x2" },
      { 24000, "6x2000 4x2000 2x2000" },
      { 210, "5x7x5", 17, 18 },
      { 119260, "134x89x10", 5000, 200 },
      { 54895104, "2736x3648x4 3648x2736", 14130, 14130 },
      { 640000, "50x50x256", 1026, 1026 },
    } do
      assert.equal(case[1], proved(tasks_of(case[2]), { max_machines = case[3], deadline = case[4] }).workspan)
    end
  end)

  it("the least boxes of the squares 1 to N (OEIS A038666)", function()
    local least = "1 6 15 35 60 99 154 210 300 405 513 667 836 1035 1265 1512 1794 2139 2491 2890"
    local found = {}
    for n = 1, 20 do
      found[n] = proved(series(n, function(i) return i, i end)).workspan
    end
    assert.equal(least, table.concat(found, " "))
  end)

  it("the squares 1 to 18 on any machines, which takes narrowing along the time axis", function()
    local result = proved(series(18, function(i) return i, i end), { model = "any" })
    assert.is_true(result.work <= result.workspan and result.workspan <= 2139)
  end)

  it("Beasley's ngcut optima", function()
    if not support.data "strip/ngcut" then return pending "needs the benchmark data" end
    for i, optimum in ipairs { 23, 30, 28, 20, 36, 31, 20, 33, 50, 80, 52, 87 } do
      assert.equal(optimum, proved(mp.load(support.data(("strip/ngcut/ngcut%02d.txt"):format(i)))).makespan)
    end
  end)

  it("one cost for ten large tasks, whichever axis is time", function()
    local rng = mp.rng(1)
    for _, least in ipairs { 1, 500000, 990000 } do
      local sides = {}
      for i = 1, 20 do
        sides[i] = rng:int(least, 1000000)
      end
      local tasks = series(10, function(i) return sides[i], sides[i + 10] end)
      local cost = proved(tasks).cost
      assert.equal(cost, proved(series(10, function(i) return sides[i + 10], sides[i] end)).cost)
      assert.is_true(proved(tasks, { model = "any" }).cost <= cost)
    end
  end)

  it("the same schedule on any number of threads", function()
    local tasks = series(15, function(i) return i, 16 - i end)
    local one, several = proved(tasks), proved(tasks, { threads = 3 })
    assert.same({ one.tasks, one.evaluations }, { several.tasks, several.evaluations })
  end)
end)

describe("the prover", function()
  --- Its share of a run's effort, and the most jobs that it had in flight.
  local function observe(tasks, evaluations)
    local prover, team, flights = require "mpsched.solver.teams.prover", nil, 0
    local done = prover.done
    finally(function() prover.done = done end)
    function prover.done(self, ...)
      team, flights = self, math.max(flights, self.flights)
      return done(self, ...)
    end
    mp.solve(tasks, { evaluations = evaluations, threads = 1 })
    return team.spent / team.race.budget, flights
  end

  it("fades when a proof is out of reach", function()
    local rng = mp.rng(1)
    local share = observe(series(60, function() return rng:int(1, 1000), rng:int(1, 1000) end), 150000)
    assert.is_true(share > 0 and share < 0.05, share)
  end)

  it("has work for many threads when it can finish", function()
    local _, flights = observe(series(20, function(i) return i, i end), 1000000)
    assert.is_true(flights >= 8, flights)
  end)
end)

describe("the complete search", function()
  local function verdict(sizes, durations, machines, makespan, method)
    return core.exact(core.instance(sizes, durations), machines, makespan, "contiguous", method):advance(100000)
  end

  it("gives up, and claims nothing, where it cannot represent the box", function()
    assert.equal("fits", verdict({ 1, 1 }, { 64, 63 }, 1, 127, "narrow"))
    assert.equal("gave_up", verdict({ 1, 1 }, { 64, 64 }, 1, 128, "narrow"))
    assert.equal("gave_up", verdict({ 1 << 23, 1 }, { 1, 1 << 40 }, 1 << 24, 1 << 41, "sweep"))
  end)

  it("takes its most tasks, and refuses more", function()
    local sizes, durations = {}, {}
    for i = 1, core.EXACT_MAX_TASKS do
      sizes[i], durations[i] = i, 1
    end
    for _, method in ipairs { "narrow", "sweep" } do
      assert.equal("fits", verdict(sizes, durations, 65, 32, method))
      assert.equal("impossible", verdict(sizes, durations, 64, 32, method))
    end
    sizes[#sizes + 1], durations[#durations + 1] = 1, 1
    assert.error_matches(function() verdict(sizes, durations, 65, 40, "sweep") end, "too many tasks")
  end)
end)
