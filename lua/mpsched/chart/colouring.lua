--- Chooses the colours of a Gantt chart's tasks.
local figures = require "mpsched.util.figures"
local palette = require "mpsched.chart.palette"

local colouring = {}

---@class mpsched.Colouring
---@field colours string[]
---@field outline string a colour that shows against them
---@field of integer[] for each task, its place in `colours`
---@field names? string[] what each colour stands for, where they make a scale

--- Equal tasks share a colour.
---@param tasks mpsched.ScheduledTask[]
---@return mpsched.Colouring
function colouring.by_shape(tasks)
  local of, shapes, count = {}, {}, 0
  for i, task in ipairs(tasks) do
    local durations = shapes[task.size] or {}
    if not durations[task.duration] then
      durations[task.duration], count = count % #palette.FILLS + 1, count + 1
    end
    shapes[task.size], of[i] = durations, durations[task.duration]
  end
  return { colours = palette.FILLS, outline = palette.INK, of = of }
end

--- The distinct sizes, ascending.
---@param tasks mpsched.ScheduledTask[]
---@return integer[]
local function sizes_of(tasks)
  local sizes, seen = {}, {}
  for _, task in ipairs(tasks) do
    if not seen[task.size] then
      sizes[#sizes + 1], seen[task.size] = task.size, true
    end
  end
  table.sort(sizes)
  return sizes
end

--- Groups sizes into as many classes as the scale has colours, or fewer; the classes grow by a constant factor.
---@param sizes integer[]
---@return { low: integer, high: integer }[] classes
---@return table<integer, integer> class_of
local function classes_of(sizes)
  local most, classes, class_of = #palette.SCALE, {}, {}
  local factor, limit = (sizes[#sizes] / sizes[1]) ^ (1 / most), 0
  for _, size in ipairs(sizes) do
    if #sizes <= most or size > limit and #classes < most then
      classes[#classes + 1] = { low = size }
      limit = sizes[1] * factor ^ (math.floor(math.log(size / sizes[1], factor)) + 1)
    end
    classes[#classes].high, class_of[size] = size, #classes
  end
  return classes, class_of
end

--- Larger tasks are darker. This still says something where single tasks are too small to see.
---@param tasks mpsched.ScheduledTask[]
---@return mpsched.Colouring
function colouring.by_size(tasks)
  local classes, class_of = classes_of(sizes_of(tasks))
  local colours, names, of = {}, {}, {}
  for k, class in ipairs(classes) do
    colours[k] = palette.SCALE[#classes == 1 and 4 or 1 + (k - 1) * (#palette.SCALE - 1) // (#classes - 1)]
    names[k] = figures.number(class.low) .. (class.high > class.low and "–" .. figures.number(class.high) or "")
  end
  for i, task in ipairs(tasks) do
    of[i] = class_of[task.size]
  end
  return { colours = colours, outline = palette.GRID, of = of, names = names }
end

return colouring
