--- A variant: one set of options, checked, named and fingerprinted.
local arguments = require "mpsched.options.arguments"
local core = require "mpsched.core"
local encode = require "mpsched.util.encode"
local errors = require "mpsched.util.errors"
local files = require "mpsched.util.files"
local fingerprint = require "mpsched.experiment.fingerprint"
local groups = require "mpsched.options.search"
local instances = require "mpsched.experiment.instances"
local kinds = require "mpsched.policy.kinds"
local lists = require "mpsched.util.lists"
local members = require "mpsched.solver.members"
local options = require "mpsched.options"
local plugin = require "mpsched.policy.plugin"
local policies = require "mpsched.policy.policies"
local search_settings = require "mpsched.solver.scripted.settings"
local solver = require "mpsched.solver"
local support = require "mpsched.search.support"
local warm = require "mpsched.read.saved.warm"

local variants = {}

---@class mpsched.Variant
---@field name string
---@field key string
---@field method "anneal"|"solve"
---@field settings string its options, for people
---@field cost_key? string the same for variants with the same cost function; absent without one
---@field options? table this and the rest are absent in a plan that was read back
---@field files? table<string, mpsched.PluginFile> by path
---@field complete? table all that its key is made from
---@field own? table what it has of the script's values, which may keep state between runs
---@field opaque? string something among those that cannot be compared, such as "a coroutine"

--- A plug-in's file when the key was made.
---@alias mpsched.PluginFile { content: string, stamp?: string, shipped: boolean }

--- The kind of plug-in that each option names.
variants.KINDS = {}
for name, kind in pairs(kinds) do
  variants.KINDS[kind.option] = name
end

--- The named fields of a table, each as name=value.
---@param given table
---@return string[]
local function assignments(given)
  return lists.map(lists.names(given), function(name) return name .. "=" .. variants.label(given[name], name) end)
end

--- A value in the words of the command line, as far as it has any.
---@param value any
---@param option? string whose value it is
---@return string
function variants.label(value, option)
  if option == "capacity" and type(value) == "table" then return table.concat(assignments(value), ",") end
  if math.type(value) then return encode.number(value) end
  if type(value) == "string" or type(value) == "boolean" then return tostring(value) end
  if type(value) ~= "table" or value[1] == nil then return "inline" end
  local listed, params = lists.map(value, variants.label), assignments(value)
  return table.concat(listed, ",") .. (params[1] and ":" .. table.concat(params, ":") or "")
end

--- Options as name=value.
---@param given table
---@return string
function variants.describe(given) return table.concat(assignments(given), " ") end

--- The options with each policy, default ones too, replaced by its parameters and its code. A user's file is loaded
--- anew by each run, which records what that reads; so its name and its text are enough here.
---@param checked table
---@param method "anneal"|"solve"
---@param found { files: table<string, mpsched.PluginFile>, cost?: mpsched.Plugin } gains the plug-ins
---@return table complete
local function with_policies(checked, method, found)
  local function essence(resolved)
    local path = resolved.path
    if resolved.kind == "cost" then found.cost = found.cost or resolved end
    if path and not found.files[path] then
      found.files[path] =
        { stamp = core.file_stamp(path), content = files.read(path) or "", shipped = resolved.shipped }
    end
    local code = path and not resolved.shipped and resolved.name or resolved.module
    return { code, resolved.params, resolved.weight, path and found.files[path].content }
  end
  -- A search counts with the policies that its own options name.
  local function essence_of_search(search)
    return { essence(search), with_policies(search_settings.own(search, checked), "anneal", found) }
  end
  local chosen = members.resolve(checked.search)
  local defaults = policies.defaults_on(checked.decoder)
  local complete = lists.merge(defaults, method == "solve" and solver.POLICIES or {}, checked)
  if method == "solve" or (checked.decoder or "corner") ~= "corner" then complete.strategy = checked.strategy end
  for _, name in ipairs(lists.names(variants.KINDS)) do
    if name == "operators" then
      complete[name] = lists.map(plugin.resolve_operators(complete[name]), essence)
    elseif name == "search" then
      complete[name] = complete[name] and { chosen.teams, lists.map(chosen.plugins, essence_of_search) }
    elseif complete[name] ~= nil then
      complete[name] = essence(plugin.resolve(variants.KINDS[name], complete[name]))
    end
  end
  return complete
