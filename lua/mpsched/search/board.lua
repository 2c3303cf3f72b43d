--- What a run of the solver knows: the best schedule, the boxes proved impossible, and so the widths that are
--- still open. Sizes and durations here are divided by their greatest common divisors.
local bisect = require "mpsched.util.bisect"
local conclude = require "mpsched.search.conclude"
local core = require "mpsched.core"
local new_staircase = require("mpsched.search.staircase").new
local new_widths = require("mpsched.search.widths").new
local simple_bound = require "mpsched.search.simple_bound"
local take_survey = require "mpsched.search.survey"

local board = {}

local NONE = math.maxinteger
--- Closed widths that one call steps over.
local MOST_STEPS = 2000
--- Effort that may run past the end of the time.
local UNNOTICED = 20000

---@class mpsched.Box
---@field machines integer
---@field makespan integer
---@field cost number

---@class mpsched.Board
---@field problem mpsched.Problem
---@field factor integer real machines to one of the board's
---@field engine userdata
---@field figures table<string, integer>
---@field sizes integer[]
---@field durations integer[]
---@field model "contiguous"|"any"
---@field seed integer
---@field min_machines integer
---@field max_machines integer
---@field fixed boolean only one width is worth a search
---@field front boolean a width is open while its makespan can fall, whatever the cost
---@field best? mpsched.Box
---@field schedule? userdata the best one
---@field found mpsched.Staircase the boxes of the schedules offered
---@field checks boolean every schedule that enters `found` is checked
---@field version integer grows whenever a target or a bound changes
---@field budget number the run's whole effort; a unit is about a microsecond
---@field unit number the effort of one decode
---@field window integer jobs that may be in flight at once
---@field progress number from 0 to 1
---@field policies? mpsched.Policies
---@field until_time number when the run must end, on the clock of core.now
---@field widths mpsched.Widths
---@field survey? mpsched.Survey under a custom cost
---@field package impossible mpsched.Staircase with both sides negated
---@field package bounds (fun(m: integer): integer)[]
---@field package known table<integer, integer> what `bounds` gave
---@field first_open? integer no width below it is open
---@field package flipped? userdata
local Board = { lower_bound = require "mpsched.search.lower_bound" }
Board.__index = Board

--- The instance with its axes exchanged.
---@return userdata
function Board:transposed()
  self.flipped = self.flipped or self.engine:transposed()
  return self.flipped
end

---@param m integer
---@param h integer
---@return number cost math.huge if the box is forbidden
function Board:cost(m, h) return self.problem:cost(m * self.factor, h) end

--- Whether work that cannot be stopped would end in time, even on a slow machine.
---@param effort number
---@return boolean
function Board:has_time(effort) return effort < UNNOTICED or core.now() + 2e-6 * effort < self.until_time end

--- No schedule on m machines ends earlier.
---@param m integer
---@return integer
function Board:bound(m)
  if m < self.figures.max_size then return NONE end
  m = self.widths:usable(m)
  local bound = self.known[m]
  if not bound then
    bound = 0
    for _, bound_for in ipairs(self.bounds) do
      bound = math.max(bound, bound_for(m))
    end
    self.known[m] = bound
  end
  return math.max(bound, 1 - (self.impossible:at(-m) or 0))
end

