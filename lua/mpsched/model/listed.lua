--- Instances from a script's list of tasks.
local builder = require "mpsched.model.builder"
local errors = require "mpsched.util.errors"
local instance = require "mpsched.model.instance"
local options = require "mpsched.options"

local listed = {}

local FIELDS = { "size", "duration", "id", "count", "command", "after", "release", "needs", "shapes" }
-- A result's tasks are welcome, so their placement is no mistake.
local KNOWN = { start = true, machines = true }
for _, field in ipairs(FIELDS) do
  KNOWN[field] = true
end

---@param tasks mpsched.Builder
---@param task any
local function add_listed(tasks, task)
  if type(task) ~= "table" then tasks:fail("expected { size = ..., duration = ... }, not %s", errors.show(task)) end
  local unknown
  for key in pairs(task) do
    if not KNOWN[key] and (not unknown or tostring(key) < unknown) then unknown = tostring(key) end
  end
  if unknown then
    local hint = errors.suggestion(unknown, FIELDS)
    tasks:fail(
      'unknown field "%s"%s',
      unknown,
      hint ~= "" and hint or "; the fields are " .. table.concat(FIELDS, ", ")
    )
  end
  local units, scale = tasks:duration(task.duration)
  local size = task.size == nil and task.needs and 1 or task.size
  tasks:add(size, units, scale, tasks:text(task.id, "id"), task.count, tasks:text(task.command, "command"))
  if task.after or task.release or task.needs or task.shapes then
    tasks:extras():add(task.after, task.release, task.needs, task.shapes)
  end
end

--- mp.instance.
---@param list any
---@param given? any the options; what is no table is passed over, as is the second value of a JSON decoder
---@return mpsched.Instance
function listed.instance(list, given)
  given = options.check(type(given) == "table" and given or nil, (require "mpsched.options.capacity"))
  if instance.is(list) then return instance.under(list, given) end
  if type(list) ~= "table" or list.size or list.duration then
    errors.usage "mp.instance takes a list of tasks, such as { { size = 4, duration = 1 } }"
  end
  local tasks = builder.new("tasks", function(index) return ("%stask %d"):format(errors.caller(), index) end)
  if given.capacity then tasks:extras().needs:limit(given.capacity) end
  local last = #list
  for key in pairs(list) do
    if math.type(key) ~= "integer" or key < 1 then errors.usage "mp.instance takes a list, with the keys 1, 2, ..." end
    last = math.max(last, key)
  end
  for index = 1, last do
    tasks.place = index
    add_listed(tasks, list[index])
  end
  return tasks:finish(errors.caller() .. "mp.instance")
end

return listed
