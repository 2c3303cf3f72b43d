--- The times of one feature. Each keeps its own scale until the end, so a column that is ignored leaves no trace.
local decimal = require "mpsched.util.decimal"
local duration = require "mpsched.util.duration"
local limits = require "mpsched.options.limits"

local times = {}

---@class mpsched.Times
---@field unit? mpsched.ColumnUnit what the source says of plain numbers and of 01:30
---@field plain? fun(text: string): string?, string? rewrites a value of the source's own form, or says why it cannot
---@field kinds table<boolean, true> whether there were clock times (true) and plain numbers (false)
---@field private tasks mpsched.Builder
---@field private finest { scale: integer, place: integer }
---@field private longest { value: number, units: integer, scale: integer, place: integer }
local Times = {}
Times.__index = Times

---@param tasks mpsched.Builder
---@return mpsched.Times
function times.new(tasks)
  local finest, longest = { scale = 0, place = 0 }, { value = 0, units = 0, scale = 0, place = 0 }
  return setmetatable({ tasks = tasks, finest = finest, longest = longest, kinds = {} }, Times)
end

---@param value any
---@param parse function one of util/duration.lua
---@return integer? units
---@return any scale or the reason, which completes a sentence that starts with the value
function Times:read(value, parse)
  local unit = self.unit
  if self.plain then
    local text, reason = self.plain(value)
    if not text then return nil, reason end
    value = text
  end
  local units, scale, is_clock_time = parse(value, unit and unit.two_parts)
  if units and not is_clock_time and unit and unit.milliseconds then
    is_clock_time, units, scale = true, duration.to_seconds(units, scale, unit.milliseconds)
  end
  if not units or units == 0 then return units, scale end
  ---@cast scale integer
  local number, longest = units / decimal.POWERS[scale], self.longest
  if number > longest.value then
    longest.value, longest.units, longest.scale, longest.place = number, units, scale, self.tasks.place
  end
  if scale > self.finest.scale then self.finest = { scale = scale, place = self.tasks.place } end
  self.kinds[is_clock_time] = true
  return units, scale
end

--- Makes the builder's unit fine enough for these times.
function Times:refine()
  local tasks = self.tasks
  tasks.place = self.finest.place
  if self.finest.scale > tasks.columns.scale then tasks:refine(self.finest.scale) end
  if self.kinds[true] then tasks.columns.time_unit = "s" end
end

--- Raises if the longest is past the limit in the builder's unit.
---@param what string
---@param origin integer what is taken off each time, in that unit
function Times:check(what, origin)
  local tasks, longest = self.tasks, self.longest
  local units = decimal.rescale(longest.units, longest.scale, tasks.columns.scale)
  if units and units - origin <= limits.UNITS then return end
  tasks.place = longest.place
  tasks:refuse_time(what, longest.units, longest.scale, tasks.columns.scale)
end

return times
