--- A biased random-key genetic algorithm. A member has a key for each task, and its order sorts the tasks by them.
--- Each generation keeps the elite, adds random mutants, and fills up with children of an elite and another member.
--- Gonçalves and Resende, "Biased random-key genetic algorithms for combinatorial optimization", Journal of
--- Heuristics 17, 2011.
return {
  summary = "a genetic algorithm on random keys",
  params = { members = 50, elite = 0.2, mutants = 0.1, bias = 0.7 },
  options = { decoder = "skyline", strategy = "ish" },

  ---@param params { members: integer, elite: number, mutants: number, bias: number }
  new = function(params)
    local size = math.floor(params.members)
    local elite, mutants = math.ceil(params.elite * size), math.floor(params.mutants * size)
    assert(
      elite >= 1 and mutants >= 0 and elite + mutants < size,
      "the elite and the mutants must leave room for children"
    )
    ---@param run mpsched.SearchRun
    return function(run)
      local order, rng, members = run:order(), run.rng, {}
      local count = #order
      ---@param key_of fun(task: integer): number
      local function member(key_of)
        local keys = {}
        for task = 1, count do
          keys[task] = key_of(task)
        end
        return { keys = keys, score = run:score(order:sort(keys)) }
      end
      -- A random member leans towards large tasks first, as good orders do.
      local sorted, lean =
        order:copy():sort(function(task) return -run.tasks[task].size * run.tasks[task].duration end), {}
      for place = 1, count do
        lean[sorted[place]] = place / count
      end
      local function random_key(task) return (lean[task] + rng:float()) / 2 end

      members[1] = member(function(task) return order:find(task) / count end)
      while run:going() do
        local parents = members
        table.sort(parents, function(a, b) return a.score < b.score end)
        members = table.move(parents, 1, elite, 1, {})
        while #members < size and run:going() do
          if #parents < size or #members < elite + mutants then
            members[#members + 1] = member(random_key)
          else
            local good, other = parents[rng:int(elite)].keys, parents[rng:int(elite + 1, size)].keys
            members[#members + 1] = member(
              function(task) return (rng:float() < params.bias and good or other)[task] end
            )
          end
        end
      end
    end
  end,
}
