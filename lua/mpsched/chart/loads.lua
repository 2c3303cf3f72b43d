--- Below a Gantt chart, a panel for each resource: how much of it is in use over time, on all the machines together.
local figures = require "mpsched.util.figures"
local palette = require "mpsched.chart.palette"
local sharing = require "mpsched.model.sharing"
local svg = require "mpsched.chart.svg"

local loads = {}

local MOST_PANELS, HEIGHT, HEADING, CELLS_PER_PIXEL = 6, 40, 24, 4

---@alias mpsched.LoadPanel { load: mpsched.Load, top: number, height: number }

--- The outline of the area under the load. As in a dense chart, times are rounded to a fine grid.
---@param result mpsched.Result
---@param layout mpsched.GanttLayout
---@param panel mpsched.LoadPanel
---@return string
local function steps_of(result, layout, panel)
  local area, changes, floor = layout.area, {}, math.floor
  local cells = floor(CELLS_PER_PIXEL * area.width)
  local across, bottom = cells / result.makespan, panel.top + panel.height
  for _, task in ipairs(result.tasks) do
    local left, right = floor(task.start * across + 0.5), floor((task.start + task.duration) * across + 0.5)
    if right > left then
      local share = sharing.part(task, panel.load) * task.size / layout.machines
      changes[left], changes[right] = (changes[left] or 0) + share, (changes[right] or 0) - share
    end
  end
  local steps, level = { svg.format("M%s %s", area.left, bottom) }, 0
  for cell = 0, cells do
    if changes[cell] then
      level = level + changes[cell]
      steps[#steps + 1] = svg.format("H%sV%s", area.left + cell / CELLS_PER_PIXEL, bottom - level * panel.height)
    end
  end
  return table.concat(steps) .. "z"
end

--- Of many resources, the busiest.
---@param all mpsched.Load[]
---@return mpsched.Load[]
local function shown(all)
  if #all <= MOST_PANELS then return all end
  local sorted = table.move(all, 1, #all, 1, {})
  table.sort(sorted, function(a, b) return a.work > b.work or a.work == b.work and a.name < b.name end)
  return table.move(sorted, 1, MOST_PANELS, 1, {})
end

--- Adds the panels to `parts`, and notes their places in the layout.
---@param parts string[]
---@param result mpsched.Result
---@param layout mpsched.GanttLayout
---@param top number
---@return number bottom
function loads.draw(parts, result, layout, top)
  local area = layout.area
  layout.panels = {}
  for k, load in ipairs(shown(layout.loads)) do
    local panel = { load = load, top = top + HEADING, height = HEIGHT }
    local used = figures.percent(math.min(load.work / layout.machines / result.makespan, 1))
    local heading = ("%s: %s in use"):format(sharing.text { [load.name] = load.capacity }, used)
    parts[#parts + 1] = table.concat {
      svg.text(area.left, panel.top - 10, svg.shorten(heading, area.width)),
      ('<path class="load" fill="%s" d="%s"/>'):format(palette.FILLS[1], steps_of(result, layout, panel)),
      svg.rect(area.left, panel.top, area.width, HEIGHT, ('fill="none" stroke="%s"'):format(palette.MUTED)),
      svg.text(area.left - 6, panel.top + 4, "100%", { anchor = "end", size = 11 }),
      svg.text(area.left - 6, panel.top + HEIGHT - 4, "0", { anchor = "end", size = 11 }),
    }
    layout.panels[k], top = panel, panel.top + HEIGHT + 2
  end
  return top + 10
end

return loads