--- The greatest makespan on m machines that would be an improvement; 0 if there is none.
---@param m integer
---@return integer
function Board:target(m)
  local problem, to_beat = self.problem, not self.front and self.best and self.best.cost or math.huge
  if m > self.max_machines or m < self.figures.max_size then return 0 end
  local billed = problem.paid_machines and m * self.factor or problem:billed(m * self.factor)
  local high = math.min(problem.deadline, self.figures.total_duration, problem.max_workspan // billed)
  if self.front then high = math.min(high, (self.found:at(m) or NONE) - 1) end
  if not problem.custom then
    return to_beat == math.huge and high or math.min(high, (to_beat - 1) // (problem.paid_machines and 1 or billed))
  end
  local low = self.figures.max_duration
  if low > high or self:cost(m, low) >= to_beat then return 0 end
  return bisect.last(low + 1, high, function(h) return self:cost(m, h) < to_beat end)
end

--- The least width from `low` on whose bound is within h. Every width below a bound above h is closed to h.
---@param self mpsched.Board
---@param low integer
---@param h integer
---@return integer? width nil if there is none
local function first_within(self, low, h)
  local high, stride = low, 1
  while self:bound(high) > h do
    if high >= self.max_machines then return nil end
    low, high, stride = high + 1, math.min(high + stride, self.max_machines), stride * 2
  end
  return bisect.last(low, high - 1, function(m) return self:bound(m) > h end) + 1
end

--- The least width from m on where a better schedule is not ruled out. After a very long run of closed widths
--- it gives the next one unseen.
---@param m integer
---@return integer?
function Board:next_open(m)
  local custom, best = self.problem.custom, not self.front and self.best
  if best and self.problem.objective == "workspan" and best.cost <= self.problem.figures.work then return nil end
  if best and custom then
    local widths, floors = self.survey.widths, self.survey.floors
    for i = bisect.count_up_to(widths, m - 1) + 1, #widths do
      if floors[i] < best.cost then floors[i] = self:cost(widths[i], self:bound(widths[i])) end
      if floors[i] < best.cost then return widths[i] end
    end
    return nil
  end
  m = self.widths:from(m)
  for _ = 1, MOST_STEPS do
    local target = m and self:target(m)
    if not m or self:bound(m) <= target then break end
    -- Without a custom cost, targets only fall as the width grows.
    local skip = custom and m + 1 or m < self.max_machines and first_within(self, m + 1, target)
    m = skip and self.widths:from(skip) or nil
  end
  return m
end

--- The most machines on which this makespan would be an improvement, or a guess at that under a custom cost.
---@param h integer
---@return integer
function Board:widest(h)
  local problem, best = self.problem, self.best
  local to_beat = self.front and self.found:narrowest(h)
  if to_beat then return to_beat - 1 end
  if not best or problem.paid_machines or self.front then return self.widths:usable(self.max_machines) end
  if not self.survey then
    return math.min(
      self.max_machines,
      (best.cost - 1) // h // problem.machine_step * problem.machine_step // self.factor
    )
  end
  local widths = self.survey.widths
  return widths[bisect.last(2, #widths, function(i) return self:cost(widths[i], h) < best.cost end)]
end

--- Whether no width is open, so that the best schedule is optimal or there is none.
---@return boolean
function Board:closed()
  self.first_open = self.first_open and self:next_open(self.first_open)
  return self.first_open == nil
end

--- Turns from the cost to the front.
function Board:open_front()
  self.front, self.fixed, self.first_open = true, self.min_machines == self.max_machines, self.min_machines
  self.version = self.version + 1
end

--- The width to put a box on, and its cost there: a custom cost may prefer more machines than the tasks use.
---@param self mpsched.Board
---@param m integer
---@param h integer
---@return integer
---@return number
local function cheapest(self, m, h)
  local chosen, least = m, self:cost(m, h)
  local survey, to_beat = self.survey, self.best and self.best.cost or math.huge
  for i = survey and bisect.count_up_to(survey.widths, m) + 1 or 1, survey and #survey.widths or 0 do
    local cost = survey.floors[i] < math.min(least, to_beat) and self:cost(survey.widths[i], h) or least
    if cost < least then
      chosen, least = survey.widths[i], cost
    end
  end
  return chosen, least
end

--- Takes a schedule of `engine`, and keeps it or closes it.
---@param schedule userdata
---@return boolean improved
function Board:offer(schedule)
  local m, h = schedule:box()
  local new = m <= self.max_machines and h <= self.problem.deadline and self.found:add(m, h)
  local width, cost = m, math.huge
  if new then
    if self.checks then conclude.check(schedule, self.engine, self.model) end
    width, cost = cheapest(self, m, h)
  end
  local improved = cost < (self.best and self.best.cost or math.huge)
  if improved then
    schedule, self.schedule = self.schedule, schedule
    self.best = { machines = width, makespan = h, cost = cost }
  end
  if schedule then schedule:close() end
  improved = improved or new and self.front
  if improved then self.version = self.version + 1 end
  return improved
end

--- Records that no schedule fits into m x h.
---@param m integer
---@param h integer
function Board:prove(m, h)
  if self.impossible:add(-m, -h) then self.version = self.version + 1 end
end

--- Adds a lower bound on the makespan, which is called at most once for each width.
---@param bound_for fun(m: integer): integer
function Board:add_bound(bound_for)
  self.bounds[#self.bounds + 1], self.known, self.version = bound_for, {}, self.version + 1
end

---@param values integer[]
---@param divisor integer
---@return integer[]
local function divided(values, divisor)
  if divisor == 1 then return values end
  local list = {}
  for i, value in ipairs(values) do
    list[i] = value // divisor
  end
  return list
end

--- Machines beyond the sum of the sizes stay idle, so they count only up to the first that a custom cost allows.
---@param self mpsched.Board
---@return integer
local function most_machines(self)
  local problem = self.problem
  local limit = math.min(problem.max_machines, problem.max_workspan // self.figures.max_duration) // self.factor
  local most = math.min(self.figures.total_size, limit)
  for m = most, problem.custom and math.min(limit, most + 4096) or 0 do
    if self:cost(m, self.figures.max_duration) < math.huge then return m end
  end
  return most
end

---@param problem mpsched.Problem
---@return mpsched.Board
function board.new(problem)
  local columns = problem.columns
  local factor = problem.custom and 1 or require("mpsched.model.instance").common_divisor(columns.sizes)
  local self = setmetatable({ problem = problem, factor = factor, model = problem.model, seed = problem.seed }, Board)
  self.sizes, self.durations = divided(columns.sizes, factor), divided(columns.durations, columns.tick)
  self.engine = factor == 1 and columns.engine or core.instance(self.sizes, self.durations)
  self.figures = self.engine:figures()
  self.min_machines, self.max_machines = self.figures.max_size, most_machines(self)
  self.front, self.checks, self.version, self.budget, self.progress = false, false, 0, 0, 0
  self.found, self.impossible, self.known, self.until_time = new_staircase(), new_staircase(), {}, math.huge
  self.bounds, self.widths, self.first_open = { simple_bound(self) }, new_widths(self), self.min_machines
  self.survey = problem.custom and take_survey(self, self.bounds[1], self.widths.sums)
  self.fixed = self.widths:from((self.widths:from(self.min_machines) or self.max_machines) + 1) == nil
  return self
end

return board
