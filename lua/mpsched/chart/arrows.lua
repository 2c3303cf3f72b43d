--- The dependencies of a Gantt chart: an arrow from the end of a task to the start of each that waits for it.
local figures = require "mpsched.util.figures"
local legend = require "mpsched.chart.legend"
local lists = require "mpsched.util.lists"
local palette = require "mpsched.chart.palette"
local svg = require "mpsched.chart.svg"

local arrows = {}

--- More would hide the tasks, so an even sample stands for them.
arrows.MOST = 1000

--- An arrow begins and ends inside its bars, so that it shows between tasks that touch.
local INSET, HEAD = 7, 6

--- The place of each task, by its id.
---@param tasks mpsched.Task[]
---@return table<string, integer>
function arrows.places(tasks)
  local places = {}
  for i, task in ipairs(tasks) do
    places[task.id] = i
  end
  return places
end

--- Each dependency as one number, of the places of its two tasks.
---@param tasks mpsched.Task[]
---@return integer[]
function arrows.list(tasks)
  local places, links = arrows.places(tasks), {}
  for i, task in ipairs(tasks) do
    for _, id in ipairs(task.after or {}) do
      links[#links + 1] = places[id] and places[id] << 32 | i
    end
  end
  return links
end

---@param x number
---@param y number
---@param to_x number
---@param to_y number
---@return string steps
local function arrow(x, y, to_x, to_y)
  local angle = math.atan(to_y - y, to_x - x)
  local function barb(way) return svg.point(to_x - HEAD * math.cos(way), to_y - HEAD * math.sin(way)) end
  local tip = svg.point(to_x, to_y)
  return ("M%sL%sM%sL%sL%s"):format(svg.point(x, y), tip, barb(angle + 0.45), tip, barb(angle - 0.45))
end

---@param links integer[]
---@return mpsched.LegendEntry
function arrows.entry(links)
  local sample = ("%s of %s dependencies"):format(figures.number(arrows.MOST), figures.number(#links))
  return {
    text = #links > arrows.MOST and sample or "dependency",
    sample = function(x, y) return svg.stroke(arrow(x, y, x + legend.SAMPLE_WIDTH, y), palette.INK) end,
  }
end

---@param links integer[]
---@param result mpsched.Result
---@param layout mpsched.GanttLayout
---@return string svg
function arrows.draw(links, result, layout)
  local area = layout.area
  local across, up = area.width / result.makespan, area.height / layout.machines
  local function anchor(i, at_end)
    local task = result.tasks[i]
    local strip, width = layout.strips[i][1] or task.machines[1], task.duration * across
    local inset = math.min(INSET, width / 3)
    local x = area.left + task.start * across + (at_end and width - inset or inset)
    return x, area.top + area.height - (strip[1] + strip[2] + 1) / 2 * up
  end
  local steps = lists.map(lists.thinned(links, arrows.MOST), function(link)
    local x, y = anchor(link >> 32, true)
    return arrow(x, y, anchor(link & 0xffffffff, false))
  end)
  return svg.stroke(table.concat(steps), palette.INK, 'class="arrows" stroke-opacity="0.6" pointer-events="none"')
end

return arrows
