--- Instances: the tasks to schedule, read-only once built.
local core = require "mpsched.core"
local decimal = require "mpsched.util.decimal"
local errors = require "mpsched.util.errors"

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
---@field work integer in machines x units
---@field tick integer units in a tick: the durations' greatest common divisor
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
  if key == "work" then return decimal.to_number(columns.work, columns.scale) end
  if not columns.sizes[key] then return nil end
  return {
    id = columns.ids[key],
    size = columns.sizes[key],
    duration = decimal.to_number(columns.durations[key], columns.scale),
    command = columns.commands[key],
  }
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

--- The greatest common divisor.
---@param values integer[]
---@return integer
function instance.common_divisor(values)
  local divisor = 0
  for _, value in ipairs(values) do
    while value ~= 0 do
      divisor, value = value, divisor % value
    end
    if divisor == 1 then break end
  end
  return divisor
end

--- Makes an instance of columns that are within the limits. It adds count, work, tick and engine to them.
---@param columns mpsched.Columns
---@return mpsched.Instance
function instance.from_columns(columns)
  local tick = instance.common_divisor(columns.durations)
  columns.engine = core.instance(columns.sizes, columns.durations, tick, decimal.POWERS[columns.scale])
  columns.count, columns.tick, columns.work = #columns.sizes, tick, columns.engine:figures().work * tick
  local tasks = setmetatable({}, Instance)
  columns_of[tasks] = columns
  return tasks
end

return instance
