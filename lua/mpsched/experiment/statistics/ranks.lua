--- Ranks, and the tests that rest on them. Values are tied if they differ by no more than rounding could cause, which
--- presumes that they are percentages or of a like scale.
local distributions = require "mpsched.experiment.statistics.distributions"

local ranks = {}

--- Up to this many non-zero differences, the signed-rank test is exact.
local EXACT_PAIRS = 50
local NOISE, RELATIVE_NOISE = 1e-9, 1e-11

--- The greatest number that is tied with a value.
---@param value number
---@return number
function ranks.reach(value) return value + NOISE + RELATIVE_NOISE * (value < 0 and -value or value) end

local reach = ranks.reach

--- Ranks from 1; tied values share the mean of theirs.
---@param values number[]
---@return number[]
function ranks.of(values)
  local sorted, rank_of, first = table.move(values, 1, #values, 1, {}), {}, 1
  table.sort(sorted)
  for last = 1, #sorted do
    if last == #sorted or sorted[last + 1] > reach(sorted[last]) then
      for place = first, last do
        rank_of[sorted[place]] = (first + last) / 2
      end
      first = last + 1
    end
  end
  for i = 1, #values do
    sorted[i] = rank_of[values[i]]
  end
  return sorted
end

--- The chance that ranks, each taken on the toss of a coin, sum to at most `bound`.
---@param listed number[] multiples of a half, rising
---@param bound number
---@return number
local function chance_at_most(listed, bound)
  local limit, ways, highest, total = math.floor(2 * bound), { 1 }, 0, 0
  for sum = 1, limit do
    ways[sum + 1] = 0
  end
  for _, rank in ipairs(listed) do
    local halves = math.floor(2 * rank)
    highest = math.min(highest + halves, limit)
    for at = highest + 1, halves + 1, -1 do
      ways[at] = ways[at] + ways[at - halves]
    end
  end
  for at = 1, limit + 1 do
    total = total + ways[at]
  end
  return total / 2 ^ #listed
end

--- Ranks two lists together, which it sorts. Gives each rank, and how many values of each list share it.
---@param a number[]
---@param b number[]
---@return fun(): number?, integer, integer
local function tied_groups(a, b)
  table.sort(a)
  table.sort(b)
  local i, j, last_a, last_b, huge = 0, 0, #a, #b, math.huge
  return function()
    local from_a, from_b, limit = i, j, huge
    while i < last_a or j < last_b do
      local x, y = a[i + 1] or huge, b[j + 1] or huge
      local least = x < y and x or y
      if least > limit then break end
      limit, i, j = reach(least), x < y and i + 1 or i, x < y and j or j + 1
    end
    return limit < huge and (from_a + from_b + 1 + i + j) / 2 or nil, i - from_a, j - from_b
  end
end

---@class mpsched.SignedRanks
---@field p number
---@field lean number the rank sum of the pairs in which the first is greater, less that of the others
---@field above integer pairs in which the first is greater
---@field below integer

--- Wilcoxon's two-sided signed-rank test. Equal pairs are dropped and tied differences share a rank. Beyond
--- EXACT_PAIRS it uses the normal approximation, corrected for ties and not for continuity.
---@param first number[]
---@param second number[]
---@return mpsched.SignedRanks
function ranks.wilcoxon(first, second)
  local above, below = {}, {}
  for i = 1, #first do
    local difference = first[i] - second[i]
    if difference > NOISE then
      above[#above + 1] = difference
    elseif difference < -NOISE then
      below[#below + 1] = -difference
    end
  end
  local count, ranked, lean, squares = #above + #below, {}, 0.0, 0.0
  for rank, plus, minus in tied_groups(above, below) do
    lean, squares = lean + (plus - minus) * rank, squares + (plus + minus) * rank * rank
    for _ = 1, count <= EXACT_PAIRS and plus + minus or 0 do
      ranked[#ranked + 1] = rank
    end
  end
  local p = count > EXACT_PAIRS and distributions.normal_tails(math.abs(lean) / math.sqrt(squares))
    or 2 * chance_at_most(ranked, (count * (count + 1) / 2 - math.abs(lean)) / 2)
  return { p = math.min(p, 1), lean = lean, above = #above, below = #below }
end

--- The fewest pairs with which that test can give a p below this.
---@param level number
---@return integer
function ranks.pairs_needed(level) return math.floor(math.log(2 / level, 2)) + 1 end

--- Friedman's test, corrected for ties.
---@param columns number[][] of equal length: a value of each treatment in each block
---@return number[] mean_ranks by column
---@return number p
function ranks.friedman(columns)
  local count, blocks, sums, block, within = #columns, #columns[1], {}, {}, 0.0
  local middle = (count + 1) / 2
  for i = 1, blocks do
    for c = 1, count do
      block[c] = columns[c][i]
    end
    local ranked = ranks.of(block)
    for c = 1, count do
      local off = ranked[c] - middle
      sums[c], within = (sums[c] or 0) + ranked[c], within + off * off
    end
  end
  local between = 0.0
  for c, sum in ipairs(sums) do
    between, sums[c] = between + (sum - blocks * middle) ^ 2, sum / blocks
  end
  return sums, within > 0 and distributions.chi_squared_tail((count - 1) * between / within, count - 1) or 1
end

return ranks
