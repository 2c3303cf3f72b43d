--- The default solver's table of results. With the defaults it takes about ten minutes.
local mp = require "mpsched"
local columns = require("mpsched.model.instance").columns
local cut, recipe, rows = require "cut", require "recipe", require "rows"

local given, data, row = rows.given, rows.data, rows.add
local load_all, times, mean, solve = rows.load_all, rows.times, rows.mean, rows.solve

-- Published optima, and the best of two prototypes for each bundle.
local NGCUT, BENG = { 23, 30, 28, 20, 36, 31, 20, 33, 50, 80, 52, 87 }, { 30, 57, 84, 107, 134, 36, 67, 101, 126, 156 }
-- stylua: ignore
local SQUARES = { 1, 6, 15, 35, 60, 99, 154, 210, 300, 405, 513, 667, 836, 1035, 1265, 1512, 1794, 2139, 2491, 2890,
  3344, 3822, 4352, 4928, 5547, 6230, 6956, 7749, 8586, 9486, 10450, 11475 }
local BUNDLES = { 168874, 116097, 50784, 25321, 52775, 17205 }

---@param list mpsched.Instance[]
---@param time? number
---@return string
local function accuracy(list, time)
  return ("mean accuracy %.4f"):format(
    mean(times(#list, function(i) return solve(list[i], { time = time }).accuracy end))
  )
end

---@param list mpsched.Instance[]
---@param references? integer[] by default, those in the files' headers
---@param machines? integer
---@return string
local function gap(list, references, machines)
  local reached = 0
  local gaps = times(#list, function(i)
    local reference = references and references[i] or columns(list[i]).reference
    local makespan = solve(list[i], { machines = machines }).makespan
    reached = reached + (makespan <= reference and 1 or 0)
    return makespan / reference - 1
  end)
  return ("mean gap %.3f%%, %d of %d at the reference"):format(100 * mean(gaps), reached, #list)
end

--- Solves the instances 1 to `most` of a family.
---@param most integer
---@param task fun(n: integer, i: integer): table
---@return integer proved the last of the unbroken run of proofs
---@return mpsched.Result[]
local function family(most, task)
  local proved = 0
  local results = times(most, function(n)
    local result = solve(mp.instance(times(n, function(i) return task(n, i) end)))
    if result.optimal and proved == n - 1 then proved = n end
    return result
  end)
  return proved, results
end

row("types", function() return accuracy(load_all "types") end)
row("types-0.2s", function() return accuracy(load_all "types", 0.2) end)
row("fresh-types", function()
  local TYPES = { 3, 5, 8, 10, 12, 15, 20 }
  return accuracy(times(#TYPES, function(i) return mp.generate { types = TYPES[i], seed = 100 * given.seed + i } end))
end)
row("floorplan", function() return accuracy(load_all "floorplan") end)
for _, set in ipairs { "hopper-turton", "burke", "hopper-n", "pinto-oliveira", "zdf" } do
  row(set, function() return gap(load_all("strip/" .. set)) end)
end
row("ngcut", function() return gap(load_all "strip/ngcut", NGCUT) end)
row("beng", function() return gap(load_all "strip/beng", BENG) end)

row("cuts", function()
  local COUNTS = { 15, 25, 35, 50, 75, 100, 150, 200 }
  local list = times(
    2 * #COUNTS,
    function(i) return mp.instance(cut(120, 200, COUNTS[(i + 1) // 2], 100 * given.seed + i, i % 2 == 0)) end
  )
  return gap(list, times(#list, function() return 200 end), 120)
end)

row("uniform", function()
  local COUNTS, ours, theirs = { 30, 60, 100, 200 }, {}, {}
  for i, count in ipairs(COUNTS) do
    local rng = mp.rng(100 * given.seed + i)
    local tasks = mp.instance(times(count, function() return { size = rng:int(100), duration = rng:int(100) } end))
    ours[i], theirs[i] = 1 - solve(tasks, { threads = 1 }).accuracy, 1 - recipe(tasks, given.time, given.seed)
  end
  local text = "waste %.2f%% against the recipe's %.2f%% on one thread: %.2f times"
  return text:format(100 * mean(ours), 100 * mean(theirs), mean(ours) / mean(theirs))
end)

row("squares", function()
  local proved, results = family(#SQUARES, function(_, i) return { size = i, duration = i } end)
  for n, result in ipairs(results) do
    assert(result.lower_bound <= SQUARES[n] and result.cost >= SQUARES[n], "a result contradicts a published optimum")
  end
  local excess = mean(times(12, function(i) return results[20 + i].cost / SQUARES[20 + i] - 1 end))
  return ("proved to N = %d; mean excess %.3f%% for N = 21..32"):format(proved, 100 * excess)
end)

row("rectangles", function()
  return ("proved to N = %d of 18"):format((family(18, function(n, i) return { size = i, duration = n + 1 - i } end)))
end)

row("bundles", function()
  local parts = {}
  for i, tasks in ipairs(load_all "bundles") do
    local result = solve(tasks, { model = "any", machines = tasks.name:find "kth[^/]*$" and 100 or 128 })
    local text = "%+.2f%% (%.2f%%)"
    parts[i] = text:format(100 * (result.makespan / BUNDLES[i] - 1), 100 * (result.makespan / result.lower_bound - 1))
  end
  return "against the better prototype (and the bound): " .. table.concat(parts, ", ")
end)

row("kth", function()
  local tasks, gaps = mp.load(data .. "/logs/kth_sp2.swf"), {}
  for i, model in ipairs { "contiguous", "any" } do
    local result = solve(tasks, { model = model, machines = 100 })
    gaps[i] = ("%s %.5f%%"):format(model, 100 * (result.makespan / result.lower_bound - 1))
  end
  return "over the bound: " .. table.concat(gaps, ", ")
end)

for _, strategy in ipairs { "min_area", "area_dimensions", "roulette", "xyp" } do
  row(strategy, function()
    local list, ratio = load_all "types", 1
    local accuracies = times(#list, function(i)
      local result = mp.anneal(list[i], { strategy = strategy, order = "shuffled", seed = given.seed })
      ratio = math.max(ratio, result.machines / result.makespan, result.makespan / result.machines)
      return result.accuracy
    end)
    return ("the paper's method on types: mean accuracy %.3f, sides at most %.2f to 1"):format(mean(accuracies), ratio)
  end)
end

row("threads", function()
  local tasks = mp.generate { types = 15, seed = given.seed }
  local one, two = solve(tasks, { threads = 1, time = 3 }), solve(tasks, { threads = 2, time = 3 })
  return ("two threads make %.2f times the evaluations of one"):format(two.evaluations / one.evaluations)
end)

rows.print()
