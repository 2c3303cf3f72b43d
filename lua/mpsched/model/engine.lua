--- The engine's copy of an instance. It counts times in ticks, and each resource in the largest unit that serves.
local core = require "mpsched.core"
local decimal = require "mpsched.util.decimal"
local errors = require "mpsched.util.errors"
local features = require "mpsched.model.features"

local engine = {}

local MAX_WORK = (1 << 62) - 1

---@param a integer
---@param b integer
---@return integer
local function gcd(a, b)
  while b ~= 0 do
    a, b = b, a % b
  end
  return a
end

--- The greatest common divisor of a table's values, and of another number if one is given.
---@param values table<any, integer>
---@param divisor? integer
---@return integer
function engine.common_divisor(values, divisor)
  divisor = divisor or 0
  for _, value in pairs(values) do
    if divisor == 1 then break end
    divisor = gcd(divisor, value)
  end
  return divisor
end

--- Every way to run each task, and the tick that those leave.
---@param columns mpsched.Columns
---@param tick integer
---@return integer[] counts by task
---@return integer[] sides size, duration, size, duration, ...
---@return integer tick
local function list_shapes(columns, tick)
  local counts, sides, room = {}, {}, MAX_WORK
  for task = 1, #columns.sizes do
    local ways, most = features.ways(columns, task), 0
    for i = 1, #ways, 2 do
      if ways[i + 1] > room // ways[i] then
        errors.raise("input", "%s: the work of the largest shapes reaches the limit of 2^62", columns.name)
      end
      tick, most = gcd(tick, ways[i + 1]), math.max(most, ways[i] * ways[i + 1])
    end
    counts[task], room = #ways // 2, room - most
    table.move(ways, 1, #ways, #sides + 1, sides)
  end
  return counts, sides, tick
end

--- For rectangles: the greatest common divisor of the sizes of all the shapes, and those shapes divided by it.
---@param columns mpsched.Columns
---@return integer factor
---@return table? shapes as core.instance takes them, in ticks
function engine.narrowed(columns)
  local factor = engine.common_divisor(columns.sizes)
  if factor == 1 or not (columns.shapes or columns.rotate) then return factor end
  local counts, sides = list_shapes(columns, columns.tick)
  for i = 1, #sides, 2 do
    factor = gcd(factor, sides[i])
  end
  for i = 1, #sides, 2 do
    sides[i], sides[i + 1] = sides[i] // factor, sides[i + 1] // columns.tick
  end
  return factor, { shape_counts = counts, sides = sides, kin = columns.engine }
end

--- For each resource: its capacity, the unit that the engine counts it in, and the needs.
---@param columns mpsched.Columns
---@return { capacity: integer, unit: integer, needs: table<integer, integer> }[]?
function engine.list_resources(columns)
  local names = features.resources(columns)
  if not names then return nil end
  local resources = {}
  for i, name in ipairs(names) do
    local needs = columns.needs[name] or {}
    local unit = engine.common_divisor(needs)
    resources[i] =
      { capacity = unit > 0 and columns.capacity[name] // unit or 1, unit = math.max(unit, 1), needs = needs }
  end
  return resources
end

---@param columns mpsched.Columns
---@param kin? userdata another copy, whose orders this one is to take
---@return userdata copy
---@return integer tick the units in one
function engine.copy(columns, kin)
  local tick = engine.common_divisor(columns.releases or {}, engine.common_divisor(columns.durations))
  local more =
    { after = columns.after, releases = columns.releases, resources = engine.list_resources(columns), kin = kin }
  if columns.shapes or columns.rotate then
    more.shape_counts, more.sides, tick = list_shapes(columns, tick)
  end
  return core.instance(columns.sizes, columns.durations, tick, decimal.POWERS[columns.scale], more), tick
end

return engine
