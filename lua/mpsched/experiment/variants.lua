--- A variant: one set of options, checked, named and fingerprinted.
local core = require "mpsched.core"
local encode = require "mpsched.util.encode"
local errors = require "mpsched.util.errors"
local fingerprint = require "mpsched.experiment.fingerprint"
local groups = require "mpsched.options.search"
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
---@field contents? table<string, string> of its plug-in files when the key was made, by path
---@field is_fresh? fun(): boolean false once runs have changed what its functions remember

--- The kind of plug-in that each option names.
variants.KINDS = {}
for name, kind in pairs(kinds) do
  variants.KINDS[kind.option] = name
end

--- The named fields of a table, each as name=value.
---@param given table
---@return string[]
local function assignments(given)
  return lists.map(lists.names(given), function(name) return name .. "=" .. variants.label(given[name]) end)
end

--- A value in the words of the command line, as far as it has any.
---@param value any
---@return string
function variants.label(value)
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

--- The options with each policy, default ones too, replaced by its parameters, its code and its file's content.
---@param checked table
---@param method "anneal"|"solve"
---@return table complete
---@return table<string, string> contents of the files, by path
---@return table own the part that the user wrote, which may keep state between runs
local function with_policies(checked, method)
  local contents, own = {}, { checked }
  local function essence(resolved)
    local content = fingerprint.file(resolved.path)
    if resolved.path then contents[resolved.path] = content end
    if not resolved.shipped then own[#own + 1] = resolved.module end
    return { resolved.module, resolved.params, resolved.weight, content }
  end
  -- A search counts with the policies that its own options name.
  local function essence_of_search(search)
    local inner, more, theirs = with_policies(search_settings.own(search, checked), "anneal")
    for path, content in pairs(more) do
      contents[path] = content
    end
    own[#own + 1] = theirs
    return { essence(search), inner }
  end
  local chosen = members.resolve(checked.search)
  local complete = lists.merge(policies.DEFAULTS, method == "solve" and solver.POLICIES or {}, checked)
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
  return complete, contents, own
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
  local complete, contents, own_code = with_policies(checked, method)
  local state, opaque = fingerprint.value(own_code)
  return {
    name = name,
    key = core.hash(core.version .. method .. fingerprint.value(complete)),
    method = method,
    settings = settings,
    options = given,
    contents = contents,
    is_fresh = function() return not opaque and fingerprint.value(own_code) == state end,
  }
end

--- Each run loads the plug-in files anew, so one that was edited meanwhile would be stored under the wrong key.
---@param variant mpsched.Variant
---@return string? path
function variants.edited_file(variant)
  local contents = variant.contents
  return lists.find(lists.names(contents), function(path) return fingerprint.file(path) ~= contents[path] end)
end

return variants
