--- Compares variants on paired runs, and says in a sentence what can be concluded.
local figures = require "mpsched.util.figures"
local lists = require "mpsched.util.lists"
local statistics = require "mpsched.experiment.statistics"

local comparison = {}

local SIGNIFICANCE = 0.05
local MOST_NAMED = 6

--- The runs of one instance and seed: a cost for each variant that has one, and what its differences are divided by.
---@class mpsched.Block
---@field scale number
---@field [integer] number

--- How one variant stands among the others.
---@class mpsched.Standing
---@field mean_rank? number
---@field p? number of Wilcoxon's test against the leader
---@field p_holm? number
---@field worse? boolean than the leader, clearly

---@class mpsched.Comparison
---@field order integer[] the variants, the leader first; those with no result come last
---@field entrants integer how many have results
---@field pairs integer the blocks in which all of those have one
---@field standings mpsched.Standing[] by variant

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

--- Gives each entrant its mean rank, and sorts them by mean cost.
---@param entrants integer[]
---@param paired mpsched.Block[]
---@param standings mpsched.Standing[]
local function rank(entrants, paired, standings)
  local totals, rank_sums = {}, {}
  for _, block in ipairs(paired) do
    local costs = lists.map(entrants, function(variant) return block[variant] end)
    for i, place in ipairs(statistics.ranks(costs)) do
      local variant = entrants[i]
      totals[variant] = (totals[variant] or 0) + (costs[i] - costs[1]) / block.scale
      rank_sums[variant] = (rank_sums[variant] or 0) + place
    end
  end
  for _, variant in ipairs(entrants) do
    standings[variant].mean_rank = rank_sums[variant] / #paired
  end
  table.sort(entrants, function(a, b) return totals[a] < totals[b] or totals[a] == totals[b] and a < b end)
end

--- Tests each of the others against the first.
---@param order integer[]
---@param paired mpsched.Block[]
---@param standings mpsched.Standing[]
local function test(order, paired, standings)
  local ps, mostly_worse = {}, {}
  for i = 1, #order - 1 do
    local function difference(block) return (block[order[i + 1]] - block[order[1]]) / block.scale end
    local p, positive, negative = statistics.wilcoxon(lists.map(paired, difference))
    ps[i], mostly_worse[i] = p, positive > negative
  end
  for i, adjusted in ipairs(statistics.holm(ps)) do
    local standing = standings[order[i + 1]]
    standing.p, standing.p_holm, standing.worse = ps[i], adjusted, adjusted < SIGNIFICANCE and mostly_worse[i]
  end
end

---@param blocks mpsched.Block[]
---@param count integer of variants
---@return mpsched.Comparison
function comparison.of(blocks, count)
  local order, absent = split_variants(blocks, count)
  local paired = lists.filter(blocks, function(block)
    return order[1] and not lists.find(order, function(variant) return not block[variant] end)
  end)
  local self = { order = order, entrants = #order, pairs = #paired, standings = {} }
  for variant = 1, count do
    self.standings[variant] = {}
  end
  if paired[1] then
    rank(order, paired, self.standings)
    test(order, paired, self.standings)
  end
  table.move(absent, 1, #absent, #order + 1, order)
  return self
end

---@param names string[]
---@return string
local function listed(names)
  if #names > MOST_NAMED then
    return ("%s and %d others"):format(table.concat(names, ", ", 1, MOST_NAMED - 1), #names - MOST_NAMED + 1)
  end
  return #names == 1 and names[1] or table.concat(names, ", ", 1, #names - 1) .. " and " .. names[#names]
end

---@param self mpsched.Comparison
---@param variants { name: string }[]
---@return string
function comparison.verdict(self, variants)
  local leader = variants[self.order[1]].name
  if self.entrants == 0 then return "No run has a result." end
  if self.entrants == 1 then
    return ("Only the variant %s has results, so there is nothing to compare."):format(leader)
  end
  if self.pairs == 0 then return "No instance and seed has results of every variant, so they cannot be compared." end
  local level, worse = { leader }, {}
  for place = 2, self.entrants do
    local variant = self.order[place]
    table.insert(self.standings[variant].worse and worse or level, variants[variant].name)
  end
  local basis = figures.count(self.pairs, "paired run")
  local losers = worse[1] and ("%s %s worse (p < 0.05, %s)."):format(listed(worse), worse[2] and "are" or "is", basis)
  if not level[2] then return ("%s is best: %s"):format(leader, losers) end
  if losers then return ("There is no clear difference between %s; %s"):format(listed(level), losers) end
  local too_few = (self.entrants - 1) * 2 / 2 ^ self.pairs >= SIGNIFICANCE
  local advice = too_few and ", too few to show one: add seeds" or ""
  return ("There is no clear difference between %s (%s%s)."):format(listed(level), basis, advice)
end

return comparison
