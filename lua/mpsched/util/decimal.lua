--- Exact decimals. A value is a pair of integers: `units` of 10^-`scale`.
local decimal = {}

decimal.MAX_SCALE = 18

--- POWERS[scale] is 10^scale, as an integer.
---@type table<integer, integer>
local POWERS = { [0] = 1 }
local FORMATS = {}
for scale = 1, decimal.MAX_SCALE do
  POWERS[scale], FORMATS[scale] = POWERS[scale - 1] * 10, "%d.%0" .. scale .. "d"
end
decimal.POWERS = POWERS

--- Reads `12`, `1.50` or `2.5e3`, at the least scale that holds it.
---@param text string
---@return integer? units nil if it is no such number
---@return integer|"syntax"|"range" scale or why not
function decimal.parse(text)
  local whole, fraction, rest = text:match "^%+?(%d*)%.?(%d*)(.*)$"
  local exponent = rest == "" and 0 or tonumber(rest:match "^[eE]([+-]?%d%d?%d?)$" or "")
  if not exponent or #whole + #fraction == 0 then return nil, "syntax" end
  local digits = (whole .. fraction):match "^0*(.*)$"
  local significant = digits:match "^.*[1-9]"
  if not significant then return 0, 0 end
  local scale = #fraction - exponent - (#digits - #significant)
  if scale > decimal.MAX_SCALE or #significant - math.min(scale, 0) > 19 then return nil, "range" end
  local units = tonumber(significant .. ("0"):rep(-scale))
  if math.type(units) ~= "integer" then return nil, "range" end
  return units, math.max(scale, 0)
end

--- The decimal that a Lua number stands for: a float is read to 15 digits, so 0.1 + 0.2 is 0.3.
---@param number number
---@return integer? units nil if it is negative, not finite or out of range
---@return integer|"syntax"|"range" scale or why not
function decimal.from_number(number)
  local whole = math.tointeger(number)
  if whole and whole >= 0 then return whole, 0 end
  return decimal.parse((("%.15g"):format(number):gsub(",", ".")))
end

--- The same value at another scale, rounded down; nil if it overflows.
---@param units integer
---@param from integer
---@param to integer
---@return integer?
function decimal.rescale(units, from, to)
  if to <= from then return units // POWERS[from - to] end
  local factor = POWERS[to - from]
  return units <= math.maxinteger // factor and units * factor or nil
end

--- The exact text, with no trailing zeros, in any locale.
---@param units integer zero or more
---@param scale integer
---@return string
function decimal.format(units, scale)
  local power = POWERS[scale]
  local whole, fraction = units // power, units % power
  if fraction == 0 then return ("%d"):format(whole) end
  while fraction % 10 == 0 do
    fraction, scale = fraction // 10, scale - 1
  end
  return FORMATS[scale]:format(whole, fraction)
end

--- A Lua integer where the value is whole, and otherwise the nearest float.
---@param units integer
---@param scale integer
---@return number
function decimal.to_number(units, scale)
  local power = POWERS[scale]
  if units % power == 0 then return units // power end
  -- A float cannot hold such units, so a division would round twice.
  if units > 1 << 53 then return tonumber(("%de-%d"):format(units, scale)) end
  return units / power
end

return decimal
