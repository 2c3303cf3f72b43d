--- Carries policies to a worker's Lua state, as a program that loads their files again.
local errors = require "mpsched.util.errors"
local find = require "mpsched.policy.find"
local instance = require "mpsched.model.instance"
local lists = require "mpsched.util.lists"
local plugin = require "mpsched.policy.plugin"
local policies = require "mpsched.policy.policies"

local portable = {}

local MOST_DEPTH = 8
local COLUMNS = "name ids sizes durations commands scale machines after releases needs shapes capacity rotate"

local PROGRAM = [[
package.path, package.cpath = %q, %q
return require("mpsched.solver.portable").arrive(%s, %s, ...)]]

--- Plain data as Lua code; nil for anything else.
---@param value any
---@param depth integer
---@return string?
local function literal(value, depth)
  if type(value) ~= "table" then
    local plain = type(value) == "string" or type(value) == "number" or type(value) == "boolean"
    return plain and ("%q"):format(value) or nil
  end
  if depth > MOST_DEPTH or getmetatable(value) then return nil end
  local parts = {}
  for key, item in pairs(value) do
    local key_text, item_text = literal(key, MOST_DEPTH + 1), literal(item, depth + 1)
    if not key_text or not item_text then return nil end
    parts[#parts + 1] = ("[%s]=%s"):format(key_text, item_text)
  end
  return "{" .. table.concat(parts, ",") .. "}"
end

--- Every worker loads this file, and none needs that one.
---@param resolved mpsched.Plugin
---@return boolean
local function is_contained(resolved) return require "mpsched.solver.contained"(resolved) end

--- The program for a worker; nil unless every policy is a self-contained file with plain parameters.
---@param resolved mpsched.Policies
---@param columns mpsched.Columns
---@return string? source
---@return boolean own whether any policy is the user's own
function portable.source(resolved, columns)
  local list, own, factories = { resolved.cooling, resolved.acceptance, table.unpack(resolved.operators) }, false, false
  for i, one in ipairs(list) do
    if not (one.shipped or one.path and is_contained(one)) then return nil, true end
    own, factories = own or not one.shipped, factories or one.module.new ~= nil
    list[i] = lists.pick(one, { "kind", "path", "place", "params", "weight", "shipped" })
  end
  local plugins, tasks = literal(list, 1), {}
  -- Only a factory is given the instance.
  for name in (factories and COLUMNS or ""):gmatch "%S+" do
    tasks[name] = columns[name]
  end
  return plugins and PROGRAM:format(package.path, package.cpath, plugins, literal(tasks, 1)), own
end

--- Runs in the worker, once. Gives the function that makes the policies of each job.
--- The caller gives the warnings and calls os.exit, so both do what they would for a policy on its own thread.
---@param list mpsched.Plugin[] without their modules
---@param columns mpsched.Columns empty if no policy is a factory
---@param engine userdata
---@param reply fun(code: string, last?: boolean) has the caller run the code
---@return fun(seed: integer): table
function portable.arrive(list, columns, engine, reply)
  rawset(
    os,
    "exit",
    function(code, close)
      reply(("return os.exit(%s, %s, %q)"):format(literal(code, 1), literal(close, 1), errors.caller()), true)
    end
  )
  -- The caller has loaded the same files, and so has given their warnings.
  errors.sink = function(_) end
  for _, one in ipairs(list) do
    one.module = plugin.as_module(one.kind, find.load(one.path))
  end
  errors.sink = function(line)
    reply(("require('mpsched.util.errors').warn('%%s', %q)"):format((line:gsub("^warning: ", ""))))
  end
  local resolved = { cooling = list[1], acceptance = list[2], operators = table.move(list, 3, #list, 1, {}) }
  local context = { instance = columns.sizes and instance.from_columns(columns) }
  return function(seed) return policies.bind(resolved, context, engine, seed) end
end

return portable
