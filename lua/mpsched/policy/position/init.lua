--- Makes the decoder of a position strategy.
local bytecode = require "mpsched.util.bytecode"
local compile = require "mpsched.policy.position.compile"
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local fields = require "mpsched.policy.position.fields"
local plugin = require "mpsched.policy.plugin"

local position = {}

--- It has one of `key`, `formula` and `formulas`. The lowest value wins, and further values break ties.
---@class mpsched.PositionStrategy
---@field key? fun(p: mpsched.Position, rng: mpsched.Rng): number, ...
---@field formula? fun(p: mpsched.Position): number, ...
---@field formulas? (fun(p: mpsched.Position): number, ...)[] one is drawn for each task
---@field weights? fun(step: integer, steps: integer): number, ... one for each formula; equal by default

--- Where the function is written, once it is known to be one.
---@param fn any
---@param name string
---@param place string of the strategy
---@return string
local function locate(fn, name, place)
  if type(fn) ~= "function" then errors.raise("script", "%s: %s must be a function, not %s", place, name, type(fn)) end
  return plugin.place_of(fn) or place
end

--- For each step, the running sums of the formulas' weights.
---@param weights? function
---@param count integer of formulas
---@param steps integer
---@param place string
---@return number[]
local function weight_sums(weights, count, steps, place)
  place = weights ~= nil and locate(weights, "weights", place) or place
  local sums = {}
  for step = 1, steps do
    local given, sum = weights and table.pack(weights(step, steps)), 0.0
    for i = 1, count do
      local weight = not given and 1 or given.n == count and given[i]
      sum = type(weight) == "number" and weight >= 0 and sum + weight or math.huge
      sums[#sums + 1] = sum
    end
    if sum == 0 or sum == math.huge then
      local cure = ("return %d finite numbers, one for each formula, none negative and not all 0"):format(count)
      errors.raise("script", "%s: the weights of step %d cannot be drawn from; %s", place, step, cure)
    end
  end
  return sums
end

---@param engine userdata
---@param policy mpsched.PositionStrategy
---@param place string
---@param decoder string
---@return mpsched.Program[] programs
---@return number[] sums
---@return fun(formula: integer, step: integer) refuse
local function prepare_formulas(engine, policy, place, decoder)
  local formulas, figures = policy.formulas or { policy.formula }, engine:figures()
  if type(formulas) ~= "table" or #formulas == 0 then
    errors.raise("script", "%s: formulas must be a list of one or more functions", place)
  end
  local programs, places = {}, {}
  for i = 1, #formulas do
    places[i] = locate(formulas[i], "a formula", place)
    programs[i] = compile(formulas[i], figures, places[i], decoder)
  end
  local sums = policy.formulas and weight_sums(policy.weights, #formulas, figures.count, place) or {}
  return programs,
    sums,
    function(formula, step)
      errors.raise("script", "%s: at step %d the formula returned %s", places[formula], step, fields.fault(nil, 0 / 0))
    end
end

---@param key function
---@param place string
---@param decoder string
---@return function key
---@return function make_position
---@return fun(step: integer, ...: any) refuse
---@return fun(caught: any): any explain gives an error of the key its place
---@return boolean draws whether it takes the rng
---@return boolean pure
local function prepare_key(key, place, decoder)
  place = plugin.place_of(key) or place
  local function refuse(step, ...)
    errors.raise("script", "%s: at step %d the key returned %s", place, step, fields.fault(nil, ...))
  end
  local function explain(caught)
    local named, cause = fields.locate(caught, place)
    return named and errors.kind(caught) == "script" and ("%s: %s"):format(named, cause) or caught
  end
  local function make_position(ask) return fields.on_demand(decoder, ask) end
  local info = debug.getinfo(key, "u")
  return key, make_position, refuse, explain, info.nparams > 1 or info.isvararg, bytecode.is_pure(key)
end

---@param engine userdata the engine's instance
---@param objective? table
---@param policy mpsched.PositionStrategy as plugin.instantiate gives it, which has checked its form
---@param place string the strategy's file or name, for messages
---@param isa? string one of core.formula.isas; by default the fastest
---@param name? "corner"|"skyline" by default the corner
---@return userdata decoder
function position.decoder(engine, objective, policy, place, isa, name)
  name = name or "corner"
  if policy.weights and not policy.formulas then errors.raise("script", "%s: weights needs formulas", place) end
  if policy.key then return core.decoder_by_key(engine, objective, isa, name, prepare_key(policy.key, place, name)) end
  return core.decoder_by_formula(engine, objective, isa, name, prepare_formulas(engine, policy, place, name))
end

return position
