--- Builds instances task by task. Every instance comes through here, so this is where the limits are enforced.
local decimal = require "mpsched.util.decimal"
local duration = require "mpsched.util.duration"
local errors = require "mpsched.util.errors"
local instance = require "mpsched.model.instance"
local limits = require "mpsched.options.limits"

local builder = {}

local MAX_TASKS, MAX_SIZE, MAX_UNITS = limits.TASKS, limits.SIZE, limits.UNITS
local MAX_WORK = (1 << 62) - 1
local MAX_TEXT_BYTES = 300000000 -- a count or a job array multiplies an id and a command

---@class mpsched.Builder
---@field columns mpsched.Columns so far; a task with no id has `false` for one
---@field place integer where the task being added is, for `locate`; its reader keeps this up to date
---@field locate fun(place: integer): string
---@field first integer the first task of the row that was added last
---@field last integer its last task
---@field counted table<integer, integer> the last task of each row with an id that made several, by its first
---@field unasked table<string, string> the features that only a column's name brought in, and how to do without each
---@field ignored table<string, boolean> those of them whose columns held something else
---@field more? mpsched.Extras
---@field private longest integer
---@field private text_bytes integer
local Builder = {}
Builder.__index = Builder

---@param name string the instance's name
---@param locate fun(place: integer): string the start of a message, such as "jobs.csv:14"
---@return mpsched.Builder
function builder.new(name, locate)
  local columns = { name = name, count = 0, ids = {}, sizes = {}, durations = {}, commands = {}, scale = 0, work = 0 }
  local tasks = { columns = columns, locate = locate, place = 0, first = 1, last = 0, longest = 0, text_bytes = 0 }
  tasks.counted, tasks.unasked, tasks.ignored = {}, {}, {}
  return setmetatable(tasks, Builder)
end

--- What takes the dependencies, releases, needs and shapes of the row that was added last.
---@return mpsched.Extras
function Builder:extras()
  self.more = self.more or require("mpsched.model.extras").new(self)
  return self.more
end

--- Raises an input error at the current place.
---@param format string
---@param ... any
function Builder:fail(format, ...) errors.raise("input", "%s: %s", self.locate(self.place), format:format(...)) end

---@param what string
---@param units integer
---@param scale integer
---@param finest integer the scale of the smallest unit used
function Builder:refuse_time(what, units, scale, finest)
  self:fail(
    "%s %s is past the limit of 10^12 of the smallest unit used (%s); %s",
    what,
    decimal.format(units, scale),
    decimal.format(1, finest),
    finest > 0 and "round the durations to fewer decimals" or "use a larger unit"
  )
end

---@private
function Builder:refuse_work()
  self:fail "the work (size x duration, summed in the smallest unit used) reaches the limit of 2^62; use a larger unit"
end

--- Moves the durations so far to a smaller unit.
---@param scale integer
function Builder:refine(scale)
  local columns = self.columns
  local factor, durations = decimal.POWERS[scale - columns.scale], columns.durations
  if self.longest > MAX_UNITS // factor then self:refuse_time("duration", self.longest, columns.scale, scale) end
  if columns.work > MAX_WORK // factor then self:refuse_work() end
  for i = 1, columns.count do
    durations[i] = durations[i] * factor
  end
  self.longest, columns.work, columns.scale = self.longest * factor, columns.work * factor, scale
end

--- A size or a count as an integer above 0.
---@param value any
---@param what "size"|"count"
---@return integer
function Builder:whole(value, what)
  local is_number = math.type(value) ~= nil
  local whole = is_number and math.tointeger(value)
  if what == "size" and is_number and value > MAX_SIZE then
    self:fail("size %s is past the limit of 10,000,000 machines for a task", value)
  elseif is_number and value > MAX_TASKS and what == "count" then
    self:fail("count %s is past the limit of 1,000,000 tasks", value)
  elseif value == nil then
    self:fail("the %s is missing", what)
  elseif not whole or whole < 1 then
    self:fail("%s %s is not a whole number above 0", what, errors.show(value))
  end
  return whole
end

