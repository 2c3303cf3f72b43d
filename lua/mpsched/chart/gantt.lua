--- A schedule as a Gantt chart: time runs to the right, machines upwards, and what is paid for but idle is hatched.
local axis = require "mpsched.chart.axis"
local bars = require "mpsched.chart.bars"
local colouring = require "mpsched.chart.colouring"
local figures = require "mpsched.util.figures"
local legend = require "mpsched.chart.legend"
local palette = require "mpsched.chart.palette"
local svg = require "mpsched.chart.svg"

local gantt = {}

local WIDTH, RIGHT_MARGIN = 900, 32
local MOST_DETAILED = 2000

---@class mpsched.GanttLayout
---@field area mpsched.Area
---@field machines integer the rows: every machine that is billed
---@field unit? string of the result's times
---@field axis_unit integer how many of those make one on the time axis
---@field colouring mpsched.Colouring
---@field split integer tasks with more than one bar
---@field linked boolean a line joins the bars of each

local LARGER_UNITS = { { "days", 86400 }, { "hours", 3600 }, { "minutes", 60 } }
local UNIT_NAMES = { ms = "milliseconds", s = "seconds", min = "minutes", h = "hours", d = "days" }

--- The time axis. Seconds give way to the largest unit that the makespan holds a few of.
---@param makespan number
---@param unit? string
---@return mpsched.Axis
---@return integer axis_unit
local function time_axis(makespan, unit)
  for _, larger in ipairs(unit == "s" and LARGER_UNITS or {}) do
    local name, seconds = table.unpack(larger)
    if makespan >= 3 * seconds then
      return { label = ("Time (%s)"):format(name), min = 0, max = makespan / seconds }, seconds
    end
  end
  local label = unit and ("Time (%s)"):format(UNIT_NAMES[unit] or unit) or "Time"
  return { label = label, min = 0, max = makespan, whole = math.type(makespan) == "integer" and makespan > 3 }, 1
end

--- An area filled with the hatching that means idle.
---@param area mpsched.Area
---@return string
local function hatched(area)
  local steps = {}
  for x = area.left - area.height, area.left + area.width, 6 do
    steps[#steps + 1] = svg.format("M%s %sl%s %s", x, area.top + area.height, area.height, -area.height)
  end
  return svg.clipped(area, 0, svg.stroke(table.concat(steps), palette.HATCH, 'stroke-width="0.8"'))
end

---@param area mpsched.Area
---@return string
local function outline(area)
  return svg.rect(area.left, area.top, area.width, area.height, ('fill="none" stroke="%s"'):format(palette.MUTED))
end

---@param x number
---@param y number
---@return string
local function idle_sample(x, y)
  local area = { left = x, top = y - 6, width = legend.SAMPLE_WIDTH, height = 12 }
  return hatched(area) .. outline(area)
end

---@param x number
---@param y number
---@return string
local function link_sample(x, y)
  local dots = svg.format('<circle cx="%s" cy="%s" r="2.5"/><circle cx="%s" cy="%s" r="2.5"/>', x + 2, y, x + 18, y)
  return svg.stroke(svg.format("M%s %sh16", x + 2, y), palette.INK, 'stroke-dasharray="2 2"') .. dots
end

---@param result mpsched.Result
---@param layout mpsched.GanttLayout
---@return mpsched.LegendEntry[]
local function key_of(result, layout)
  local work = 0.0
  for _, task in ipairs(result.tasks) do
    work = work + task.size * task.duration
  end
  local idle = 1 - work / layout.machines / result.makespan
  local entries = { { text = "idle: " .. figures.percent(idle > 1e-13 and idle or 0), sample = idle_sample } }
  if layout.split > 0 then entries[2] = { text = "split tasks repeat their id and colour on each part" } end
  if layout.linked then entries[2] = { text = "parts of one task", sample = link_sample } end
  if layout.colouring.names then entries[2] = { text = "Task size:" } end
  for k, name in ipairs(layout.colouring.names or {}) do
    local fill = ('fill="%s"'):format(layout.colouring.colours[k])
    local function sample(x, y) return svg.rect(x, y - 6, legend.SAMPLE_WIDTH, 12, fill) end
    entries[#entries + 1] = { text = name, sample = sample }
  end
  return entries
end

---@param result mpsched.Result
---@param layout mpsched.GanttLayout
---@return string
local function title_of(result, layout)
  local tasks, machines = figures.count(#result.tasks, "task"), figures.count(layout.machines, "machine")
  return ("%s on %s, makespan %s"):format(tasks, machines, figures.time(result.makespan, layout.unit))
end

--- Draws a result, of which it reads `tasks`, `makespan`, `machines`, `billed_machines` and `time_unit`.
---@param result mpsched.Result
---@param options? { title?: string, width?: number, time_unit?: string }
---@return string svg
---@return mpsched.GanttLayout layout
function gantt.svg(result, options)
  options = options or {}
  local width, machines = options.width or WIDTH, result.billed_machines or result.machines
  local dense, wanted = #result.tasks > MOST_DETAILED, math.max(36.0 * machines, 3 * #result.tasks, 120)
  local area = { height = math.floor(math.min(wanted, 120.0 * machines, width / 2)) }
  local layout = { area = area, machines = machines, unit = options.time_unit or result.time_unit }
  layout.colouring = (dense and colouring.by_size or colouring.by_shape)(result.tasks)
  layout.split, layout.linked = bars.count_split(dense and {} or result.tasks)

  -- A machine's tick is in the middle of its row.
  local y = axis.add_ticks({ label = "Machine", min = -0.5, max = machines - 0.5, whole = true }, area.height, true)
  area.left = axis.left_margin(y)
  area.width = width - area.left - RIGHT_MARGIN
  local x
  x, layout.axis_unit = time_axis(result.makespan, layout.unit)

  local parts, title = {}, options.title or title_of(result, layout)
  area.top = legend.draw(parts, title, key_of(result, layout), area.left, width - 8)
  parts[#parts + 1] = hatched(area)
  parts[#parts + 1] = '<g class="tasks">' .. (dense and bars.dense or bars.detailed)(result, layout) .. "</g>"
  parts[#parts + 1] = outline(area) .. axis.below(axis.add_ticks(x, area.width), area) .. axis.beside(y, area)
  return svg.document(width, area.top + area.height + axis.BOTTOM_MARGIN, title, parts), layout
end

return gantt
