--- Bounds on the least makespan of each width: from above by the schedules found, and from below by reasoning.
--- The two sides are held against each other whenever either moves, so they never cross unnoticed.
local errors = require "mpsched.util.errors"
local new_staircase = require("mpsched.search.staircase").new
local simple_bound = require "mpsched.search.simple_bound"

local bounds = {}

---@class mpsched.Bounds
---@field domain mpsched.Domain
---@field found mpsched.Staircase the boxes of the schedules found within the limits
---@field version integer grows whenever a lower bound does
---@field package impossible mpsched.Staircase with both sides negated
---@field formulas (fun(m: integer): integer)[]
---@field package known table<integer, integer> what the formulas gave
local Bounds = {}
Bounds.__index = Bounds

--- No schedule on m machines ends earlier.
---@param m integer
---@return integer
function Bounds:makespan(m)
  local domain = self.domain
  if m < domain.min_machines then return math.maxinteger end
  m = domain:usable(m)
  local bound = self.known[m]
  if not bound then
    bound = 0
    for _, bound_for in ipairs(self.formulas) do
      bound = math.max(bound, bound_for(m))
    end
    self.known[m] = bound
  end
  return math.max(bound, 1 - (self.impossible:at(-m) or 0))
end

--- Raises if a lower bound rules out the box of a schedule.
---@param self mpsched.Bounds
---@param m integer
---@param h integer
local function confirm(self, m, h)
  if self:makespan(m) <= h then return end
  errors.raise("invalid", "a lower bound rules out a schedule that was found; this is a fault in mpsched")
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

--- Adds a lower bound on the makespan, which is called at most once for each width.
---@param bound_for fun(m: integer): integer
function Bounds:add(bound_for)
  self.formulas[#self.formulas + 1], self.known, self.version = bound_for, {}, self.version + 1
  for i, m in ipairs(self.found.machines) do
    confirm(self, m, self.found.makespans[i])
  end
end

---@param domain mpsched.Domain
---@return mpsched.Bounds
function bounds.new(domain)
  local self = { domain = domain, found = new_staircase(), impossible = new_staircase(), known = {}, version = 0 }
  self.formulas = { simple_bound(domain) }
  return setmetatable(self, Bounds)
end

return bounds
