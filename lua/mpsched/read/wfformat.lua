--- Workflows in WfCommons' WfFormat. Version 1.4 has one list of tasks; 1.5 has their graph under "specification", and
--- what was measured under "execution". A task has size 1.
local capacity = require "mpsched.model.capacity"
local errors = require "mpsched.util.errors"
local features = require "mpsched.read.features"
local json = require "mpsched.read.json"
local limits = require "mpsched.options.limits"
local lists = require "mpsched.util.lists"
local quote = require("mpsched.util.escape").shell

local wfformat = {}

local MILLIONS_OF_VALUES = 4 -- beside the tasks and the files
local KEPT = { "id", "name", "parents", "children", "runtimeInSeconds", "coreCount", "cores", "memoryInBytes" }
local NONE = {}

---@param input mpsched.Source
---@return boolean
function wfformat.matches(input)
  return input.text:find "^%s*{" ~= nil
    and input.text:sub(1, 65536):find '"workflow"%s*:%s*{' ~= nil
    and input.text:find('"schemaVersion"', 1, true) ~= nil
end

--- A program with no arguments may be a whole script, and so stays as it is.
---@param command any
---@return string?
local function command_of(command)
  if type(command) ~= "table" or type(command.program) ~= "string" then return nil end
  local arguments = type(command.arguments) == "table" and command.arguments or NONE
  if not arguments[1] then return command.program end
  return quote(command.program) .. " " .. table.concat(lists.map(lists.map(arguments, tostring), quote), " ")
end

--- A handler that keeps what is needed of each task of a list.
---@param list table[]
---@return function
local function collector(list)
  return function(task, index, line)
    if index > limits.TASKS + 1 then return end
    local is_object = type(task) == "table"
    list[index] = is_object and lists.pick(task, KEPT) or {}
    list[index].line, list[index].command = line, is_object and command_of(task.command) or nil
  end
end

---@param tasks mpsched.Builder
---@param task table
---@param key "parents"|"children"
---@return string[]
local function relatives(tasks, task, key)
  local list = task[key] or NONE
  tasks.place = task.line
  local is_list = type(list) == "table" and (list[1] or not next(list))
  if not is_list or lists.find(list, function(id) return type(id) ~= "string" end) then
    tasks:fail('"%s" must be a list of ids', key)
  end
  return list
end

--- The key by which tasks name each other. In version 1.4 that is mostly their name, though the schema says their id.
---@param tasks mpsched.Builder
---@param listed table[]
---@return "id"|"name"
local function key_of(tasks, listed)
  local names = {}
  for _, task in ipairs(listed) do
    if task.id == nil then return "name" end
    if task.name == nil or names[task.name] then return "id" end
    names[task.name] = true
  end
  for _, task in ipairs(listed) do
    local other = relatives(tasks, task, "parents")[1] or relatives(tasks, task, "children")[1]
    if other then return names[other] and "name" or "id" end
  end
  return "name"
end

--- Gives each task its `id`, and as `after` both its parents and the tasks that call it their child.
---@param tasks mpsched.Builder
---@param listed table[]
---@param key "id"|"name"
---@return table<string, table> by_id
local function connect(tasks, listed, key)
  local by_id = {}
  for _, task in ipairs(listed) do
    task.after, task.id = lists.map(relatives(tasks, task, "parents"), tostring), tasks:text(task[key], "id")
    if not task.id then tasks:fail('the task has no "%s"', key) end
    if by_id[task.id] then tasks:fail("two tasks have the %s %s", key, errors.show(task.id)) end
    by_id[task.id] = task
  end
  for _, task in ipairs(listed) do
    for _, id in ipairs(relatives(tasks, task, "children")) do
      if not by_id[id] then
        local text = "task %s has the child %s, which is the id of no task; the nearest is %s"
        local nearest = errors.nearest(id, lists.column(listed, "id"))
        tasks:fail(text, errors.show(task.id), errors.show(id), errors.show(nearest))
      end
      table.insert(by_id[id].after, task.id)
    end
  end
  return by_id