end

--- Numbers for the cost functions that cannot be compared.
---@type table<any, integer>
local cost_numbers, cost_count = setmetatable({}, { __mode = "k" }), 0

---@param cost mpsched.Plugin
---@return string
local function cost_key(cost)
  local code = cost.module.new or cost.module.cost
  local text, opaque = fingerprint.value { code, cost.params }
  if opaque and not cost.path and not cost_numbers[code] then
    cost_count = cost_count + 1
    cost_numbers[code] = cost_count
  end
  return core.hash(text .. (opaque and (cost.path or cost_numbers[code]) or ""))
end

--- Makes the key from the variant's values as they are now. Where some cannot be compared, its name and the script
--- stand in: its runs are not reused, but the shares of one start must agree on the key.
---@param variant mpsched.Variant
local function identify(variant)
  local text, opaque = fingerprint.value(variant.complete)
  if opaque then
    local script = arguments.script()
    text = text .. fingerprint.value { variant.name, script and files.read(script), rawget(_G, "arg") }
  end
  variant.key, variant.opaque = core.hash(variant.method .. text), opaque
end

--- The options that are more than plain values.
---@param checked table
---@return table?
local function own_values(checked)
  local own = {}
  for name, value in pairs(checked) do
    own[name] = type(value) ~= "string" and type(value) ~= "boolean" and not math.type(value) and value or nil
  end
  return next(own) and own or nil
end

---@param name string
---@param given table
---@param method? "anneal"|"solve" by default, any option of a single annealing run asks for one
---@return mpsched.Variant
function variants.new(name, given, method)
  if given.seed ~= nil then
    errors.usage "an experiment sets each run's seed; list the seeds, as in seeds = { 7, 8 }"
  end
  method = method or solver.annealing_option(given) and "anneal" or "solve"
  given = lists.merge({ threads = 1 }, given)
  local checked = options.check(given, table.unpack(groups.all))
  if method == "anneal" then
    support.demand("one annealing run", {}, { front = checked.front })
    checked.front = nil
  end
  local settings, from = variants.describe(given), warm.open(given.from)
  if from then
    given.from, checked.from = from, core.hash((fingerprint.value(warm.content(from))))
  end
  local found = { files = {} }
  local variant = { name = name, method = method, settings = settings, options = given, files = found.files }
  variant.complete, variant.own = with_policies(checked, method, found), own_values(checked)
  variant.cost_key = found.cost and cost_key(found.cost)
  identify(variant)
  return variant
end

--- Gives variants their final keys, once all are made: making one may change what an earlier one has captured.
---@param list mpsched.Variant[]
function variants.settle(list)
  for _, variant in ipairs(list) do
    if variant.own then identify(variant) end
  end
  lists.distinguish(list, "key", "%s.%d")
end

--- A key counts a strategy that is left out as the default one. On tasks with features it means none, so there such a
--- variant gets a key of its own.
---@param list mpsched.Variant[] with their final keys
---@param items mpsched.PlannedInstance[]
function variants.adapt(list, items)
  local alike = instances.by_features(items)
  for _, variant in ipairs(list) do
    local given = variant.options
    local is_unruled = variant.method == "anneal" and not (given.decoder or given.strategy)
    if is_unruled and lists.find(alike, function(group) return instances.features(group[1], given) end) then
      variant.key = core.hash(variant.key .. "serial")
    end
  end
end

--- Each run loads the user's plug-in files anew, so one that was edited meanwhile would be stored under the wrong key.
---@param variant mpsched.Variant
---@return string? path
function variants.edited_file(variant)
  return lists.find(lists.names(variant.files), function(path)
    local file = variant.files[path]
    return not file.shipped and core.file_stamp(path) ~= file.stamp and files.read(path) ~= file.content
  end)
end

return variants
