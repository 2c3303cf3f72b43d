--- Figures as the cells of a table. Those of one column have the same decimals, so that they line up.
local figures = require "mpsched.util.figures"

local cells = {}

local SIGNIFICANT_DIGITS = 4

---@param value? number
---@param decimals integer
---@return string
function cells.fixed(value, decimals)
  if not value then return "-" end
  if value >= 1e18 or value <= -1e18 or decimals > 18 then return (("%.3e"):format(value):gsub(",", ".")) end
  local text = ("%." .. decimals .. "f"):format(value)
  if text:find "^%d%d?%d?%.%d*$" then return text end
  return figures.grouped((text:gsub(",", "."):gsub("^%-([0.]*)$", "%1")))
end

--- A difference, with its sign.
---@param value? number
---@return string
function cells.signed(value)
  local text = cells.fixed(value, 2)
  return value and value > 0 and text ~= "0.00" and "+" .. text or text
end

--- How many decimals a cost of this size is shown with, in whatever unit.
---@param cost? number
---@return integer
function cells.decimals(cost)
  if not cost or cost == 0 then return 0 end
  return math.max(0, SIGNIFICANT_DIGITS - 1 - math.floor(math.log(math.abs(cost), 10) + 1e-12))
end

---@param p? number
---@return string
function cells.chance(p) return p and p < 0.001 and "<0.001" or cells.fixed(p, 3) end

return cells
