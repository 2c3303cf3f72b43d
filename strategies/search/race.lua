--- A race of boxes. With a free machine count, most of the gain is in the choice of the box: a sum of some sizes is a
--- machine count worth trying, and a sum of some durations is such a makespan, with the axes exchanged. With a fixed
--- count, the choice is of the axes, the rule and the first order. Each runner is annealed briefly, the worse half
--- drops out, and the rest get twice as long.
--- Karnin, Koren and Somekh, "Almost optimal exploration in multi-armed bandits", ICML 2013 (successive halving).

--- The evaluations of a first turn, for each task; and the share of the budget that the first round may take.
local FIRST_TURN, FIRST_ROUND = 3, 0.15
local FINALISTS, MOST_DRAWS = 2, 10000
--- A box is at most about this many typical tasks across. Thin ones mostly win, because their ragged end is short.
local ACROSS = 5
--- Past this many tasks, a strategy is far slower than the built-in rule.
local MOST_FOR_ISH = 1000
--- The first temperature, as a share of the mean task's work.
local HEAT = 0.05
--- A first order is by falling size^a * duration^b. With a free machine count the first of these does best.
local POWERS = { { 1, 1 }, { 1, 0 }, { 0, 1 }, { 2, 1 } }

---@alias Runner { box: mpsched.RunBox, order: mpsched.Order, score: number, number: integer }

--- Gives a function that draws a sum of some tasks' sides. It gives each sum once, and otherwise nil.
---@param run mpsched.SearchRun
---@param side "size"|"duration"
---@return fun(): number?
local function sums_of(run, side)
  local sides, largest, typical, seen = {}, 0, 0, {}
  for i, task in ipairs(run.tasks) do
    sides[i], largest = task[side], math.max(largest, task[side])
    typical = typical + task[side] * (task.size * (task.duration / run.tasks.work))
  end
  return function()
    local sum, goal = 0, largest * math.max(1.3, ACROSS * typical / largest) ^ run.rng:float() - typical / 2
    while sum < math.max(goal, largest) do
      sum = sum + sides[run.rng:int(#sides)]
    end
    seen[sum] = (seen[sum] or 0) + 1
    return seen[sum] == 1 and sum or nil
  end
end

--- Gives a function that makes the box of the ith draw, or nil.
---@param run mpsched.SearchRun
---@return fun(i: integer): mpsched.RunBox?
local function boxes_of(run)
  local machines, makespans = sums_of(run, "size"), sums_of(run, "duration")
  return function(i)
    local exchanged, other = i % 2 == 1, i % 4 >= 2
    local box = { decoder = run.model == "any" and not exchanged and not other and "backfill" or "skyline" }
    if run.machines then
      box.exchanged, box.strategy = exchanged, other and #run.tasks <= MOST_FOR_ISH and "ish" or nil
      return i <= 4 * #POWERS and run:box(box) or nil
    end
    box.machines, box.makespan = not exchanged and machines() or nil, exchanged and makespans() or nil
    return (box.machines or box.makespan) and run:box(box) or nil
  end
end

return {
  summary = "anneals in many boxes, and gives the best of them more and more time",
  options = { decoder = "skyline", operators = "swap", cooling = "linear" },

  ---@param run mpsched.SearchRun
  search = function(run)
    local tasks, orders, box_of, spent = run.tasks, {}, boxes_of(run), 0
    for i, power in ipairs(POWERS) do
      orders[i] = run:order():sort(function(task) return -tasks[task].size ^ power[1] * tasks[task].duration ^ power[2] end)
    end
    local heat = HEAT * tasks.work / #tasks
    ---@param runner Runner cools once, from its best order
    ---@param evaluations number
    local function take_turn(runner, evaluations)
      local turn = { evaluations = math.ceil(evaluations), initial_temperature = heat, final_temperature = heat / 10 }
      runner.score, runner.order = runner.box:anneal(runner.order, turn)
      runner.score, spent = runner.box:open() and runner.score or math.huge, spent + evaluations
    end

    ---@type Runner[]
    local runners = { { box = run, order = run:best() and run:order() or orders[1]:copy(), score = 0, number = 0 } }
    take_turn(runners[1], FIRST_TURN * #tasks)
    for i = 1, MOST_DRAWS do
      if not run:going() or run:progress() > FIRST_ROUND and i > 4 then break end
      local box = box_of(i)
      if box then
        runners[#runners + 1] = { box = box, order = orders[run.machines and i // 4 % #orders + 1 or 1]:copy(), score = 0, number = i }
        take_turn(runners[#runners], FIRST_TURN * #tasks)
      end
    end
    while run:going() do
      table.sort(runners, function(a, b) return a.score < b.score or a.score == b.score and a.number < b.number end)
      runners = table.move(runners, 1, math.max(FINALISTS, (#runners + 1) // 2), 1, {})
      -- The rounds that are left share the budget that is left, but none takes over ten times all before it.
      local rounds = 1 + math.max(0, math.log(#runners / FINALISTS, 2))
      local round = spent * math.max(0.05, math.min((1 / run:progress() - 1) / rounds, 10))
      for _, runner in ipairs(runners) do
        take_turn(runner, math.max(round / #runners, #tasks))
      end
    end
  end,
}
