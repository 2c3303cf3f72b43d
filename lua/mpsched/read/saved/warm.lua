--- Reads the option `from` for the searches, which lie below the readers.
local decimal = require "mpsched.util.decimal"
local document = require "mpsched.read.saved.document"
local errors = require "mpsched.util.errors"
local instance = require "mpsched.model.instance"
local lists = require "mpsched.util.lists"
local placement = require "mpsched.read.saved.placement"
local text = require "mpsched.read.text"

local warm = {}

--- A value that is neither a path nor a result is left for options.check to refuse.
---@param from any
---@return mpsched.Document?
function warm.open(from)
  if type(from) == "string" then return document.parse(text.read(from), text.name(from)) end
  if type(from) ~= "table" or type(from.tasks) ~= "table" then return nil end
  return document.is(from) and from or document.of_result(from, errors.caller() .. "from")
end

--- All of a file that a search can see.
---@param file mpsched.Document
---@return table
function warm.content(file)
  local function essence(task)
    return document.is_object(task) and lists.pick(task, { "id", "size", "duration", "start", "machines" }) or task
  end
  return { lists.map(file.tasks, essence), file.fields.order }
end

--- The file's order, in the indices of the instance. A pair is not needed, since its schedule gives one.
---@param file mpsched.Document
---@param places integer[] of the instance's tasks in the file
---@return integer[]?
local function order_of(file, places)
  local order, index_at = file:order(), {}
  if not order or type(order[1]) == "table" then return nil end
  for index, place in ipairs(places) do
    index_at[place] = index
  end
  return lists.map(order, function(place) return index_at[place] end)
end

--- Durations and releases are whole ticks, so the schedule stays valid when each start is rounded down to one.
---@param file mpsched.Document
---@param columns mpsched.Columns
---@return mpsched.WarmStart
local function match(file, columns)
  local plan = placement.check(file, columns, "any")
  local function ticks(start) return decimal.rescale(start, plan.scale, columns.scale) // columns.tick end
  local echo, order = file.lines and file.name or "inline", order_of(file, plan.places)
  local starts = lists.map(plan.starts, ticks)
  return { name = file.name, echo = echo, starts = starts, ranges = plan.ranges, shapes = plan.shapes, order = order }
end

--- The options of a search, with `from` read and checked against the tasks.
---@param tasks mpsched.Instance
---@param given table
---@return table
function warm.resolve(tasks, given)
  local file = warm.open(given.from)
  if not file and type(given.from) == "table" then
    errors.usage "from must be a result or the path of one, and this table has no tasks; an order is given as `order`"
  end
  return file and lists.merge(given, { from = match(file, instance.columns(instance.under(tasks, given))) }) or given
end

return warm
