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

local function solve(tasks, options)
  local list = {}
  for i, task in ipairs(tasks) do
    list[i] = { size = task[1], duration = task[2] }
  end
  options.threads, options.evaluations = 1, options.evaluations or 1000000
  return pcall(mp.solve, mp.instance(list), options)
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

for seed, model in ipairs { "contiguous", "any" } do
  describe("mp.solve in the model " .. model, function()
    local function cases(salt, quick, large, try)
      local rng = mp.rng(100 * salt + seed)
      for _ = 1, support.fuzz_rounds(support.sanitizer and quick // 4 or quick) do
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
        options.evaluations = rng:int(1, 1500)
        local optimum, solved, result = brute.optimum(front, options), solve(tasks, options)
        if solved then
          local sound = result.lower_bound <= optimum and optimum <= result.cost
          assert.is_true(sound and result.optimal == (result.lower_bound == result.cost), describe_case(tasks, options))
        else
          assert.equal("infeasible", errors.kind(result))
          assert.is_true(optimum == math.huge or not result:find "%(proved%)", describe_case(tasks, options))
        end
      end)
    end)
  end)
end
