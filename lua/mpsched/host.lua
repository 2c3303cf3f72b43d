--- What the functions of mpsched.h do. engine/api/engine.c calls each with a text, a list and two numbers.
local boundary = require "mpsched.util.boundary"
local builder = require "mpsched.model.builder"
local capacity = require "mpsched.model.capacity"
local errors = require "mpsched.util.errors"
local features = require "mpsched.model.features"
local flags = require "mpsched.options.flags"
local instance = require "mpsched.model.instance"
local lists = require "mpsched.util.lists"
local mp = require "mpsched"
local options = require "mpsched.options"
local result = require "mpsched.model.result"
local stages = require "mpsched.options.solve"

require "lfs" -- in a state of our own, scripts and plug-ins can count on its global

---@class mpsched.HostServices
---@field progress fun(progress: table): boolean
---@field warn fun(line: string)
---@field halt fun() stops the running script at its next line

---@class mpsched.Host
---@field services mpsched.HostServices
---@field settings table<string, string> the options, as text
---@field added table[] the tasks, unless they were loaded
---@field loaded? { capacity?: table<string, number>, machines?: integer } what a file gave beside the tasks in `added`
---@field tasks? mpsched.Instance built on demand
---@field result? mpsched.Result
---@field exit? { code: boolean|integer, place: string } the running call's first os.exit
local Host = {}
Host.__index = Host

---@param text? string
---@param what string
---@return string
local function required(text, what) return text or errors.raise("usage", "the %s is NULL", what) end

function Host:clear()
  self.settings, self.added, self.loaded, self.tasks, self.result = {}, {}, nil, nil, nil
end

--- The added tasks, under the option `capacity` and what is left of a loaded file's.
---@return mpsched.Instance
function Host:build()
  local loaded, option = self.loaded, self.settings.capacity
  if not (loaded and loaded.capacity) then return mp.instance(self.added, { capacity = option }) end
  local amounts = lists.merge(loaded.capacity, capacity.shown(capacity.parse(option) or {}))
  local tasks = instance.under(mp.instance(self.added), { capacity = amounts })
  instance.columns(tasks).machines = loaded.machines
  return tasks
end

---@return mpsched.Instance?
function Host:instance()
  if not self.tasks and self.added[1] then self.tasks = self:build() end
  return self.tasks
end

--- Turns loaded tasks into a list that can change.
function Host:reopen()
  local tasks = self.tasks
  if tasks and not self.added[1] then
    self.added, self.loaded = table.move(tasks, 1, #tasks, 1, {}), lists.pick(tasks, { "capacity", "machines" })
  end
  self.tasks = nil
end

--- A task that is wrong by itself is refused at once, since it could not be taken out later.
---@param number integer
---@param task mpsched.ListedTask
---@return mpsched.Builder alone with that task only
local function check_alone(number, task)
  local alone = builder.new("task", function() return ("task %d"):format(number) end)
  local units, scale = alone:duration(task.duration)
  alone:add(task.size, units, scale, alone:text(task.id, "id"))
  return alone
end

---@param id? string
---@param size integer
---@param duration number
function Host:add_task(id, _, size, duration)
  local task = { id = id, size = size, duration = duration }
  check_alone(#(self.tasks or self.added) + 1, task)
  self:reopen()
  self.added[#self.added + 1] = task
end

---@param name? string
---@param values string[] the value, or none to unset it
function Host:set_task(name, values)
  local count, value = #(self.tasks or self.added), values[1]
  if not features.NAMES[required(name, "feature's name")] then
    errors.raise("usage", "a task has no %s to set; it has after, release, needs and shapes", errors.show(name))
  end
  if count == 0 then errors.raise("usage", "there is no task yet to set %s of", name) end
  -- The tasks that this one is after may be added later.
  if name ~= "after" then
    local alone = check_alone(count, self.added[count] or self.tasks[count])
    local only = { [name] = value }
    alone:extras():add(nil, only.release, only.needs, only.shapes)
    alone:finish "task"
  end
  self:reopen()
  self.added[count][name] = value
end

---@param path? string
function Host:load(path)
  self.tasks, self.added = mp.load(required(path, "path"), flags.read(self.settings, table.unpack(stages.load))), {}
  self.loaded = nil
end

---@param name? string
---@param values string[] the value, or none to unset it
function Host:set(name, values)
  name = required(name, "option's name"):gsub("^%-%-", ""):gsub("-", "_")
  local given = flags.read({ [name] = values[1] }, table.unpack(stages.all))
  if given[name] == nil then given[name] = values[1] end -- so that an unknown name is refused
  options.check(given, table.unpack(stages.all))
  if name == "capacity" then capacity.parse(values[1]) end
  if name == "capacity" and self.added[1] then self.tasks = nil end
  self.settings[name] = values[1]
end

---@return mpsched.Result
function Host:solve()
  self.result = nil
  local given = flags.read(self.settings, table.unpack(stages.solve))
  given.progress = self.services.progress
  self.result = mp.solve(self:instance() or errors.raise("usage", "there are no tasks to schedule"), given)
  return self.result
end

---@param path? string
---@param arguments string[]
---@return mpsched.Result?
function Host:run_script(path, arguments)
  self.result = nil
  _G.tasks = self:instance()
  local returned = require("mpsched.script").run(required(path, "path"), arguments)
  self.result = result.exact(returned) and returned or nil
  return self.result
end

---@param path? string
function Host:save(path)
  if not self.result then errors.raise("usage", "there is no schedule to save") end
  self.result:save(required(path, "path"), flags.read(self.settings, table.unpack(stages.save)))
end

---@param name string a method
---@param ... any
---@return integer status
---@return any outcome a result, or the message of a failure
function Host:serve(name, ...)
  self.exit = nil
  local status, outcome = boundary.call(self[name], self, ...)
  local exit, is_script = self.exit, name == "run_script"
  if not exit then return status, outcome end
  -- A script may end early and well, but a solve that ends so has no schedule.
  if is_script and (exit.code == true or exit.code == 0) then return 0, nil end
  return 1, ("%s%s called os.exit(%s)"):format(exit.place, is_script and "the script" or "a plug-in", exit.code)
end

--- Takes over what would print or end the process, and gives the functions by name.
---@param services mpsched.HostServices
---@return table<string, function>
return function(services)
  local host = setmetatable({ services = services }, Host)
  host:clear()
  errors.sink = services.warn
  -- A call that is passed on from a worker brings its place along.
  function os.exit(code, _, place) -- luacheck: ignore 122
    host.exit = host.exit or { code = code == nil or code, place = place or errors.caller() }
    services.halt()
    error("os.exit", 0)
  end
  local functions = {}
  for _, name in ipairs { "add_task", "set_task", "load", "set", "clear", "solve", "run_script", "save" } do
    functions[name] = function(...) return host:serve(name, ...) end
  end
  return functions
end
