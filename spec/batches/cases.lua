--- Random small instances with any mix of the features.
local mp = require "mpsched"

local cases = {}

--- With two resources. Half of the needs are near a half or a third, where sharing is hardest to judge.
local function draw_needs(rng, capacity)
  local function amount(most) return rng:int(2) == 1 and rng:int(0, most) or most // rng:int(2, 3) end
  return { a = amount(capacity.a), b = rng:int(2) == 1 and amount(capacity.b) or nil }
end

local function draw_after(rng, i)
  local after = {}
  for other = 1, i - 1 do
    after[#after + 1] = rng:int(4) == 1 and tostring(other) or nil
  end
  return after[1] and after or nil
end

--- `count` tasks with sides up to `size` and `duration`. Some are copies, and the last has a release if no other
--- feature came up.
function cases.draw(rng, count, size, duration)
  local mix, tasks, featured = rng:int(15), {}, false
  local function shape() return { size = rng:int(size), duration = rng:int(duration) } end
  local case = { tasks = tasks, rotate = mix & 8 > 0 and size >= duration and rng:int(4) == 1 }
  local capacity = { a = rng:int(2, 8), b = rng:int(2, 6) }
  for i = 1, count do
    local task = shape()
    task.after = mix & 1 > 0 and draw_after(rng, i) or nil
    task.release = mix & 2 > 0 and rng:int(2) == 1 and rng:int(duration + 1) or nil
    task.needs = mix & 4 > 0 and rng:int(6) > 1 and draw_needs(rng, capacity) or nil
    task.shapes = mix & 8 > 0 and rng:int(2) == 1 and { shape(), rng:int(3) == 1 and shape() or nil } or nil
    for key in
      pairs(
        i > 1 and rng:int(5) == 1 and { size = 1, duration = 1, after = 1, release = 1, needs = 1, shapes = 1 } or {}
      )
    do
      task[key] = tasks[i - 1][key]
    end
    task.id, tasks[i] = tostring(i), task
    case.capacity = task.needs and capacity or case.capacity
    featured = featured or task.after or task.release or task.needs or task.shapes
  end
  if not featured then tasks[count].release = 1 end
  return case
end

--- No schedule gains by more machines than this.
function cases.most_machines(case)
  local total = 0
  for _, task in ipairs(case.tasks) do
    local most = 0
    for _, shape in ipairs { task, table.unpack(task.shapes or {}) } do
      most = math.max(most, shape.size, case.rotate and shape.duration or 0)
    end
    total = total + most
  end
  return total
end

function cases.instance(case)
  local under = require("mpsched.model.instance").under
  return under(mp.instance(case.tasks), { capacity = case.capacity, rotate = case.rotate })
end

--- The case and some options as text, for a message.
function cases.show(case, options)
  local shown = {}
  for name, value in pairs(options or {}) do
    shown[name] = tostring(value)
  end
  return require("dkjson").encode { case, shown }
end

return cases
