--- The population of one width. Its home only keeps the members; islands breed copies of them on the threads.
local core = require "mpsched.core"
local weights = require("mpsched.solver.weights").population

local colony = {}

--- The members of a home hold at most this many tasks in each direction, since every slice copies them.
local MOST_HELD = 200000

---@class mpsched.Colony
---@field team mpsched.PopulationTeam
---@field width integer
---@field plan table as core.population takes it
---@field home any
---@field resting any[] its islands that no thread holds
---@field spent number effort in this round, with that of its jobs in flight
---@field suggestion? mpsched.Order
---@field closed? boolean
local Colony = {}
Colony.__index = Colony

---@return any
function Colony:make()
  self.plan.seed = self.team.rng:int(1, math.maxinteger)
  local made = core.population(self.team.board.domain.engine, self.plan, weights)
  self.team.race.owned[made] = true
  return made
end

--- An island with the members as they are now.
---@param progress number of the round, from 0 to 1
---@return any
function Colony:launch(progress)
  local island = table.remove(self.resting) or self:make()
  core.population_take(island, self.home, weights.spread * (1 - progress) ^ weights.taper)
  if self.suggestion then core.population_suggest(island, self.suggestion) end
  self.suggestion = nil
  return island
end

---@param island any
---@return userdata? schedule a new best of this width
function Colony:land(island)
  local schedule = core.population_give(island, self.home)
  if self.closed then
    island:close()
  else
    self.resting[#self.resting + 1] = island
  end
  return schedule
end

--- Frees its islands. Those in flight can still land.
function Colony:close()
  for _, island in ipairs(self.resting) do
    island:close()
  end
  self.resting, self.closed = {}, true
end

--- The least makespan that it has reached.
---@return integer
function Colony:makespan() return self.home:value() end

---@param team mpsched.PopulationTeam
---@param width integer
---@param passes number that it can expect to make
---@param earlier? mpsched.Colony of the same width, whose members it inherits
---@return mpsched.Colony
function colony.new(team, width, passes, earlier)
  local domain = team.board.domain
  local count = domain.figures.count
  local members = math.max(2, math.min(weights.members * (passes / count) ^ weights.growth, MOST_HELD / count, 2000))
  local plan = { machines = width, contiguous = domain.problem.model == "contiguous", members = math.floor(members) }
  local self = setmetatable({ team = team, width = width, plan = plan, resting = {}, spent = 0 }, Colony)
  self.home, self.suggestion = self:make(), not earlier and team.board.order or nil
  if earlier then core.population_give(earlier.home, self.home, true) end
  return self
end

return colony
