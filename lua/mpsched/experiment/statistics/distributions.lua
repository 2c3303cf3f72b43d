--- The tails of the normal, Student's and the chi-squared distribution.
local distributions = {}

--- P(|Z| > z) for a standard normal Z: a power series near the centre, Laplace's continued fraction in the tail.
---@param z number zero or more
---@return number
function distributions.normal_tails(z)
  local density = math.exp(-z * z / 2) / math.sqrt(2 * math.pi)
  if z < 3 then
    local sum, term = 0.0, z
    for k = 3, 121, 2 do
      sum, term = sum + term, term * z * z / k
    end
    return 1 - 2 * density * sum
  end
  local fraction = z
  for k = 100, 1, -1 do
    fraction = z + k / fraction
  end
  return 2 * density / fraction
end

--- P(|T| < t) for Student's T, by the finite series in the angle atan(t / sqrt(freedom)).
---@param angle number
---@param freedom integer
---@return number
local function student_centre(angle, freedom)
  local odd, cosine = freedom % 2 == 1, math.cos(angle)
  local sum, term = 0.0, odd and cosine or 1
  for power = freedom % 2, freedom - 2, 2 do
    sum, term = sum + term, term * cosine * cosine * (power + 1) / (power + 2)
  end
  return odd and (angle + math.sin(angle) * sum) * 2 / math.pi or math.sin(angle) * sum
end

---@type table<number, table<integer, number>>
local known_t = {}

--- The t with P(|T| > t) = tails.
---@param freedom integer
---@param tails number
---@return number
function distributions.student(freedom, tails)
  known_t[tails] = known_t[tails] or {}
  if known_t[tails][freedom] then return known_t[tails][freedom] end
  local low, high = 0.0, math.pi / 2
  for _ = 1, 52 do
    local middle = (low + high) / 2
    if student_centre(middle, freedom) < 1 - tails then
      low = middle
    else
      high = middle
    end
  end
  known_t[tails][freedom] = math.sqrt(freedom) * math.tan(low)
  return known_t[tails][freedom]
end

--- P(X > x) for a chi-squared X, by its finite series. The terms are kept as logarithms, since the first may underflow.
---@param x number
---@param freedom integer
---@return number
function distributions.chi_squared_tail(x, freedom)
  if x <= 0 then return 1 end
  local odd = freedom % 2 == 1
  local sum = odd and distributions.normal_tails(math.sqrt(x)) or 0
  local term = -x / 2 + (odd and math.log(2 * x / math.pi) / 2 or 0)
  for k = odd and 3 or 2, freedom, 2 do
    sum, term = sum + math.exp(term), term + math.log(x / k)
  end
  return math.min(sum, 1)
end

return distributions
