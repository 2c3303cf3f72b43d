--- Instances: the tasks to schedule, read-only once built.
local capacity = require "mpsched.model.capacity"
local decimal = require "mpsched.util.decimal"
local engine = require "mpsched.model.engine"
local errors = require "mpsched.util.errors"
local features = require "mpsched.model.features"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"

local instance = {}

---@class mpsched.Task
---@field id string
---@field size integer
---@field duration number in the user's unit
---@field command? string

--- `#tasks` counts the tasks, `tasks[i]` is one of them, and `ipairs` walks them.
---@class mpsched.Instance
---@field name string
---@field work number
---@field machines? integer a strip-packing file's width
---@field capacity? table<string, number> what each machine has, if the instance was given that
---@field [integer] mpsched.Task

--- What the library knows of an instance. Times are in units of 10^-scale; the engine counts ticks.
---@class mpsched.Columns
---@field name string
---@field count integer
---@field ids string[]
---@field sizes integer[]
---@field durations integer[] in units
---@field commands table<integer, string>
---@field scale integer
---@field work integer in machines x units, of the tasks as they are listed and on whole machines
---@field tick integer units in a tick: the greatest common divisor of all the times
---@field shown_work? number that of the busiest resource, once it has been asked for
---@field engine userdata the engine's copy, in ticks
---@field machines? integer
---@field time_unit? string "s" where the input says so, as clock times do
---@field reference? integer the makespan that a strip-packing file's header gives

---@type table<mpsched.Instance, mpsched.Columns>
local columns_of = setmetatable({}, { __mode = "k" })

local Instance = { __name = "mpsched.instance" }

function Instance:__len() return columns_of[self].count end

function Instance:__index(key)
  local columns = columns_of[self]
  if key == "name" or key == "machines" then return columns[key] end
  if key == "capacity" then return columns.capacity and capacity.shown(columns.capacity) end
  if key == "work" then
    columns.shown_work = columns.shown_work or features.shared_work(columns, columns.sizes, columns.durations)
    return columns.shown_work or decimal.to_number(columns.work, columns.scale)
  end
  if not columns.sizes[key] then return nil end
  local task = {
    id = columns.ids[key],
    size = columns.sizes[key],
    duration = decimal.to_number(columns.durations[key], columns.scale),
    command = columns.commands[key],
  }
  if columns.after or columns.releases or columns.needs or columns.shapes then features.show(task, columns, key) end
  return task
end

function Instance.__newindex() errors.usage "an instance cannot be changed; make another with mp.instance" end

function Instance:__tostring() return ("%s (%d tasks)"):format(self.name, #self) end

---@param value any
---@return boolean
function instance.is(value) return columns_of[value] ~= nil end

---@param tasks mpsched.Instance
---@return mpsched.Columns
function instance.columns(tasks)
  return columns_of[tasks]
    or errors.usage("expected an instance, from mp.load, mp.instance or mp.generate, but got %s", type(tasks))
end

--- Makes an instance of columns that are within the limits. It adds count, work, tick and engine to them.
---@param columns mpsched.Columns
---@param kin? userdata the engine's copy of the same tasks, whose orders this instance is to take
---@return mpsched.Instance
function instance.from_columns(columns, kin)
  features.check_needs(columns)
  columns.engine, columns.tick = engine.copy(columns, kin)
  local sizes, durations, work = columns.sizes, columns.durations, 0
  if features.used(columns) then
    for i = 1, #sizes do
      work = work + sizes[i] * durations[i]
    end
  else
    work = columns.engine:figures().work * columns.tick
  end
  columns.count, columns.work, columns.shown_work = #sizes, work, nil
  local tasks = setmetatable({}, Instance)
  columns_of[tasks] = columns
  return tasks
end

---@param columns mpsched.Columns
local function warn_of_unrotated(columns)
  for task, size in ipairs(columns.sizes) do
    if not features.rotated(size, columns.durations[task], columns.scale) then
      local text =
        "%s leaves a task as it is unless its duration is a whole number that can be a size; task %s takes %s"
      local duration = decimal.format(columns.durations[task], columns.scale)
      return errors.warn(text, options.spelling "rotate", columns.ids[task], duration)
    end
  end
end

--- The tasks under the options `capacity` and `rotate`. A resource that the option leaves out keeps its capacity.
---@param tasks mpsched.Instance
---@param settings { capacity?: any, rotate?: boolean }
---@return mpsched.Instance tasks the same, unless the options change them
function instance.under(tasks, settings)
  local columns, changes = instance.columns(tasks), {}
  for name, amount in pairs(capacity.parse(settings.capacity) or {}) do
    if amount ~= (columns.capacity or {})[name] then
      changes.capacity = changes.capacity or lists.merge(columns.capacity or {})
      changes.capacity[name] = amount
    end
  end
  if settings.rotate == true and not columns.rotate then
    warn_of_unrotated(columns)
    changes.rotate = true
  end
  return next(changes) and instance.from_columns(lists.merge(columns, changes), columns.engine) or tasks
end

return instance
