--- The content of objects that do not show it in their fields.
local core = require "mpsched.core"
local decoder = require "mpsched.search.decoder"
local encode = require "mpsched.util.encode"
local instance = require "mpsched.model.instance"
local lists = require "mpsched.util.lists"
local order = require "mpsched.model.order"
local result = require "mpsched.model.result"

local objects = {}

local STREAMS = { [io.stdin] = "stdin", [io.stdout] = "stdout", [io.stderr] = "stderr" }

--- A table of numbers or of lists of them, by task.
---@param by_task table<integer, integer|integer[]>
---@param count integer
---@return string
local function column_text(by_task, count)
  local cells = {}
  for i = 1, count do
    local value = by_task[i]
    cells[i] = type(value) == "table" and table.concat(value, " ") or value or ""
  end
  return table.concat(cells, ",")
end

--- Nothing for a plain instance, so that its stored runs keep their keys.
---@param columns mpsched.Columns
---@return string
local function features_text(columns)
  local texts = { capacity = columns.capacity and encode.value(columns.capacity), rotate = columns.rotate }
  for _, name in ipairs { "after", "releases", "shapes" } do
    texts[name] = columns[name] and column_text(columns[name], columns.count)
  end
  for name, amounts in pairs(columns.needs or {}) do
    texts["needs " .. name] = column_text(amounts, columns.count)
  end
  return next(texts) and encode.value(texts) or ""
end

--- Everything of an instance that reaches a result.
---@param tasks mpsched.Instance
---@return string
function objects.instance(tasks)
  local columns = instance.columns(tasks)
  local parts = { ("%d %d %s\n"):format(columns.scale, columns.machines or 0, columns.time_unit or "") }
  for i = 1, columns.count do
    parts[i + 1] =
      string.pack("<i8i8s4s4", columns.sizes[i], columns.durations[i], columns.ids[i], columns.commands[i] or "")
  end
  return table.concat(parts) .. features_text(columns)
end

--- Instances never change.
---@type table<mpsched.Instance, string>
local digests = setmetatable({}, { __mode = "k" })

---@param source table
---@return table
local function without_seconds(source)
  local copy = lists.merge(source)
  copy.seconds = nil
  return copy
end

--- What stands for an instance, a decoder or a result.
---@param value table
---@return any content nil for any other table
function objects.of_table(value)
  if instance.is(value) then
    digests[value] = digests[value] or core.hash(objects.instance(value)) .. value.name
    return digests[value]
  end
  if not result.exact(value) then return decoder.ingredients(value) end
  local content = without_seconds(value)
  if type(content.trace) == "table" then content.trace = lists.map(content.trace, without_seconds) end
  return { content, debug.getmetatable(value) }
end

--- What stands for a userdata or a coroutine.
---@param value any
---@return string? content
---@return string? noun for one whose content cannot be read
function objects.of_handle(value)
  if type(value) == "thread" then return nil, "a coroutine" end
  if STREAMS[value] then return STREAMS[value] end
  if io.type(value) == "file" and core.is_readable(value) then return nil, "a file that is open for reading" end
  if io.type(value) then return io.type(value) end
  local name = rawget(debug.getmetatable(value) or {}, "__name")
  if name == "mpsched.order" then return "order " .. encode.order(order.list(value)) end
  if name == "mpsched.rng" then return "rng " .. core.rng_state(value) end
  if name == "lpeg-pattern" then return nil, "an LPeg pattern" end
  return nil, type(name) == "string" and ("a userdata (%s)"):format(name) or "an iterator or other state in C"
end

return objects
