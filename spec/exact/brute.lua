--- Every useful box of a few tasks, by enumerations that share no idea with the engine's search.
--- Tasks are { size, duration } pairs, and a front is a list of { machines, makespan } pairs.
local brute = {}

local function dominated(front, machines, makespan)
  for _, box in ipairs(front) do
    if box[1] <= machines and box[2] <= makespan then return true end
  end
  return false
end

local function add(front, machines, makespan)
  for i = #front, 1, -1 do
    if front[i][1] >= machines and front[i][2] >= makespan then table.remove(front, i) end
  end
  front[#front + 1] = { machines, makespan }
end

--- The box of a sequence pair: a task is below those after it in both sequences, and before the other
--- ones after it in the first.
local function box_of(tasks, first, second)
  local place, top, finish, machines, makespan = {}, {}, {}, 0, 0
  for k, task in ipairs(second) do
    place[task] = k
  end
  for k, task in ipairs(first) do
    local x, y = 0, 0
    for j = 1, k - 1 do
      if place[first[j]] < place[task] then
        x = math.max(x, top[j])
      else
        y = math.max(y, finish[j])
      end
    end
    top[k], finish[k] = x + tasks[task][1], y + tasks[task][2]
    machines, makespan = math.max(machines, top[k]), math.max(makespan, finish[k])
  end
  return machines, makespan
end

--- Neighbouring machines: every sequence pair.
function brute.contiguous(tasks)
  local front, first, second = {}, {}, {}
  local function insert(task)
    local machines, makespan = box_of(tasks, first, second)
    if dominated(front, machines, makespan) then return end
    if task > #tasks then return add(front, machines, makespan) end
    for i = 1, task do
      table.insert(first, i, task)
      for j = 1, task do
        table.insert(second, j, task)
        insert(task + 1)
        table.remove(second, j)
      end
      table.remove(first, i)
    end
  end
  insert(1)
  return front
end

--- Any machines: every order of starting, each task with the one before it or at any later end.
function brute.any(tasks)
  local front, finish = {}, {}
  local function extend(left, last, now, machines, makespan)
    if dominated(front, machines, makespan) then return end
    if left == 0 then return add(front, machines, makespan) end
    for moment = 0, #tasks do
      local start, busy = moment == 0 and now or finish[moment], 0
      if moment == 0 or start and start > now then
        for task = 1, #tasks do
          busy = busy + ((finish[task] or 0) > start and tasks[task][1] or 0)
        end
        for task, shape in ipairs(tasks) do
          if not finish[task] and (moment > 0 or task > last) then
            finish[task] = start + shape[2]
            extend(left - 1, task, start, math.max(machines, busy + shape[1]), math.max(makespan, finish[task]))
            finish[task] = nil
          end
        end
      end
    end
  end
  extend(#tasks, 0, 0, 0, 0)
  return front
end

--- What a box is charged under the options of mp.solve; math.huge if they forbid it.
function brute.cost(options, machines, makespan)
  local most = math.min(options.machines or math.huge, options.max_machines or math.huge)
  if machines > most or makespan > (options.deadline or math.huge) then return math.huge end
  local step = options.machine_step or 1
  local billed = options.machines or (machines + step - 1) // step * step
  if options.cost then return options.cost(billed, makespan) end
  return options.machines and makespan or billed * makespan
end

--- The least cost. A cost function may make it pay to leave machines idle, up to `most_machines` in all.
function brute.optimum(front, options, most_machines)
  local least = math.huge
  for _, box in ipairs(front) do
    for machines = box[1], options.cost and most_machines or box[1] do
      least = math.min(least, brute.cost(options, machines, box[2]))
    end
  end
  return least
end

return brute
