--- What format 2 adds to a task, in JSON and in CSV. Times are exact, unless a script has changed or moved the task.
local encode = require "mpsched.util.encode"
local errors = require "mpsched.util.errors"
local escape = require "mpsched.util.escape"
local lists = require "mpsched.util.lists"
local result = require "mpsched.model.result"
local sharing = require "mpsched.model.sharing"

local features = {}

local NONE = {}

---@param task mpsched.ScheduledTask
---@param i integer
---@param exact mpsched.ExactTimes
---@return string?
local function release_of(task, i, exact)
  return task.release and encode.time(task.release, (exact.releases or NONE)[i], exact.scale)
end

---@param task mpsched.ScheduledTask
---@param i integer
---@param exact mpsched.ExactTimes
---@param format string takes a size and a duration
---@param separator string
---@return string
local function shapes_of(task, i, exact, format, separator)
  local units, parts = (exact.shapes or NONE)[i] or NONE, {}
  for k, shape in ipairs(task.shapes or NONE) do
    parts[k] = format:format(shape.size, encode.time(shape.duration, units[2 * k], exact.scale))
  end
  return table.concat(parts, separator)
end

--- A function that gives a task's further members, each with a comma in front.
---@param plan mpsched.Result
---@return (fun(task: mpsched.ScheduledTask, i: integer): string)? members nil in format 1
function features.json(plan)
  if plan.format ~= 2 then return nil end
  local exact, names = assert(result.exact(plan)), lists.names(sharing.capacity(plan) or NONE)
  return function(task, i)
    local shapes = task.shapes and shapes_of(task, i, exact, '{"size": %d, "duration": %s}', ", ")
    return (task.after and ', "after": ' .. encode.strings(task.after) or "")
      .. (task.release and ', "release": ' .. release_of(task, i, exact) or "")
      .. (task.needs and ', "needs": {' .. encode.members(task.needs, names, ", ") .. "}" or "")
      .. (shapes and ', "shapes": [' .. shapes .. "]" or "")
  end
end

---@class mpsched.CsvColumn
---@field name string
---@field cell fun(task: mpsched.ScheduledTask, i: integer): string?

---@param tasks mpsched.ScheduledTask[]
---@param path string
local function warn_of_spaces(tasks, path)
  for _, task in ipairs(tasks) do
    if task.after and table.concat(task.after):find "%s" then
      local id = lists.find(task.after, function(id) return id:find "%s" end)
      local text = '%s: spaces part the ids in "after", so %s may not load again; the .json form keeps any id'
      return errors.warn(text, path, errors.show(id))
    end
  end
end

--- The columns that some task has a value for.
---@param plan mpsched.Result
---@param path string for warnings
---@return mpsched.CsvColumn[]
function features.columns(plan, path)
  if plan.format ~= 2 then return {} end
  local exact = assert(result.exact(plan))
  local columns = lists.filter({
    { name = "after", cell = function(task) return task.after and escape.csv(table.concat(task.after, " ")) end },
    { name = "release", cell = function(task, i) return release_of(task, i, exact) end },
    { name = "shapes", cell = function(task, i) return shapes_of(task, i, exact, "%dx%s", " ") end },
  }, function(column)
    return lists.find(plan.tasks, function(task) return task[column.name] end)
  end)
  for _, name in ipairs(lists.names(sharing.capacity(plan) or NONE)) do
    local function cell(task) return task.needs and task.needs[name] and encode.number(task.needs[name]) end
    columns[#columns + 1] = lists.find(plan.tasks, cell) and { name = name, cell = cell } or nil
  end
  warn_of_spaces(plan.tasks, path)
  return columns
end

return features
