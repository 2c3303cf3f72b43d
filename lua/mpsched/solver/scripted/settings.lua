--- A search's own `options` are defaults, which the user's options override.
local decoders = require "mpsched.search.decoders"
local errors = require "mpsched.util.errors"
local groups = require "mpsched.options.search"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"
local temperatures = require "mpsched.search.temperatures"

local settings = {}

--- They steer one search, so each search in a run has its own. The others hold for the whole run.
-- stylua: ignore
local OWN = { "decoder", "strategy", "passes", "operators", "cooling", "acceptance", "neighbours",
  "initial_temperature", "final_temperature", "initial_acceptance", "final_acceptance" }

--- A search's `options`, checked, less those that clash with what the user has given.
---@param search mpsched.Plugin
---@param given table
---@return table
local function defaults_of(search, given)
  local declared = search.module.options
  local checks, fault = pcall(options.check, declared, table.unpack(groups.all))
  if not checks then
    errors.raise("script", "%s: in its options, %s", search.place, (tostring(fault):gsub("^.-:%d+: ", "")))
  end
  local defaults = lists.merge(declared or {})
  for _, name in ipairs { "search", "from", "iterations", "on_iteration" } do
    if defaults[name] ~= nil then
      errors.raise("script", "%s: a search cannot set the option %s", search.place, name)
    end
  end
  if given.decoder and given.decoder ~= (defaults.decoder or "corner") then
    defaults.strategy, defaults.passes = nil, nil
  end
  if given.strategy and defaults.decoder == "pair" then defaults.decoder = nil end
  if given.time or given.evaluations then
    defaults.time, defaults.evaluations = nil, nil
  end
  if given.from then defaults.order = nil end
  if given.initial_acceptance then defaults.initial_temperature = nil end
  if given.final_acceptance then defaults.final_temperature = nil end
  return defaults
end

--- The options that steer one search.
---@param search mpsched.Plugin
---@param given table
---@param used? table the features of the tasks, which the serial decoder stands in for any other to honour
---@return table
function settings.own(search, given, used)
  local own = lists.pick(lists.merge(defaults_of(search, given), given), OWN)
  if not (given.decoder or decoders.honours(own.decoder, own.strategy ~= nil, used)) then
    own.decoder, own.strategy = "serial", given.strategy
  end
  own = lists.pick(options.check(own, table.unpack(groups.all)), OWN)
  temperatures.check(own)
  return own
end

--- The user's options, with the searches' defaults for the whole run. An earlier search's come first.
---@param searches mpsched.Plugin[]
---@param given table
---@return table
function settings.shared(searches, given)
  local shared = {}
  for _, search in ipairs(searches) do
    shared = lists.merge(defaults_of(search, given), shared)
  end
  for _, name in ipairs(OWN) do
    shared[name] = nil
  end
  return lists.merge(shared, given)
end

return settings
