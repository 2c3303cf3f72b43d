--- Draws the candidates of a race from the parameters' ranges.
local errors = require "mpsched.util.errors"
local grid = require "mpsched.experiment.grid"
local halton = require "mpsched.experiment.tune.halton"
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

--- A value keeps the digits that tell this many parts of its range apart, so that the winner's name is short.
local PARTS = 1000
--- Drawing ends after this many repeats in a row, for each candidate that it has found.
local PATIENCE = 100

---@param value number
---@param spacing number
---@return number value without the digits that are finer than the spacing
local function rounded(value, spacing)
  if value == 0 or spacing == 0 then return value + 0.0 end
  local decimals = math.floor(math.log(math.abs(value), 10)) - math.floor(math.log(spacing, 10))
  return tonumber(("%." .. math.max(0, math.min(16, decimals)) .. "e"):format(value))
end

--- This form cannot overflow.
---@param min number
---@param max number
---@param share number
---@param log boolean
---@return number
local function between(min, max, share, log)
  return log and min ^ (1 - share) * max ^ share or min * (1 - share) + max * share
end

---@param min integer
---@param max integer
---@param log boolean
---@return number count
---@return fun(share: number): number
local function integers(min, max, log)
  -- Counted from min, a narrow range is exact even where floats are not.
  local is_narrow = math.ult(max - min, 1 << 53)
  local count = is_narrow and max - min + 1.0 or math.huge
  return count,
    function(share)
      if is_narrow and (not log or min > count * PARTS) then return min + math.floor(count * share) end
      return math.floor(between(min, max + 1.0, share, log))
    end
end

---@param min number
---@param max number
---@param log boolean
---@return number count
---@return fun(share: number): number
local function reals(min, max, log)
  return min == max and 1 or math.huge,
    function(share)
      local value, spacing = between(min, max, share, log), max / PARTS - min / PARTS
      return rounded(value, log and math.min(spacing, value / PARTS) or spacing)
    end
end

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
  if not whole then
    min, max = min + 0.0, max + 0.0
  end
  local count, value_at = (whole and integers or reals)(min, max, bounds.log)
  local function at(share)
    local value = math.max(min, math.min(max, value_at(share)))
    return value, name .. "=" .. variants.label(value)
  end
  return { name = name, count = count, at = at }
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

--- The first `most` distinct candidates of a sequence that the seed alone decides, or every combination if there
--- are no more.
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
  local next_point, drawn, seen, repeats = halton.sequence(#dimensions, seed), {}, {}, 0
  while #drawn < math.min(most, combinations) and repeats <= PATIENCE * #drawn do
    local point, values, labels = next_point(), {}, {}
    for d, along in ipairs(dimensions) do
      values[along.name], labels[d] = along.at(point[d])
    end
    local name = table.concat(labels, " ")
    if not seen[name] then drawn[#drawn + 1] = { name = name, parameters = values } end
    seen[name], repeats = true, seen[name] and repeats + 1 or 0
  end
  return drawn
end

return candidates
