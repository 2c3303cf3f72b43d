--- A result's times as exact text.
local decimal = require "mpsched.util.decimal"
local encode = require "mpsched.util.encode"

local times = {}

--- A time with every digit. `units` of 10^-`scale` hold it exactly, unless a script has changed or moved it.
---@param value number
---@param units? integer
---@param scale integer
---@return string
function times.text(value, units, scale)
  if math.type(value) == "float" and units and decimal.to_number(units, scale) == value then
    return decimal.format(units, scale)
  end
  return encode.number(value)
end

return times
