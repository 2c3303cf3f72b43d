--- Successive halving, laid out so that a race with a larger budget contains one with a smaller. The seeds of a round
--- do not depend on the budget, and a candidate's promotion does not depend on those that entered long after it.
local halving = {}

--- No candidate is dropped on fewer runs, unless the budget is tiny.
local LEAST_RUNS = 3

---@class mpsched.Round
---@field candidates integer
---@field seeds integer how many it adds

--- Each round has half the places of the one before, and adds twice the seeds, until the budget ends.
---@param places integer in the first round
---@param seeds integer of the first round
---@param budget integer
---@param most integer places beyond this many stay empty
---@return mpsched.Round[]
---@return integer left of the budget
local function lay_out(places, seeds, budget, most)
  local rounds = {}
  while places > 1 do
    local candidates = math.min(places, most)
    local afforded = math.min(seeds, budget // candidates)
    if afforded > 0 then rounds[#rounds + 1] = { candidates = candidates, seeds = afforded } end
    if afforded < seeds then return rounds, 0 end
    budget, places, seeds = budget - candidates * seeds, places // 2, 2 * seeds
  end
  return rounds, budget
end

--- The smallest race that uses the budget. Its places are 2, 3, 4, 6, 8, 12 and so on, so that only the last round
--- can have an odd number.
---@param budget integer in seeds of one candidate, 2 or more
---@param instance_count integer
---@param most integer how many candidates there are to be had
---@return mpsched.Round[]
function halving.rounds(budget, instance_count, most)
  local seeds, places = (LEAST_RUNS + instance_count - 1) // instance_count, 2
  while true do
    local rounds, left = lay_out(places, seeds, budget, most)
    if left == 0 then return rounds end
    places = places + places // (places % 3 == 0 and 3 or 2)
  end
end

--- Who goes on to the next round. The nth place goes to the best of the first 2n entrants that has no place yet.
---@generic T
---@param entrants T[] in the order in which they got their places
---@param ranked T[] those that may go on, the best first
---@param places integer
---@return T[]
function halving.promote(entrants, ranked, places)
  local earliest, taken, promoted = {}, {}, {}
  for i, entrant in ipairs(entrants) do
    earliest[entrant] = (i + 1) // 2
  end
  for _, entrant in ipairs(ranked) do
    local place = earliest[entrant]
    while taken[place] do
      place = place + 1
    end
    taken[place] = entrant
  end
  for place = 1, places do
    promoted[#promoted + 1] = taken[place]
  end
  return promoted
end

return halving
