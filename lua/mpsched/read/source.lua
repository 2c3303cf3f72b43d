--- One input while it is read: its text, the tasks so far, and what to tell the user about it.
local builder = require "mpsched.model.builder"
local capacity = require "mpsched.model.capacity"
local core = require "mpsched.core"
local decimal = require "mpsched.util.decimal"
local errors = require "mpsched.util.errors"

local source = {}

source.MAX_RECORD_BYTES = 1000000

source.FAULTS = {
  limit = "the line is past the limit of 1 MB",
  quote = 'a quoted cell is not closed; the file may be cut off, or a " inside it is not doubled',
}

---@class mpsched.Source
---@field name string as messages show it
---@field text string
---@field options table
---@field tasks mpsched.Builder its place is the line being read
---@field private notes { format: string, line: integer, count: integer }[] also by format
---@field private seen table<boolean, true> whether there were clock times (true) and plain numbers (false)
local Source = {}
Source.__index = Source

---@param name string
---@param instance_name string
---@param text string
---@param options table
---@return mpsched.Source
function source.new(name, instance_name, text, options)
  local tasks = builder.new(instance_name, function(line) return line > 0 and ("%s:%d"):format(name, line) or name end)
  if options.capacity then tasks:extras().needs:limit(options.capacity) end
  return setmetatable({ name = name, text = text, options = options, tasks = tasks, notes = {}, seen = {} }, Source)
end

--- Has the readers look for the needs of these resources too, as if the option `capacity` named them.
---@param resources table<string, any> by name
function Source:expect(resources)
  local named, spellings = capacity.parse(self.options.capacity) or {}, self.tasks:extras().needs.spellings
  for name in pairs(resources) do
    spellings[name:lower()] = spellings[name:lower()] or name
    named[spellings[name:lower()]] = 0
  end
  self.options.capacity = capacity.shown(named)
end

--- The number that plain digits stand for. Anything else is returned as it is, for the builder to refuse.
---@param text string
---@return number|string
function source.number(text)
  if text:find "^%d+$" then return tonumber(text) or math.huge end
  local units, scale = decimal.parse(text)
  if scale == "range" then return tonumber(text) and tonumber(text) > 2 ^ 53 and tonumber(text) or text end
  return scale == 0 and units or text
end

--- "1 task" or "2 tasks".
---@param count integer
---@param noun string
---@return string
function source.counted(count, noun) return ("%d %s%s"):format(count, noun, count == 1 and "" or "s") end

--- The splitter of engine/text/records.h, which returns its faults.
---@param delimiter string " " for any run of blanks, "\n" for none
---@param quoting? boolean
---@param offset? integer bytes to pass over
---@param line? integer where they end
---@return fun(cells: string[], keep: integer): line: integer?, count: integer?, filled: integer|string, offset: integer
function Source:splitter(delimiter, quoting, offset, line)
  return core.records(self.text, delimiter, quoting, source.MAX_RECORD_BYTES, offset, line)
end

--- Walks the records that are not empty, and keeps the place up to date. Each step gives the same table of cells,
--- the count of cells, the number of the last one that is not empty, and the bytes read.
---@param keep integer cells to store
---@param ... any the arguments of `splitter`
---@return fun(): cells: string[]?, count: integer, filled: integer, offset: integer
function Source:records(keep, ...)
  local next_record, cells, tasks = self:splitter(...), {}, self.tasks
  return function()
    local line, count, filled, offset
    repeat
      line, count, filled, offset = next_record(cells, keep)
      if not line then return nil end
      tasks.place = line
      if not count then tasks:fail("%s", source.FAULTS[filled]) end
    until filled > 0
    return cells, count, filled, offset
  end
end

--- Whether the user has not turned a feature off.
---@param feature "after"|"release"|"needs"|"shapes"
---@return boolean
function Source:wants(feature) return self.options[feature .. "_column"] ~= "none" end

--- Counts the current line toward one warning, given at the end.
---@param format string with a word such as {job} that becomes "1 job" or "2 jobs"
function Source:note(format)
  local note = self.notes[format]
  if not note then
    note = { format = format, line = self.tasks.place, count = 0 }
    self.notes[format], self.notes[#self.notes + 1] = note, note
  end
  note.count = note.count + 1
end

--- Reads a duration of a column. Plain numbers that share it with clock times get a warning, since Slurm takes them
--- for minutes and a spreadsheet for days.
---@param value any
---@param unit? mpsched.ColumnUnit
---@param written? string
---@return integer units
---@return integer scale
function Source:duration(value, unit, written)
  if value == "" then value = nil end
  local units, scale, is_clock_time = self.tasks:duration(value, unit, written)
  if self.seen[not is_clock_time] and not self.seen[is_clock_time] then
    self:note "plain numbers and clock times are mixed; the numbers are read as seconds"
  end
  self.seen[is_clock_time] = true
  return units, scale
end

--- As `duration` does within a column, warns where the durations and the other times are not of one kind.
---@private
---@param extras mpsched.Extras
function Source:compare_units(extras)
  local kind = next(self.seen)
  if kind == nil or self.seen[not kind] then return end
  for _, feature in ipairs { "releases", "shapes" } do
    local own = extras[feature]
    if self.tasks.columns[feature] and own.times.kinds[not kind] and not own.from_first then
      local text = "%s: durations and %s mix plain numbers and clock times; the numbers are read as seconds"
      errors.warn(text, self.name, feature)
    end
  end
end

---@return mpsched.Instance
function Source:finish()
  for _, note in ipairs(self.notes) do
    local message = note.format:gsub("{(%a+)}", function(noun) return source.counted(note.count, noun) end)
    errors.warn("%s: %s (%s line %d)", self.name, message, note.count == 1 and "on" or "first on", note.line)
  end
  local tasks = self.tasks:finish(self.name)
  if self.tasks.more then self:compare_units(self.tasks.more) end
  return tasks
end

return source
