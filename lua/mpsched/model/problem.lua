--- A problem: an instance with the model, the limits and the objective. Makespans here are in ticks.
local capacity = require "mpsched.model.capacity"
local core = require "mpsched.core"
local decimal = require "mpsched.util.decimal"
local duration = require "mpsched.util.duration"
local errors = require "mpsched.util.errors"
local features = require "mpsched.model.features"
local instance = require "mpsched.model.instance"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"

local problem = {}

local NONE, WORKSPAN = math.maxinteger, "a workspan of 2^63"
local GREATEST = 0x1.fffffffffffffp1023

--- The lower bound that is reported when none is known. It is the least finite float, so it holds for every cost.
problem.NO_BOUND = -GREATEST

--- A user's cost function, with its name for the result and its place for messages.
---@alias mpsched.CostFunction { cost: (fun(machines: integer, makespan: number): any), name: string, place: string }

--- It doubles as the objective table of the engine's decoders.
---@class mpsched.Problem
---@field tasks mpsched.Instance
---@field columns mpsched.Columns
---@field features? table<string, true> as features.used gives them
---@field figures table<string, integer> the engine's totals and extremes
---@field model "contiguous"|"any"
---@field objective "workspan"|"makespan"|"custom"
---@field seed integer
---@field paid_machines? integer
---@field max_machines integer math.maxinteger where there is no limit
---@field deadline integer likewise
---@field max_workspan integer
---@field machine_step integer
---@field custom? fun(billed_machines: integer, makespan: integer): number
---@field users_cost? function what `custom` calls
---@field rules any the engine's objective, which defines the billing, the limits and the built-in costs
---@field echo table<string, any> the options that a result records
local Problem = {}
Problem.__index = Problem

--- A time, or a cost that is not custom, in the user's unit.
---@param ticks integer
---@return number
function Problem:time(ticks) return decimal.to_number(ticks * self.columns.tick, self.columns.scale) end

---@param machines integer
---@return integer
function Problem:billed(machines) return self.rules:billed(machines) end

--- In ticks unless it is custom; math.huge if the box breaks a limit.
---@param machines integer
---@param makespan integer
---@return number
function Problem:cost(machines, makespan)
  local cost, billed = self.rules:cost(machines, makespan)
  return billed and self.custom and self.custom(billed, makespan) or cost
end

--- A value of `cost` as users see it.
---@param cost number
---@return number
function Problem:shown(cost)
  if self.custom or cost == math.huge then return math.tointeger(cost) or cost end
  return self:time(cost)
end

--- A lower bound on `cost` as users see it, which is always finite.
---@param bound number
---@return number
function Problem:shown_bound(bound) return math.max(-GREATEST, math.min(self:shown(bound), GREATEST)) end

