--- A problem as the searches see it. Sizes and durations are divided by their greatest common divisors, and the
--- machine counts, or widths, lie in a finite range. Nothing here changes during a run.
local are_rectangles = require("mpsched.model.features").are_rectangles
local core = require "mpsched.core"
local count_up_to = require("mpsched.util.bisect").count_up_to
local lists = require "mpsched.util.lists"
local look_at_spare = require "mpsched.search.spare"
local narrowed = require("mpsched.model.engine").narrowed

local domain = {}

local MOST_SUMS, MOST_SUM_STEPS = 20000, 4000000

---@class mpsched.Domain
---@field problem mpsched.Problem
---@field factor integer real machines to one of the domain's
---@field engine any the engine's instance
---@field figures table<string, integer>
---@field sizes integer[]
---@field durations integer[]
---@field min_machines integer
---@field max_machines integer at most the sum of the sizes
---@field most_busy integer the most of those that can be busy at once
---@field spare_floor number no schedule on more machines than that costs less
---@field package top integer the real machines that `max_machines` stands for, which a custom cost may raise
---@field sums? integer[] the subset sums of the sizes, where they are few enough to list
---@field package transposed? any
local Domain = {}
Domain.__index = Domain

--- The engine's instance, with its axes exchanged if `flipped`.
---@param flipped? boolean
---@return any
function Domain:oriented(flipped)
  if not flipped then return self.engine end
  self.transposed = self.transposed or self.engine:transposed()
  return self.transposed
end

--- The real machines of a width.
---@param m integer
---@return integer
function Domain:machines(m) return m == self.max_machines and self.top or m * self.factor end

---@param m integer
---@param h integer
---@return number cost math.huge if the box is forbidden
function Domain:cost(m, h) return self.problem:cost(self:machines(m), h) end

--- The most of m machines that can be busy at once.
---@param m integer
---@return integer
function Domain:usable(m)
  local sums = self.sums
  if not sums or m > self.max_machines then return math.min(m, self.figures.total_size) end
  return sums[count_up_to(sums, m)] or m
end

---@param values integer[]
---@param divisor integer
---@return integer[]
local function divided(values, divisor)
  return divisor == 1 and values or lists.map(values, function(value) return value // divisor end)
end

---@param problem mpsched.Problem
---@param pads? boolean the caller can leave machines idle to make a schedule cheaper
---@return mpsched.Domain
function domain.new(problem, pads)
  local columns = problem.columns
  local factor, shapes = 1, nil
  if not problem.custom and are_rectangles(problem.features) then
    factor, shapes = narrowed(columns)
  end
  local self = setmetatable({ problem = problem, factor = factor }, Domain)
  self.sizes, self.durations = divided(columns.sizes, factor), divided(columns.durations, columns.tick)
  self.engine = factor == 1 and columns.engine or core.instance(self.sizes, self.durations, 1, 1, shapes)
  self.figures = self.engine:figures()
  local limit = math.min(problem.max_machines, problem.max_workspan // self.figures.max_duration) // factor
  self.min_machines, self.max_machines = self.figures.max_size, math.min(self.figures.total_size, limit)
  self.top, self.spare_floor = self.max_machines * factor, math.huge
  if problem.custom and not problem.paid_machines and limit > self.max_machines then
    local cheapest, floor = look_at_spare(problem, self.max_machines, limit, pads)
    self.top, self.spare_floor = pads and cheapest or self.top, floor
  end
  local most_sums = math.min(MOST_SUMS, MOST_SUM_STEPS // self.figures.count)
  local rigid = not (problem.features and (problem.features.needs or problem.features.shapes))
  self.sums = rigid and core.subset_sums(self.engine, self.max_machines, most_sums) or nil
  self.most_busy = self:usable(self.max_machines)
  return self
end

return domain
