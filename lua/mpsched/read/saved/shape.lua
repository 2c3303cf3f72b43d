--- Which of a task's shapes a result file has chosen.
local decimal = require "mpsched.util.decimal"
local document = require "mpsched.read.saved.document"
local errors = require "mpsched.util.errors"
local features = require "mpsched.model.features"

local shape = {}

local show = errors.show

---@param ways integer[]
---@param scale integer
---@return string
local function listed(ways, scale)
  local words = {}
  for k = 1, #ways, 2 do
    words[#words + 1] = ("%dx%s"):format(ways[k], decimal.format(ways[k + 1], scale))
  end
  return table.concat(words, " ")
end

--- What is wrong with the size or the duration of a task that has only one shape.
---@param task table
---@param columns mpsched.Columns
---@param i integer
---@return string? fault
function shape.compare(task, columns, i)
  if task.size ~= nil and document.whole(task.size) ~= columns.sizes[i] then
    return ("has size %s, but %d in the instance"):format(show(task.size), columns.sizes[i])
  end
  if task.duration ~= nil and document.units(task.duration, columns.scale) ~= columns.durations[i] then
    local duration = decimal.format(columns.durations[i], columns.scale)
    return ("has duration %s, but %s in the instance"):format(show(task.duration), duration)
  end
  return nil
end

--- The shortest of a task's ways that has this size, and this duration if one is given.
---@param ways integer[]
---@param scale integer
---@param size any
---@param duration any
---@return integer? place of its size in `ways`
---@return string? fault
function shape.find(ways, scale, size, duration)
  local whole, units, found = document.whole(size), duration ~= nil and document.units(duration, scale), nil
  for k = 1, #ways, 2 do
    local matches = ways[k] == whole and (duration == nil or ways[k + 1] == units)
    if matches and not (found and ways[found + 1] < ways[k + 1]) then found = k end
  end
  if found then return found end
  local given = duration == nil and "" or " and duration " .. show(duration)
  return nil, ("size %s%s, which is none of its shapes: %s"):format(show(size), given, listed(ways, scale))
end

--- Notes a task's shape in the plan. A task that gives no size has that of its machines.
---@param task table
---@param columns mpsched.Columns
---@param i integer
---@param plan mpsched.Placement with the task's ranges
---@return string? fault
function shape.choose(task, columns, i, plan)
  local ways, held = features.ways(columns, i), 0
  for _, range in ipairs(plan.ranges[i]) do
    held = held + range[2] - range[1] + 1
  end
  local place, fault = shape.find(ways, columns.scale, task.size == nil and held or task.size, task.duration)
  if not place then return "has " .. fault end
  plan.shapes[i], plan.sizes[i], plan.durations[i] = place // 2, ways[place], ways[place + 1]
  return nil
end

return shape
