--- The Gantt chart of a page, with the data and the script for hovering and zooming. It shows without them too.
local encode = require "mpsched.util.encode"
local gantt = require "mpsched.chart.gantt"
local lists = require "mpsched.util.lists"
local palette = require "mpsched.chart.palette"
local result = require "mpsched.model.result"
local script = require "mpsched.write.html.script"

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
Point at a task for its details. The wheel zooms time, and with Shift the machines. Drag to move.</figcaption>
</figure>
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

---@param file file*
---@param plan mpsched.Result
---@param unit? string
function viewer.write(file, plan, unit)
  local svg, layout = gantt.svg(plan, { width = 1080, time_unit = unit })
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
  file:write(MARKUP:format(svg), '<script type="application/json" id="data">\n')
  file:write('{"chart": ', inert(encode.value(chart)), ', "tasks": [')
  local exact = result.exact(plan)
  for i, task in ipairs(plan.tasks) do
    local start = encode.time(task.start, exact.starts[i], exact.scale)
    local duration = encode.time(task.duration, exact.durations[i], exact.scale)
    file:write(i == 1 and "\n" or ",\n", row_of(task, layout.colouring.of[i], start, duration))
  end
  file:write("]}\n</script>\n<script>\n", script, "</script>\n")
end

return viewer
