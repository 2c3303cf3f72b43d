--- The checker's faults, in words that follow a task's name.
local capacity = require "mpsched.model.capacity"
local decimal = require "mpsched.util.decimal"
local errors = require "mpsched.util.errors"
local features = require "mpsched.model.features"
local figures = require "mpsched.util.figures"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"

local faults = {}

local show = errors.show

--- `other` is a task, or for the kind "capacity" a resource.
---@alias mpsched.Fault { kind: string, task: integer, other: integer, machine: integer, time: integer }

--- The other tasks that run where and when the fault is.
---@param fault mpsched.Fault
---@param plan mpsched.Placement
---@return integer[]
local function running_at(fault, plan)
  local running = {}
  local function holds(range) return range[1] <= fault.machine and fault.machine <= range[2] end
  for i, start in ipairs(plan.starts) do
    local is_running = i ~= fault.task and start <= fault.time and fault.time - start < plan.durations[i]
    if is_running and lists.find(plan.ranges[i], holds) then running[#running + 1] = i end
  end
  return running
end

---@param fault mpsched.Fault
---@param columns mpsched.Columns
---@param plan mpsched.Placement
---@param place string
---@return string
local function overload(fault, columns, plan, place)
  local function is_whole(i) return not features.needs_of(columns, i, columns.capacity) end
  local others = running_at(fault, plan)
  local whole = is_whole(fault.task) and fault.task or lists.find(others, is_whole)
  if whole then
    local other, owner = columns.ids[whole == fault.task and others[1] or whole], show(columns.ids[whole])
    return ("overlaps task %s %s; task %s has no needs, so it takes its machines whole"):format(
      show(other),
      place,
      owner
    )
  end
  local name = assert(features.resources(columns))[fault.other]
  local amounts = columns.needs[name]
  local load = amounts[fault.task] + 0.0
  local names = lists.map(others, function(i)
    load = load + (amounts[i] or 0)
    return (amounts[i] or 0) > 0 and show(columns.ids[i]) or nil
  end)
  local need, has = figures.number(load / capacity.ONE, 15), figures.number(capacity.number(columns.capacity[name]), 15)
  local text = "is past the capacity %s: together with %s it needs %s of %s, and a machine has %s"
  return text:format(place, figures.list(names), need, show(name), has)
end

--- What to add to a fault about a column that the result's maker may have left unread.
---@param field "after"|"release"
---@return string
function faults.cure(field)
  local text = '; if the result was made without the column "%s", read the tasks with %s none'
  return text:format(field, options.spelling(field .. "_column"))
end

---@param fault mpsched.Fault
---@param columns mpsched.Columns
---@param plan mpsched.Placement
---@param has_features boolean whether the result says that it knows of them
---@return string
function faults.describe(fault, columns, plan, has_features)
  local kind, task = fault.kind, fault.task
  if kind == "start" then return "ends past the limit of 2^63" end
  local time = decimal.format(fault.time, plan.scale)
  local place = ("on machine %d at time %s"):format(fault.machine, time)
  if kind == "overlap" then return ("overlaps task %s %s"):format(show(columns.ids[fault.other]), place) end
  if kind == "capacity" then return overload(fault, columns, plan, place) end
  if kind == "after" or kind == "release" then
    local event = kind == "after" and ("task %s, which it is after, ends"):format(show(columns.ids[fault.other]))
    local start, cure = decimal.format(plan.starts[task], plan.scale), has_features and "" or faults.cure(kind)
    return ("starts at %s, before %s at %s%s"):format(start, event or "its release", time, cure)
  end
  local machines = ("has the machines [%s]"):format(figures.ranges(plan.ranges[task], ", "):sub(1, 200))
  if kind == "split" then return machines .. ", which are not neighbours, as the model contiguous requires" end
  return ("%s, but its size is %d"):format(machines, plan.sizes[task])
end

return faults
