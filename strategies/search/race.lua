--- A race of boxes. With a free machine count, most of the gain is in the choice of the box: a sum of some sizes is a
--- machine count worth trying, and a sum of some durations is such a makespan, with the axes exchanged. With a fixed
--- count, the choice is of the first order, the rule and the axes. Each runner is annealed briefly, the worse half
--- drops out, and the rest get about twice as long.
--- Karnin, Koren and Somekh, "Almost optimal exploration in multi-armed bandits", ICML 2013 (successive halving).

--- With a free count and with a fixed one: the evaluations of a first turn for each task, and the first temperature
--- as a share of the mean task's work.
local FREE, FIXED = { turn = 2, heat = 0.05 }, { turn = 0.25, heat = 0.025 }
--- The first round ends at this share of the budget, or after this many draws.
local FIRST_ROUND, MOST_DRAWS = 0.16, 10000
--- A box is at most about this many typical tasks across. Thin ones mostly win, because their ragged end is short.
local ACROSS = 5
--- How far a drawn order strays from a sorted one.
local NOISE = 0.4
--- Past this many tasks, a strategy is far slower than the built-in rule.
local MOST_FOR_RULES = 1000

---@alias Runner { box: mpsched.RunBox, order: mpsched.Order, score: number, number: integer }
---@alias Draw fun(i: integer): mpsched.RunBox?, mpsched.Order

--- Gives a function that draws a sum of some tasks' sides. It gives each sum once, and otherwise nil.
---@param run mpsched.SearchRun
---@param tasks mpsched.Task[]
---@param side "size"|"duration"
---@return fun(): number?
local function sums_of(run, tasks, side)
  local largest, typical, seen = 0, 0, {}
  for _, task in ipairs(tasks) do
    largest = math.max(largest, task[side])
    typical = typical + task[side] * (task.size * (task.duration / run.tasks.work))
  end
  return function()
    local sum, goal = 0, largest * math.max(1.3, ACROSS * typical / largest) ^ run.rng:float() - typical / 2
    while sum < math.max(goal, largest) do
      sum = sum + tasks[run.rng:int(#tasks)][side]
    end
    seen[sum] = (seen[sum] or 0) + 1
    return seen[sum] == 1 and sum or nil
  end
end

--- Every second box holds a makespan.
---@param run mpsched.SearchRun
---@param tasks mpsched.Task[]
---@param sorted mpsched.Order
---@return Draw
local function free_draws(run, tasks, sorted)
  local machines, makespans = sums_of(run, tasks, "size"), sums_of(run, tasks, "duration")
  return function(i)
    local box = i % 2 == 1 and { makespan = makespans() } or { machines = machines() }
    box.decoder = run.model == "any" and i % 4 == 0 and "backfill" or "skyline"
    return (box.machines or box.makespan) and run:box(box) or nil, sorted
  end
end

--- Each order is by a random blend of size and duration. An eighth of the boxes have a decoder's own rule, or the axes
--- exchanged.
---@param run mpsched.SearchRun
---@param tasks mpsched.Task[]
---@return Draw
local function fixed_draws(run, tasks)
  local upright, across, rng = #tasks <= MOST_FOR_RULES and "snug", { "snug", top = run.machines }, run.rng
  local others = { { decoder = run.model == "any" and "backfill" or "skyline" }, { exchanged = true } }
  others[3] = { exchanged = true, strategy = upright and across }
  return function(i)
    local share = rng:float()
    local function blend(task) return task.size ^ share * task.duration ^ (1 - share) end
    local function key(t) return -blend(tasks[t]) * (1 + NOISE * rng:float()) end
    local box = i % 8 == 0 and others[i // 8 % #others + 1] or { decoder = "skyline", strategy = upright }
    return run:box(box), run:order():sort(key)
  end
end

return {
  summary = "anneals in many boxes, and gives the best of them more and more time",
  options = { decoder = "skyline", operators = "swap", cooling = "linear" },

  ---@param run mpsched.SearchRun
  search = function(run)
    local tasks, tuned = table.move(run.tasks, 1, #run.tasks, 1, {}), run.machines and FIXED or FREE
    local heat, spent = tuned.heat * run.tasks.work / #tasks, 0
    ---@param runner Runner cools once, from its best order
    ---@param evaluations number
    local function take_turn(runner, evaluations)
      local turn = { evaluations = math.ceil(evaluations), initial_temperature = heat, final_temperature = heat / 10 }
      runner.score, runner.order = runner.box:anneal(runner.order, turn)
      runner.score, spent = runner.box:open() and runner.score or math.huge, spent + evaluations
    end

    local sorted = run:order():sort(function(t) return -tasks[t].size * tasks[t].duration end)
    local draw = run.machines and fixed_draws(run, tasks) or free_draws(run, tasks, sorted)
    local first_turn, runners = 10 + tuned.turn * #tasks, {} ---@type number, Runner[]
    for i = 0, MOST_DRAWS do
      if not run:going() or run:progress() > FIRST_ROUND and i > 4 then break end
      ---@type mpsched.RunBox?, mpsched.Order
      local box, order = run, i == 0 and run:best() and run:order() or sorted
      if i > 0 then
        box, order = draw(i)
      end
      if box then
        runners[#runners + 1] = { box = box, order = order:copy(), score = 0, number = i }
        take_turn(runners[#runners], first_turn)
      end
    end
    while run:going() do
      table.sort(runners, function(a, b) return a.score < b.score or a.score == b.score and a.number < b.number end)
      runners = table.move(runners, 1, (#runners + 1) // 2, 1, {})
      -- The rounds that are left share the budget that is left, but none takes over ten times all before it.
      local round = spent * math.max(0.05, math.min((1 / run:progress() - 1) / (1 + math.log(#runners, 2)), 10))
      for _, runner in ipairs(runners) do
        take_turn(runner, math.max(round / #runners, first_turn))
      end
    end
  end,
}
