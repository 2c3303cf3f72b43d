--- The improved skyline heuristic: from four sorted orders, swap two tasks at random and keep what is no worse.
--- Wei, Hu, Leung and Zhang, "An improved skyline based heuristic for the 2D strip packing problem and its efficient
--- implementation", Computers & Operations Research 80, 2017.
--- Two things differ from the paper, for the sake of short runs. Orders are compared by run:score, which tells equal
--- makespans apart. And each sorted order begins many climbs, of which the worse half drops out after every round.

--- The swaps of a climb in the first round, and the share of the budget after which no more climbs begin.
local FIRST_SWAPS, FIRST_ROUND, MOST_CLIMBS = 60, 0.1, 1000

--- The orders put the greatest first.
---@type (fun(task: mpsched.Task): number)[]
local MEASURES = {
  function(task) return task.size * task.duration end,
  function(task) return task.size end,
  function(task) return task.duration end,
  function(task) return task.size + task.duration end,
}

return {
  summary = "random swaps from sorted orders, with the rule ish",
  options = { decoder = "skyline", strategy = "ish" },

  ---@param run mpsched.SearchRun
  search = function(run)
    local count, rng, sorted, orders, scores = #run.tasks, run.rng, {}, {}, {}
    for i, measure in ipairs(MEASURES) do
      sorted[i] = run:order():sort(function(task) return -measure(run.tasks[task]) end)
    end
    ---@param order mpsched.Order
    ---@param swaps integer
    local function climb(order, swaps)
      scores[order] = run:score(order)
      for _ = 1, swaps do
        if not run:going() then return end
        local a, b = rng:int(count), rng:int(count)
        local score = run:score(order:swap(a, b), scores[order])
        if not score then order:swap(a, b) end
        scores[order] = score or scores[order]
      end
    end

    for i = 1, MOST_CLIMBS do
      if not run:going() or i > #sorted + 1 and run:progress() > FIRST_ROUND then break end
      orders[i] = i == #sorted + 1 and run:order() or sorted[(i - 1) % #sorted + 1]:copy()
      climb(orders[i], i <= #sorted + 1 and 0 or FIRST_SWAPS)
    end
    local swaps = FIRST_SWAPS
    while run:going() do
      table.sort(orders, function(a, b) return scores[a] < scores[b] end)
      orders, swaps = table.move(orders, 1, (#orders + 1) // 2, 1, {}), 2 * swaps
      for _, order in ipairs(orders) do
        if run:going() then climb(order, swaps) end
      end
    end
  end,
}
