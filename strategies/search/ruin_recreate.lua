--- Ruin and recreate: take a few tasks out of the order, and put each back at the best of some random places. A place
--- is judged by decoding only the tasks that are back so far. The new order is kept if it is no worse.
--- Schrimpf, Schneider, Stamm-Wilbrandt and Dueck, "Record breaking optimization results using the ruin and recreate
--- principle", Journal of Computational Physics 159, 2000.
return {
  summary = "takes up to `tasks` tasks out, and puts each back at the best of `places` places",
  params = { tasks = 3, places = 3 },
  options = { decoder = "skyline", strategy = "ish" },

  ---@param params { tasks: integer, places: integer }
  new = function(params)
    assert(params.tasks >= 1 and params.places >= 1, "tasks and places must be 1 or more")
    ---@param run mpsched.SearchRun
    return function(run)
      local order, rng = run:order(), run.rng
      local sorted = order:copy():sort(function(task) return -run.tasks[task].size * run.tasks[task].duration end)
      if run:score(sorted, run:score(order)) then order = sorted end

      local count, score, trial = #order, run:score(order), order:copy()
      while run:going() do
        local out, least = rng:int(math.floor(math.min(params.tasks, count))), nil
        trial:set(order)
        for last = count, count - out + 1, -1 do
          trial:insert(rng:int(last), last)
        end
        for last = count - out + 1, count do
          local chosen = last
          least = nil
          for _ = 1, params.places do
            local place = rng:int(last)
            local part = run:score(trial:insert(last, place), least, last)
            trial:insert(place, last)
            if part then
              least, chosen = part, place
            end
          end
          trial:insert(last, chosen)
        end
        if least and least <= score then
          order, trial, score = trial, order, least
        end
      end
    end
  end,
}
