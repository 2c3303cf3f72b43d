--- Binary search.
local bisect = {}

--- The last number from `low` to `high` that passes a test which the first few pass and the rest fail; `low` - 1 if
--- none does.
---@param low integer
---@param high integer
---@param passes fun(number: integer): boolean
---@return integer
function bisect.last(low, high, passes)
  low = low - 1
  while low < high do
    local middle = high - (high - low) // 2
    if passes(middle) then
      low = middle
    else
      high = middle - 1
    end
  end
  return low
end

--- How many of the ascending values do not exceed the limit. It is on every hot path, so it calls nothing.
---@param values integer[]
---@param limit integer
---@return integer
function bisect.count_up_to(values, limit)
  local count, unseen = 0, #values
  while unseen > 0 do
    local half = (unseen + 1) // 2
    if values[count + half] <= limit then
      count, unseen = count + half, unseen - half
    else
      unseen = half - 1
    end
  end
  return count
end

return bisect
