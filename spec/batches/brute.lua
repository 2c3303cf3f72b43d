--- Every useful box of a few small tasks with any features. It tries every shape, every whole start and every set of
--- machines against a table of machines by times, and shares nothing with the engine.
--- Tasks are as mp.instance takes them, with their places as ids, and each comes after those that it waits for.
local brute = {}

local NONE = {}

local function shapes_of(task, rotate)
  local shapes = { task, table.unpack(task.shapes or NONE) }
  for i = 1, rotate and #shapes or 0 do
    shapes[#shapes + 1] = { size = shapes[i].duration, duration = shapes[i].size }
  end
  return shapes
end

--- What a task takes of each resource. The last counts tasks, so that none joins one that takes its machines whole.
local function amounts_of(task, capacity, count)
  local needs = task.needs
  if not needs then return { capacity.a or 0, capacity.b or 0, count } end
  return { needs.a or 0, needs.b or 0, 1 }
end

local function ready_at(task, finishes)
  local ready = task.release or 0
  for _, id in ipairs(task.after or NONE) do
    ready = math.max(ready, finishes[tonumber(id)])
  end
  return ready
end

--- The machines' loads, by machine and time.
local function new_table(capacity, count)
  local a, b, c, most_a, most_b = {}, {}, {}, capacity.a or 0, capacity.b or 0
  local function has_room(machine, start, finish, amounts)
    for cell = machine * 1000 + start, machine * 1000 + finish - 1 do
      if
        c[cell] and (a[cell] + amounts[1] > most_a or b[cell] + amounts[2] > most_b or c[cell] + amounts[3] > count)
      then
        return false
      end
    end
    return true
  end
  local function add(machine, start, finish, amounts, sign)
    for cell = machine * 1000 + start, machine * 1000 + finish - 1 do
      a[cell], b[cell] = (a[cell] or 0) + sign * amounts[1], (b[cell] or 0) + sign * amounts[2]
      c[cell] = (c[cell] or 0) + sign * amounts[3]
    end
  end
  return has_room, add
end

--- The least makespan on each machine count from 1 to `most`, or math.huge; nil if that takes more than `steps`.
---@param case { tasks: table[], capacity?: table, rotate?: boolean }
function brute.makespans(case, model, most, steps)
  local tasks, capacity, finishes, least, horizon = case.tasks, case.capacity or NONE, {}, {}, 0
  local has_room, add = new_table(capacity, #tasks)
  local shapes, amounts, longest = {}, {}, 0
  for i, task in ipairs(tasks) do
    shapes[i], amounts[i] = shapes_of(task, case.rotate), amounts_of(task, capacity, #tasks)
    horizon, finishes[i] = horizon + (task.release or 0), math.huge
    for _, shape in ipairs(shapes[i]) do
      horizon, finishes[i] = horizon + shape.duration, math.min(finishes[i], ready_at(task, finishes) + shape.duration)
    end
    longest = math.max(longest, finishes[i])
  end
  for m = 1, most do
    least[m] = math.huge
  end
  local place

  -- Gives task i `left` more machines, from `low` to `high`. In the model any, unused machines are all alike.
  local function seat(i, start, left, low, high, used, makespan)
    steps = steps - 1
    if steps < 0 then return end
    if left == 0 then return place(i + 1, used, makespan) end
    local finish = finishes[i]
    for machine = low, math.min(high, most - left + 1, model == "any" and used + 1 or most) do
      local wider = math.max(used, machine)
      if makespan >= least[math.max(used, machine + left - 1)] then return end
      if has_room(machine, start, finish, amounts[i]) then
        add(machine, start, finish, amounts[i], 1)
        seat(i, start, left - 1, machine + 1, model == "any" and most or machine + 1, wider, makespan)
        add(machine, start, finish, amounts[i], -1)
      end
    end
  end

  function place(i, used, makespan)
    if i > #tasks then
      for m = used, most do
        least[m] = math.min(least[m], makespan)
      end
      return
    end
    for _, shape in ipairs(shapes[i]) do
      for start = ready_at(tasks[i], finishes), horizon do
        finishes[i] = start + shape.duration
        if finishes[i] >= (least[math.max(used, shape.size)] or 0) then break end
        seat(i, start, shape.size, 1, most, used, math.max(makespan, finishes[i]))
      end
    end
  end

  place(1, 0, longest)
  return steps >= 0 and least or nil
end

--- The same as a front of { machines, makespan } pairs.
function brute.front(makespans)
  local front = {}
  for m, makespan in ipairs(makespans) do
    if makespan < (makespans[m - 1] or math.huge) then front[#front + 1] = { m, makespan } end
  end
  return front
end

return brute
