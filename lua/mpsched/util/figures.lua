--- Numbers and times as people read them, in any locale.
local lists = require "mpsched.util.lists"

local figures = {}

local MOST_NAMED = 6

--- With at most `decimals` decimals, and no trailing zeros.
---@param number number
---@param decimals integer
---@return string
function figures.fixed(number, decimals)
  if math.type(number) == "integer" then return ("%d"):format(number) end
  local text = ("%." .. decimals .. "f"):format(number)
  local whole, fraction = text:match "^(%-?%d+)%D+(%d-)0*$"
  if fraction and fraction ~= "" then return whole .. "." .. fraction end
  return (whole or text) == "-0" and "0" or whole or text
end

--- Puts commas between the thousands of a decimal.
---@param text string
---@return string
function figures.grouped(text)
  local sign, whole, rest = text:match "^(%-?)(%d*)(.*)$"
  return sign .. whole:reverse():gsub("%d%d%d", "%0,"):gsub(",$", ""):reverse() .. rest
end

--- With its thousands grouped. A float is rounded to `digits` significant digits, 6 by default, or to a whole number.
---@param number number
---@param digits? integer
---@return string
function figures.number(number, digits)
  local magnitude = math.abs(number)
  if number ~= number or magnitude == math.huge then
    return number ~= number and "–" or number > 0 and "∞" or "−∞"
  end
  if magnitude == 0 then return "0" end
  local decimals = (digits or 6) - 1 - math.floor(math.log(magnitude, 10))
  return figures.grouped(figures.fixed(number, math.max(0, math.min(decimals, 30))))
end

--- A share of 1 as a percentage. One above 0 never reads as 0%.
---@param share number
---@return string
function figures.percent(share)
  if share > 0 and share < 0.0001 then return "<0.01%" end
  return figures.grouped(figures.fixed(100.0 * share, share < 0.01 and 2 or 1)) .. "%"
end

--- Whole seconds as Slurm writes them: [days-]hours:minutes:seconds.
---@param seconds integer
---@return string
function figures.clock(seconds)
  local days = seconds >= 86400 and ("%d-"):format(seconds // 86400) or ""
  return ("%s%02d:%02d:%02d"):format(days, seconds // 3600 % 24, seconds // 60 % 60, seconds % 60)
end

--- A time in a result's unit, if it has one.
---@param time number
---@param unit? string
---@return string
function figures.time(time, unit)
  if unit == "s" and math.type(time) == "integer" and time >= 60 then return figures.clock(time) end
  return figures.number(time, 15) .. (unit and " " .. unit or "")
end

---@param range integer[]
---@return string
local function range_text(range) return (range[1] == range[2] and "%d" or "%d-%d"):format(range[1], range[2]) end

--- A set of machines, such as "0-3 6".
---@param ranges integer[][]
---@param separator string
---@return string
function figures.ranges(ranges, separator)
  return #ranges == 1 and range_text(ranges[1]) or table.concat(lists.map(ranges, range_text), separator)
end

---@param count integer
---@param noun string
---@return string
function figures.count(count, noun) return ("%s %s%s"):format(figures.number(count), noun, count == 1 and "" or "s") end

--- Names as "a, b and c". Of many, the first few stand for the rest.
---@param names string[]
---@return string
function figures.list(names)
  if #names > MOST_NAMED then
    return ("%s and %d others"):format(table.concat(names, ", ", 1, MOST_NAMED - 1), #names - MOST_NAMED + 1)
  end
  return #names == 1 and names[1] or table.concat(names, ", ", 1, #names - 1) .. " and " .. names[#names]
end

return figures
