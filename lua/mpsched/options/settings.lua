--- The output options, as the writers use them.
local errors = require "mpsched.util.errors"
local options = require "mpsched.options"

local settings = {}

---@class mpsched.OutputSettings
---@field time_unit? string of the result's times, where it is known
---@field margin number per cent
---@field command? string
---@field max_steps integer
---@field path? string of the file being written

local DEFAULT_MARGIN, MOST_MARGIN = 10, 100000

--- Reads 10, "10" or "10%".
---@param value any
---@return number
local function margin_of(value)
  if value == nil then return DEFAULT_MARGIN end
  local flag = options.spelling "margin"
  local percent = type(value) == "string" and tonumber(value:match "^([%d.]+) ?%%?$" or "") or value
  if not (math.type(percent) and percent >= 0 and percent <= MOST_MARGIN) then
    errors.usage("%s must be a percentage from 0 to %d, such as 10%%, not %s", flag, MOST_MARGIN, errors.show(value))
  end
  if percent > 0 and percent < 1 and not tostring(value):find "%%" then
    errors.usage(
      '%s is a percentage, and %s looks like a share; write "%g%%" or "%g%%"',
      flag,
      value,
      100 * percent,
      percent
    )
  end
  return percent
end

---@param given? table the options of mpsched.options.output
---@param time_unit? string the unit that the tasks came with
---@return mpsched.OutputSettings
function settings.new(given, time_unit)
  local checked = options.check(given, (require "mpsched.options.output"))
  if time_unit and checked.time_unit and checked.time_unit ~= time_unit then
    local message = "%s %s is for plain durations, and these are known to be in the unit %s"
    errors.usage(message, options.spelling "time_unit", checked.time_unit, errors.show(time_unit))
  end
  if checked.command and (not checked.command:find "%S" or checked.command:find("\0", 1, true)) then
    errors.usage("%s is empty, or holds a zero byte", options.spelling "command")
  end
  checked.time_unit, checked.margin = time_unit or checked.time_unit, margin_of(checked.margin)
  return checked
end

return settings
