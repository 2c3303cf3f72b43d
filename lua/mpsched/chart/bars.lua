--- The tasks of a Gantt chart: a bar for each of their strips.
local details = require "mpsched.chart.details"
local escape = require "mpsched.util.escape"
local figures = require "mpsched.util.figures"
local palette = require "mpsched.chart.palette"
local svg = require "mpsched.chart.svg"

local bars = {}

local LARGEST_LABEL, SMALLEST_LABEL = 14, 8
local MOST_LINKS = 24
local CELLS_PER_PIXEL, LEAST_OUTLINED_CELLS = 4, 16

--- A bar's label: the whole id, level or else upright, in the largest type that fits; failing that, its start.
---@param id string
---@param bar mpsched.Area
---@return string
local function label(id, bar)
  local ems = svg.text_width(id, 1)
  local level = math.min(LARGEST_LABEL, bar.height - 3, (bar.width - 6) / ems)
  local upright = math.min(LARGEST_LABEL - 2, bar.width - 3, (bar.height - 6) / ems)
  local style = { anchor = "middle", upright = level < 10 and upright > level }
  style.size = math.floor(style.upright and upright or level)
  if style.size < SMALLEST_LABEL then
    style.size, style.upright = 10, bar.height > bar.width
    local length = math.max(bar.width, bar.height) - 6
    if math.min(bar.width, bar.height) < 14 or length < 48 then return "" end
    id = svg.shorten(id, length, style.size)
  end
  return svg.text(bar.left + bar.width / 2, bar.top + bar.height / 2, id, style)
end

--- How many tasks are split, and whether they are so few that lines between their bars do not hide the rest.
---@param strips mpsched.Strips[]
---@return integer count
---@return boolean linked
function bars.count_split(strips)
  local split = 0
  for _, own in ipairs(strips) do
    if own[2] then split = split + 1 end
  end
  return split, split > 0 and split <= MOST_LINKS
end

--- A dotted line that joins the bars of one task, with a dot in each.
---@param own mpsched.Area[]
---@return string
local function link(own)
  local x, parts = own[1].left + math.min(9, own[1].width / 2), {}
  local function middle(bar) return bar.top + bar.height / 2 end
  for i, bar in ipairs(own) do
    parts[i] = svg.format('<circle cx="%s" cy="%s" r="%s"/>', x, middle(bar), math.min(2.5, bar.height / 2))
  end
  local steps = svg.format("M%s %sV%s", x, middle(own[1]), middle(own[#own]))
  return svg.stroke(steps, palette.INK, 'stroke-dasharray="2 2"') .. table.concat(parts)
end

---@param task mpsched.ScheduledTask
---@param unit? string
---@param has_features boolean
---@return string
local function tooltip(task, unit, has_features)
  local duration, start = figures.time(task.duration, unit), figures.time(task.start, unit)
  local text = ("%s: %s for %s, from %s"):format(task.id, figures.count(task.size, "machine"), duration, start)
  return "<title>" .. escape.xml(has_features and text .. details.lines(task, unit) or text) .. "</title>"
end

--- Each task as a group of rectangles, with its id where there is room.
---@param result mpsched.Result
---@param layout mpsched.GanttLayout
---@return string svg
function bars.detailed(result, layout)
  local area, colouring, groups, labels, links = layout.area, layout.colouring, {}, {}, {}
  local across, up = area.width / result.makespan, area.height / layout.machines
  for i, task in ipairs(result.tasks) do
    local own, rects = {}, {}
    for k, range in ipairs(layout.strips[i]) do
      local bar = { left = area.left + task.start * across, top = area.top + area.height - (range[2] + 1) * up }
      bar.width, bar.height = task.duration * across, (range[2] - range[1] + 1) * up
      -- An outline must not hide a thin bar, or pass for idle time.
      local outline = svg.format('stroke-width="%s"', math.min(0.8, bar.width / 6, bar.height / 6))
      own[k], rects[k] = bar, svg.rect(bar.left, bar.top, bar.width, bar.height, outline)
      labels[#labels + 1] = label(task.id, bar)
    end
    local colour = colouring.colours[colouring.of[i]]
    groups[i] = ('<g fill="%s">%s%s</g>'):format(
      colour,
      tooltip(task, layout.unit, result.format == 2),
      table.concat(rects)
    )
    if own[2] then links[#links + 1] = link(own) end
  end
  return ('<g stroke="%s">\n%s\n</g>\n<g pointer-events="none">%s%s</g>'):format(
    colouring.outline,
    table.concat(groups, "\n"),
    layout.linked and table.concat(links) or "",
    table.concat(labels)
  )
end

--- The tasks of each colour as paths, with their edges on a fine grid. Neighbours then meet exactly, so that only
--- idle time shows between them, and a bar that holds no cell's centre costs nothing. Large bars get outlines.
---@param result mpsched.Result
---@param layout mpsched.GanttLayout
---@return string svg
function bars.dense(result, layout)
  local area, colouring, floor = layout.area, layout.colouring, math.floor
  local across, up = CELLS_PER_PIXEL * area.width / result.makespan, CELLS_PER_PIXEL * area.height / layout.machines
  local steps, paths, outlines = {}, {}, {}
  local function flush(k)
    paths[#paths + 1] = ('<path fill="%s" d="%s"/>'):format(colouring.colours[k], table.concat(steps[k]))
    steps[k] = {}
  end
  for k in ipairs(colouring.colours) do
    steps[k] = {}
  end
  for i, task in ipairs(result.tasks) do
    local k, left = colouring.of[i], floor(task.start * across + 0.5)
    local right = floor((task.start + task.duration) * across + 0.5)
    for _, range in ipairs(layout.strips[i]) do
      local low, high = floor(range[1] * up + 0.5), floor((range[2] + 1) * up + 0.5)
      if right > left and high > low then
        local step = ("M%d %dH%dV%dH%dz"):format(left, low, right, high, left)
        table.insert(steps[k], step)
        if math.min(right - left, high - low) >= LEAST_OUTLINED_CELLS then outlines[#outlines + 1] = step end
      end
    end
    -- XML parsers limit the length of an attribute.
    if #steps[k] >= 2000 then flush(k) end
  end
  for k in ipairs(colouring.colours) do
    if steps[k][1] then flush(k) end
  end
  local cell = 1 / CELLS_PER_PIXEL
  local frame = svg.format("translate(%s %s) scale(%s %s)", area.left, area.top + area.height, cell, -cell)
  return ('<g transform="%s"><g shape-rendering="crispEdges">\n%s\n</g>%s</g>'):format(
    frame,
    table.concat(paths, "\n"),
    svg.stroke(table.concat(outlines), colouring.outline, 'stroke-width="2" stroke-opacity="0.6"')
  )
end

return bars
