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

function literal.key_of_step(policy, step, steps, rng)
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

--- A time in the user's unit.
function literal.time(case, ticks) return (ticks + 0.0) * (case.tick or 1) / (case.divisor or 1) end

local function overlap(from, to, other_from, other_to)
  return math.max(0, math.min(to, other_to) - math.max(from, other_from))
end

local function contact(case, placed, box)
  local across = box.y == 0 and box.right - box.x or 0
  local along = ((box.x == 0 and 1 or 0) + (box.right == case.max_machines and 1 or 0)) * (box.top - box.y)
  for _, other in ipairs(placed) do
    if other.top == box.y or other.y == box.top then
      across = across + overlap(box.x, box.right, other.x, other.right)
    end
    if other.right == box.x or other.x == box.right then along = along + overlap(box.y, box.top, other.y, other.top) end
  end
  return across + literal.time(case, along)
end

local function free_size(case, placed, box)
  local right = case.max_machines or math.huge
  for _, other in ipairs(placed) do
    if other.x >= box.x and other.y <= box.y and box.y < other.top then right = math.min(right, other.x) end
  end
  return right - box.x + 0.0
end

--- The fields of a rectangle that is to join those placed. `pairs` gives only those that release 1.0.0 has.
function literal.position(case, placed, box)
  local function later(_, name)
    if name == "contact" then return contact(case, placed, box) end
    return name == "rank" and #placed + 1.0 or name == "free_size" and free_size(case, placed, box) or nil
  end
  return setmetatable({
    x = box.x + 0.0,
    y = literal.time(case, box.y),
    size = box.right - box.x + 0.0,
    duration = literal.time(case, box.top - box.y),
    machines = math.max(placed.machines, box.right) + 0.0,
    makespan = literal.time(case, math.max(placed.makespan, box.top)),
    step = #placed + 1.0,
    steps = #case.sizes + 0.0,
  }, { __index = later })
end

function literal.add(placed, box)
  placed[#placed + 1] = box
  placed.machines, placed.makespan = math.max(placed.machines, box.right), math.max(placed.makespan, box.top)
end

--- The first of the candidates whose `p` has the lowest key; nil if a key is NaN.
function literal.lowest(candidates, key, rng)
  local chosen, least
  for _, candidate in ipairs(candidates) do
    local keys = { key(candidate.p, rng) }
    for i = 1, #keys do
      if keys[i] ~= keys[i] then return nil end
    end
    if not least or before(keys, least) then
      chosen, least = candidate, keys
    end
  end
  return chosen
end

--- "x,y x,y ..." by task, or "NaN" if a key of a fitting position was one. Times are ticks.
function literal.decode(case, policy, order, seed)
  local positions, placed, corners, rng = { { 0, 0 } }, { machines = 0, makespan = 0 }, {}, core.rng(seed)
  for step = 1, #order do
    local size, duration = case.sizes[order[step]], case.durations[order[step]]
    local function box_at(at) return { x = at[1], y = at[2], right = at[1] + size, top = at[2] + duration } end
    local key, candidates = literal.key_of_step(policy, step, #order, rng), {}
    for i, at in ipairs(positions) do
      if fits(case, placed, at[1], at[2], size, duration) then
        candidates[#candidates + 1] = { p = literal.position(case, placed, box_at(at)), index = i }
      end
    end
    local chosen = literal.lowest(candidates, key, rng)
    if candidates[1] and not chosen then return "NaN" end
    local at = chosen and table.remove(positions, chosen.index) or { 0, placed.makespan }
    if not chosen and placed.makespan + duration > (case.deadline or math.huge) then
      at = fits(case, placed, placed.machines, 0, size, duration) and { placed.machines, 0 } or at
    end
    local task = box_at(at)
    literal.add(placed, task)
    corners[order[step]] = task.x .. "," .. task.y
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

--- What position.decoder gave the engine for each policy. Compiling takes longer than these decodes, and depends on
--- the instance only through the weights of several formulas.
local compiled = { corner = setmetatable({}, { __mode = "k" }), skyline = setmetatable({}, { __mode = "k" }) }

local function decoder_of(engine, case, policy, isa, name)
  local known, construct = compiled[name][policy], core.decoder_by_formula
  if known then return construct(engine, case, isa, name, table.unpack(known)) end
  function core.decoder_by_formula(...)
    compiled[name][policy] = policy.formula and { select(5, ...) }
    return construct(...)
  end
  local _ <close> = setmetatable({}, { __close = function() core.decoder_by_formula = construct end })
  return position.decoder(engine, case, policy, "strategy", isa, name)
end

--- What the tuned decoder gives, in the form of literal.decode. A case serves as its own objective.
function literal.tuned(case, policy, indices, seed, isa, name)
  local engine = literal.engine(case)
  local decoder = decoder_of(engine, case, policy, isa, name or "corner")
  if name == "skyline" then decoder:resize(case.max_machines) end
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
