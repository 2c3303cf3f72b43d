--- The open widths: the machine counts on which the bounds do not rule out an improvement. Of several counts that
--- are billed alike only the largest is worth a search, and of any count only the part that some tasks fill exactly.
local bisect = require "mpsched.util.bisect"

local widths = {}

--- Closed widths that one call steps over.
local MOST_STEPS = 2000

---@class mpsched.Widths
---@field fixed boolean only one width is worth a search
---@field first_open? integer no width below it is open
---@field package domain mpsched.Domain
---@field package bounds mpsched.Bounds
---@field package incumbent mpsched.Incumbent
---@field package survey? mpsched.Survey
local Widths = {}
Widths.__index = Widths

--- The least count from m on that is worth a search; nil if there is none.
---@param self mpsched.Widths
---@param m integer
---@return integer?
local function useful_from(self, m)
  local domain, survey = self.domain, self.survey
  local sums, every = domain.sums, self.incumbent.front and domain.problem.paid_machines
  m = math.max(m, domain.min_machines)
  if survey and not every then return survey.widths[bisect.count_up_to(survey.widths, m - 1) + 1] end
  if sums then m = sums[bisect.count_up_to(sums, m - 1) + 1] or math.maxinteger end
  if m > domain.max_machines then return nil end
  if every then return m end
  m = math.min(domain.problem:billed(m * domain.factor) // domain.factor, domain.max_machines)
  return sums and domain:usable(m) or m
end

--- The least width from `low` on whose bound is within h. Every width below a bound above h is closed to h.
---@param self mpsched.Widths
---@param low integer
---@param h integer
---@return integer? width nil if there is none
local function first_within(self, low, h)
  local bounds, most, high, stride = self.bounds, self.domain.max_machines, low, 1
  while bounds:makespan(high) > h do
    if high >= most then return nil end
    low, high, stride = high + 1, math.min(high + stride, most), stride * 2
  end
  return bisect.last(low, high - 1, function(m) return bounds:makespan(m) > h end) + 1
end

--- The least open width from `low` on. After a very long run of closed widths it gives the next one unseen.
---@param low integer
---@return integer?
function Widths:next_open(low)
  local domain, bounds, incumbent, survey = self.domain, self.bounds, self.incumbent, self.survey
  local problem, best = domain.problem, not incumbent.front and incumbent.best
  if best and problem.objective == "workspan" and best.cost <= problem.figures.work then return nil end
  if best and survey then
    local surveyed, floors = survey.widths, survey.floors
    for i = bisect.count_up_to(surveyed, low - 1) + 1, #surveyed do
      if floors[i] < best.cost then floors[i] = domain:cost(surveyed[i], bounds:makespan(surveyed[i])) end
      if floors[i] < best.cost then return surveyed[i] end
    end
    return nil
  end
  local m = useful_from(self, low)
  for _ = 1, MOST_STEPS do
    if not m then break end
    local target = incumbent:target(m)
    if bounds:makespan(m) <= target then break end
    -- Without a custom cost, targets only fall as the width grows.
    local skip = survey and m + 1 or m < domain.max_machines and first_within(self, m + 1, target)
    m = skip and useful_from(self, skip) or nil
  end
  return m
end

--- Whether a schedule of this box would be an improvement, and is not ruled out.
---@param m integer
---@param h integer
---@return boolean
function Widths:wants(m, h) return h <= self.incumbent:target(m) and h >= self.bounds:makespan(m) end

--- Whether no width is open, so that there is nothing left to search.
---@return boolean
function Widths:closed()
  self.first_open = self.first_open and self:next_open(self.first_open)
  return self.first_open == nil
end

--- It grows whenever a target or a bound changes.
---@return integer
function Widths:version() return self.incumbent.version + self.bounds.version end

--- Turns from the cost to the front, which opens again every width whose makespan can fall.
function Widths:open_front()
  local domain, incumbent = self.domain, self.incumbent
  incumbent.front, incumbent.version = true, incumbent.version + 1
  self.fixed, self.first_open = domain.min_machines == domain.max_machines, domain.min_machines
end

---@param bounds mpsched.Bounds
---@param incumbent mpsched.Incumbent
---@param survey? mpsched.Survey
---@return mpsched.Widths
function widths.new(bounds, incumbent, survey)
  local domain = bounds.domain
  local self = setmetatable({ domain = domain, bounds = bounds, incumbent = incumbent, survey = survey }, Widths)
  self.first_open = domain.min_machines
  self.fixed = useful_from(self, (useful_from(self, domain.min_machines) or domain.max_machines) + 1) == nil
  return self
end

return widths
