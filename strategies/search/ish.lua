--- The improved skyline heuristic: from four sorted orders, swap two tasks at random and keep what is no worse.
--- Wei, Hu, Leung and Zhang, "An improved skyline based heuristic for the 2D strip packing problem and its efficient
--- implementation", Computers & Operations Research 80, 2017.
--- The paper compares orders by their makespans. This compares them by run:score, which also tells equal ones apart.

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
    local count, rng, orders = #run.tasks, run.rng, { run:order() }
    for i, measure in ipairs(MEASURES) do
      orders[i + 1] = run:order():sort(function(task) return -measure(run.tasks[task]) end)
    end
    local swaps = count
    repeat
      -- The better an order is, the longer its turn.
      local scores = {}
      for _, order in ipairs(orders) do
        scores[order] = run:score(order)
      end
      table.sort(orders, function(a, b) return scores[a] < scores[b] end)
      for place, order in ipairs(orders) do
        local score = run:score(order)
        for _ = 1, swaps // place ^ 2 do
          if not run:going() then return end
          local a, b = rng:int(count), rng:int(count)
          local swapped = run:score(order:swap(a, b), score)
          if not swapped then order:swap(a, b) end
          score = swapped or score
        end
      end
      swaps = 2 * swaps
    until not run:going()
  end,
}
