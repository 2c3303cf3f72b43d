--- The Gantt chart of a page, with the data and the script for hovering and zooming. It shows without them too.
local arrows = require "mpsched.chart.arrows"
local core = require "mpsched.core"
local details = require "mpsched.chart.details"
local encode = require "mpsched.util.encode"
local features_script = require "mpsched.write.html.features_script"
local gantt = require "mpsched.chart.gantt"
local lists = require "mpsched.util.lists"
local palette = require "mpsched.chart.palette"
local result = require "mpsched.model.result"
local script = require "mpsched.write.html.script"
local sharing = require "mpsched.model.sharing"

local viewer = {}

local MARKUP = [[
<style>
#plan { position: relative; }
#plan > svg { user-select: none; touch-action: pan-y; }
#tip { position: fixed; max-width: 420px; padding: 6px 10px; border-radius: 4px; color: #fff; background: #1f2933;
  font-size: 13px; white-space: pre-wrap; overflow-wrap: anywhere; pointer-events: none; }
#plan button { margin-right: 6px; font: inherit; }
</style>
<figure id="plan">%s<div id="tip" hidden></div>
<figcaption hidden><button id="zoom-in">Zoom in</button><button id="zoom-out">Zoom out</button>
<button id="reset">Show all</button>
%sPoint at a task for its details. The wheel zooms time, and with Shift the machines. Drag to move.</figcaption>
</figure>
]]

local SWITCH = [[
<label><input type="checkbox" id="dependencies"%s> Show all dependencies.</label> Click a task to keep its own in view.
]]

--- JSON that cannot end the script element around it.
---@param text string
---@return string
local function inert(text) return (text:gsub("<", "\\u003c")) end

--- A task as [id, start, duration, colour, command, first, last, first, last, ...].
---@param task mpsched.ScheduledTask
---@param colour integer
---@param start string
---@param duration string
---@return string
local function row_of(task, colour, start, duration)
  local ranges = lists.map(task.machines, function(range) return ("%d,%d"):format(range[1], range[2]) end)
  local id, command = inert(encode.string(task.id)), task.command and inert(encode.string(task.command)) or "0"
  return ("[%s,%s,%s,%d,%s,%s]"):format(id, start, duration, colour - 1, command, table.concat(ranges, ","))
end

--- Writes for each task [details, [the places of the tasks before it], [its strips], [its part of each panel's load]].
---@param file file*
---@param plan mpsched.Result
---@param layout mpsched.GanttLayout
local function write_features(file, plan, layout)
  local places = arrows.places(plan.tasks)
  local function list(numbers) return core.encode_numbers(numbers, ",", nil, 12) end
  for i, task in ipairs(plan.tasks) do
    local before, ends = lists.map(task.after or {}, function(id) return places[id] and places[id] - 1 end), {}
    for k, strip in ipairs(layout.shared and layout.strips[i] or {}) do
      ends[2 * k - 1], ends[2 * k] = strip[1], strip[2]
    end
    local parts = lists.map(layout.panels or {}, function(panel) return sharing.part(task, panel.load) * task.size end)
    local text = inert(encode.string(details.lines(task, layout.unit)))
    file:write(i == 1 and "\n[" or ",\n[", text, ",", list(before), ",", list(ends), ",", list(parts), "]")
  end
end

---@param file file*
---@param plan mpsched.Result
---@param settings mpsched.OutputSettings
function viewer.write(file, plan, settings)
  local unit = settings.time_unit
  local svg, layout = gantt.svg(plan, { width = 1080, time_unit = unit, dependencies = settings.dependencies })
  local chart = {
    area = layout.area,
    machines = layout.machines,
    makespan = plan.makespan,
    unit = unit,
    axisUnit = layout.axis_unit,
    colours = layout.colouring.colours,
    outline = layout.colouring.outline,
    ink = palette.INK,
    muted = palette.MUTED,
  }
  if plan.format == 2 then
    chart.shared, chart.panels, chart.mostArrows = layout.shared ~= nil, layout.panels, arrows.MOST
  end
  local has_links = plan.format == 2 and lists.find(plan.tasks, function(task) return task.after end)
  local switch = has_links and SWITCH:format(settings.dependencies and " checked" or "") or ""
  file:write(MARKUP:format(svg, switch), '<script type="application/json" id="data">\n')
  file:write('{"chart": ', inert(encode.value(chart)), ', "tasks": [')
  local exact = result.exact(plan)
  for i, task in ipairs(plan.tasks) do
    local start = encode.time(task.start, exact.starts[i], exact.scale)
    local duration = encode.time(task.duration, exact.durations[i], exact.scale)
    file:write(i == 1 and "\n" or ",\n", row_of(task, layout.colouring.of[i], start, duration))
  end
  if plan.format == 2 then
    file:write '], "features": ['
    write_features(file, plan, layout)
  end
  file:write("]}\n</script>\n<script>\n", plan.format == 2 and features_script or "", script, "</script>\n")
end

return viewer
