--- How a result's tasks share their machines. It reads only the fields of the JSON format.
local encode = require "mpsched.util.encode"
local lists = require "mpsched.util.lists"

local sharing = {}

--- What each of the usual names stands for on a cluster.
local KINDS = { cores = "cores", core = "cores", cpus = "cores", cpu = "cores", ncpus = "cores" }
KINDS.gpus, KINDS.gpu, KINDS.memory, KINDS.mem = "gpus", "gpus", "memory", "memory"

--- The share by which a work that is summed as floats may be off.
sharing.NOISE = 1e-10

--- A sum of floats can pass the start of the next task by its last bits.
local BELOW_ONE = 1 - 2 ^ -50

---@class mpsched.Load
---@field name string of the resource
---@field capacity number
---@field work number in machines x time; a task with no needs takes all of it

---@param name string of a resource
---@return ("cores"|"gpus"|"memory")?
function sharing.kind(name) return KINDS[name:lower()] end

--- What each machine has, if the tasks share machines.
---@param plan mpsched.Result
---@return table<string, number>?
function sharing.capacity(plan) return plan.format == 2 and plan.options.capacity or nil end

--- The part of a machine's resource that a task takes, from 0 to 1.
---@param task mpsched.Task
---@param load mpsched.Load
---@return number
function sharing.part(task, load) return task.needs and (task.needs[load.name] or 0) / load.capacity or 1.0 end

--- The resources that some task needs, by name.
---@param plan mpsched.Result
---@return mpsched.Load[]
function sharing.loads(plan)
  local capacity = sharing.capacity(plan) or {}
  return lists.map(lists.names(capacity), function(name)
    if not lists.find(plan.tasks, function(task) return task.needs and (task.needs[name] or 0) > 0 end) then return end
    local load = { name = name, capacity = capacity[name], work = 0.0 }
    for _, task in ipairs(plan.tasks) do
      load.work = load.work + sharing.part(task, load) * task.size * task.duration
    end
    return load
  end)
end

--- Of equally busy resources, the first.
---@param loads mpsched.Load[]
---@return mpsched.Load?
function sharing.busiest(loads)
  local busiest = loads[1]
  for _, load in ipairs(loads) do
    if load.work > busiest.work then busiest = load end
  end
  return busiest
end

--- The words that follow an idle share.
---@param loads mpsched.Load[]
---@return string
function sharing.of_busiest(loads)
  local busiest = sharing.busiest(loads)
  return busiest and (" of %s%s"):format(busiest.name, loads[2] and ", the busiest resource" or "") or ""
end

--- Amounts as the option `capacity` takes them, such as "cores=4, memory=16G".
---@param amounts table<string, number>
---@return string
function sharing.text(amounts)
  local function one(name)
    local amount = amounts[name]
    local in_gigabytes = sharing.kind(name) == "memory" and amount > 0 and amount % 1024 == 0
    return ("%s=%s"):format(name, in_gigabytes and ("%dG"):format(amount // 1024) or encode.number(amount))
  end
  return table.concat(lists.map(lists.names(amounts), one), ", ")
end

--- Tells of each task's start and end, in the order of time. At one time, ends come first, and then the longer tasks.
---@param tasks mpsched.ScheduledTask[]
---@param begin fun(index: integer)
---@param finish fun(index: integer) not called after the last start
function sharing.sweep(tasks, begin, finish)
  local starts, ends, by_start, by_end = {}, {}, {}, {}
  for i, task in ipairs(tasks) do
    local time = task.start + task.duration
    starts[i], ends[i], by_start[i], by_end[i] =
      task.start, math.type(time) == "float" and time * BELOW_ONE or time, i, i
  end
  table.sort(by_end, function(a, b) return ends[a] < ends[b] or ends[a] == ends[b] and a < b end)
  table.sort(by_start, function(a, b)
    if starts[a] ~= starts[b] then return starts[a] < starts[b] end
    return ends[a] > ends[b] or ends[a] == ends[b] and a < b
  end)
  local ended, begun = 1, {}
  for _, i in ipairs(by_start) do
    while begun[by_end[ended]] and ends[by_end[ended]] <= starts[i] do
      finish(by_end[ended])
      ended = ended + 1
    end
    begin(i)
    begun[i] = true
  end
end

return sharing
