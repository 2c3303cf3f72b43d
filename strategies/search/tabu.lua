--- Tabu search: each step makes the best of some random swaps, even if that is worse. The two tasks then stay where
--- they are for `tenure` steps, unless moving one of them beats every order so far.
--- Glover, "Tabu search, part I", ORSA Journal on Computing 1, 1989.
return {
  summary = "the best of `swaps` swaps; a task that has moved rests for `tenure` steps",
  params = { swaps = 30, tenure = 5 },
  options = { decoder = "skyline", strategy = "ish" },

  ---@param params { swaps: integer, tenure: integer }
  new = function(params)
    assert(params.swaps >= 1 and params.tenure >= 0, "swaps must be 1 or more, and tenure 0 or more")
    ---@param run mpsched.SearchRun
    return function(run)
      local order, rng = run:order(), run.rng
      local sorted = order:copy():sort(function(task) return -run.tasks[task].size * run.tasks[task].duration end)
      if run:score(sorted, run:score(order)) then order = sorted end

      local record, free_at, step = run:score(order), {}, 0
      while run:going() do
        step = step + 1
        local least, first, second = math.huge, 1, 1
        for _ = 1, params.swaps do
          local a, b = rng:int(#order), rng:int(#order)
          local tabu = math.max(free_at[order[a]] or 0, free_at[order[b]] or 0) > step
          local score = run:score(order:swap(a, b), tabu and math.min(record, least) or least)
          order:swap(a, b)
          if score and score < least and (score < record or not tabu) then
            least, first, second = score, a, b
          end
        end
        record = math.min(record, least)
        free_at[order[first]], free_at[order[second]] = step + params.tenure + 1, step + params.tenure + 1
        order:swap(first, second)
      end
    end
  end,
}
