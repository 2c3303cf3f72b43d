--- Random instances as in the paper: many tasks of a few types.
local builder = require "mpsched.model.builder"
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local options = require "mpsched.options"
local random_features = require "mpsched.model.random_features"

local generate = {}

local DEFAULT_TYPES, DEFAULT_WORK = 10, 600000

---@class mpsched.TaskType
---@field size integer
---@field duration integer
---@field share number its part of the tasks, relative to the other types
---@field count integer

--- The range of sizes or durations. An end that is not given gives way to the other.
---@param given table
---@param what "size"|"duration"
---@param least integer the default
---@param most integer the default
---@return integer[]
local function range_of(given, what, least, most)
  local low, high = given["min_" .. what], given["max_" .. what]
  low = low or (high and high <= least and 1 or least)
  high = high or math.max(most, low)
  if low > high then
    errors.usage("%s is above %s", options.spelling("min_" .. what), options.spelling("max_" .. what))
  end
  return { low, high }
end

---@param given table
---@return mpsched.TaskType[] distinct, ascending by size and duration
---@return integer[] sizes the least and the greatest
local function draw_types(given)
  local sizes, durations = range_of(given, "size", 20, 100), range_of(given, "duration", 30, 120)
  local possible = (sizes[2] - sizes[1] + 1.0) * (durations[2] - durations[1] + 1)
  local wanted = given.types or math.min(DEFAULT_TYPES, given.tasks or math.huge, possible)
  if wanted > possible then errors.usage("the ranges hold only %d types, not %d", possible, wanted) end
  if wanted > (given.tasks or wanted) then errors.usage("%d tasks cannot be of %d types", given.tasks, wanted) end
  local rng, types, drawn = core.rng(given.seed), {}, {}
  while #types < wanted do
    local size, duration = rng:int(sizes[1], sizes[2]), rng:int(durations[1], durations[2])
    local key = size << 40 | duration
    if not drawn[key] then
      drawn[key], types[#types + 1] = true, { size = size, duration = duration, share = 0.6 + 0.8 * rng:float() }
    end
  end
  table.sort(types, function(a, b) return a.size < b.size or a.size == b.size and a.duration < b.duration end)
  return types, sizes
end

--- Gives each type one task, and shares out the rest of a total. Each rounding error is carried to the next type.
---@param types mpsched.TaskType[]
---@param total integer
---@param weight fun(kind: mpsched.TaskType): number what one task adds to the total
local function share_out(types, total, weight)
  local rest, shares = total + 0.0, 0
  for _, kind in ipairs(types) do
    rest, shares = rest - weight(kind), shares + kind.share * weight(kind)
  end
  for _, kind in ipairs(types) do
    local extra = math.max(0, math.floor(rest * kind.share / shares + 0.5))
    kind.count = 1 + extra
    rest, shares = rest - extra * weight(kind), math.max(shares - kind.share * weight(kind), 0.5)
  end
end

--- mp.generate.
---@param given? table
---@return mpsched.Instance
function generate.instance(given)
  given = options.check(given, (require "mpsched.options.generate"))
  if given.tasks and given.work then
    errors.usage("give %s or %s, not both", options.spelling "tasks", options.spelling "work")
  end
  local types, sizes = draw_types(given)
  share_out(
    types,
    given.tasks or given.work or DEFAULT_WORK,
    function(kind) return given.tasks and 1 or (kind.size + 0.0) * kind.duration end
  )
  local source = errors.caller() .. "generate"
  local amount = given.tasks and "-tasks-" .. given.tasks or given.work and "-work-" .. given.work or ""
  local label = random_features.label(given)
  local name = ("types-%d%s%s-seed-%d"):format(#types, amount, label, given.seed)
  local tasks = builder.new(name, function() return source end)
  if label ~= "" then
    random_features.add(tasks, types, sizes, given)
    return tasks:finish(source)
  end
  for _, kind in ipairs(types) do
    tasks:add(kind.size, kind.duration, 0, nil, kind.count)
  end
  return tasks:finish(source)
end

return generate
