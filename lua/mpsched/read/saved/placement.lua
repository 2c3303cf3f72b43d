--- Matches a result file's tasks with an instance's, and has the engine check where and when they run.
local core = require "mpsched.core"
local decimal = require "mpsched.util.decimal"
local document = require "mpsched.read.saved.document"
local errors = require "mpsched.util.errors"
local figures = require "mpsched.util.figures"
local json = require "mpsched.read.json"

local placement = {}

local show = errors.show

--- A valid schedule. Lists follow the instance's order, and times are in 10^-scale, which may be finer than its unit.
---@class mpsched.Placement
---@field scale integer
---@field places integer[] of the tasks in the file
---@field starts integer[]
---@field durations integer[]
---@field ranges integer[][][] ascending, and apart from each other
---@field machines integer
---@field makespan integer
---@field work integer

--- For each task of the instance, its place in the file. A task with no id goes by its place.
---@param file mpsched.Document
---@param columns mpsched.Columns
---@return integer[]
local function match(file, columns)
  local ids, index_of, places = columns.ids, nil, {}
  for place, task in ipairs(file.tasks) do
    if not document.is_object(task) then file:reject(place, 'expected a task with "id", "start" and "machines"') end
    local id, index = task.id == nil and ids[place] or task.id, place
    if json.number(id) then id = tostring(document.whole(id) or id) end
    if id == nil then file:reject(place, "there are more tasks than the instance's %d", columns.count) end
    if id ~= ids[place] then
      if not index_of then
        index_of = {}
        for i, known in ipairs(ids) do
          index_of[known] = i
        end
      end
      index = index_of[id] or file:reject(place, "task %s is not in the instance", show(id))
    end
    if places[index] then file:reject(place, "task %s appears twice", show(id)) end
    places[index] = place
  end
  for index, id in ipairs(ids) do
    if not places[index] then
      local missing = columns.count - #file.tasks
      file:reject(nil, "task %s is missing%s", show(id), missing > 1 and (", and %d more"):format(missing - 1) or "")
    end
  end
  return places
end

local function by_first(a, b) return a[1] < b[1] end

--- Reads ranges and single machines, in any order.
---@param list any
---@return integer[][]? ranges
---@return string? fault
local function ranges_of(list)
  if not document.is_list(list) then return nil, 'has no list of "machines", such as [[0, 3]]' end
  for k, item in ipairs(list) do
    local range = document.is_list(item) and item or { item, item }
    local first, last = document.whole(range[1]), document.whole(range[2])
    if not first or not last or range[3] ~= nil or first < 0 or last < first or last == math.maxinteger then
      return nil, "has machines that are not ranges [first, last] of whole numbers from 0"
    end
    list[k], range[1], range[2] = range, first, last
  end
  if not list[2] then return list end
  table.sort(list, by_first)
  local ranges = {}
  for _, range in ipairs(list) do
    local before = ranges[#ranges]
    if before and range[1] <= before[2] then return nil, ("lists machine %d twice"):format(range[1]) end
    if before and range[1] == before[2] + 1 then
      before[2] = range[2]
    else
      ranges[#ranges + 1] = { range[1], range[2] }
    end
  end
  return ranges
end

--- What a task's entry says, once it agrees with the instance.
---@param task table
---@param columns mpsched.Columns
---@param i integer
---@return string? fault
---@return integer[][]? ranges
---@return integer? start
---@return integer? scale
local function read_task(task, columns, i)
  if task.size ~= nil and document.whole(task.size) ~= columns.sizes[i] then
    return ("has size %s, but %d in the instance"):format(show(task.size), columns.sizes[i])
  end
  if task.duration ~= nil and document.units(task.duration, columns.scale) ~= columns.durations[i] then
    local duration = decimal.format(columns.durations[i], columns.scale)
    return ("has duration %s, but %s in the instance"):format(show(task.duration), duration)
  end
  if task.start == nil then return 'has no "start"' end
  local start, scale = document.time(task.start, columns.scale)
  if not start then return ("starts at %s, which is not a time from 0 to 2^63"):format(show(task.start)) end
  local ranges, fault = ranges_of(task.machines)
  return fault, ranges, start, scale
end

--- Brings all times to the finest scale that a start has.
---@param file mpsched.Document
---@param columns mpsched.Columns
---@param plan mpsched.Placement
---@param scales integer[] of the starts
local function align(file, columns, plan, scales)
  local function refuse()
    local message = "%s: in its smallest unit (%s), the times are past the limit of 2^62; round the starts"
    errors.raise("input", message, file.name, decimal.format(1, plan.scale))
  end
  plan.work = decimal.rescale(columns.work, columns.scale, plan.scale) or math.maxinteger
  if plan.work >= 1 << 62 then refuse() end
  for i, scale in ipairs(scales) do
    plan.starts[i] = decimal.rescale(plan.starts[i], scale, plan.scale) or refuse()
    plan.durations[i] = decimal.rescale(columns.durations[i], columns.scale, plan.scale)
  end
end

--- The checker's fault, in words that follow a task's name.
---@param fault { kind: string, task: integer, other: integer, machine: integer, time: integer }
---@param columns mpsched.Columns
---@param plan mpsched.Placement
---@return string
local function describe(fault, columns, plan)
  if fault.kind == "start" then return "ends past the limit of 2^63" end
  if fault.kind == "overlap" then
    local other, time = show(columns.ids[fault.other]), decimal.format(fault.time, plan.scale)
    return ("overlaps task %s on machine %d at time %s"):format(other, fault.machine, time)
  end
  local machines = ("has the machines [%s]"):format(figures.ranges(plan.ranges[fault.task], ", "):sub(1, 200))
  if fault.kind == "split" then return machines .. ", which are not neighbours, as the model contiguous requires" end
  return ("%s, but its size is %d"):format(machines, columns.sizes[fault.task])
end

--- Raises at the first fault.
---@param file mpsched.Document
---@param columns mpsched.Columns
---@param model "contiguous"|"any"
---@return mpsched.Placement
function placement.check(file, columns, model)
  local places, scales = match(file, columns), {}
  local plan = { scale = columns.scale, places = places, starts = {}, durations = {}, ranges = {} }
  local function reject(i, fault) file:reject(places[i], "task %s %s", show(columns.ids[i]), fault) end
  for i = 1, columns.count do
    local fault
    fault, plan.ranges[i], plan.starts[i], scales[i] = read_task(file.tasks[places[i]], columns, i)
    if fault then reject(i, fault) end
    plan.scale = math.max(plan.scale, scales[i])
  end
  align(file, columns, plan, scales)
  local schedule = core.schedule(plan.starts, plan.ranges)
  local fault = schedule:check(core.instance(columns.sizes, plan.durations), model == "contiguous")
  if fault then reject(fault.task, describe(fault, columns, plan)) end
  plan.machines, plan.makespan = schedule:box()
  schedule:close()
  return plan
end

return placement
