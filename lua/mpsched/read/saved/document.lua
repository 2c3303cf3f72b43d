--- A result file as it was written, by us or by another tool. Its fields have the right types; none is believed yet.
local capacity = require "mpsched.model.capacity"
local decimal = require "mpsched.util.decimal"
local encode = require "mpsched.util.encode"
local errors = require "mpsched.util.errors"
local json = require "mpsched.read.json"
local limits = require "mpsched.options.limits"
local lists = require "mpsched.util.lists"
local result = require "mpsched.model.result"

local document = {}

local MILLIONS_OF_VALUES = 30

---@class mpsched.Document
---@field name string as messages show it
---@field fields table<string, any> of the top object, with exact numbers
---@field tasks table[] objects
---@field lines? integer[] where each task is, unless it is a result in Lua
local Document = {}
Document.__index = Document

---@param value any
---@return boolean
local function is_table(value) return type(value) == "table" and not getmetatable(value) end

---@param value any
---@return boolean
function document.is_object(value) return is_table(value) and value[1] == nil end

---@param value any
---@return boolean
function document.is_list(value) return is_table(value) and (value[1] ~= nil or next(value) == nil) end

--- The integer that 4 or 4.0 stands for.
---@param value any
---@return integer?
function document.whole(value)
  if math.type(value) == "integer" then return value end
  local units, scale = json.decimal(value)
  return scale == 0 and units or nil
end