end

--- Generators write all the digits of a float, which no time limit could hold.
---@param input mpsched.Source
---@param time any
---@return any
local function rounded(input, time)
  local _, scale = json.decimal(time)
  local number = json.number(time)
  if not number or number <= 0 or number > 1e9 or math.type(scale) and scale <= 6 then return json.exact(time) end
  input:note "rounded the run time of {task} to microseconds"
  return ("%de-6"):format(math.max(1, math.floor(number * 1e6 + 0.5)))
end

---@param input mpsched.Source
---@param run table
---@param asked table<string, string>
local function add_needs(input, run, asked)
  local needs, bytes = input.tasks:extras().needs, tonumber(json.exact(run.memoryInBytes) or "")
  if asked.cores then needs:add(asked.cores, json.exact(run.coreCount or run.cores or 1)) end
  if not asked.memory then return end
  if run.memoryInBytes == nil then return input:note "there is no memoryInBytes for {task}" end
  if not bytes or bytes < 0 or bytes > 1e18 then
    input.tasks:fail("memoryInBytes %s is not a number from 0 to 10^18", errors.show(run.memoryInBytes))
  end
  needs:put(asked.memory, math.ceil(bytes / (1 << 20) * capacity.ONE), true)
end

---@param input mpsched.Source
---@param task table
---@param asked table<string, string>
local function add_task(input, task, asked)
  local tasks, run = input.tasks, task.run or task
  local links = tasks:extras().links
  tasks.place = run.line
  if run.runtimeInSeconds == nil or json.number(run.runtimeInSeconds) == 0 then
    input:note "skipped {task} with no run time"
    links:skip(task.id)
  else
    local units, scale = tasks:duration(rounded(input, run.runtimeInSeconds))
    tasks:add(1, units, scale, task.id, nil, tasks:text(run.command, "command"))
    add_needs(input, run, asked)
  end
  tasks.place = task.line
  if input:wants "after" then links:add(task.after) end
end

---@param input mpsched.Source
---@return string format
---@return string|fun(): string details
function wfformat.read(input)
  local tasks, listed, runs, is_task_list = input.tasks, {}, {}, false
  local function pass() end
  local function notice() is_task_list = true end
  local specification, execution = { tasks = collector(listed), files = pass }, { tasks = collector(runs) }
  local workflow = { tasks = collector(listed), specification = specification, execution = execution }
  local top =
    json.decode(input.text, input.name, { workflow = workflow, tasks = notice, jobs = notice }, MILLIONS_OF_VALUES)
  if is_task_list and not input.options.format then return require("mpsched.read.task_list").read(input) end
  local version = type(top) == "table" and tostring(top.schemaVersion) or ""
  if version:find "^1%.[0-3]$" then tasks:fail("this is WfFormat %s, and mpsched reads 1.4 and 1.5", version) end
  if not listed[1] then tasks:fail 'there are no tasks under "workflow", as WfFormat 1.4 and 1.5 have them' end
  if listed[limits.TASKS + 1] then tasks:fail "there are more tasks than the limit of 1,000,000" end
  local by_id = connect(tasks, listed, top.workflow.specification and "id" or key_of(tasks, listed))
  for _, run in ipairs(runs) do
    tasks.place = run.line
    local task = by_id[tasks:text(run.id, "id")]
    if not task then tasks:fail("the specification has no task with the id %s", errors.show(run.id)) end
    if task.run then tasks:fail("the execution has task %s twice", errors.show(run.id)) end
    task.run = run
  end
  local asked, details = features.asked(input, { cores = "the core count", memory = "memoryInBytes" })
  tasks.columns.time_unit = "s"
  for _, task in ipairs(listed) do
    add_task(input, task, asked)
  end
  local after = input:wants "after" and ", after from parents and children" or ""
  return "WfFormat workflow", "size 1 for each task, duration from runtimeInSeconds" .. after .. details
end

return wfformat
