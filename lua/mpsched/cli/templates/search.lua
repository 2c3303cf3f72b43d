--- A search: it tries orders until the budget is spent. mpsched decodes them, keeps the best schedule and checks it.
return {
  summary = "keeps each move that is no worse",

  -- Defaults, which the user's options override. Many public files list their tasks in an optimal order, so run:order()
  -- is shuffled.
  options = { decoder = "skyline", strategy = "ish", operators = "swap", order = "shuffled" },

  ---@param run mpsched.SearchRun
  search = function(run)
    -- Draw from run.rng, not math.random, so that runs repeat.
    local order = run:order():sort(function(task) return -run.tasks[task].size end)
    -- run:cost gives the true cost. run:score is a smoother measure, which also tells near misses apart.
    local score = run:score(order)
    while run:going() do
      local trial = run:move(order:copy())
      local trial_score = run:score(trial, score) -- nil if it is above the limit
      if trial_score then
        order, score = trial, trial_score
      end
    end
  end,
}
