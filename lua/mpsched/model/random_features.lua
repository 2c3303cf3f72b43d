--- Random dependencies, releases, needs and shapes for generated tasks. Needs and shapes belong to a task's type.
local capacity = require "mpsched.model.capacity"
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local limits = require "mpsched.options.limits"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"

local random_features = {}

local ONE = capacity.ONE
local SERIAL_SHARE = 0.1 -- of a task's duration, which more machines do not shorten

--- Different whole numbers from 1 to `most`, by Floyd's method.
---@param rng mpsched.Rng
---@param count integer
---@param most integer
---@return integer[]
local function sample(rng, count, most)
  local drawn, taken = {}, {}
  for top = most - count + 1, most do
    local number = rng:int(1, top)
    number = taken[number] and top or number
    taken[number], drawn[#drawn + 1] = true, number
  end
  return drawn
end

--- The tasks get a random order, and each waits for its share of the tasks before it.
---@param rng mpsched.Rng
---@param count integer of the tasks
---@param wanted integer of the dependencies
---@return table<integer, integer[]>
local function draw_after(rng, count, wanted)
  local order, after, pairs_left = {}, {}, count * (count - 1) // 2
  if wanted > pairs_left then errors.usage("%d tasks can have at most %d dependencies", count, pairs_left) end
  for i = 1, count do
    local other = rng:int(1, i)
    order[i] = order[other]
    order[other] = i
  end
  for earlier = 1, count - 1 do
    local own = (wanted * earlier + rng:int(0, pairs_left - 1)) // pairs_left
    local before = lists.map(sample(rng, own, earlier), function(place) return order[place] end)
    table.sort(before)
    after[order[earlier + 1]], wanted, pairs_left = before[1] and before, wanted - own, pairs_left - earlier
  end
  return after
end

--- Other sizes of the range, with the durations that Amdahl's law gives them.
---@param rng mpsched.Rng
---@param kind mpsched.TaskType
---@param count integer
---@param sizes integer[] the least and the greatest
---@return integer[][]
local function draw_shapes(rng, kind, count, sizes)
  if count > sizes[2] - sizes[1] then
    errors.usage(
      "%s is %d, and the range of sizes holds only %d others",
      options.spelling "shapes",
      count,
      sizes[2] - sizes[1]
    )
  end
  local drawn = sample(rng, count, sizes[2] - sizes[1])
  table.sort(drawn)
  return lists.map(drawn, function(number)
    local size = sizes[1] + number - (sizes[1] + number <= kind.size and 1 or 0)
    local duration = kind.duration * (SERIAL_SHARE + (1 - SERIAL_SHARE) * kind.size / size)
    return { size, math.ceil(math.min(duration, limits.UNITS)) }
  end)
end

--- Up to half of each resource: in whole numbers, unless a machine has less than one.
---@param rng mpsched.Rng
---@param has mpsched.Capacity
---@return table<string, integer>
local function draw_needs(rng, has)
  local needs = {}
  for _, name in ipairs(lists.names(has)) do
    local unit = has[name] >= ONE and ONE or 1
    needs[name] = math.min(has[name], unit * rng:int(1, math.max(1, has[name] // unit // 2)))
  end
  return needs
end

--- The part of an instance's name that says which features it has; "" if it has none.
---@param given table the options
---@return string
function random_features.label(given)
  local label = given.capacity and "-needs" or ""
  for _, name in ipairs { "dependencies", "max_release", "shapes" } do
    if (given[name] or 0) > 0 then label = ("%s-%s-%d"):format(label, name:gsub("^max_", ""), given[name]) end
  end
  return label
end

--- Adds the tasks of the types, with the features that the options ask for. Each feature has its own random numbers.
---@param tasks mpsched.Builder
---@param types mpsched.TaskType[]
---@param sizes integer[] the least and the greatest
---@param given table the options
function random_features.add(tasks, types, sizes, given)
  local seeds, extras, count, rngs = core.rng(~given.seed), tasks:extras(), 0, {}
  for _, feature in ipairs { "after", "release", "needs", "shapes" } do
    rngs[feature] = core.rng(seeds:int(0, 1 << 52))
  end
  for _, kind in ipairs(types) do
    count = count + tasks:whole(kind.count, "count")
  end
  if count > limits.TASKS then tasks:fail "there are more tasks than the limit of 1,000,000" end
  local after = given.dependencies and draw_after(rngs.after, count, given.dependencies) or {}
  extras.needs:limit(given.capacity)
  for _, kind in ipairs(types) do
    local needs = draw_needs(rngs.needs, extras.needs.capacity)
    local shapes = given.shapes and draw_shapes(rngs.shapes, kind, given.shapes, sizes)
    for _ = 1, kind.count do
      tasks:add(kind.size, kind.duration, 0)
      local release = given.max_release and rngs.release:int(0, given.max_release)
      extras:add(after[tasks.last], release, nil, shapes)
      after[tasks.last] = nil
      for name, amount in pairs(needs) do
        extras.needs:put(name, amount)
      end
    end
  end
end

return random_features