---@param ... string
---@return table
local function one_of(...)
  local choices = { ... }
  local function accepts(value) return value == choices[1] or value == choices[2] or value == choices[#choices] end
  return { "one of " .. table.concat(choices, ", "), accepts }
end

local NUMBER = { "a number", function(value) return math.abs(json.number(value) or math.huge) < math.huge end }
local WHOLE = { "a whole number", document.whole }
local POSITIVE = { "a whole number above 0", function(value) return (document.whole(value) or 0) > 0 end }
local TEXT = { "text", function(value) return type(value) == "string" end }

-- stylua: ignore
local FIELDS = {
  { "format", POSITIVE }, { "model", one_of("contiguous", "any") },
  { "objective", one_of("workspan", "makespan", "custom") },
  { "machines", NUMBER }, { "makespan", NUMBER }, { "workspan", NUMBER }, { "work", NUMBER }, { "accuracy", NUMBER },
  { "billed_machines", WHOLE }, { "cost", NUMBER }, { "lower_bound", NUMBER }, { "time_unit", TEXT },
  { "optimal", { "true or false", function(value) return type(value) == "boolean" end } },
  { "options", { "an object", document.is_object } },
}
local LIMITS = { { "max_machines", POSITIVE }, { "machine_step", POSITIVE }, { "machines", POSITIVE } }

---@param name string
---@param object table
---@param fields table[]
---@param prefix string
local function check_types(name, object, fields, prefix)
  for _, field in ipairs(fields) do
    local key, expected, accepts = field[1], table.unpack(field[2])
    if object[key] ~= nil and not accepts(object[key]) then
      errors.raise("input", '%s: "%s%s" must be %s, not %s', name, prefix, key, expected, errors.show(object[key]))
    end
  end
end

---@param text string
---@param name string
---@return mpsched.Document
function document.parse(text, name)
  local lines = {}
  local function keep(task, index, line)
    if index > limits.TASKS then
      errors.raise("input", "%s:%d: there are more tasks than the limit of 1,000,000", name, line)
    end
    lines[index] = line
    return task
  end
  if not text:find "^%s*{" then
    errors.raise("input", "%s: this is no result; expected a JSON object, as `mpsched solve -o FILE.json` writes", name)
  end
  local fields = json.decode(text, name, { tasks = keep }, MILLIONS_OF_VALUES)
  if (document.whole(fields.format) or 0) > result.FORMAT then
    local message = "%s: this result has format %s, from a later mpsched; this one reads format %d"
    errors.raise("input", message, name, fields.format, result.FORMAT)
  end
  if not document.is_list(fields.tasks) then
    errors.raise("input", '%s: this is no result: it has no list of "tasks"', name)
  end
  check_types(name, fields, FIELDS, "")
  fields.options = fields.options or {}
  if fields.options.machines == "auto" then fields.options.machines = nil end
  check_types(name, fields.options, LIMITS, "options.")
  return setmetatable({ name = name, fields = fields, tasks = fields.tasks, lines = lines }, Document)
end

--- A result in Lua, as its file would be read. It shares no table with the result.
---@param plan table
---@param name string
---@return mpsched.Document
function document.of_result(plan, name)
  local exact, tasks = result.exact(plan) or { starts = {}, durations = {}, scale = 0 }, {}
  local function copy(value, depth)
    if not is_table(value) or depth == 0 then return value end
    return lists.map(value, function(item) return copy(item, depth - 1) end)
  end
  local function time(value, units)
    return math.type(value) == "float" and json.written(encode.time(value, units, exact.scale)) or value
  end
  for i, task in ipairs(plan.tasks) do
    tasks[i] = document.is_object(task)
        and {
          id = task.id,
          size = task.size,
          duration = time(task.duration, exact.durations[i]),
          start = time(task.start, exact.starts[i]),
          machines = copy(task.machines, 2),
        }
      or tostring(task)
  end
  return setmetatable({ name = name, fields = { order = copy(plan.order, 2) }, tasks = tasks }, Document)
end

--- Whether the fields of format 2 mean here what they do there. Another tool need not give a format.
---@return boolean
function Document:has_features()
  local format, options = document.whole(self.fields.format), self.fields.options or {}
  return format == 2 or not format and (options.rotate == true or document.is_object(options.capacity))
end

--- What the file says that each machine has.
---@return mpsched.Capacity?
function Document:capacity()
  local given = self:has_features() and self.fields.options.capacity
  if not given then return nil end
  local ok, amounts = pcall(capacity.parse, json.exact(given))
  if ok then return amounts end
  errors.raise("input", '%s: "options.capacity" must be amounts by name, such as { "cores": 32 }', self.name)
end

---@param value any
---@return boolean
function document.is(value) return getmetatable(value) == Document end

--- The list, if it holds each of so many places once.
---@param list any
---@param count integer
---@return integer[]?
local function permutation(list, count)
  local order, seen = {}, {}
  if not document.is_list(list) or #list ~= count then return nil end
  for i = 1, count do
    local place = document.whole(list[i])
    if not place or place < 1 or place > count or seen[place] then return nil end
    order[i], seen[place] = place, true
  end
  return order
end

--- The file's `order`, if it is one of its tasks, or a pair of them. Another tool may mean anything by that name.
---@return mpsched.OrderList?
function Document:order()
  local list, count = self.fields.order, #self.tasks
  local first = document.is_list(list) and #list == 2 and permutation(list[1], count)
  local second = first and permutation(list[2], count)
  return second and { first, second } or permutation(list, count)
end

--- Raises that the result is invalid.
---@param index? integer the task at fault
---@param format string
---@param ... any
function Document:reject(index, format, ...)
  errors.raise(
    "invalid",
    "%s%s: %s",
    self.name,
    index and self.lines and ":" .. self.lines[index] or "",
    format:format(...)
  )
end

--- A time as an exact decimal. Another tool's floating-point noise, as in 0.30000000000000004, is rounded away.
---@param value any
---@param scale integer that of the times expected
---@return integer? units nil if it is negative, out of range or no number
---@return integer scale
function document.time(value, scale)
  if math.type(value) == "integer" then return value >= 0 and value or nil, 0 end
  local units, own = json.decimal(value)
  if units and own <= scale then return units, own end
  local rough = (json.number(value) or math.huge) * decimal.POWERS[scale]
  local nearest = math.tointeger((rough + 0.5) // 1)
  local noise = math.min(1e-12 * math.max(rough, 1), 1e-3)
  if nearest and nearest >= 0 and nearest < 1 << 50 and math.abs(rough - nearest) <= noise then
    return nearest, scale
  end
  return units, own
end

--- A time that was written, in units of 10^-`scale`.
---@param value any
---@param scale integer
---@return integer? nil if it is no whole number of them
function document.units(value, scale)
  local units, own = document.time(value, scale)
  return units and own <= scale and decimal.rescale(units, own, scale) or nil
end

return document
