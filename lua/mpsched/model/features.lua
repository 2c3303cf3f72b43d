--- What an instance may have beyond independent rectangles: dependencies, releases, needs and shapes.
local capacity = require "mpsched.model.capacity"
local decimal = require "mpsched.util.decimal"
local errors = require "mpsched.util.errors"
local limits = require "mpsched.options.limits"
local lists = require "mpsched.util.lists"

local features = {}

--- The set of their names.
features.NAMES = { after = true, release = true, needs = true, shapes = true }

local NONE = {}

--- Each table by task holds only the tasks that have the feature, and is absent if none has.
---@class mpsched.Columns
---@field after? table<integer, integer[]> the tasks that must end first, each once, with no cycle
---@field releases? table<integer, integer> in units, above 0
---@field needs? table<string, table<integer, integer>> by resource and then by task, in millionths
---@field shapes? table<integer, integer[]> the other ways to run it: size, duration in units, size, duration, ...
---@field capacity? mpsched.Capacity needs count only for the resources that it names
---@field rotate? boolean

---@alias mpsched.TaskShape { size: integer, duration: number }

---@class mpsched.Task
---@field after? string[] the ids of the tasks that must end first
---@field release? number the earliest start
---@field needs? table<string, number> what it takes of each of its machines
---@field shapes? mpsched.TaskShape[] the other ways to run it

--- The resources that count, in the engine's order: those of the capacity, if any task needs one of them.
---@param columns mpsched.Columns
---@return string[]? names nil if every task takes its machines whole
function features.resources(columns)
  if not (columns.needs and columns.capacity) then return nil end
  local names = lists.names(columns.capacity)
  return lists.find(names, function(name) return columns.needs[name] end) and names or nil
end

--- Which of the features a schedule has to honour; nil for a plain instance.
---@param columns mpsched.Columns
---@return { after?: true, release?: true, needs?: true, shapes?: true }?
function features.used(columns)
  local used = { after = columns.after and true, release = columns.releases and true }
  used.needs, used.shapes = features.resources(columns) and true, (columns.shapes or columns.rotate) and true or nil
  return next(used) and used or nil
end

--- Whether the tasks are independent rectangles, with or without a choice of shapes.
---@param used? table as features.used gives it
---@return boolean
function features.are_rectangles(used) return not (used and (used.after or used.release or used.needs)) end

--- A shape with its size and duration exchanged, if the duration is a whole number that can be a size.
---@param size integer
---@param units integer
---@param scale integer
---@return integer? size
---@return integer? units
function features.rotated(size, units, scale)
  local power = decimal.POWERS[scale]
  if units % power ~= 0 or units // power > limits.SIZE or size > limits.UNITS // power then return nil end
  return units // power, size * power
end

--- Every way to run a task, each once. The engine numbers them in this order, from 0.
---@param columns mpsched.Columns
---@param task integer
---@return integer[] ways size, duration in units, size, duration, ...
function features.ways(columns, task)
  local ways, listed = { columns.sizes[task], columns.durations[task] }, columns.shapes and columns.shapes[task] or NONE
  local function add(size, units)
    for i = 1, size and #ways or 0, 2 do
      if ways[i] == size and ways[i + 1] == units then return end
    end
    ways[#ways + 1], ways[#ways + 2] = size, units
  end
  for i = 1, #listed, 2 do
    add(listed[i], listed[i + 1])
  end
  for i = 1, columns.rotate and #ways or 0, 2 do
    add(features.rotated(ways[i], ways[i + 1], columns.scale))
  end
  return ways
end

--- A task's needs, of the given resources or else of all; nil if it has none of them.
---@param columns mpsched.Columns
---@param task integer
---@param only? table<string, any>
---@return table<string, number>?
function features.needs_of(columns, task, only)
  local needs
  for name, amounts in pairs(columns.needs or {}) do
    if amounts[task] and (not only or only[name]) then
      needs = needs or {}
      needs[name] = capacity.number(amounts[task])
    end
  end
  return needs
end

--- Shapes as users see them.
---@param listed? integer[] size, duration in units, ...
---@param scale integer
---@return mpsched.TaskShape[]?
function features.shown_shapes(listed, scale)
  if not listed then return nil end
  local shapes = {}
  for i = 1, #listed, 2 do
    shapes[#shapes + 1] = { size = listed[i], duration = decimal.to_number(listed[i + 1], scale) }
  end
  return shapes
end

--- The ids of the tasks that must end before this one.
---@param columns mpsched.Columns
---@param task integer
---@return string[]?
function features.after_of(columns, task)
  local before = columns.after and columns.after[task]
  return before and lists.map(before, function(other) return columns.ids[other] end)
end

--- Gives a task of an instance the fields of its features.
---@param fields mpsched.Task
---@param columns mpsched.Columns
---@param task integer
function features.show(fields, columns, task)
  local release = columns.releases and columns.releases[task]
  fields.after, fields.needs = features.after_of(columns, task), features.needs_of(columns, task)
  fields.release = release and decimal.to_number(release, columns.scale)
  fields.shapes = features.shown_shapes(columns.shapes and columns.shapes[task], columns.scale)
end

--- Gives the tasks of a result their dependencies, and on shared machines their needs.
---@param tasks mpsched.ScheduledTask[]
---@param columns mpsched.Columns
---@param shared? any
function features.annotate(tasks, columns, shared)
  for i, task in ipairs(tasks) do
    task.after, task.needs = features.after_of(columns, i), shared and features.needs_of(columns, i, columns.capacity)
  end
end

--- The work of the busiest resource, in machines x the user's unit; nil if every task takes its machines whole.
---@param columns mpsched.Columns
---@param sizes integer[]
---@param durations integer[]
---@return number?
function features.shared_work(columns, sizes, durations)
  local names, loads, whole, most = features.resources(columns), {}, 0, 0
  if not names then return nil end
  names = lists.filter(names, function(name) return columns.needs[name] ~= nil end)
  for task, size in ipairs(sizes) do
    local work, shares = size * durations[task], false
    for i, name in ipairs(names) do
      local amount = columns.needs[name][task]
      loads[i], shares = (loads[i] or 0.0) + (amount or 0) / capacity.ONE * work, shares or amount ~= nil
    end
    if not shares then whole = whole + work end
  end
  for i, name in ipairs(names) do
    if columns.capacity[name] > 0 then most = math.max(most, loads[i] / (columns.capacity[name] / capacity.ONE)) end
  end
  local work = (whole + most) / decimal.POWERS[columns.scale]
  return math.tointeger(work) or work
end

--- Raises at the first task that needs more than a machine has.
---@param columns mpsched.Columns
---@param source? string|fun(task: integer): string what the message starts with; by default the instance's name
function features.check_needs(columns, source)
  for _, name in ipairs(features.resources(columns) or {}) do
    local amounts, most, first = columns.needs[name] or {}, columns.capacity[name], math.maxinteger
    for task, amount in pairs(amounts) do
      if amount > most and task < first then first = task end
    end
    if amounts[first] then
      local place = type(source) == "function" and source(first) or source or columns.name
      local need, has = decimal.format(amounts[first], capacity.SCALE), decimal.format(most, capacity.SCALE)
      errors.raise("input", "%s: task %s needs %s=%s, and a machine has %s", place, columns.ids[first], name, need, has)
    end
  end
end

return features
