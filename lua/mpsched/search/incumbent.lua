--- The incumbent: the best schedule so far, and so the boxes that would improve on it.
local bisect = require "mpsched.util.bisect"
local conclude = require "mpsched.search.conclude"

local incumbent = {}

---@class mpsched.Box
---@field machines integer
---@field makespan integer
---@field cost number
---@field found_by? string
---@field evaluations? integer when it was found; the race sets this and the next
---@field seconds? number
---@field order? mpsched.Order that gave the schedule; a search in Lua sets this and the next
---@field source? any where it decoded that

---@class mpsched.Incumbent
---@field best? mpsched.Box
---@field schedule? any the engine's schedule of that box
---@field finder? string the name of the search whose schedules are being offered
---@field front boolean any box that extends the front is an improvement, whatever it costs
---@field checks boolean every schedule that extends the front is checked
---@field version integer grows whenever a target changes
---@field package domain mpsched.Domain
---@field package bounds mpsched.Bounds
---@field package survey? mpsched.Survey
local Incumbent = {}
Incumbent.__index = Incumbent

--- The width of the best schedule, or the widest of all while there is none.
---@return integer
function Incumbent:width() return self.best and self.best.machines or self.domain.max_machines end

--- The greatest makespan on m machines that would be an improvement; 0 if there is none.
---@param m integer
---@return integer
function Incumbent:target(m)
  local domain, best = self.domain, not self.front and self.best or nil
  if m > domain.max_machines or m < domain.min_machines then return 0 end
  local custom = domain.problem.custom
  local high = domain.problem.rules:longest(m * domain.factor, best and not custom and best.cost - 1 or nil)
  high = math.min(high, domain.figures.total_duration)
  if self.front then high = math.min(high, (self.bounds.found:at(m) or math.maxinteger) - 1) end
  if not custom then return high end
  local low, to_beat = domain.figures.max_duration, best and best.cost or math.huge
  if low > high or domain:cost(m, low) >= to_beat then return 0 end
  return bisect.last(low + 1, high, function(h) return domain:cost(m, h) < to_beat end)
end

--- The most machines on which this makespan would be an improvement, or a guess at that under a custom cost.
---@param h integer
---@return integer
function Incumbent:widest(h)
  local domain, best = self.domain, self.best
  local problem, to_beat = domain.problem, self.front and self.bounds.found:narrowest(h)
  if to_beat then return to_beat - 1 end
  if not best or problem.paid_machines or self.front then return domain.most_busy end
  if not self.survey then
    local step = problem.machine_step
    return math.min(domain.max_machines, (best.cost - 1) // h // step * step // domain.factor)
  end
  local widths = self.survey.widths
  return widths[bisect.last(2, #widths, function(i) return domain:cost(widths[i], h) < best.cost end)]
end

--- The width to put a box on, and its cost there: a custom cost may prefer more machines than the tasks use.
---@param self mpsched.Incumbent
---@param m integer
---@param h integer
---@return integer
---@return number
local function cheapest(self, m, h)
  local domain, survey, to_beat = self.domain, self.survey, self.best and self.best.cost or math.huge
  local chosen, least = m, domain:cost(m, h)
  if not survey then return chosen, least end
  for i = bisect.count_up_to(survey.widths, m) + 1, #survey.widths do
    local cost = survey.floors[i] < math.min(least, to_beat) and domain:cost(survey.widths[i], h) or least
    if cost < least then
      chosen, least = survey.widths[i], cost
    end
  end
  return chosen, least
end

--- Takes a schedule of `domain:oriented(flipped)`, and keeps it or closes it.
---@param schedule any
---@param flipped? boolean
---@return boolean improved
function Incumbent:offer(schedule, flipped)
  if flipped then schedule = schedule:transpose() end
  local m, h = schedule:box()
  local new, width, cost = self.bounds:witness(m, h), m, math.huge
  if new then
    if self.checks then conclude.check(schedule, self.domain.engine, self.domain.problem.model) end
    width, cost = cheapest(self, m, h)
  end
  local improved = cost < (self.best and self.best.cost or math.huge)
  if improved then
    schedule, self.schedule = self.schedule, schedule
    self.best = { machines = width, makespan = h, cost = cost, found_by = self.finder }
  end
  if schedule then schedule:close() end
  improved = improved or new and self.front
  if improved then self.version = self.version + 1 end
  return improved
end

---@param bounds mpsched.Bounds
---@param survey? mpsched.Survey
---@return mpsched.Incumbent
function incumbent.new(bounds, survey)
  local self = {
    domain = bounds.domain,
    bounds = bounds,
    survey = survey,
    finder = "from",
    front = false,
    checks = false,
    version = 0,
  }
  return setmetatable(self, Incumbent)
end

return incumbent
