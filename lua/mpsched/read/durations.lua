--- The durations of one column, in the unit that its name gives.
local duration = require "mpsched.util.duration"
local errors = require "mpsched.util.errors"

local durations = {}

--- A function that reads one duration. Plain numbers that share a column with clock times get a warning, since
--- Slurm takes them for minutes and a spreadsheet for days.
---@param input mpsched.Source
---@return fun(value: any, unit?: mpsched.ColumnUnit, written?: string): integer, integer
function durations.reader(input)
  local tasks, seen, warned = input.tasks, {}, false
  return function(value, unit, written)
    if value == nil or value == "" then tasks:fail "the duration is missing" end
    local units, scale, is_clock_time = duration.parse(value, unit and unit.two_parts)
    if units and not is_clock_time and unit and unit.milliseconds then
      is_clock_time, units, scale = true, duration.to_seconds(units, scale, unit.milliseconds)
    end
    if not units then tasks:fail("duration %s %s", errors.show(written or value), scale) end
    if is_clock_time then tasks.columns.time_unit = "s" end
    seen[is_clock_time] = true
    if seen[not is_clock_time] and not warned then
      warned = true
      input:note "plain numbers and clock times are mixed; the numbers are read as seconds"
    end
    return units, scale
  end
end

return durations
