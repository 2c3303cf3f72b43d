--- What a stored run keeps of its search's trace.
local core = require "mpsched.core"
local lists = require "mpsched.util.lists"

local traces = {}

local CURVES = { "evaluations", "seconds", "best", "temperature", "acceptance_rate" }
local FALLS = { "evaluations", "seconds", "best" }
local MOST_POINTS = 41
--- Of the falls that are kept, so many are the last ones, among which a near target is reached.
local LAST_FALLS = 20
local DIGITS = { seconds = 4, temperature = 4, acceptance_rate = 4 }

--- Columns of equal length, with a row for each new best cost.
---@class mpsched.Falls
---@field evaluations integer[]
---@field seconds number[]
---@field best number[]

---@param points mpsched.TracePoint[]
---@param name string
---@return string json
local function column(points, name)
  return ('"%s": %s'):format(name, core.encode_numbers(points, ",", name, DIGITS[name]))
end

--- A trace as columns, thinned evenly.
---@param trace mpsched.TracePoint[]
---@return string json
function traces.curves(trace)
  local points, columns = lists.thinned(trace, MOST_POINTS), {}
  for _, name in ipairs(CURVES) do
    if points[1] and points[#points][name] then columns[#columns + 1] = column(points, name) end
  end
  return "{" .. table.concat(columns, ", ") .. "}"
end

--- The points at which the best cost fell, as columns.
---@param trace mpsched.TracePoint[]
---@return string json
function traces.falls(trace)
  local points, least, columns = {}, math.huge, {}
  for i = 1, #trace do
    local best = trace[i].best
    if best and best < least then
      points[#points + 1], least = trace[i], best
    end
  end
  if #points > MOST_POINTS then
    local early = lists.thinned(points, MOST_POINTS - LAST_FALLS, #points - LAST_FALLS)
    points = table.move(points, #points - LAST_FALLS + 1, #points, #early + 1, early)
  end
  for i, name in ipairs(FALLS) do
    columns[i] = column(points, name)
  end
  return "{" .. table.concat(columns, ", ") .. "}"
end

---@param curves table<string, (number|false)[]>
---@return mpsched.Falls
function traces.falls_of_curves(curves)
  local falls, count, least = { evaluations = {}, seconds = {}, best = {} }, 0, math.huge
  for i, best in ipairs(curves.best or {}) do
    if best and best < least then
      count, least = count + 1, best
      falls.evaluations[count], falls.seconds[count], falls.best[count] = curves.evaluations[i], curves.seconds[i], best
    end
  end
  return falls
end

return traces
