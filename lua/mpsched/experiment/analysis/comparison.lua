--- Compares variants on paired values.
local lists = require "mpsched.util.lists"
local ranks = require "mpsched.experiment.statistics.ranks"
local statistics = require "mpsched.experiment.statistics"

local comparison = {}

comparison.SIGNIFICANCE = 0.05

--- What is paired: the excess of each variant that has one, on one instance and seed or as its mean on one instance.
---@class mpsched.Block
---@field basis? mpsched.Basis
---@field [integer] number

--- How one variant stands to the reference.
---@class mpsched.Standing
---@field wins integer pairs in which it is better
---@field ties integer
---@field losses integer
---@field effect number the mean difference in excess
---@field effect_low? number the intervals of all the variants hold together in 95% of experiments
---@field effect_high? number
---@field p_adjusted number
---@field standing "better"|"worse"|"unclear"

---@class mpsched.Comparison
---@field order integer[] the variants, by their mean; those with no result come last
---@field entrants integer how many have results
---@field paired mpsched.Block[] the blocks in which all of those have one
---@field columns number[][] by variant: its values in those
---@field mean_ranks number[] by variant
---@field omnibus? number the p of Friedman's test
---@field tests table<integer, mpsched.SignedRanks> those made so far
local Comparison = {}
Comparison.__index = Comparison

---@param blocks mpsched.Block[]
---@param count integer of variants
---@return integer[] entrants the variants with a result
---@return integer[] absent the others
local function split_variants(blocks, count)
  local entrants, absent = {}, {}
  for variant = 1, count do
    table.insert(lists.find(blocks, function(block) return block[variant] end) and entrants or absent, variant)
  end
  return entrants, absent
end

---@param block mpsched.Block
---@param entrants integer[]
---@return boolean
local function is_whole(block, entrants)
  for i = 1, #entrants do
    if not block[entrants[i]] then return false end
  end
  return entrants[1] ~= nil
end

--- Gives each entrant its column and its mean rank, and sorts them by their means.
function Comparison:rank()
  local order, columns, place_of = self.order, {}, {}
  for i, variant in ipairs(order) do
    columns[i] = lists.column(self.paired, variant)
  end
  local mean_ranks, omnibus = ranks.friedman(columns)
  for i, place in ipairs(ranks.of(lists.map(columns, statistics.mean))) do
    place_of[order[i]], self.columns[order[i]], self.mean_ranks[order[i]] = place, columns[i], mean_ranks[i]
  end
  self.omnibus = omnibus
  table.sort(order, function(a, b) return place_of[a] < place_of[b] or place_of[a] == place_of[b] and a < b end)
end

---@param blocks mpsched.Block[]
---@param count integer of variants
---@return mpsched.Comparison
function comparison.of(blocks, count)
  local order, absent = split_variants(blocks, count)
  local self = setmetatable({ order = order, entrants = #order, columns = {}, mean_ranks = {}, tests = {} }, Comparison)
  self.paired = lists.filter(blocks, function(block) return is_whole(block, order) end)
  if self.paired[1] then self:rank() end
  table.move(absent, 1, #absent, #order + 1, order)
  return self
end

--- Tests one variant against another.
---@param variant integer
---@param other integer
---@return mpsched.SignedRanks
function Comparison:test(variant, other)
  local pair = variant * #self.order + other
  self.tests[pair] = self.tests[pair] or ranks.wilcoxon(self.columns[variant], self.columns[other])
  return self.tests[pair]
end

--- Tests each entrant against one of them, and each of the first `depth` against those before it.
---@param reference integer
---@param family integer how many tests to correct for
---@param depth? integer
---@return table<integer, number[]> p corrected, for each tested pair in either order
function Comparison:corrected(reference, family, depth)
  local tested, ps, corrected = {}, {}, {}
  local function add(variant, other)
    tested[#tested + 1], ps[#ps + 1] = { variant, other }, self:test(variant, other).p
  end
  for place = 1, self.entrants do
    local variant = self.order[place]
    corrected[variant] = {}
    if variant ~= reference then add(variant, reference) end
    for before = 1, variant ~= reference and place <= (depth or 0) and place - 1 or 0 do
      if self.order[before] ~= reference then add(variant, self.order[before]) end
    end
  end
  for i, p in ipairs(statistics.holm(ps, family)) do
    local variant, other = table.unpack(tested[i])
    corrected[variant][other], corrected[other][variant] = p, p
  end
  return corrected
end

--- How many comparisons a verdict is corrected for. A reference that the data chose could have been any variant, so
--- then every pair counts.
---@param has_baseline? boolean
---@return integer
function Comparison:family(has_baseline)
  return has_baseline and self.entrants - 1 or self.entrants * (self.entrants - 1) // 2
end

--- How each of the others stands to the reference.
---@param reference integer
---@param is_baseline boolean it was named before the runs
---@param depth? integer as for `corrected`; more tests make the correction milder
---@return table<integer, mpsched.Standing> by variant
function Comparison:judge(reference, is_baseline, depth)
  local family, standings, base = self:family(is_baseline), {}, self.columns[reference]
  for variant, p in pairs(self:corrected(reference, family, not is_baseline and depth or 0)[reference]) do
    local test, column, differences = self:test(variant, reference), self.columns[variant], {}
    for i = 1, #column do
      differences[i] = column[i] - base[i]
    end
    local effect = statistics.describe(differences, comparison.SIGNIFICANCE / family)
    -- Where the ranks and the mean point different ways, neither is called better.
    local is_clear = p < comparison.SIGNIFICANCE and test.lean * effect.mean > 0
    standings[variant] = {
      wins = test.below,
      ties = #column - test.below - test.above,
      losses = test.above,
      effect = effect.mean,
      effect_low = effect.ci_low,
      effect_high = effect.ci_high,
      p_adjusted = p,
      standing = is_clear and (test.lean > 0 and "worse" or "better") or "unclear",
    }
  end
  return standings
end

--- The first `depth` variants by mean rank, and the longest stretches of them within which no pair differs clearly.
---@param reference integer
---@param depth integer
---@return integer[] variants
---@return integer[][] cliques { first, last }, as places in that list
function Comparison:cliques(reference, depth)
  local corrected, mean_ranks = self:corrected(reference, self:family(), depth), self.mean_ranks
  local ranked, cliques, first = table.move(self.order, 1, math.min(depth, self.entrants), 1, {}), {}, 1
  table.sort(
    ranked,
    function(a, b) return mean_ranks[a] < mean_ranks[b] or mean_ranks[a] == mean_ranks[b] and a < b end
  )
  for last = 2, #ranked do
    for before = first, last - 1 do
      if corrected[ranked[last]][ranked[before]] < comparison.SIGNIFICANCE then first = before + 1 end
    end
    local grows = cliques[1] and cliques[#cliques][1] == first
    if first < last then cliques[#cliques + (grows and 0 or 1)] = { first, last } end
  end
  return ranked, cliques
end

return comparison
