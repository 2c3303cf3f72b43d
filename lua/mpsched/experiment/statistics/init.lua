--- The statistics behind a comparison. Nothing here knows of runs or schedules.
local distributions = require "mpsched.experiment.statistics.distributions"

local statistics = {}

---@param values number[]
---@return number? nil of no values
function statistics.mean(values)
  local first = values[1]
  if not first then return nil end
  -- Summing distances from the first value keeps the mean of equal values exact.
  local sum = 0.0
  for i = 2, #values do
    sum = sum + (values[i] - first)
  end
  return first + sum / #values
end

--- The middle value; of two, the lower.
---@param values number[] it is sorted
---@return number?
function statistics.median(values)
  table.sort(values)
  return values[(#values + 1) // 2]
end

---@class mpsched.Description
---@field mean? number
---@field best? number the least
---@field deviation? number of the sample; this and the interval need two values
---@field ci_low? number the interval of the mean
---@field ci_high? number

---@param values number[]
---@param risk? number that the interval misses the true mean; 0.05 by default
---@return mpsched.Description
function statistics.describe(values, risk)
  local count, mean = #values, statistics.mean(values)
  local best, squares = values[1], 0
  for i = 1, count do
    local value = values[i]
    best, squares = value < best and value or best, squares + (value - mean) ^ 2
  end
  if count < 2 then return { mean = mean, best = best } end
  local deviation = math.sqrt(squares / (count - 1))
  local margin = distributions.student(count - 1, risk or 0.05) * deviation / math.sqrt(count)
  return { mean = mean, best = best, deviation = deviation, ci_low = mean - margin, ci_high = mean + margin }
end

--- Holm's step-down correction.
---@param ps number[]
---@param family? integer how many tests there are, if some were not made; those count as p = 1
---@return number[] in the same order
function statistics.holm(ps, family)
  local sorted, adjusted_of, highest = table.move(ps, 1, #ps, 1, {}), {}, 0
  table.sort(sorted)
  for place, p in ipairs(sorted) do
    highest = math.max(highest, math.min(1, ((family or #ps) - place + 1) * p))
    adjusted_of[p] = highest
  end
  for i, p in ipairs(ps) do
    sorted[i] = adjusted_of[p]
  end
  return sorted
end

return statistics
