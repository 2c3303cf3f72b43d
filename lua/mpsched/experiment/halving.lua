--- Successive halving, laid out so that a race with a larger budget contains one with a smaller. The seeds of a round
--- do not depend on the budget, and a candidate's promotion does not depend on those that entered long after it.
local halving = {}

--- No candidate is dropped on fewer runs, unless the budget allows no more.
local LEAST_RUNS = 3

---@class mpsched.Round
---@field candidates integer
---@field seeds integer how many it adds

--- The rounds before the final one. Each has half the places of the one before, and adds twice the seeds.
---@param places integer in the first round
---@param seeds integer of the first round
---@param most integer places beyond this many stay empty
---@return mpsched.Round[]
---@return integer cost in seeds of one candidate
---@return integer seeds that the final round would add
local function heats(places, seeds, most)
  local rounds, cost = {}, 0
  while places > 2 do
    rounds[#rounds + 1] = { candidates = math.min(places, most), seeds = seeds }
    cost, places, seeds = cost + math.min(places, most) * seeds, (places + 1) // 2, 2 * seeds
  end
  return rounds, cost, seeds
end

--- The largest race that leaves its two finalists half of their seeds. They get whatever is left.
---@param budget integer in seeds of one candidate, 2 or more
---@param instance_count integer
---@param most integer how many candidates there are to be had
---@return mpsched.Round[]
function halving.rounds(budget, instance_count, most)
  local seeds, places = (LEAST_RUNS + instance_count - 1) // instance_count, 2
  while true do
    local _, cost, final = heats(places + 1, seeds, most)
    if cost + final > budget then break end
    places = places + 1
  end
  local rounds, cost = heats(places, seeds, most)
  rounds[#rounds + 1] = { candidates = 2, seeds = (budget - cost) // 2 }
  return rounds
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
