--- What line charts and box plots share: axes fitted to their values, baselines and dots.
local escape = require "mpsched.util.escape"
local palette = require "mpsched.chart.palette"
local svg = require "mpsched.chart.svg"

local frame = {}

frame.WIDTH, frame.RIGHT_MARGIN = 720, 32

---@alias mpsched.AxisWish { label?: string, log?: boolean, whole?: boolean, min?: number, max?: number }

---@param wish mpsched.AxisWish
---@param value any
---@return boolean
function frame.shows(wish, value)
  return math.type(value) ~= nil and math.abs(value) < math.huge and (value > 0 or not wish.log)
end

--- An axis that holds the values, with `padding` of its length to spare at each end that the wish leaves open.
---@param wish mpsched.AxisWish
---@param values number[]
---@param padding number
---@return mpsched.Axis
function frame.fit(wish, values, padding)
  local low, high = wish.min or values[1] or 1, wish.max or values[1] or 1
  for _, value in ipairs(values) do
    low, high = wish.min or math.min(low, value), wish.max or math.max(high, value)
  end
  local function forth(value) return wish.log and math.log(value) or value + 0.0 end
  local function back(value) return wish.log and math.exp(math.max(-700, math.min(value, 700))) or value end
  low, high = forth(low), forth(high)
  local flat = high - low <= 1e-12 * math.abs(high)
  local spare = flat and math.max(math.abs(high) / 20, (wish.whole or high == 0) and 1 or 0) or (high - low) * padding
  local min = wish.min or back(low - spare)
  if not wish.min and not wish.log and low >= 0 then min = math.max(min, 0) end
  local max = not flat and wish.max or back(math.max(low, high) + spare)
  return { label = wish.label, log = wish.log, whole = wish.whole, min = min, max = max }
end

---@param x number
---@param y number
---@param colour string
---@param note? string
---@return string
function frame.dot(x, y, colour, note)
  local tooltip = note and "<title>" .. escape.xml(note) .. "</title>" or ""
  return svg.format('<circle cx="%s" cy="%s" r="3" fill="%s">%s</circle>', x, y, colour, tooltip)
end

---@param area mpsched.Area
---@return string
function frame.baselines(area)
  return svg.stroke(svg.format("M%s %sv%sh%s", area.left, area.top, area.height, area.width), palette.MUTED)
end

return frame
