--- Dates with a time of day, as logs have them.
local timestamp = {}

local DAYS_BEFORE = { 0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365 }

--- The seconds from the start of the year 1 to a moment such as 2024-03-01T08:30:00. No time zone is applied.
---@param text string
---@return integer?
function timestamp.seconds(text)
  local year, month, day, hour, minute, second = text:match "^(%d%d%d%d)%-(%d%d)%-(%d%d)[T ](%d%d):(%d%d):?(%d?%d?)Z?$"
  if not year then return nil end
  year, month, day = tonumber(year), tonumber(month), tonumber(day)
  hour, minute, second = tonumber(hour), tonumber(minute), tonumber(second) or 0
  if year < 1 or month < 1 or month > 12 or day < 1 or hour > 23 or minute > 59 or second > 60 then return nil end
  local leap = year % 4 == 0 and (year % 100 ~= 0 or year % 400 == 0) and 1 or 0
  if day > DAYS_BEFORE[month + 1] - DAYS_BEFORE[month] + (month == 2 and leap or 0) then return nil end
  local past = year - 1
  local days = past * 365
    + past // 4
    - past // 100
    + past // 400
    + DAYS_BEFORE[month]
    + (month > 2 and leap or 0)
    + day
    - 1
  return ((days * 24 + hour) * 60 + minute) * 60 + second
end

return timestamp
