--- A race of boxes. With a free machine count, most of the gain is in the choice of the box. A sum of some sizes is a
--- machine count worth trying, and a sum of some durations is such a makespan. Each box is annealed briefly, the worse
--- half drops out, and the rest get twice as long.
--- This is successive halving: Karnin, Koren and Somekh, "Almost optimal exploration in multi-armed bandits", 2013.

--- The evaluations of a first turn, for each task; and the share of the budget that the first round takes.
local FIRST_TURN, FIRST_ROUND = 3, 0.15
local FINALISTS, MOST_BOXES = 3, 2000
--- A box is at most this many typical tasks across. Thin ones mostly win, because their ragged end is short.
local ACROSS = 5
--- The first temperature, as a share of the mean task's work.
local HEAT = 0.05

---@class Runner
---@field box mpsched.RunBox
---@field order mpsched.Order
---@field score number
---@field number integer settles ties

--- Gives a function that draws the sum of some random tasks' sides, from the largest side up.
---@param run mpsched.SearchRun
---@param side "size"|"duration"
---@return fun(): number
local function sums_of(run, side)
  local sides, largest, typical = {}, 0, 0
  for i, task in ipairs(run.tasks) do
    sides[i], largest = task[side], math.max(largest, task[side])
    typical = typical + task[side] * (task.size * task.duration / run.tasks.work)
  end
  local widest = math.max(1.3 * largest, ACROSS * typical)
  return function()
    local sum, goal = 0, largest * (widest / largest) ^ run.rng:float() - typical / 2
    while sum < math.max(goal, largest) do
      sum = sum + sides[run.rng:int(#sides)]
    end
    return sum
  end
end

--- Gives a function that draws a box: one that holds its machines, or one that holds its makespan.
---@param run mpsched.SearchRun
---@return fun(): mpsched.RunBox?
local function boxes_of(run)
  local draw, seen = { machines = sums_of(run, "size"), makespan = sums_of(run, "duration") }, {}
  return function()
    local decoder = run.model == "any" and run.rng:int(2) == 1 and "backfill" or "skyline"
    local exchanged = decoder == "skyline" and run.rng:int(2) == 1
    if run.machines then return run:box { decoder = decoder, exchanged = exchanged } end
    local side = exchanged and "makespan" or "machines"
    local length = draw[side]()
    local name = decoder .. side .. length
    seen[name] = (seen[name] or 0) + 1
    return seen[name] == 1 and run:box { decoder = decoder, [side] = length } or nil
  end
end

--- Cools once, from the runner's best order.
---@param run mpsched.SearchRun
---@param runner Runner
---@param evaluations integer
local function take_turn(run, runner, evaluations)
  local heat = HEAT * run.tasks.work / #run.tasks
  local turn = { evaluations = evaluations, initial_temperature = heat, final_temperature = heat / 100 }
  runner.score, runner.order = runner.box:anneal(runner.order, turn)
end

return {
  summary = "anneals in many boxes, and gives the best of them more and more time",
  options = { decoder = "skyline", operators = "swap", cooling = "linear" },

  ---@param run mpsched.SearchRun
  search = function(run)
    local sorted = run:order():sort(function(task) return -run.tasks[task].size * run.tasks[task].duration end)
    local turn, draw_box = FIRST_TURN * #sorted, boxes_of(run)
    run:score(sorted)
    ---@type Runner[]
    local runners =
      { { box = run, order = run:best() and run:order():set(run:best().order) or sorted, score = 0, number = 1 } }
    for _ = 1, run.machines and 8 * FINALISTS or 10 * MOST_BOXES do
      if not run:going() or run:progress() > FIRST_ROUND or #runners == MOST_BOXES then break end
      local box = draw_box()
      if box then
        runners[#runners + 1] = { box = box, order = sorted:copy(), score = 0, number = #runners + 1 }
        take_turn(run, runners[#runners], turn)
      end
    end
    while run:going() do
      turn = 2 * turn
      for _, runner in ipairs(runners) do
        take_turn(run, runner, turn)
        if not runner.box:open() then runner.score = math.huge end
      end
      table.sort(runners, function(a, b) return a.score < b.score or a.score == b.score and a.number < b.number end)
      runners = table.move(runners, 1, math.max(FINALISTS, #runners // 2), 1, {})
    end
  end,
}
