--- What is known of an experiment's instances from outside it: their groups, their optima or best known values, and
--- other people's results.
local decimal = require "mpsched.util.decimal"
local errors = require "mpsched.util.errors"
local groups = require "mpsched.experiment.known.groups"
local instance = require "mpsched.model.instance"
local lists = require "mpsched.util.lists"
local sources = require "mpsched.experiment.known.sources"

local known = {}

local ORIGINS = { header = true, table = true, group = true }

--- What a table may call an instance, the most exact first: its name, and each tail of its path, with and without
--- the extension.
---@param item mpsched.PlannedInstance
---@return string[]
local function names_of(item)
  local names, tail = { item.name }, item.path and "./" .. item.path
  while tail do
    local unpacked = tail:gsub("%.gz$", "")
    table.move({ tail, unpacked, (unpacked:gsub("%.%w+$", "")) }, 1, 3, #names + 1, names)
    tail = tail:match "/(.*)"
  end
  return names
end

--- The values that a source has for the instances: their own, or else their groups'.
---@param source mpsched.ValueSource
---@param instances mpsched.PlannedInstance[]
---@return table<mpsched.PlannedInstance, mpsched.KnownValue>
local function match(source, instances)
  local values, found, taker, shared = source.values, {}, {}, nil
  for _, item in ipairs(instances) do
    local name = lists.find(names_of(item), function(one) return values[one] end)
    if name then
      shared = shared or taker[name] and { errors.show(name), errors.show(taker[name].name), errors.show(item.name) }
      found[item], taker[name] = { value = values[name], from = "table" }, item
    elseif values[item.group] then
      found[item] = { value = values[item.group], from = "group" }
    end
  end
  if shared then
    errors.warn(
      "%s has one value, %s, for both %s and %s; name them by their paths",
      source.label,
      table.unpack(shared)
    )
  elseif not next(found) then
    local first = lists.names(values)[1]
    local theirs = first and ("; it has names such as %s"):format(errors.show(first)) or ""
    local ours = errors.show(instances[1].name)
    errors.warn("%s has no value for any instance, such as %s, or for its group%s", source.label, ours, theirs)
  end
  return found
end

---@param tasks mpsched.Instance
---@return mpsched.KnownValue?
local function of_header(tasks)
  local columns = instance.columns(tasks)
  if not columns.reference then return nil end
  return { value = decimal.to_number(columns.reference, columns.scale), from = "header", machines = columns.machines }
end

--- Sets each instance's `group`, `known` and `published`, and the plan's `published`.
---@param plan mpsched.Plan
---@param spec { known?: any, published?: any, group?: any }
function known.attach(plan, spec)
  local instances = plan.instances
  groups.assign(instances, spec.group)
  local found = spec.known and match(sources.open(spec.known, "known"), instances) or {}
  for _, item in ipairs(instances) do
    item.known = found[item] or spec.known ~= false and of_header(item.tasks) or nil
  end
  for i, source in ipairs(sources.published(spec.published)) do
    plan.published = plan.published or {}
    plan.published[i] = source.name
    for item, value in pairs(match(source, instances)) do
      item.published = item.published or {}
      item.published[source.name] = value
    end
  end
end

---@param value any
---@param item table the instance that it is for
---@return boolean
local function is_sound(value, item)
  return type(value) == "table"
    and sources.is_value(value.value)
    and ORIGINS[value.from] ~= nil
    and (value.from ~= "group" or item.group ~= nil)
    and (value.from ~= "header" and value.machines == nil or math.type(value.machines) == "integer")
end

---@param item table
---@param listed table<any, true> the names of the published results
---@return boolean
local function is_whole(item, listed)
  if item.group ~= nil and type(item.group) ~= "string" then return false end
  if item.published ~= nil and type(item.published) ~= "table" then return false end
  for name, value in pairs(item.published or {}) do
    if not (listed[name] and is_sound(value, item)) then return false end
  end
  return item.known == nil or is_sound(item.known, item)
end

--- Whether the fields that `attach` sets are undamaged in a plan that was read back.
---@param plan mpsched.Plan
---@return boolean
function known.check(plan)
  local listed = {}
  if plan.published ~= nil and type(plan.published) ~= "table" then return false end
  for place, name in pairs(plan.published or {}) do
    local follows = place == 1 or math.type(place) and plan.published[place - 1]
    if not follows or type(name) ~= "string" or listed[name] then return false end
    listed[name] = true
  end
  return not lists.find(plan.instances, function(item) return not is_whole(item, listed) end)
end

return known
