--- The skyline decoder under a strategy as docs/strategies.md words it, with no thought for speed.
local core = require "mpsched.core"
local literal = require "spec.corner.literal"

local reference = {}

--- The lowest gap, its index, and how far its two neighbours rise above it. Neighbours of one height become one.
local function lowest_gap(skyline)
  for i = #skyline, 2, -1 do
    if skyline[i].y == skyline[i - 1].y then
      skyline[i - 1].width = skyline[i - 1].width + table.remove(skyline, i).width
    end
  end
  local index = 1
  for i, segment in ipairs(skyline) do
    if segment.y < skyline[index].y then index = i end
  end
  local gap, left, right = skyline[index], skyline[index - 1], skyline[index + 1]
  return gap, index, left and left.y - gap.y or math.huge, right and right.y - gap.y or math.huge
end

local function waste(case, waiting, own, rest, far_wall)
  for _, other in ipairs(waiting) do
    if other ~= own and other.size <= rest then return 0.0 end
  end
  return rest * literal.time(case, math.min(own.duration, far_wall))
end

--- In the order in which they win ties.
local function candidates(case, waiting, gap, walls, state)
  local list = {}
  for index, task in ipairs(waiting) do
    local rest = gap.width - task.size
    for side = 1, rest > 0 and 2 or rest == 0 and 1 or 0 do
      local x = side == 1 and gap.x or gap.x + rest
      local box = { x = x, y = gap.y, right = x + task.size, top = gap.y + task.duration }
      local p = literal.position(case, state, box)
      p.rank, p.free_size = task.rank + 0.0, gap.width + 0.0
      p.left_wall, p.right_wall = literal.time(case, walls[1]), literal.time(case, walls[2])
      p.waste = waste(case, waiting, task, rest, walls[3 - side])
      list[#list + 1] = { p = p, box = box, index = index }
    end
  end
  return list
end

--- "x,y x,y ..." by task, or "NaN" if any key was one. Times are ticks, and the box has `case.max_machines`.
function reference.decode(case, policy, order, seed)
  local skyline, waiting, corners = { { x = 0, y = 0, width = case.max_machines } }, {}, {}
  local state, rng = { machines = 0, makespan = 0 }, core.rng(seed)
  for rank, task in ipairs(order) do
    waiting[rank] = { task = task, rank = rank, size = case.sizes[task], duration = case.durations[task] }
  end
  while #waiting > 0 do
    local gap, index, left, right = lowest_gap(skyline)
    local list = candidates(case, waiting, gap, { left, right }, state)
    if #list == 0 then
      gap.y = gap.y + math.min(left, right)
    else
      local chosen = literal.lowest(list, literal.key_of_step(policy, #state + 1, #order, rng), rng)
      if not chosen then return "NaN" end
      local box = chosen.box
      literal.add(state, box)
      corners[table.remove(waiting, chosen.index).task] = box.x .. "," .. box.y
      table.insert(
        skyline,
        box.x == gap.x and index or index + 1,
        { x = box.x, y = box.top, width = box.right - box.x }
      )
      gap.x, gap.width = box.x == gap.x and box.right or gap.x, gap.width - (box.right - box.x)
      if gap.width == 0 then table.remove(skyline, index + 1) end
    end
  end
  return table.concat(corners, " ")
end

--- As literal.random_case, with a box that has room for the largest size.
function reference.random_case(rng, most)
  local case, order = literal.random_case(rng, most)
  local largest = math.max(table.unpack(case.sizes))
  case.max_machines, case.deadline = largest + rng:int(0, rng:int(3) * largest), nil
  return case, order
end

return reference
