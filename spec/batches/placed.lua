--- Schedules of tasks with features for the specs of the ways out, placed without the engine's searches.
local json = require "dkjson"
local mp = require "mpsched"
local saved = require "mpsched.read.saved"

local placed = {}

--- A result from tasks that have their `start` and `machines`.
function placed.result(tasks, options, fields)
  local file = { format = 2, model = "any", tasks = tasks, options = options }
  for name, value in pairs(fields or {}) do
    file[name] = value
  end
  return saved.parse(json.encode(file), "placed")
end

--- A task's machines, one by one.
function placed.machines(task)
  local machines = {}
  for _, range in ipairs(task.machines) do
    for machine = range[1], range[2] do
      machines[#machines + 1] = machine
    end
  end
  return machines
end

--- Whether the tasks can run on one machine at once.
function placed.fit(tasks, capacity)
  for name, has in pairs(capacity) do
    local load = 0
    for _, task in ipairs(tasks) do
      if not task.needs then return #tasks == 1 end
      load = load + (task.needs[name] or 0)
    end
    if load > has then return false end
  end
  return true
end

--- Starts the tasks in turn, each as soon as it can and no sooner than the one before. Times are whole numbers.
function placed.in_turn(tasks, width, capacity)
  local running, ends, time = {}, {}, 0
  for _, task in ipairs(tasks) do
    time, task.machines = math.max(time, task.release or 0), {}
    for _, id in ipairs(task.after or {}) do
      time = math.max(time, ends[id])
    end
    while #task.machines < task.size do
      task.start, task.machines = time, {}
      for machine = 0, width - 1 do
        local here = { task }
        for _, other in ipairs(running[machine] or {}) do
          here[#here + 1] = ends[other.id] > time and other or nil
        end
        if #task.machines < task.size and placed.fit(here, capacity) then table.insert(task.machines, machine) end
      end
      time = #task.machines < task.size and time + 1 or time
    end
    ends[task.id] = time + task.duration
    for _, machine in ipairs(task.machines) do
      running[machine] = running[machine] or {}
      table.insert(running[machine], task)
    end
  end
  return placed.result(tasks, { capacity = capacity })
end

--- A schedule of random tasks with dependencies, releases and needs.
function placed.random(seed, count, width, capacity)
  local rng, tasks = mp.rng(seed), {}
  for i = 1, count do
    local task = { id = "t" .. i, size = rng:int(1, rng:int(1, width)), duration = rng:int(1, 9), command = "true" }
    task.after = i > 5 and rng:int(1, 4) == 1 and { "t" .. rng:int(1, i - 1) } or nil
    task.release = rng:int(1, 6) == 1 and rng:int(1, i) or nil
    task.needs = (i == 1 or rng:int(1, 12) > 1) and {} or nil
    for _, name in ipairs(task.needs and require("mpsched.util.lists").names(capacity) or {}) do
      task.needs[name] = rng:int(0, rng:int(1, capacity[name]))
    end
    tasks[i] = task
  end
  return placed.in_turn(tasks, width, capacity)
end

return placed
