--- Draws the candidates of a race from the parameters' ranges.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local grid = require "mpsched.experiment.grid"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"
local variants = require "mpsched.experiment.variants"

local candidates = {}

---@type mpsched.Option[]
local RANGE = {
  { name = "min", type = "number", help = "the least value; two integers make a range of integers" },
  { name = "max", type = "number", help = "the greatest value" },
  { name = "log", type = "boolean", default = false, help = "spread the values evenly over their logarithm" },
}

--- A parameter's values, laid out from 0 to 1.
---@class mpsched.Dimension
---@field name string
---@field count number how many it has
---@field at fun(share: number): any, string the value and its label

---@param name string
---@param given table
---@return mpsched.Dimension
local function range(name, given)
  local bounds = options.check(given, RANGE)
  local min, max = bounds.min, bounds.max
  if not min or not max or min > max or bounds.log and min <= 0 then
    errors.usage("the range of %s needs a min and a max that is no less, both above 0 with log", name)
  end
  local whole = math.type(min) == "integer" and math.type(max) == "integer"
  local limit = whole and max + 1.0 or max
  local function at(share)
    local value = bounds.log and min * (limit / min) ^ share or min + (limit - min) * share
    -- Four digits are plenty, and the winner can be copied from its name.
    value = math.max(min, math.min(max, whole and math.floor(value) or tonumber(("%.4g"):format(value)) + 0.0))
    return value, name .. "=" .. variants.label(value)
  end
  return { name = name, count = whole and not bounds.log and limit - min or math.huge, at = at }
end

---@param name string
---@param given any
---@return mpsched.Dimension
local function dimension(name, given)
  if type(given) ~= "table" then
    errors.usage("the parameter %s must be a range, such as { min = 1, max = 20 }, or a list of choices", name)
  end
  if given.min ~= nil or given.max ~= nil then return range(name, given) end
  local choices = grid.choices(name, given)
  local function at(share)
    local choice = choices[math.floor(share * #choices) + 1]
    return choice.options[name], choice.name
  end
  return { name = name, count = #choices + 0.0, at = at }
end

--- A Latin hypercube: along each dimension, one point in each of `count` equal parts.
---@param dimensions mpsched.Dimension[]
---@param count integer
---@param seed integer
---@return number[][]
local function spread(dimensions, count, seed)
  local rng, points = core.rng(seed), {}
  for d in ipairs(dimensions) do
    for i = 1, count do
      local other = rng:int(1, i)
      points[i] = points[i] or {}
      points[i][d] = points[other][d]
      points[other][d] = (i - 1 + rng:float()) / count
    end
  end
  return points
end

---@param dimensions mpsched.Dimension[]
---@param count integer of all combinations
---@return number[][]
local function every_point(dimensions, count)
  local points = {}
  for i = 1, count do
    local rest = i - 1
    points[i] = {}
    for d, along in ipairs(dimensions) do
      points[i][d], rest = (rest % along.count + 0.5) / along.count, rest // along.count
    end
  end
  return points
end

--- At most `most` distinct candidates: every combination, if there are no more.
---@param parameters any
---@param most integer
---@param seed integer
---@return { name: string, parameters: table }[]
function candidates.draw(parameters, most, seed)
  if type(parameters) ~= "table" or parameters[1] ~= nil or next(parameters) == nil then
    errors.usage "say what to tune, as in parameters = { neighbours = { min = 1, max = 20 } }"
  end
  local dimensions, combinations = {}, 1
  for d, name in ipairs(lists.names(parameters)) do
    dimensions[d] = dimension(name, parameters[name])
    combinations = combinations * dimensions[d].count
  end
  local points = combinations <= most and every_point(dimensions, math.floor(combinations))
    or spread(dimensions, most, seed)
  local drawn, seen = {}, {}
  for _, point in ipairs(points) do
    local values, labels = {}, {}
    for d, along in ipairs(dimensions) do
      values[along.name], labels[d] = along.at(point[d])
    end
    local name = table.concat(labels, " ")
    if not seen[name] then drawn[#drawn + 1] = { name = name, parameters = values } end
    seen[name] = true
  end
  return drawn
end

return candidates
