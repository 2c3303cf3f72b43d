--- Loads an experiment's instances.
local capacity = require "mpsched.model.capacity"
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local features = require "mpsched.model.features"
local fingerprint = require "mpsched.experiment.fingerprint"
local generate = require "mpsched.model.generate"
local glob = require "mpsched.experiment.glob"
local instance = require "mpsched.model.instance"
local listed = require "mpsched.model.listed"
local lists = require "mpsched.util.lists"
local read = require "mpsched.read"

local instances = {}

--- A cost from outside the experiment.
---@class mpsched.KnownValue
---@field value number
---@field from "header"|"table"|"group" the last is a table's value for the mean cost of the instance's group
---@field machines? integer of a header: the value is a makespan on so many

---@class mpsched.PlannedInstance
---@field name string
---@field key string
---@field group? string
---@field known? mpsched.KnownValue its optimum, or the best value or bound known
---@field published? table<string, mpsched.KnownValue> by the names of the plan's `published`
---@field tasks? mpsched.Instance absent in a plan that was read back
---@field path? string of its file; absent there too
---@field set? string the key of its entry in `instances`, if that stands for several files; absent there too

--- A table that is no instance yet is what mp.instance or mp.generate would take.
---@param value table
---@return mpsched.Instance
local function instance_of(value)
  return value[1] == nil and next(value) and generate.instance(value) or listed.instance(value)
end

--- The resources that any of the runs has a capacity of, by name.
---@param option_sets table[]
---@return table<string, any>
local function resources_of(option_sets)
  local resources = {}
  for _, given in ipairs(option_sets) do
    resources = lists.merge(resources, capacity.parse(given.capacity) or {})
  end
  return resources
end

--- A file that is listed twice counts once. Files of one name are told apart by their paths.
---@param sources any
---@param option_sets? table[] of the runs; their capacities say which needs to read from files
---@return mpsched.PlannedInstance[]
function instances.load(sources, option_sets)
  if sources == nil then errors.usage 'say which instances to run, as in instances = { "data/*.csv" }' end
  if type(sources) == "string" or instance.is(sources) then sources = { sources } end
  local loaded, seen, namesakes, resources = {}, {}, {}, resources_of(option_sets or {})
  local function add(name, tasks, path, set)
    local item = { name = name or tasks.name, tasks = tasks, key = core.hash(fingerprint.instance(tasks)) }
    item.path, item.set = path, set
    loaded[#loaded + 1], namesakes[item.name] = item, (namesakes[item.name] or 0) + 1
  end
  for _, entry in ipairs(lists.entries(sources, "instances")) do
    if type(entry.value) == "table" then
      add(entry.name, instance_of(entry.value))
    elseif type(entry.value) == "string" then
      local paths = glob.paths(entry.value)
      for _, path in ipairs(paths) do
        local file = ("/" .. path):gsub("/%.%f[/]", ""):gsub("(.)//+", "%1/")
        if not seen[file] then add(entry.name, read.load(path, nil, resources), path, paths[2] and entry.name) end
        seen[file] = true
      end
    else
      errors.usage(
        "instances holds a %s; give paths, or what mp.load, mp.instance or mp.generate return",
        type(entry.value)
      )
    end
  end
  for _, item in ipairs(loaded) do
    if namesakes[item.name] > 1 then item.name = item.path or item.name end
  end
  lists.distinguish(loaded, "name", "%s #%d")
  lists.distinguish(loaded, "key", "%s.%d")
  return loaded
end

--- The features that a run with these options has to honour.
---@param item mpsched.PlannedInstance
---@param given table
---@return table? used as features.used gives them
function instances.features(item, given)
  local columns = instance.columns(item.tasks)
  local has = lists.merge(columns.capacity or {}, capacity.parse(given.capacity) or {})
  return features.used(lists.merge(columns, { capacity = has, rotate = given.rotate or nil }))
end

--- Groups the instances that have the same features under any options.
---@param items mpsched.PlannedInstance[]
---@return mpsched.PlannedInstance[][]
function instances.by_features(items)
  local groups, group_of = {}, {}
  for _, item in ipairs(items) do
    local used, needs = instances.features(item, {}) or {}, instance.columns(item.tasks).needs or {}
    local key = table.concat(lists.names(used), " ") .. "," .. table.concat(lists.names(needs), ",")
    groups[#groups + 1] = not group_of[key] and {} or nil
    group_of[key] = group_of[key] or groups[#groups]
    table.insert(group_of[key], item)
  end
  return groups
end

return instances
