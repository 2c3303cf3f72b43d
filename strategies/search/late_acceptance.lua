--- Late acceptance hill climbing: a move is accepted if it is no worse than the current order, or than the one that
--- was current `length` moves ago.
--- Burke and Bykov, "The late acceptance hill-climbing heuristic", European Journal of Operational Research 258, 2017.
return {
  summary = "accepts what is no worse than `length` moves ago",
  params = { length = 50 },
  options = { decoder = "skyline", strategy = "ish", operators = "swap,insert" },

  ---@param params { length: integer }
  new = function(params)
    assert(params.length >= 1, "length must be 1 or more")
    ---@param run mpsched.SearchRun
    return function(run)
      local order = run:order()
      local sorted = order:copy():sort(function(task) return -run.tasks[task].size * run.tasks[task].duration end)
      if run:score(sorted, run:score(order)) then order = sorted end

      local score, trial, history, step = run:score(order), order:copy(), {}, 0
      local first = score
      while run:going() do
        step = step % math.floor(params.length) + 1
        local late = history[step] or first
        local trial_score = run:score(run:move(trial:set(order)), math.max(score, late))
        if trial_score then
          order, trial, score = trial, order, trial_score
        end
        history[step] = score
      end
    end
  end,
}
