--- The engine's decoders, and what each supports. The front is a matter for the search that drives a decoder.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"
local plugin = require "mpsched.policy.plugin"
local policies = require "mpsched.policy.policies"
local support = require "mpsched.search.support"

local decoders = {}

--- The corner decoder has a limit because the time of one decode grows with the square of the count of tasks.
---@type table<string, mpsched.Support>
decoders.SUPPORT = {
  corner = { strategy = true, most_tasks = 50000 },
  skyline = { shapes = true },
  backfill = { models = { "any" } },
  pair = {},
  bottom_left_fill = {},
  earliest_fill = { models = { "any" } },
  serial = support.any_tasks {},
}

--- These have such a limit only under a strategy, which is asked about every waiting task at each step.
---@type table<string, mpsched.Support>
local SCRIPTED = {
  skyline = { strategy = true, most_tasks = 10000 },
  serial = support.any_tasks { strategy = true, most_tasks = 10000 },
}

--- A decoder's name in messages, and what it supports.
---@param name string
---@param scripted boolean whether it is given a strategy
---@return string title
---@return mpsched.Support
local function declaration(name, scripted)
  if scripted and SCRIPTED[name] then return ("the %s decoder with a strategy"):format(name), SCRIPTED[name] end
  return ("the %s decoder"):format(name), decoders.SUPPORT[name]
end

--- Whether a decoder fills a box that is given to it. The others find their own.
---@param name string
---@return boolean
function decoders.has_box(name) return name ~= "corner" and name ~= "pair" end

--- Whether a decoder, by default the corner, honours the features of some tasks. The serial one honours all.
---@param name? string
---@param scripted boolean whether it is given a strategy
---@param used? table as features.used gives it
---@return boolean
function decoders.honours(name, scripted, used)
  return support.meets(select(2, declaration(name or "corner", scripted)), used or {})
end

--- The passes of forward-backward improvement that a decoder makes. A search has one, unless a rule is in charge.
---@param name string
---@param settings table checked options
---@param searching? boolean
---@return integer? passes nil for a decoder that makes none
function decoders.passes(name, settings, searching)
  if name == "serial" then return settings.passes or searching and not settings.strategy and 1 or 0 end
  if settings.passes then
    errors.usage("%s is for the serial decoder, not for the %s decoder", options.spelling "passes", name)
  end
  return nil
end

--- The model that a decoder runs in unless another is asked for.
---@param name? string
---@return string? model nil for the default one
function decoders.own_model(name)
  local models = decoders.SUPPORT[name or "corner"].models
  return models and models[1]
end

--- Makes a decoder, or raises if it cannot serve. With the axes exchanged, its own objective is to end first.
---@param case mpsched.Problem
---@param name string
---@param strategy? any nil for the decoder's default
---@param flipped? boolean
---@param passes? integer
---@return userdata decoder
---@return mpsched.Plugin? strategy
function decoders.make(case, name, strategy, flipped, passes)
  local title, declared = declaration(name, strategy ~= nil)
  local needs = support.needs(case)
  local engine = case.columns.engine --[[@as any]]
  needs.strategy, needs.model = strategy ~= nil, flipped and "contiguous" or needs.model
  support.demand(title, declared, needs)
  local objective = flipped and { paid_machines = 1 } or case
  engine = flipped and engine:transposed() or engine
  if name == "pair" then return core.pair_decoder(engine, objective, require("mpsched.search.pair").WEIGHTS) end
  local plan = name == "serial" and { contiguous = needs.model == "contiguous", passes = passes } or nil
  if strategy == nil and plan then return core.serial_decoder(engine, objective, plan) end
  if strategy == nil and name ~= "corner" then return core.box_decoder(engine, name, objective) end
  local resolved = plugin.resolve("position", strategy == nil and policies.DEFAULTS.strategy or strategy)
  local policy = plugin.instantiate(resolved, { instance = case.tasks })
  local position = require "mpsched.policy.position"
  return position.decoder(engine, objective, policy, resolved.place, nil, name, plan), resolved
end

--- Those that fill a box from the bottom up, and those that put each task into the earliest hole. In each family, a
--- later one packs tighter.
decoders.BOXED, decoders.SERIAL = { "skyline", "backfill" }, { "bottom_left_fill", "earliest_fill" }

--- Those of a family that suit a problem. Only a contiguous schedule stays valid when its axes are exchanged.
---@param family string[]
---@param problem mpsched.Problem
---@param flipped? boolean
---@return string[] names
function decoders.suiting(family, problem, flipped)
  local needs = support.needs(problem)
  if flipped then needs.model = "contiguous" end
  return lists.filter(family, function(name) return support.meets(decoders.SUPPORT[name], needs) end)
end

return decoders
