--- Bounds on the least makespan of each width: from above by the schedules found, and from below by reasoning.
--- The two sides are held against each other whenever either moves, so they never cross unnoticed.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local new_staircase = require("mpsched.search.staircase").new

local bounds = {}

---@class mpsched.Bounds
---@field domain mpsched.Domain
---@field found mpsched.Staircase the boxes of the schedules found within the limits
---@field version integer grows whenever a lower bound does
---@field package impossible mpsched.Staircase with both sides negated
---@field simple any the engine's simple bounds
---@field package quick? any its quick bounds, which are sharper
---@field package sharp integer the widest box that gets those
---@field package known table<integer, integer> what they gave
local Bounds = {}
Bounds.__index = Bounds

--- No schedule on m machines ends earlier.
---@param m integer
---@return integer
function Bounds:makespan(m)
  local domain = self.domain
  if m < domain.min_machines then return math.maxinteger end
  m = domain:usable(m)
  local bound = self.known[m] or (m <= self.sharp and self.quick or self.simple):makespan(m)
  self.known[m] = bound
  return math.max(bound, 1 - (self.impossible:at(-m) or 0))
end

--- Raises if a lower bound rules out the box of a schedule.
---@param self mpsched.Bounds
---@param m integer
---@param h integer
local function confirm(self, m, h)
  if self:makespan(m) > h then errors.internal "a lower bound rules out a schedule that was found" end
end

--- Records that a schedule fits into m x h.
---@param m integer
---@param h integer
---@return boolean new whether the box is within the limits, and no box found before lies within it
function Bounds:witness(m, h)
  confirm(self, m, h)
  return m <= self.domain.max_machines and h <= self.domain.problem.deadline and self.found:add(m, h)
end

--- Records that no schedule fits into m x h.
---@param m integer
---@param h integer
function Bounds:prove(m, h)
  if self.impossible:add(-m, -h) then self.version = self.version + 1 end
  local narrowest = self.found:narrowest(h)
  if narrowest then confirm(self, narrowest, self.found:at(narrowest) or h) end
end

--- Gives the widths up to `widest` all the quick bounds, which take some microseconds for each.
---@param widest integer
function Bounds:sharpen(widest)
  self.quick = self.quick or core.bounds(self.domain.engine)
  self.sharp, self.known, self.version = widest, {}, self.version + 1
  for i, m in ipairs(self.found.machines) do
    confirm(self, m, self.found.makespans[i])
  end
end

---@param domain mpsched.Domain
---@return mpsched.Bounds
function bounds.new(domain)
  local self = { domain = domain, found = new_staircase(), impossible = new_staircase(), known = {}, version = 0 }
  self.simple, self.sharp = core.bounds(domain.engine, true), 0
  return setmetatable(self, Bounds)
end

return bounds
