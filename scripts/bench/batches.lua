--- The default solver's results on tasks with dependencies, shared machines and shapes. With the defaults it takes
--- about ten minutes.
local lists = require "mpsched.util.lists"
local rows = require "rows"

local times, mean, solve = rows.times, rows.mean, rows.solve

--- The best known makespans of the projects, by name.
---@return table<string, integer>
local function best_known()
  local known = {}
  for line in io.lines(rows.data .. "/psplib/known.csv") do
    local name, value = line:match "^([^,]+),%d+,%d+,(%d+)"
    if name then known[name] = tonumber(value) end
  end
  return known
end

---@param set string
---@param time? number
---@return string
local function projects(set, time)
  local known, list, reached, beaten, proved, slowest = best_known(), rows.load_all("psplib/" .. set), 0, 0, 0, 0
  local excess = times(#list, function(i)
    local result, best = solve(list[i], { time = time }), known[list[i].name]
    assert(result.lower_bound <= best, "a bound contradicts a published schedule")
    reached, beaten = reached + (result.makespan <= best and 1 or 0), beaten + (result.makespan < best and 1 or 0)
    if result.optimal then
      proved, slowest = proved + 1, math.max(slowest, result.seconds)
    end
    return result.makespan / best - 1
  end)
  local text = "mean excess %.3f%%; of %d, %d at the best known, %d below it, and %d proved, the slowest in %.1f s"
  return text:format(100 * mean(excess), #list, reached, beaten, proved, slowest)
end

rows.add("j30-2s", function() return projects("j30", 2) end)
for _, set in ipairs { "j30", "j60", "j120" } do
  rows.add(set, function() return projects(set) end)
end

rows.add("workflows-2s", function()
  local parts = lists.map(rows.load_all "workflows", function(tasks)
    local result = solve(tasks, { machines = 8, time = 2 })
    local gap = 100 * (result.makespan / result.lower_bound - 1)
    return ("%s %.3f (%.3f%%)"):format(tasks.name:match "^%w+", result.makespan, gap)
  end)
  return "on 8 machines (and over the bound): " .. table.concat(parts, ", ")
end)

rows.add("rotate", function()
  local parts = lists.map(
    rows.load_all "floorplan",
    function(tasks)
      return ("%s %.4f (%.4f)"):format(tasks.name, solve(tasks, { rotate = true }).accuracy, solve(tasks).accuracy)
    end
  )
  return "accuracy (and without rotation): " .. table.concat(parts, ", ")
end)

rows.print()
