--- Halton's sequence with scrambled digits: points in the unit cube, of which the first n are well spread for any n.
local core = require "mpsched.core"

local halton = {}

--- A coordinate has digits down to this size. Finer ones could round it up to 1.
local FINEST = 2 ^ -40

---@param number integer
---@return integer
local function next_prime(number)
  for divisor = 2, math.floor(math.sqrt(number + 1)) do
    if (number + 1) % divisor == 0 then return next_prime(number + 1) end
  end
  return number + 1
end

--- An index's digits, mirrored at the point. Each place has a random permutation of the digits.
---@param base integer
---@param rng table
---@return fun(index: integer): number
local function coordinate(base, rng)
  local permutations = {}
  while base ^ -#permutations > FINEST do
    local digits = {}
    for i = 1, base do
      local other = rng:int(1, i)
      digits[i] = digits[other]
      digits[other] = i - 1
    end
    permutations[#permutations + 1] = digits
  end
  return function(index)
    local value, unit = 0, 1
    for _, digits in ipairs(permutations) do
      unit = unit / base
      value, index = value + digits[index % base + 1] * unit, index // base
    end
    return value
  end
end

---@param dimensions integer
---@param seed integer
---@return fun(): number[] next_point
function halton.sequence(dimensions, seed)
  local rng, coordinates, base, index = core.rng(seed), {}, 1, -1
  for d = 1, dimensions do
    base = next_prime(base)
    coordinates[d] = coordinate(base, rng)
  end
  return function()
    index = index + 1
    local point = {}
    for d, at in ipairs(coordinates) do
      point[d] = at(index)
    end
    return point
  end
end

return halton
