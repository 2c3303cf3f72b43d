--- Tests whether an instance's own order decodes to a far lower cost than shuffled orders do. It must beat them all,
--- by more than luck explains and by enough to matter. No test depends on the unit of the cost.
local core = require "mpsched.core"
local decoder = require "mpsched.search.decoder"
local groups = require "mpsched.options.search"
local lower_bound = require "mpsched.search.lower_bound"
local options = require "mpsched.options"
local order = require "mpsched.model.order"

local lead = {}

local SEED = 0x6a09e667f3bcc908
--- Tasks to place over all the shuffles. Small instances get many shuffles: theirs come close to the optimum.
local PLACEMENTS, FEWEST, MOST = 50000, 8, 1000
--- A large instance gets up to so many while its lead matters, but may be luck.
local MOST_IN_DOUBT = 100
--- An optimal order is still rare if one shuffle in so many matches it.
local RARE = 200
--- A lead matters if it is this share of the median cost, or this share of the way from there to the lower bound.
local OF_COST, OF_GAP = 0.15, 2 / 3

--- The lead over the best of so many shuffles that luck hardly ever gives, as a multiple of the distance from the
--- best to their median.
---@param count integer
---@param is_optimal boolean luck seldom reaches the lower bound, so a smaller lead will do
---@return number
local function margin(count, is_optimal) return math.min(10 * count ^ -0.6, is_optimal and 0.25 or math.huge) end

--- The median cost of the shuffles, if the instance's own order is far better. A shuffle as good ends the test.
---@param own number
---@param wanted integer how many shuffles to decode before it is judged
---@param shuffled fun(): number the cost of the next shuffle
---@param bound fun(): number
---@return number?
local function median_if_far(own, wanted, shuffled, bound)
  local costs, ties, median = {}, 0, nil
  while #costs < math.max(wanted, MOST_IN_DOUBT) do
    local cost = shuffled()
    if cost > own then
      costs[#costs + 1] = cost
    else
      ties = ties + 1
      if cost < own or ties > wanted // RARE or own > bound() then return nil end
    end
    if #costs >= wanted then
      table.sort(costs)
      median = costs[#costs // 2 + 1]
      local best, gain = costs[1] + 0.0, median + 0.0 - own
      if gain < OF_COST * math.abs(median) and gain < OF_GAP * (median + 0.0 - bound()) then return nil end
      if median < math.huge and best - own >= margin(#costs, own <= bound()) * (median - best) then return median end
    end
  end
  -- Shuffles that break a limit show no spread, so their count has to do.
  return median == math.huge and median or nil
end

--- Decodes the instance's own order and seeded shuffles.
---@param tasks mpsched.Instance
---@param given table options of mp.decoder
---@return number? cost of its own order, as users see it; nil unless that is far better
---@return number? shuffled the median cost of the shuffles, which is math.huge if it breaks a limit
function lead.find(tasks, given)
  local decoding = decoder.prepare(tasks, options.check(given, groups.problem, groups.decoding), given)
  local engine = decoding.engine --[[@as any]]
  local case, trial, rng, least = decoding.problem, order.new(tasks), core.rng(SEED), nil
  local function cost_of(indices)
    local _, machines, makespan = engine:cost(indices, case.seed)
    if core.interrupted() then error "interrupted" end
    return machines and case:cost(machines, makespan) or math.huge
  end
  local function bound()
    least = least or lower_bound(decoding.board)
    return least
  end
  local own = cost_of(trial)
  local function shuffled() return cost_of(trial:shuffle(rng)) end
  local wanted = math.max(FEWEST, math.min(MOST, PLACEMENTS // #tasks))
  local median = own < math.huge and median_if_far(own, wanted, shuffled, bound)
  engine:close()
  if median then return case:shown(own), case:shown(median) end
  return nil
end

return lead
