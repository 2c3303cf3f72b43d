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
---@param listed number[] multiples of a half
---@param bound number
---@return number
local function chance_at_most(listed, bound)
  local limit, ways, highest, total = math.floor(2 * bound), { 1 }, 0, 0
  for sum = 1, limit do
    ways[sum + 1] = 0
  end
  table.sort(listed)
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
  local sizes, signs, count, above = {}, {}, 0, 0
  for i = 1, #first do
    local difference = first[i] - second[i]
    if difference > NOISE then
      count, above = count + 1, above + 1
      sizes[count], signs[count] = difference, 1
    elseif difference < -NOISE then
      count = count + 1
      sizes[count], signs[count] = -difference, -1
    end
  end
  local ranked, lean, squares = ranks.of(sizes), 0.0, 0.0
  for i = 1, count do
    local rank = ranked[i]
    lean, squares = lean + signs[i] * rank, squares + rank * rank
  end
  local p = count > EXACT_PAIRS and distributions.normal_tails(math.abs(lean) / math.sqrt(squares))
    or 2 * chance_at_most(ranked, (count * (count + 1) / 2 - math.abs(lean)) / 2)
  return { p = math.min(p, 1), lean = lean, above = above, below = count - above }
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
