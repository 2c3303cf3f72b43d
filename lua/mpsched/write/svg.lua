--- A result as a Gantt chart in an SVG file.
local gantt = require "mpsched.chart.gantt"

local svg = {}

---@param file file*
---@param plan mpsched.Result
---@param settings mpsched.OutputSettings
function svg.write(file, plan, settings)
  file:write('<?xml version="1.0" encoding="UTF-8"?>\n', (gantt.svg(plan, settings)))
end

return svg
