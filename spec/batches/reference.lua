-- The serial generation scheme on a grid of ticks and machines, and a checker, written apart from the engine.
local mp = require "mpsched"

local reference = {}

reference.CAPACITY = { cores = 4, gpus = 3 }

--- Seeded tasks with the features whose bits are set in `mix`. Dependencies go both ways in the list.
function reference.tasks(seed, count, mix, widest)
  local rng, list, levels = mp.rng(seed), {}, {}
  for i = 1, count do
    list[i], levels[i] = { id = "t" .. i, size = rng:int(widest), duration = rng:int(6) }, rng:float()
  end
  for i, task in ipairs(list) do
    for other = 1, mix & 1 ~= 0 and count or 0 do
      if levels[other] < levels[i] and rng:float() < 3 / count then
        task.after = task.after or {}
        table.insert(task.after, list[other].id)
      end
    end
    if mix & 2 ~= 0 and rng:int(2) == 1 then task.release = rng:int(12) end
    if mix & 4 ~= 0 and (i == 1 or rng:int(5) > 1) then task.needs = { cores = rng:int(0, 4), gpus = rng:int(0, 2) } end
    if mix & 8 ~= 0 and rng:int(2) == 1 then task.shapes = { { size = rng:int(widest), duration = rng:int(6) } } end
  end
  return list
end

local function has_room(grid, machine, time, task)
  local cores, gpus = task.needs and task.needs.cores, task.needs and task.needs.gpus
  for _, other in ipairs(grid[machine .. " " .. time] or {}) do
    if not (cores and other.needs) then return false end
    cores, gpus = cores + other.needs.cores, gpus + other.needs.gpus
  end
  return not cores or cores <= reference.CAPACITY.cores and gpus <= reference.CAPACITY.gpus
end

local function is_free(grid, machine, start, task, duration)
  for time = start, start + duration - 1 do
    if not has_room(grid, machine, time, task) then return false end
  end
  return true
end

local function occupy(grid, machine, start, task, duration)
  for time = start, start + duration - 1 do
    local key = machine .. " " .. time
    grid[key] = grid[key] or {}
    table.insert(grid[key], task)
  end
end

--- The lowest machines that are free for the whole of the task; nil if there are too few.
local function seats(grid, start, task, shape, machines, contiguous)
  local found = {}
  for machine = 0, machines - 1 do
    if is_free(grid, machine, start, task, shape.duration) then
      found[#found + 1] = machine
    elseif contiguous then
      found = {}
    end
    if #found == shape.size then return found end
  end
end

--- Where whole machines need not be neighbours, only their count at each tick matters.
local function pooled_seats(busy, start, shape, machines)
  for time = start, start + shape.duration - 1 do
    if (busy[time] or 0) + shape.size > machines then return nil end
  end
  for time = start, start + shape.duration - 1 do
    busy[time] = (busy[time] or 0) + shape.size
  end
  return {}
end

--- The starts of the tasks, each in the shape that `shapes` has for it.
function reference.starts(list, order, shapes, machines, model, shared)
  local ends, starts, grid, busy = {}, {}, {}, {}
  local function ready(task)
    local time = task.release or 0
    for _, id in ipairs(task.after or {}) do
      time = math.max(time, ends[id] or math.huge)
    end
    return time
  end
  for _ = 1, #list do
    local place = 1
    while starts[order[place]] or ready(list[order[place]]) == math.huge do
      place = place + 1
    end
    local task, shape, found = list[order[place]], shapes[order[place]], nil
    local start = ready(task) - 1
    while not found do
      start = start + 1
      if model == "any" and not shared then
        found = pooled_seats(busy, start, shape, machines)
      else
        found = seats(grid, start, task, shape, machines, model == "contiguous")
      end
    end
    for _, machine in ipairs(found) do
      occupy(grid, machine, start, task, shape.duration)
    end
    starts[order[place]], ends[task.id] = start, start + shape.duration
  end
  return starts
end

local function is_shape_of(task, placed, rotate)
  for _, shape in ipairs { task, table.unpack(task.shapes or {}) } do
    if shape.size == placed.size and shape.duration == placed.duration then return true end
    if rotate and shape.size == placed.duration and shape.duration == placed.size then return true end
  end
  return false
end

--- Raises unless the result is a schedule of the list.
function reference.check(list, result)
  local grid, ends, machines, makespan = {}, {}, 0, 0
  for _, placed in ipairs(result.tasks) do
    ends[placed.id] = placed.start + placed.duration
  end
  for i, task in ipairs(list) do
    local placed, held = result.tasks[i], 0
    assert(is_shape_of(task, placed, result.options.rotate), "shape")
    assert(placed.start >= (task.release or 0), "release")
    assert(result.model == "any" or #placed.machines == 1, "neighbours")
    for _, id in ipairs(task.after or {}) do
      assert(ends[id] <= placed.start, "dependency")
    end
    for _, range in ipairs(placed.machines) do
      for machine = range[1], range[2] do
        assert(is_free(grid, machine, placed.start, task, placed.duration), "overload")
        occupy(grid, machine, placed.start, task, placed.duration)
        held, machines = held + 1, math.max(machines, machine + 1)
      end
    end
    assert(held == placed.size, "size")
    makespan = math.max(makespan, ends[task.id])
  end
  assert(machines == result.machines and makespan == result.makespan, "box")
end

return reference
