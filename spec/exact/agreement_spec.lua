local brute = require "spec.exact.brute"
local errors = require "mpsched.util.errors"
local mp = require "mpsched"
local support = require "spec.support"

--- Pairs of size and duration, with some repeated, and the totals of each.
local function draw_tasks(rng, large)
  local tasks, totals, most = {}, { 0, 0 }, {}
  for axis = 1, 2 do
    most[axis] = large and rng:int(1, 2) == 1 and 1000000 or rng:int(2, 9)
  end
  local factor = rng:int(1, 4) == 1 and rng:int(2, 3) or 1
  for i = 1, rng:int(1, 12) == 1 and rng:int(1, 2) or rng:int(3, 5) do
    tasks[i] = i > 1 and rng:int(1, 5) == 1 and tasks[i - 1]
      or { rng:int(1, most[1]) * factor, rng:int(1, most[2]) * factor }
    totals = { totals[1] + tasks[i][1], totals[2] + tasks[i][2] }
  end
  table.sort(tasks, function(a, b) return a[1] * a[2] > b[1] * b[2] or a[1] * a[2] == b[1] * b[2] and a[1] > b[1] end)
  return tasks, totals
end

--- Limits at, or just beside, the boxes of the front.
local function draw_limits(rng, front)
  local function near(axis) return math.max(1, front[rng:int(1, #front)][axis] + rng:int(-1, 1)) end
  local function sometimes(value) return rng:int(1, 3) == 1 and value or nil end
  local options = { max_machines = sometimes(near(1)), deadline = sometimes(near(2)), machines = sometimes(near(1)) }
  options.machine_step = not options.machines and sometimes(rng:int(2, near(1) + 1)) or nil
  return options
end

local COSTS = {
  function(machines, makespan) return 3 * machines + makespan end,
  function(machines, makespan) return machines * math.max(makespan, 8) ^ 1.5 end,
  function(machines, makespan) return machines * makespan - 1000 end,
  function(machines, makespan) return (machines % 4 == 0 and 0.5 or 1) * machines * makespan end,
  function(machines, makespan) return machines % 3 == 2 and makespan > 6 and math.huge or machines * makespan end,
}

--- A machine count that no sample is likely to hold.
local REMOTE = 999999937

--- A cost function of any kind that the manual allows. Each machine count has a rate, a fee and perhaps a deadline of
--- its own. The counts just above REMOTE are cheaper than all the others.
local function draw_cost(rng, most_machines)
  local rates, fees, deadlines = {}, {}, {}
  local allowed, rebate, power = ({ 1, 0.3, 0.02 })[rng:int(3)], rng:int(0, 1) * 5000, rng:int(-1, 1)
  local first, noise = rng:int(3) == 1 and rng:int(most_machines) or 1, rng:int(0, 1)
  for m = 1, 2 * most_machines + 100 do
    rates[m], fees[m] = m ^ power * (1 + noise * rng:float()), noise * rng:int(0, 20) - rebate
    deadlines[m] = (m < first or rng:float() >= allowed) and 0 or rng:int(4) == 1 and rng:int(30) or math.huge
  end
  return function(machines, makespan)
    if machines >= REMOTE and machines < REMOTE + 100 then return -1e6 end
    return makespan <= (deadlines[machines] or 0) and rates[machines] * makespan + fees[machines] or math.huge
  end
end

local function instance_of(tasks)
  local list = {}
  for i, task in ipairs(tasks) do
    list[i] = { size = task[1], duration = task[2] }
  end
  return mp.instance(list)
end

local function solve(tasks, options)
  options.threads, options.evaluations = 1, options.evaluations or 1000000
  return pcall(mp.solve, instance_of(tasks), options)
end

local function describe_case(tasks, options)
  local words = {}
  for i, task in ipairs(tasks) do
    words[i] = task[1] .. "x" .. task[2]
  end
  for _, name in ipairs { "model", "machines", "max_machines", "deadline", "machine_step", "cost", "front" } do
    words[#words + 1] = options[name] and name .. "=" .. tostring(options[name]) or nil
  end
  return table.concat(words, " ")
end

--- Checks one run against the optimum, and returns its result if there is one.
local function check(tasks, options, optimum)
  local solved, result = solve(tasks, options)
  local right
  if solved then
    right = result.cost == optimum and result.lower_bound == optimum and result.optimal
    right = right and brute.cost(options, result.machines, result.makespan) == optimum
  else
    right = optimum == math.huge and result:find "%(proved%)"
  end
  if not right then
    local got = solved and ("%s, bound %s"):format(result.cost, result.lower_bound) or tostring(result)
    error(("%s: expected %s, got %s"):format(describe_case(tasks, options), optimum, got))
  end
  return solved and result or nil
end

--- Checks that a search, however short, claims nothing that the optimum contradicts.
local function check_claims(search, tasks, options, optimum)
  local case = describe_case(tasks, options)
  local function check_bound(bound) assert.is_true(bound <= optimum and math.abs(bound) < math.huge, case) end
  if options.evaluations then options.progress = function(state) check_bound(state.lower_bound) end end
  local solved, result = pcall(search, instance_of(tasks), options)
  if not solved then
    assert.equal("infeasible", errors.kind(result), result)
    return assert.is_true(optimum == math.huge or not result:find "%(proved%)", case)
  end
  check_bound(result.lower_bound)
  assert.equal(brute.cost(options, result.machines, result.makespan), result.cost, case)
  assert.is_true(optimum <= result.cost and result.optimal == (result.lower_bound == result.cost), case)
end

for seed, model in ipairs { "contiguous", "any" } do
  describe("mp.solve in the model " .. model, function()
    local function cases(salt, quick, large, try)
      local rng = mp.rng(100 * salt + seed)
      for _ = 1, support.cases(quick) do
        local tasks, totals = draw_tasks(rng, large and rng:int(1, 3) == 1)
        local front = brute[model](tasks)
        local options = draw_limits(rng, front)
        options.model = model
        try(tasks, front, options, rng, totals[1])
      end
    end

    it("proves the optimum of brute force, with and without limits", function()
      cases(1, 600, true, function(tasks, front, options, rng)
        if rng:int(1, 4) == 1 then options = { model = model } end
        check(tasks, options, brute.optimum(front, options))
      end)
    end)

    it("proves the optimum of a cost function", function()
      cases(2, 140, false, function(tasks, front, options, rng, total_size)
        options.cost = COSTS[rng:int(1, #COSTS)]
        options.max_machines = math.min(options.max_machines or total_size, total_size)
        check(tasks, options, brute.optimum(front, options, total_size))
      end)
    end)

    it("finds the whole front", function()
      cases(3, 140, true, function(tasks, front, options)
        options.front, options.machine_step = true, nil
        local result, expected, found = check(tasks, options, brute.optimum(front, options)), {}, {}
        for _, box in ipairs(front) do
          expected[box[1]] = brute.cost(options, box[1], box[2]) < math.huge and box[2] or nil
        end
        for _, point in ipairs(result and result.front or {}) do
          found[point.machines] = point.makespan
        end
        assert.same(expected, found, describe_case(tasks, options))
      end)
    end)

    it("gives no bound above the optimum when it is cut short", function()
      cases(4, 140, true, function(tasks, front, options, rng)
        options.evaluations, options.threads = rng:int(1, 1500), 1
        check_claims(mp.solve, tasks, options, brute.optimum(front, options))
      end)
    end)

    it("proves the optimum of a random cost function, on more machines than the tasks can use", function()
      cases(5, 150, false, function(tasks, front, options, rng, total_size)
        local most = total_size * rng:int(1, 6)
        options.cost, options.max_machines, options.front = draw_cost(rng, most), most, rng:int(4) == 1
        check(tasks, options, brute.optimum(front, options, most))
      end)
    end)

    it("claims nothing false of a random cost function, and nor do mp.anneal and mp.decode", function()
      cases(6, 200, false, function(tasks, front, options, rng, total_size)
        local most, way = total_size * rng:int(1, 6), rng:int(3)
        options.cost, options.max_machines =
          draw_cost(rng, most), options.max_machines or rng:int(2) == 1 and most or nil
        local optimum = brute.optimum(front, options, math.max(most, options.max_machines or options.machines or 0))
        for _, box in ipairs(front) do
          optimum = math.min(optimum, brute.cost(options, REMOTE, box[2]))
        end
        options.decoder = way > 1 and ({ "corner", "skyline", "backfill" })[rng:int(model == "any" and 3 or 2)] or nil
        if way < 3 then
          options.evaluations, options.threads, options.front = rng:int(300), 1, way == 1 and rng:int(4) == 1
        end
        local function decode(instance) return mp.decode(instance, nil, options) end
        check_claims(({ mp.solve, mp.anneal, decode })[way], tasks, options, optimum)
      end)
    end)
  end)
end
