--- Turns the many ways to name a policy into one, and makes the policy of a search from it.
local errors = require "mpsched.util.errors"
local find = require "mpsched.policy.find"
local form = require "mpsched.policy.form"
local kinds = require "mpsched.policy.kinds"
local lists = require "mpsched.util.lists"
local notation = require "mpsched.policy.notation"
local yielding = require "mpsched.policy.yielding"

local plugin = {}

plugin.KINDS = { "position", "operator", "cooling", "acceptance", "search" }

---@class mpsched.Plugin
---@field kind string
---@field name string as it was given; "inline" for a table or a function
---@field path? string
---@field module table
---@field params table with the defaults filled in
---@field weight number
---@field place string for messages
---@field shipped boolean
---@field guarded? string[] the functions of its policy that may yield, once one has been made

plugin.place_of = form.place_of

--- The table that a bare function stands for; anything else as it is.
---@param kind string
---@param value any
---@return any
function plugin.as_module(kind, value)
  if type(value) ~= "function" then return value end
  return { [kinds[kind].forms[1]] = value }
end

---@param kind string
---@param name string
---@param built_in string[]
---@return string path
local function locate(kind, name, built_in)
  local path = find.file(kind, name)
  if path then return path end
  if name:find "%.lua$" then errors.usage("%s: no such file, for the %s", name, kinds[kind].noun) end
  local names = find.all(kind)
  table.move(built_in, 1, #built_in, #names + 1, names)
  local hint = errors.suggestion(name, names)
  local here = ("strategies/%s/%s.lua"):format(kind, name)
  if find.file(kind, here) then
    hint = ("; the current folder is not searched, so give the path %s"):format(here)
  elseif hint == "" then
    hint = ("; give a path that ends in .lua%s%s"):format(names[1] and ", or one of " or "", table.concat(names, ", "))
  end
  errors.usage('unknown %s "%s"%s', kinds[kind].noun, name, hint)
end

---@param resolved mpsched.Plugin
---@param given table
---@return table
local function merge_params(resolved, given)
  local declared = resolved.module.params
  if declared ~= nil and type(declared) ~= "table" then
    errors.raise("script", "%s: params must be a table of defaults, not a %s", resolved.place, type(declared))
  end
  local params, names = lists.merge(declared), lists.names(declared or {})
  for _, name in ipairs(lists.names(given)) do
    -- A factory that declares no parameters takes any.
    if params[name] == nil and (declared or not resolved.module.new) then
      errors.usage('%s has no parameter "%s"%s', resolved.name, name, errors.suggestion(name, names))
    end
    if type(params[name]) == "number" and type(given[name]) ~= "number" then
      errors.usage("the parameter %s of %s must be a number, not %s", name, resolved.name, tostring(given[name]))
    end
    params[name] = given[name]
  end
  return params
end

---@param kind string one of KINDS, or "cost"
---@param spec any a name, a path, a module or a function; or a list of one of these, with named parameters
---@param built_in? string[] the kind's names that are no files, for messages
---@return mpsched.Plugin
function plugin.resolve(kind, spec, built_in)
  local given, resolved = {}, { kind = kind, name = "inline", shipped = false }
  if type(spec) == "table" and spec[1] ~= nil then
    for key, value in pairs(spec) do
      if type(key) ~= "string" and key ~= 1 then
        errors.usage("give one %s, with its parameters by name", kinds[kind].noun)
      end
      given[key] = value
    end
    spec, given[1] = spec[1], nil
  end
  if type(spec) == "string" then
    resolved.name = notation.split_params(spec, given)
    resolved.path = locate(kind, resolved.name, built_in or {})
    resolved.shipped = resolved.path:sub(1, #find.SHIPPED + 1) == find.SHIPPED .. "/"
    spec = find.load(resolved.path)
  elseif type(spec) ~= "table" and type(spec) ~= "function" then
    errors.usage("the %s must be a name, a path, a table or a function, not %s", kinds[kind].noun, tostring(spec))
  end
  local module = plugin.as_module(kind, spec)
  local forms = kinds[kind].forms
  local main = type(module) == "table" and (module.new or module[forms[1]] or module[forms[2] or "new"])
  resolved.module = module
  resolved.place = resolved.path or plugin.place_of(main) or errors.caller():match "^(.*): $" or kinds[kind].noun
  if type(module) ~= "table" or type(module.new) ~= "function" then
    form.check(resolved, module, resolved.place, resolved.path and "what the file returns" or "this")
  end
  if not resolved.shipped then form.review_module(resolved) end
  resolved.weight = 1
  if kind == "operator" or not (type(module.params) == "table" and module.params.weight) then
    resolved.weight, given.weight = given.weight or not resolved.path and module.weight or 1, nil
  end
  if math.type(resolved.weight) == nil or not (resolved.weight >= 0 and resolved.weight < math.huge) then
    errors.usage("the weight of %s must be a number, 0 or more, not %s", resolved.name, tostring(resolved.weight))
  end
  resolved.params = merge_params(resolved, given)
  return resolved
end

--- The items of an option that takes several plug-ins: a list, one alone, or text such as `swap,reverse=3`.
---@param kind string
---@param spec any
---@return any[]
function plugin.items(kind, spec)
  local list = spec
  if type(spec) == "string" then
    list = notation.split_list(spec)
  elseif type(spec) ~= "table" or #spec < 2 and next(spec, #spec == 1 and 1 or nil) ~= nil then
    list = { spec }
  end
  for key in pairs(list) do
    if math.type(key) ~= "integer" then
      errors.usage(
        'write %s with parameters as { "name", %s = ... }',
        kind == "search" and "a search" or "an operator",
        key
      )
    end
  end
  return lists.map(list, function(item) return type(item) == "string" and notation.split_weight(item) or item end)
end

--- Those of weight 0 are left out.
---@param spec any
---@return mpsched.Plugin[]
function plugin.resolve_operators(spec)
  local operators = lists.map(plugin.items("operator", spec), function(item)
    local resolved = plugin.resolve("operator", item)
    return resolved.weight > 0 and resolved or nil
  end)
  if not operators[1] then errors.usage "there must be an operator with a weight above 0" end
  return operators
end

--- A user's policy, with a guard on each function that may yield. The first that a plug-in makes stands for all.
---@param resolved mpsched.Plugin
---@param policy table
---@return table
local function reviewed(resolved, policy)
  if not resolved.guarded then
    if not rawequal(policy, resolved.module) then form.review_policy(resolved, policy) end
    local kind = kinds[resolved.kind]
    local names = table.move(kind.forms, 1, #kind.forms, #(kind.hooks or {}) + 1, lists.merge(kind.hooks))
    resolved.guarded = lists.filter(
      names,
      function(name) return name ~= "formula" and yielding.is_possible(policy[name]) end
    )
  end
  if not resolved.guarded[1] then return policy end
  local guards = {}
  for _, name in ipairs(resolved.guarded) do
    guards[name] = yielding.guard(policy[name], name)
  end
  return setmetatable(guards, { __index = policy })
end

--- The policy for one search.
---@param resolved mpsched.Plugin
---@param context { instance: mpsched.Instance }
---@return table
function plugin.instantiate(resolved, context)
  local policy, new = resolved.module, resolved.module.new
  if type(new) == "function" then
    policy = plugin.as_module(resolved.kind, new(lists.merge(resolved.params), context))
    form.check(resolved, policy, plugin.place_of(new) or resolved.place, "what new returns")
  end
  return resolved.shipped and policy or reviewed(resolved, policy)
end

plugin.describe = notation.describe

--- Every plug-in of a kind that a name would find. One that does not load has its fault as its summary.
---@param kind string
---@return { name: string, path: string, summary: string, params: table, shipped: boolean }[]
function plugin.list(kind)
  local names, paths = find.all(kind)
  local list = {}
  for i, name in ipairs(names) do
    local loaded, resolved = pcall(plugin.resolve, kind, name)
    list[i] = {
      name = name,
      path = paths[name],
      summary = tostring(loaded and (resolved.module.summary or "") or "does not load: " .. tostring(resolved)),
      params = loaded and resolved.params or {},
      shipped = loaded and resolved.shipped,
    }
  end
  return list
end

return plugin