--- The limits in words, for messages.
---@return string
function Problem:limits()
  local parts = {}
  if self.max_machines < NONE then parts[1] = ("at most %d machines"):format(self.max_machines) end
  if self.echo.deadline then parts[#parts + 1] = ("a deadline of %s"):format(self.echo.deadline) end
  if self.custom then parts[#parts + 1] = "what the cost function allows" end
  local longest = self.rules:longest(math.min(self.figures.total_size, self.max_machines))
  if longest < math.min(self.figures.total_duration, self.deadline) then parts[#parts + 1] = WORKSPAN end
  return table.concat(parts, " and ")
end

---@param self mpsched.Problem
local function refuse_workspan(self)
  local billed = self.machine_step > 1 and " on the machines that are billed" or ""
  errors.raise("input", "%s: no schedule has a workspan below the limit of 2^63%s", self.columns.name, billed)
end

--- Raises the error for a search that ends with no schedule.
---@param proved boolean
function Problem:fail(proved)
  if proved and self:limits() == WORKSPAN then refuse_workspan(self) end
  if proved then errors.raise("infeasible", "no schedule exists within %s (proved)", self:limits()) end
  if core.interrupted() then errors.raise("interrupted", "interrupted before a schedule was found") end
  errors.raise(
    "infeasible",
    "no schedule was found within %s (not proved: a longer search may find one)",
    self:limits()
  )
end

---@param self mpsched.Problem
---@param deadline number|string
local function set_deadline(self, deadline)
  local units, scale = duration.parse(deadline)
  if not units then errors.usage('%s "%s" %s', options.spelling "deadline", tostring(deadline), scale) end
  local own = decimal.rescale(units, scale, self.columns.scale)
  self.deadline, self.echo.deadline = own and own // self.columns.tick or NONE, decimal.to_number(units, scale)
end

---@param self mpsched.Problem
---@param custom mpsched.CostFunction
local function set_custom(self, custom)
  local cost = custom.cost
  self.objective, self.echo.cost, self.users_cost = "custom", custom.name, cost
  function self.custom(machines, makespan)
    local value = cost(machines, self:time(makespan))
    if math.type(value) and value > -math.huge then return value end
    local text = "%s: cost(%d, %s) is %s; it must be a number, or math.huge to forbid the box"
    local shown = value ~= value and "NaN" or tostring(value)
    errors.raise("script", text, custom.place, machines, self:time(makespan), shown)
  end
end

--- Refuses limits that one task, or the work alone, breaks.
---@param self mpsched.Problem
local function check_limits(self)
  local columns, figures = self.columns, self.figures
  local function refuse(format, ...) errors.raise("infeasible", "no schedule exists (proved): " .. format, ...) end
  if figures.max_size > self.max_machines or figures.max_duration > self.deadline then
    for i, id in ipairs(columns.ids) do
      local ways, size, units = features.ways(columns, i), NONE, NONE
      for k = 1, #ways, 2 do
        size, units = math.min(size, ways[k]), math.min(units, ways[k + 1])
      end
      if size > self.max_machines then
        refuse("task %s needs %d machines, and the limit is %d", id, size, self.max_machines)
      end
      if units // columns.tick > self.deadline then
        refuse("task %s takes %s, and the deadline is %s", id, self:time(units // columns.tick), self.echo.deadline)
      end
    end
    local text = "on any number of machines the last task ends at %s or later, and the deadline is %s"
    refuse(text, self:time(figures.max_duration), self.echo.deadline)
  end
  if -(-figures.work // self.max_machines) > self.deadline then
    refuse("the work, %s, does not fit into %s", self:time(figures.work), self:limits())
  end
  if figures.max_duration > self.max_workspan // figures.max_size then refuse_workspan(self) end
end

--- Needs count only under a capacity that names them, which is easy to get wrong.
---@param columns mpsched.Columns
local function warn_of_idle_needs(columns)
  local option, known = options.spelling "capacity", columns.capacity or {}
  local unnamed = lists.filter(lists.names(columns.needs or {}), function(name) return not known[name] end)
  if unnamed[1] then
    local text = "%s: tasks need %s, which %s does not name; a task with no other needs takes its machines whole"
    errors.warn(text, columns.name, table.concat(unnamed, " and "), option)
  elseif columns.capacity and not columns.needs then
    local cure = errors.caller() ~= "" and "; a table's columns are read only if mp.load is given it" or ""
    errors.warn("%s: no task needs what %s names, so each takes its machines whole%s", columns.name, option, cure)
  end
end

---@param tasks mpsched.Instance
---@param settings table checked options
---@param custom? mpsched.CostFunction
---@return mpsched.Problem
function problem.new(tasks, settings, custom)
  tasks = instance.under(tasks, settings)
  local columns = instance.columns(tasks)
  warn_of_idle_needs(columns)
  local paid = settings.machines ~= "auto" and (settings.machines or columns.machines) or nil
  local self = setmetatable({
    tasks = tasks,
    columns = columns,
    features = features.used(columns),
    figures = columns.engine:figures(),
    model = settings.model,
    objective = paid and "makespan" or "workspan",
    seed = settings.seed,
    paid_machines = paid,
    max_machines = math.min(paid or NONE, settings.max_machines or NONE),
    deadline = NONE,
    max_workspan = NONE // columns.tick,
    machine_step = settings.machine_step,
    echo = {
      machines = paid,
      max_machines = settings.max_machines,
      machine_step = settings.machine_step > 1 and settings.machine_step or nil,
      capacity = features.resources(columns) and capacity.shown(columns.capacity),
      rotate = columns.rotate,
    },
  }, Problem)
  if settings.deadline then set_deadline(self, settings.deadline) end
  if custom then set_custom(self, custom) end
  self.rules = core.objective(self)
  check_limits(self)
  return self
end

return problem
