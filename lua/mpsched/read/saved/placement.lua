--- Matches a result file's tasks with an instance's, and has the engine check where and when they run.
local core = require "mpsched.core"
local decimal = require "mpsched.util.decimal"
local document = require "mpsched.read.saved.document"
local engine = require "mpsched.model.engine"
local errors = require "mpsched.util.errors"
local faults = require "mpsched.read.saved.faults"
local features = require "mpsched.model.features"
local json = require "mpsched.read.json"
local shape = require "mpsched.read.saved.shape"

local placement = {}

local show = errors.show

local MOST_RELEASE = 1 << 60

--- A valid schedule. Lists follow the instance's order, and times are in 10^-scale, which may be finer than its unit.
---@class mpsched.Placement
---@field scale integer
---@field places integer[] of the tasks in the file
---@field starts integer[]
---@field sizes integer[] this and the next are of the chosen shapes
---@field durations integer[]
---@field shapes? integer[] as the engine numbers them, if the tasks have any
---@field releases? table<integer, integer>
---@field ranges integer[][][] ascending, and apart from each other
---@field machines integer
---@field makespan integer
---@field work integer on whole machines
---@field shared_work? number of the busiest resource, in the user's unit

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

--- Adds a task's entry to the plan, once it agrees with the instance.
---@param task table
---@param columns mpsched.Columns
---@param i integer
---@param plan mpsched.Placement
---@return string? fault
---@return integer? scale of its start
local function read_task(task, columns, i, plan)
  local fault = not plan.shapes and shape.compare(task, columns, i)
  if fault then return fault end
  if task.start == nil then return 'has no "start"' end
  local start, scale = document.time(task.start, columns.scale)
  if not start then return ("starts at %s, which is not a time from 0 to 2^63"):format(show(task.start)) end
  plan.starts[i], plan.durations[i], plan.ranges[i], fault = start, columns.durations[i], ranges_of(task.machines)
  return fault or plan.shapes and shape.choose(task, columns, i, plan), scale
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
  local work = 0
  for i, units in ipairs(plan.durations) do
    work = work + plan.sizes[i] * units
  end
  plan.work = decimal.rescale(work, columns.scale, plan.scale) or math.maxinteger
  if plan.work >= 1 << 62 then refuse() end
  for i, scale in ipairs(scales) do
    plan.starts[i] = decimal.rescale(plan.starts[i], scale, plan.scale) or refuse()
    plan.durations[i] = decimal.rescale(plan.durations[i], columns.scale, plan.scale)
  end
  plan.releases = columns.releases and {}
  for i, units in pairs(columns.releases or {}) do
    plan.releases[i] = decimal.rescale(units, columns.scale, plan.scale) or math.maxinteger
    if plan.releases[i] > MOST_RELEASE then refuse() end
  end
end

--- Raises at the first fault.
---@param file mpsched.Document
---@param columns mpsched.Columns
---@param model "contiguous"|"any"
---@return mpsched.Placement
function placement.check(file, columns, model)
  local places, scales, used = match(file, columns), {}, features.used(columns)
  local plan = { scale = columns.scale, places = places, starts = {}, durations = {}, ranges = {} }
  plan.shapes = used and used.shapes and {}
  plan.sizes = plan.shapes and {} or columns.sizes
  local function reject(i, fault) file:reject(places[i], "task %s %s", show(columns.ids[i]), fault) end
  for i = 1, columns.count do
    local fault, scale = read_task(file.tasks[places[i]], columns, i, plan)
    if fault then reject(i, fault) end
    scales[i], plan.scale = scale, math.max(plan.scale, scale)
  end
  plan.shared_work = features.shared_work(columns, plan.sizes, plan.durations)
  align(file, columns, plan, scales)
  local more = used and { after = columns.after, releases = plan.releases, resources = engine.list_resources(columns) }
  local schedule = core.schedule(plan.starts, plan.ranges)
  local fault = schedule:check(core.instance(plan.sizes, plan.durations, 1, 1, more), model == "contiguous")
  if fault then reject(fault.task, faults.describe(fault, columns, plan, file:has_features())) end
  plan.machines, plan.makespan = schedule:box()
  schedule:close()
  return plan
end

return placement