--- Reads a duration with `duration.parse`; a clock time makes the instance's unit the second.
---@param value any
---@param unit? { milliseconds?: integer, two_parts?: "h:m"|"m:s" } what the source says of plain numbers and of 01:30
---@param written? string the value as a message shows it
---@return integer units
---@return integer scale
---@return boolean is_clock_time
function Builder:duration(value, unit, written)
  if value == nil then self:fail "the duration is missing" end
  local units, scale, is_clock_time = duration.parse(value, unit and unit.two_parts)
  if units and not is_clock_time and unit and unit.milliseconds then
    is_clock_time, units, scale = true, duration.to_seconds(units, scale, unit.milliseconds)
  end
  if not units then self:fail("duration %s %s", errors.show(written or value), scale) end
  if is_clock_time then self.columns.time_unit = "s" end
  return units, scale, is_clock_time
end

--- Adds `count` equal tasks. Several are told apart as id#1, id#2, ...
---@param size any
---@param units integer above 0: the duration, in 10^-scale
---@param scale integer
---@param id? string
---@param count? any 1 by default
---@param command? string
function Builder:add(size, units, scale, id, count, command)
  local columns = self.columns
  if math.type(size) ~= "integer" or size < 1 or size > MAX_SIZE then size = self:whole(size, "size") end
  count = count == nil and 1 or self:whole(count, "count")
  if columns.count + count > MAX_TASKS then self:fail "there are more tasks than the limit of 1,000,000" end
  if scale > columns.scale then self:refine(scale) end
  local factor = decimal.POWERS[columns.scale - scale]
  if units > MAX_UNITS // factor then self:refuse_time("duration", units, scale, columns.scale) end
  units = units * factor
  if units > (MAX_WORK - columns.work) // (size * count) then self:refuse_work() end
  if id == "" then id = nil end
  if command == "" then command = nil end
  self.text_bytes = self.text_bytes + (#(id or "") + #(command or "")) * count
  if self.text_bytes > MAX_TEXT_BYTES then self:fail "the ids and commands are past the limit of 300 MB in all" end
  for copy = 1, count do
    local i = columns.count + copy
    columns.ids[i] = id and count > 1 and id .. "#" .. copy or id or false
    columns.sizes[i], columns.durations[i], columns.commands[i] = size, units, command
  end
  self.first, self.last = columns.count + 1, columns.count + count
  if id and count > 1 then self.counted[self.first] = self.last end
  columns.count, columns.work = self.last, columns.work + size * count * units
  if units > self.longest then self.longest = units end
end

--- Makes every id unique, since results are matched to tasks by id. The first task to be given an id keeps it.
---@param ids (string|false)[]
---@param renamed? table<integer, string> gains the given ids that had to change, by task
---@return integer repeats how many given ids had to change
---@return string? example one of them
local function settle_ids(ids, renamed)
  local copies, unsettled = {}, {}
  for i, id in ipairs(ids) do
    if id and not copies[id] then
      copies[id] = 1
    else
      unsettled[#unsettled + 1] = i
    end
  end
  local any_given, repeats, example = next(copies) ~= nil, 0, nil
  for _, i in ipairs(unsettled) do
    if ids[i] then
      repeats, example = repeats + 1, example or ids[i]
      if renamed then renamed[i] = ids[i] end
    end
    local stem = ids[i] or ("%d"):format(i)
    local id = stem
    while copies[id] do
      copies[stem] = copies[stem] + 1
      id = stem .. "#" .. copies[stem]
    end
    ids[i] = id
    if any_given then copies[id] = 1 end
  end
  return repeats, example
end

---@param source string what a message about the whole input starts with
---@return mpsched.Instance
function Builder:finish(source)
  if self.columns.count == 0 then errors.raise("input", "%s: there are no tasks", source) end
  local renamed = self.more and {}
  local repeats, example = settle_ids(self.columns.ids, renamed)
  if example then
    local message = "%s: ids repeat, such as %s; added #2, #3, ... to %d of them"
    errors.warn(message, source, errors.show(example), repeats)
  end
  if self.more then self.more:finish(self.columns, source, renamed) end
  return instance.from_columns(self.columns)
end

--- An id or a command given as a value: valid text, or a number.
---@param value any
---@param what "id"|"command"
---@return string?
function Builder:text(value, what)
  if value == nil then return nil end
  if what == "id" and math.type(value) then return (("%s"):format(math.tointeger(value) or value):gsub(",", ".")) end
  if type(value) ~= "string" then self:fail("the %s must be text, not %s", what, errors.show(value)) end
  if not utf8.len(value) or value:find("\0", 1, true) then
    self:fail("%s %s is not UTF-8 text, or holds a zero byte", what, errors.show(value))
  end
  return value
end

return builder
