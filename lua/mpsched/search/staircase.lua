--- A set of boxes in which none dominates another: the machines ascend, and so the makespans descend.
local bisect = require "mpsched.util.bisect"

local staircase = {}

---@class mpsched.Staircase
---@field machines integer[]
---@field makespans integer[]
local Staircase = {}
Staircase.__index = Staircase

--- The least makespan among the boxes of at most m machines.
---@param m integer
---@return integer?
function Staircase:at(m) return self.makespans[bisect.count_up_to(self.machines, m)] end

--- The fewest machines among the boxes that end by h.
---@param h integer
---@return integer?
function Staircase:narrowest(h)
  return self.machines[bisect.last(1, #self.makespans, function(i) return self.makespans[i] > h end) + 1]
end

--- Adds a box, unless one is within it, and drops those that it is within.
---@param m integer
---@param h integer
---@return boolean added
function Staircase:add(m, h)
  if (self:at(m) or math.huge) <= h then return false end
  local place = bisect.count_up_to(self.machines, m - 1) + 1
  while self.makespans[place] and self.makespans[place] >= h do
    table.remove(self.machines, place)
    table.remove(self.makespans, place)
  end
  table.insert(self.machines, place, m)
  table.insert(self.makespans, place, h)
  return true
end

---@return mpsched.Staircase
function staircase.new() return setmetatable({ machines = {}, makespans = {} }, Staircase) end

return staircase
