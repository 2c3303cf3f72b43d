--- JSON tasks: a list, or an object with the list under "tasks" or "jobs", as in our own results. A task is an
--- object whose keys are named like a table's columns, or a pair [size, duration].
local capacity = require "mpsched.model.capacity"
local columns = require "mpsched.read.columns"
local errors = require "mpsched.util.errors"
local features = require "mpsched.read.features"
local json = require "mpsched.read.json"
local result = require "mpsched.model.result"
local source = require "mpsched.read.source"

local task_list = {}

local MAX_KEYS = 1000
local MILLIONS_OF_VALUES = 4 -- beside the tasks, which are not held

--- A title such as "[draft] jobs" is no JSON.
---@param input mpsched.Source
---@return boolean
function task_list.matches(input)
  local start = input.text:match("^%s*()")
  local opening = input.text:sub(start, start + 4096):gsub("%s", "")
  return opening:find "^{[\"}'/]" ~= nil or opening:find "^%[[][{]" ~= nil or opening:find "^[[{][%d,.%]]*$" ~= nil
end

--- A size or a count, which may be written as 4, 4.0 or "4".
---@param value any
---@return any
local function whole(value)
  local digits = type(value) == "string" and value or json.digits(value)
  return digits and source.number(digits) or value
end

--- The keys seen so far, as the header of a table. The choice is made again whenever a task brings a new one.
---@class mpsched.JsonKeys
---@field names string[]
---@field known table<string, boolean>
---@field choice? mpsched.ColumnChoice
---@field extras? mpsched.Extras once a key holds a feature

---@param input mpsched.Source
---@param keys mpsched.JsonKeys
---@param task table<string, any>
local function learn_keys(input, keys, task)
  local names, before = keys.names, #keys.names
  for key in pairs(task) do
    if not keys.known[key] then
      keys.known[key], names[#names + 1] = true, key
    end
  end
  if keys.choice and #names == before then return end
  if #names > MAX_KEYS then input.tasks:fail "the tasks are past the limit of 1,000 different keys" end
  table.sort(names)
  local earlier = keys.chosen
  keys.choice, keys.chosen = columns.choose(names, columns.USUAL, input.options), {}
  if keys.choice.problem then
    input.tasks:fail("%s", (keys.choice.problem:gsub(" column among ", " among the keys ")))
  end
  for _, role in ipairs(columns.ROLES) do
    local name = names[keys.choice[role]]
    if earlier and earlier[role] and earlier[role] ~= name then
      name = name or "another key"
      input.tasks:fail("the %s is %s here and %s above", role, errors.show(name), errors.show(earlier[role]))
    end
    keys.chosen[role] = name
  end
  keys.extras = features.prepare(input, keys.choice)
end

---@param keys mpsched.JsonKeys
---@param task table<string, any>
local function add_features(keys, task)
  local chosen, exact = keys.chosen, json.exact
  keys.extras:add(
    exact(task[chosen.after]),
    exact(task[chosen.release]),
    exact(task[chosen.needs]),
    exact(task[chosen.shapes])
  )
  for _, resource in ipairs(keys.choice.resources) do
    local value = task[keys.names[resource.column]]
    if value ~= nil then keys.extras.needs:add(resource.name, exact(value)) end
  end
end

--- Takes the capacity that the file gives.
---@param input mpsched.Source
---@param given any
local function offer_capacity(input, given)
  local ok, amounts = pcall(capacity.parse, json.exact(given))
  if ok then return input.tasks:extras().needs:offer(amounts) end
  errors.warn('%s: ignored "capacity", which is not a set of amounts such as { "cores": 32 }', input.name)
end

---@param input mpsched.Source
---@param keys mpsched.JsonKeys
---@return fun(task: any, index: integer, line: integer)
local function task_reader(input, keys)
  local tasks = input.tasks
  local PAIR = { size = 1, duration = 2 }
  return function(task, index, line)
    tasks.place, keys.index = line, index
    if index <= (keys.read or 0) then tasks:fail 'there are both "tasks" and "jobs"' end
    if type(task) ~= "table" or getmetatable(task) or #task ~= 0 and #task ~= 2 then
      tasks:fail 'expected a task such as { "size": 4, "duration": 90 } or [4, 90]'
    end
    if #task == 0 then learn_keys(input, keys, task) end
    local chosen = #task == 0 and keys.chosen or PAIR
    local time, id = task[chosen.duration], task[chosen.id]
    local units, scale = input:duration(json.digits(time) or time, chosen ~= PAIR and keys.choice.unit or nil)
    id = tasks:text(json.digits(id) or id, "id")
    local size = task[chosen.size]
    if size == nil and keys.extras and (not chosen.size or task[chosen.needs]) then size = 1 end
    tasks:add(whole(size), units, scale, id, whole(task[chosen.count]), tasks:text(task[chosen.command], "command"))
    if keys.extras and chosen ~= PAIR then add_features(keys, task) end
    keys.read = index
  end
end

---@param input mpsched.Source
---@return string format
---@return string|fun(): string details
function task_list.read(input)
  local tasks, keys = input.tasks, { names = {}, known = {} }
  local add, locate = task_reader(input, keys), tasks.locate
  tasks.locate = function(line) return line > 0 and ("%s: task %d"):format(locate(line), keys.index) or locate(line) end
  local each = { add, tasks = add, jobs = add, trace = function() end, order = function() end }
  local top = json.decode(input.text, input.name, each, MILLIONS_OF_VALUES)
  tasks.place, tasks.locate = 0, locate
  if type(top) ~= "table" or next(top) and not keys.read then
    tasks:fail 'there are no tasks; expected a list of them, or an object with such a list under "tasks"'
  end
  local is_result = math.type(top.format) == "integer" and top.makespan ~= nil
  if is_result and top.format > result.FORMAT then
    tasks:fail("this result has format %d, from a later mpsched; this one reads format %d", top.format, result.FORMAT)
  end
  if top.time_unit == "s" then tasks.columns.time_unit = "s" end
  local label = is_result and "JSON result" or "JSON"
  if not keys.choice then return label, "pairs of size and duration" end
  local own = is_result and type(top.options) == "table" and top.options or top
  if own.capacity ~= nil and keys.choice.needs then offer_capacity(input, own.capacity) end
  if keys.extras then keys.extras.needs.exact = is_result end
  features.warn(input, keys.choice)
  return label, function() return columns.describe(keys.names, features.used(input, keys.choice), not is_result) end
end

return task_list
