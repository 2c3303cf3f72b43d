--- The corner decoder as docs/method.md words it, with no thought for speed, and the means to compare with it.
local core = require "mpsched.core"
local position = require "mpsched.policy.position"

local literal = {}

local function before(a, b)
  for i = 1, math.max(#a, #b) do
    local left, right = (a[i] or 0) + 0.0, (b[i] or 0) + 0.0
    if left ~= right then return left < right end
  end
  return false
end

local function fits(case, placed, x, y, size, duration)
  if x + size > (case.max_machines or math.huge) or y + duration > (case.deadline or math.huge) then return false end
  for _, other in ipairs(placed) do
    if x < other.right and other.x < x + size and y < other.top and other.y < y + duration then return false end
  end
  return true
end

local function key_of_step(policy, step, steps, rng)
  if not policy.formulas then return policy.key or policy.formula end
  local weights, sum = policy.weights and { policy.weights(step, steps) } or {}, 0
  for i = 1, #policy.formulas do
    sum = sum + (weights[i] or 1)
    weights[i] = sum
  end
  local point = rng:float() * sum
  for i, formula in ipairs(policy.formulas) do
    if point < weights[i] then return formula end
  end
end

--- "x,y x,y ..." by task, or "NaN" if a key of a fitting position was one. Times are ticks.
function literal.decode(case, policy, order, seed)
  local function time(ticks) return (ticks + 0.0) * (case.tick or 1) / (case.divisor or 1) end
  local positions, placed, corners, machines, makespan, rng = { { 0, 0 } }, {}, {}, 0, 0, core.rng(seed)
  for step = 1, #order do
    local size, duration = case.sizes[order[step]], case.durations[order[step]]
    local key, chosen, least = key_of_step(policy, step, #order, rng), nil, nil
    for i, at in ipairs(positions) do
      if fits(case, placed, at[1], at[2], size, duration) then
        local p = { x = at[1] + 0.0, y = time(at[2]), size = size + 0.0, duration = time(duration) }
        p.machines, p.makespan = math.max(machines, at[1] + size) + 0.0, time(math.max(makespan, at[2] + duration))
        p.step, p.steps = step + 0.0, #order + 0.0
        local keys = { key(p, rng) }
        for _, value in ipairs(keys) do
          if value ~= value then return "NaN" end
        end
        if not least or before(keys, least) then
          chosen, least = i, keys
        end
      end
    end
    local at = chosen and table.remove(positions, chosen) or { 0, makespan }
    if not chosen and makespan + duration > (case.deadline or math.huge) then
      at = fits(case, placed, machines, 0, size, duration) and { machines, 0 } or at
    end
    local task = { x = at[1], y = at[2], right = at[1] + size, top = at[2] + duration }
    placed[step], corners[order[step]] = task, task.x .. "," .. task.y
    machines, makespan = math.max(machines, task.right), math.max(makespan, task.top)
    table.insert(positions, { task.right, task.y })
    table.insert(positions, { task.x, task.top })
  end
  return table.concat(corners, " ")
end

--- The engine's instance of a case.
function literal.engine(case)
  local units = {}
  for i, ticks in ipairs(case.durations) do
    units[i] = ticks * (case.tick or 1)
  end
  return core.instance(case.sizes, units, case.tick, case.divisor)
end

--- What the tuned decoder gives, in the form of literal.decode. A case serves as its own objective.
function literal.tuned(case, policy, indices, seed, isa)
  local engine = literal.engine(case)
  local decoder = position.decoder(engine, case, policy, "strategy", isa)
  local done, schedule = pcall(decoder.schedule, decoder, core.order(engine, indices), seed)
  decoder:close()
  if not done then return schedule:match "returned (NaN)" or error(schedule, 0) end
  local starts, ranges = schedule:read(engine)
  for i, start in ipairs(starts) do
    starts[i] = ranges[i][1][1] .. "," .. start
  end
  return table.concat(starts, " ")
end

--- Tasks, limits and an order: often with ties, sometimes on either side of what 32 bits hold, or vast.
function literal.random_case(rng, most)
  local scales = { { 3, 3 }, { 6, 6 }, { 20, 20 }, { 100, 100 }, { 8, (1 << 33) // most } }
  scales[6], scales[7] = { 10000, 1000000000000 }, { 10000000, 1000000000 }
  local scale, count = scales[rng:int(#scales)], rng:int(most)
  local case, order, types = { sizes = {}, durations = {} }, {}, rng:int(2 * count)
  for i = 1, count do
    local twin = i > types and rng:int(types)
    case.sizes[i], case.durations[i] = case.sizes[twin] or rng:int(scale[1]), case.durations[twin] or rng:int(scale[2])
    table.insert(order, rng:int(i), i)
  end
  if rng:int(3) == 1 then case.max_machines = rng:int(4 * scale[1]) end
  if rng:int(4) == 1 then case.deadline = rng:int(4 * scale[2]) end
  if rng:int(4) == 1 then case.tick = rng:int(30) end
  if rng:int(4) == 1 then case.divisor = 10 ^ rng:int(3) end
  return case, order
end

return literal
