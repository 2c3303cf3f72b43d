--- A schedule as a Gantt chart: time runs to the right, machines upwards, and what is paid for but idle is hatched.
local arrows = require "mpsched.chart.arrows"
local axis = require "mpsched.chart.axis"
local bars = require "mpsched.chart.bars"
local colouring = require "mpsched.chart.colouring"
local figures = require "mpsched.util.figures"
local legend = require "mpsched.chart.legend"
local lists = require "mpsched.util.lists"
local loads = require "mpsched.chart.loads"
local palette = require "mpsched.chart.palette"
local sharing = require "mpsched.model.sharing"
local strips = require "mpsched.chart.strips"
local svg = require "mpsched.chart.svg"

local gantt = {}

local WIDTH, RIGHT_MARGIN, LEAST_RULED_ROW = 900, 32, 8
local MOST_DETAILED, MOST_DETAILED_STRIPS = 2000, 20000

---@class mpsched.GanttLayout
---@field area mpsched.Area
---@field machines integer the rows: every machine that is billed
---@field unit? string of the result's times
---@field axis_unit integer how many of those make one on the time axis
---@field colouring mpsched.Colouring
---@field strips mpsched.Strips[] by task
---@field loads mpsched.Load[] empty unless machines are shared
---@field shared? mpsched.SharedRows
---@field panels? mpsched.LoadPanel[]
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

--- Lines between the rows of shared machines, if they have room. They stick out, so that they show beside full rows.
---@param area mpsched.Area
---@param machines integer
---@return string
local function rules(area, machines)
  local steps, height = {}, area.height / machines
  for k = 1, height >= LEAST_RULED_ROW and machines - 1 or 0 do
    steps[k] = svg.format("M%s %sh%s", area.left - 4, area.top + k * height, area.width + 12)
  end
  return svg.stroke(table.concat(steps), palette.INK, 'class="rules"')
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
---@return string
local function idle_of(result, layout)
  local work = 0.0
  for _, task in ipairs(result.tasks) do
    work = work + task.size * task.duration
  end
  local idle = 1 - (layout.shared and result.work or work) / layout.machines / result.makespan
  local noise = layout.shared and sharing.NOISE or 1e-13
  return figures.percent(idle > noise and idle or 0) .. sharing.of_busiest(layout.loads)
end

---@param result mpsched.Result
---@param layout mpsched.GanttLayout
---@return mpsched.LegendEntry[]
local function key_of(result, layout)
  local entries = { { text = "idle: " .. idle_of(result, layout), sample = idle_sample } }
  if layout.shared and layout.shared.is_shrunk then entries[1].sample = nil end
  if layout.split > 0 then entries[2] = { text = "split tasks repeat their id and colour on each part" } end
  if layout.linked then entries[2] = { text = "parts of one task", sample = link_sample } end
  if layout.colouring.names then entries[2] = { text = "Task size:" } end
  for k, name in ipairs(layout.colouring.names or {}) do
    local fill = ('fill="%s"'):format(layout.colouring.colours[k])
    local function sample(x, y) return svg.rect(x, y - 6, legend.SAMPLE_WIDTH, 12, fill) end
    entries[#entries + 1] = { text = name, sample = sample }
  end
  for _, text in ipairs(layout.shared and layout.shared.notes or {}) do
    entries[#entries + 1] = { text = text }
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

--- All of a layout but its place on the page and its axes.
---@param result mpsched.Result
---@param width number
---@return mpsched.GanttLayout
local function arrange(result, width)
  local tasks, machines = result.tasks, result.billed_machines or result.machines
  local layout, dense = { machines = machines, loads = sharing.loads(result) }, #tasks > MOST_DETAILED
  local height = math.min(math.max(36.0 * machines, 3 * #tasks, 120), 120.0 * machines, width / 2)
  if sharing.capacity(result) then
    layout.strips, layout.shared = strips.of(tasks, layout.loads, result.machines)
    height = math.max(height, math.min(48.0 * machines * layout.shared.depth, width * 0.6))
    dense = dense or layout.shared.count > MOST_DETAILED_STRIPS
  end
  layout.area, layout.strips = { height = math.floor(height) }, layout.strips or lists.column(tasks, "machines")
  layout.colouring = (dense and colouring.by_size or colouring.by_shape)(tasks)
  layout.split, layout.linked = bars.count_split(dense and {} or layout.strips)
  layout.linked = layout.linked and not layout.shared
  return layout
end

--- Draws a result, of which it reads only the fields of the JSON format.
---@param result mpsched.Result
---@param options? { title?: string, width?: number, time_unit?: string, dependencies?: boolean }
---@return string svg
---@return mpsched.GanttLayout layout
function gantt.svg(result, options)
  options = options or {}
  local width = options.width or WIDTH
  local layout = arrange(result, width)
  local area, machines, dense = layout.area, layout.machines, layout.colouring.names ~= nil
  layout.unit = options.time_unit or result.time_unit

  -- A machine's tick is in the middle of its row.
  local y = axis.add_ticks({ label = "Machine", min = -0.5, max = machines - 0.5, whole = true }, area.height, true)
  area.left = axis.left_margin(y)
  area.width = width - area.left - RIGHT_MARGIN
  local x
  x, layout.axis_unit = time_axis(result.makespan, layout.unit)

  local parts, title = {}, options.title or title_of(result, layout)
  local key, links = key_of(result, layout), options.dependencies and arrows.list(result.tasks) or {}
  key[#key + 1] = links[1] and arrows.entry(links) or nil
  area.top = legend.draw(parts, title, key, area.left, width - 8)
  parts[#parts + 1] = hatched(area) .. (layout.shared and rules(area, machines) or "")
  parts[#parts + 1] = '<g class="tasks">' .. (dense and bars.dense or bars.detailed)(result, layout) .. "</g>"
  parts[#parts + 1] = links[1] and arrows.draw(links, result, layout) or nil
  parts[#parts + 1] = outline(area) .. axis.below(axis.add_ticks(x, area.width), area) .. axis.beside(y, area)
  local bottom = area.top + area.height + axis.BOTTOM_MARGIN
  if layout.loads[1] then bottom = loads.draw(parts, result, layout, bottom) end
  return svg.document(width, bottom, title, parts), layout
end

return gantt
