--- Divides the rows of shared machines between their tasks. A task's height is its part of the busiest resource, or
--- if some task needs none of that, its largest part of any. Where the heights do not fit into a row, it is shrunk.
local figures = require "mpsched.util.figures"
local lists = require "mpsched.util.lists"
local row = require "mpsched.chart.row"
local sharing = require "mpsched.model.sharing"

local strips = {}

--- A row's height, which the usual capacities divide.
local FULL = 720720 * 25600
--- The height of a task that needs nothing.
local TOKEN = FULL // 16
--- Past so many pairs of a sharing task and one of its machines, only some of the machines are drawn.
strips.MOST_SEATS = 250000

--- Where a task is drawn: ranges as in its `machines`, each from the row `first` up to `last` + 1, but with fractions.
---@alias mpsched.Strips number[][]

---@class mpsched.SharedRows
---@field depth integer the most tasks on one machine at once
---@field count integer of the strips
---@field is_shrunk boolean some row is, so that its empty part says little
---@field notes string[] for the key

--- The resources that decide the heights.
---@param tasks mpsched.ScheduledTask[]
---@param loads mpsched.Load[]
---@return mpsched.Load[]
local function measures_of(tasks, loads)
  local busiest = sharing.busiest(loads)
  local has_all = busiest and not lists.find(tasks, function(task) return sharing.part(task, busiest) == 0 end)
  return has_all and { busiest } or loads
end

---@param task mpsched.ScheduledTask
---@param loads mpsched.Load[]
---@return integer
local function height_of(task, loads)
  local part = 0
  for _, load in ipairs(loads) do
    part = math.max(part, sharing.part(task, load))
  end
  return part > 0 and math.max(1, math.floor(part * FULL + 1e-3)) or TOKEN
end

--- For each drawn row, the sharing tasks in the order of their starts, and with a minus sign of their ends.
---@param tasks mpsched.ScheduledTask[]
---@param stride integer
---@return table<integer, integer[]>
local function events_by_row(tasks, stride)
  local events = {}
  local function note(event)
    local task = tasks[math.abs(event)]
    for _, range in ipairs(task.needs and task.machines or {}) do
      for machine = -(-range[1] // stride) * stride, range[2], stride do
        local own = events[machine] or {}
        events[machine], own[#own + 1] = own, event
      end
    end
  end
  sharing.sweep(tasks, note, function(i) note(-i) end)
  return events
end

---@param events integer[]
---@param heights integer[]
---@param limit? integer
---@return table<integer, integer[]>? pieces by task; nil if they do not fit within the limit
---@return integer peak
---@return integer depth
local function divide(events, heights, limit)
  local room, pieces, running, depth = row.new(limit), {}, 0, 0
  for _, event in ipairs(events) do
    if event > 0 then
      pieces[event], running = room:take(heights[event]), running + 1
      if not pieces[event] then return nil, 0, 0 end
      depth = math.max(depth, running)
    else
      local own = pieces[-event]
      for k = 1, #own, 2 do
        room:free(own[k], own[k + 1])
      end
      running = running - 1
    end
  end
  return pieces, room.peak, depth
end

--- Adds a strip above those that the task has, or makes the last of them reach further.
---@param own mpsched.Strips
---@param low number
---@param high number
local function add(own, low, high)
  local last = own[#own]
  if last and last[2] + 1 == low then
    last[2] = high - 1
  else
    own[#own + 1] = { low, high - 1 }
  end
end

--- The strips of a task that takes its machines whole.
---@param task mpsched.ScheduledTask
---@param stride integer
---@param machines integer
---@return mpsched.Strips
local function whole(task, stride, machines)
  local own = {}
  for _, range in ipairs(task.machines) do
    local low, high = -(-range[1] // stride) * stride, (range[2] // stride + 1) * stride
    if low < high then add(own, low, math.min(high, machines)) end
  end
  return own
end

---@param loads mpsched.Load[]
---@param is_shrunk boolean
---@param stride integer
---@return string[]
local function notes_of(loads, is_shrunk, stride)
  local what = loads[2] and "largest share of a resource"
    or "share of " .. (loads[1] and loads[1].name or "the machine")
  local notes = { ("height: a task's %s%s"):format(what, is_shrunk and ", shrunk to fit" or "") }
  notes[2] = stride > 1 and ("one machine in %s is drawn"):format(figures.number(stride)) or nil
  return notes
end

---@param tasks mpsched.ScheduledTask[]
---@param loads mpsched.Load[]
---@param machines integer that are used
---@return mpsched.Strips[] by_task
---@return mpsched.SharedRows
function strips.of(tasks, loads, machines)
  loads = measures_of(tasks, loads)
  local seats, heights, by_task, rows = 0, {}, {}, {}
  for i, task in ipairs(tasks) do
    seats, heights[i] = seats + (task.needs and task.size or 0), height_of(task, loads)
  end
  local stride = math.max(1, -(-seats // math.max(strips.MOST_SEATS, #tasks)))
  for i, task in ipairs(tasks) do
    by_task[i] = task.needs and {} or whole(task, stride, machines)
  end
  local events, shared, is_shrunk = events_by_row(tasks, stride), { depth = 1, count = 0 }, false
  for machine in pairs(events) do
    rows[#rows + 1] = machine
  end
  table.sort(rows)
  for _, machine in ipairs(rows) do
    local pieces, peak, depth = divide(events[machine], heights, FULL)
    if not pieces then
      pieces, peak, depth = divide(events[machine], heights)
    end
    local span, units = math.min(stride, machines - machine), math.max(peak, FULL)
    for i, own in pairs(pieces or {}) do
      for k = 1, #own, 2 do
        add(by_task[i], machine + span * (own[k] / units), machine + span * (own[k + 1] / units))
      end
      shared.count = shared.count + #own // 2
    end
    events[machine], shared.depth, is_shrunk = nil, math.max(shared.depth, depth), is_shrunk or peak > FULL
  end
  shared.is_shrunk, shared.notes = is_shrunk, notes_of(loads, is_shrunk, stride)
  return by_task, shared
end

return strips
