--- Durations as people write them: 90, 1.5, 1h30m, 01:30:00, 2-00:00:00. All but plain numbers are in seconds.
local core = require "mpsched.core"
local decimal = require "mpsched.util.decimal"

local duration = {}

-- Each reason completes a sentence that starts with the value: `duration "x" <reason>`.
local NOT_POSITIVE = "is not above 0"
local SYNTAX = "is not a number or a time such as 90, 1.5, 1h30m, 01:30:00 or 2-00:00:00"
local RANGE = "is past the limit of 10^12 of the smallest unit used; round it, or use a larger unit"
local TWO_PARTS = "may be hours:minutes or minutes:seconds; write all three parts, as in 01:30:00"

local MINUTE, HOUR, DAY = 60, 3600, 86400

-- stylua: ignore
local MILLISECONDS = {
  ms = 1, s = 1000, sec = 1000, secs = 1000,
  m = 1000 * MINUTE, min = 1000 * MINUTE, mins = 1000 * MINUTE,
  h = 1000 * HOUR, hr = 1000 * HOUR, hrs = 1000 * HOUR, d = 1000 * DAY,
}

---@param units integer
---@param scale integer
---@return integer units at the least scale that holds the value
---@return integer scale
local function reduce(units, scale)
  while scale > 0 and units % 10 == 0 do
    units, scale = units // 10, scale - 1
  end
  return units, scale
end

--- A time in some unit, as seconds.
---@param units integer
---@param scale integer
---@param milliseconds integer the length of that unit
---@return integer? units
---@return integer|string scale or the reason
function duration.to_seconds(units, scale, milliseconds)
  local factor, shift = reduce(milliseconds, 3)
  if units > math.maxinteger // factor then return nil, RANGE end
  units, scale = reduce(units * factor, scale + shift)
  if scale > decimal.MAX_SCALE then return nil, RANGE end
  return units, scale
end

---@param text string
---@return integer? units
---@return integer|string scale or the reason
local function plain(text)
  local units, scale = decimal.parse(text)
  return units, units and scale or scale == "range" and RANGE or SYNTAX
end

--- The sum of two decimals. The second may be a failure, which is passed on.
---@param units integer
---@param scale integer
---@param more? integer
---@param more_scale integer|string
---@return integer? units
---@return integer|string scale or the reason
local function add(units, scale, more, more_scale)
  if not more then return nil, more_scale end
  local common = math.max(scale, more_scale)
  local a, b = decimal.rescale(units, scale, common), decimal.rescale(more, more_scale, common)
  if not a or not b or a > math.maxinteger - b then return nil, RANGE end
  return reduce(a + b, common)
end

--- Splits [days-]hours:minutes:seconds. Slurm's days-hours:minutes and minutes:seconds.fraction are unambiguous too.
---@param text string
---@param two_parts? "h:m"|"m:s"
---@return string? days
---@return string hours or the reason
---@return string? minutes
---@return string? seconds
local function clock_parts(text, two_parts)
  local days, rest = text:match "^(%d+)%-(.*)$"
  if not days then
    days, rest = text:match "^(%d+) days?,? (.*)$"
  end
  local hours, minutes, seconds = (rest or text):match "^(%d+):([0-5]?%d):([0-5]?%d)$"
  if hours then return days or "0", hours, minutes, seconds end
  hours, minutes, seconds = (rest or text):match "^(%d+):([0-5]?%d):([0-5]?%d%.%d+)$"
  if hours then return days or "0", hours, minutes, seconds end
  local first, second = (rest or text):match "^(%d+):([0-5]%d)$"
  if not first and not days then
    first, second = text:match "^(%d+):([0-5]%d%.%d+)$"
    two_parts = "m:s"
  end
  if not first then return nil, SYNTAX end
  if days or two_parts == "h:m" then return days or "0", first, second, "0" end
  if two_parts == "m:s" then return "0", "0", first, second end
  return nil, TWO_PARTS
end

---@param text string
---@param two_parts? "h:m"|"m:s"
---@return integer? units
---@return integer|string scale or the reason
local function clock(text, two_parts)
  local days, hours, minutes, seconds = clock_parts(text, two_parts)
  if not days then return nil, hours end
  if #days > 13 or #hours > 13 or #minutes > 13 then return nil, RANGE end
  local whole = tonumber(days) * DAY + tonumber(hours) * HOUR + tonumber(minutes) * MINUTE
  if #seconds <= 2 then return whole + tonumber(seconds), 0 end
  return add(whole, 0, plain(seconds))
end

--- Reads 1h30m or 1.5 h. Each unit is smaller than the one before it.
---@param text string
---@return integer? units
---@return integer|string scale or the reason
local function with_units(text)
  local total, total_scale, position, previous = 0, 0, 1, math.huge
  repeat
    local number, symbol, after = text:match("^([%d.]+) *(%a+) *()", position)
    -- "M" may as well be months or millions.
    local milliseconds = number and text ~= number .. "M" and MILLISECONDS[symbol:lower()]
    if not milliseconds or milliseconds >= previous then return nil, SYNTAX end
    local units, scale = plain(number)
    if not units then return nil, scale end
    total, total_scale = add(total, total_scale, duration.to_seconds(units, scale, milliseconds))
    position, previous = after, milliseconds
  until not total or position > #text
  return total, total_scale
end

---@param text string
---@param two_parts? "h:m"|"m:s"
---@return integer? units
---@return integer|string scale or the reason
---@return boolean is_clock_time
local function from_text(text, two_parts)
  if #text > 100 then return nil, text:find "^[%d.]+$" and RANGE or SYNTAX, false end
  local units, scale, form = core.scan_number(text)
  if form and form ~= "comma" and form ~= "comma?" then return units, scale, form == "clock" end
  text = text:match "^%s*(.-)%s*$"
  if text:find "^%-%.?%d" then return nil, NOT_POSITIVE, false end
  local read = text:find(":", 1, true) and clock or text:find "%a$" and with_units or plain
  units, scale = read(text, two_parts)
  return units, scale, read ~= plain
end

--- Reads a duration above 0, exactly: it is `units` of 10^-`scale`.
---@param value any text or a number
---@param two_parts? "h:m"|"m:s" what 01:30 means, where the source says so
---@return integer? units nil if it is no such duration
---@return integer|string scale or the reason, which completes a sentence that starts with the value
---@return boolean? is_clock_time the value has a unit, and the result is in seconds
function duration.parse(value, two_parts)
  local units, scale, is_clock_time
  if type(value) == "string" then
    units, scale, is_clock_time = from_text(value, two_parts)
  elseif type(value) ~= "number" or value ~= value then
    return nil, SYNTAX
  elseif value > 0 then
    units, scale = decimal.from_number(value)
    if not units then return nil, RANGE end
    is_clock_time = false
  else
    units = 0
  end
  if units == 0 then return nil, NOT_POSITIVE end
  if not units then return nil, scale end
  return units, scale, is_clock_time
end

--- As `parse`, for a time that may be 0.
---@param value any
---@param two_parts? "h:m"|"m:s"
---@return integer? units
---@return integer|string scale or the reason
---@return boolean? is_clock_time
function duration.parse_moment(value, two_parts)
  local units, scale, is_clock_time = duration.parse(value, two_parts)
  if scale ~= NOT_POSITIVE then return units, scale, is_clock_time end
  if tostring(value):find "^%s*%-.-[1-9i]" then return nil, "is below 0" end
  return 0, 0, false
end

return duration
