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

--- A key, as core.decoder_by_key takes it.
---@class mpsched.EngineKey
---@field key function its second argument is the rng if it `draws`, and the number of the one drawn if it is several
---@field make_position function
---@field refuse fun(step: integer, ...: any)
---@field explain fun(caught: any): any gives an error of the key its place
---@field draws? boolean
---@field pure? boolean

---@param key function
---@param noun string
---@param place string
---@param decoder string
---@return mpsched.EngineKey
local function engine_key(key, noun, place, decoder)
  return {
    key = key,
    make_position = function(ask) return fields.on_demand(decoder, ask) end,
    refuse = function(step, ...)
      errors.raise("script", "%s: at step %d the %s returned %s", place, step, noun, fields.fault(nil, ...))
    end,
    explain = function(caught)
      local named, cause = fields.locate(caught, place)
      return named and errors.kind(caught) == "script" and ("%s: %s"):format(named, cause) or caught
    end,
  }
end

---@param key function
---@param place string
---@param decoder string
---@return mpsched.EngineKey
local function prepare_key(key, place, decoder)
  local prepared, info = engine_key(key, "key", plugin.place_of(key) or place, decoder), debug.getinfo(key, "u")
  prepared.draws, prepared.pure = info.nparams > 1 or info.isvararg, bytecode.is_pure(key)
  return prepared
end

--- The constructor for a strategy's formulas, and its last three arguments. If one must run as a key, all do.
---@param engine userdata
---@param policy mpsched.PositionStrategy
---@param place string
---@param decoder string
---@return function constructor
---@return integer count
---@return number[] sums
---@return table strategy
local function prepare_formulas(engine, policy, place, decoder)
  local formulas, figures = policy.formulas or { policy.formula }, engine:figures()
  if type(formulas) ~= "table" or #formulas == 0 then
    errors.raise("script", "%s: formulas must be a list of one or more functions", place)
  end
  local programs, places, compiled = {}, {}, true
  for i = 1, #formulas do
    places[i] = locate(formulas[i], "a formula", place)
    programs[i] = compile(formulas[i], figures, places[i], decoder)
    compiled = compiled and programs[i] ~= nil
  end
  local sums = policy.formulas and weight_sums(policy.weights, #formulas, figures.count, place) or {}
  if not compiled then
    local key = #formulas == 1 and formulas[1] or function(p, drawn) return formulas[drawn](p) end
    return core.decoder_by_key,
      #formulas,
      sums,
      engine_key(key, "formula", #formulas == 1 and places[1] or place, decoder)
  end
  local function refuse(formula, step)
    errors.raise("script", "%s: at step %d the formula returned %s", places[formula], step, fields.fault(nil, 0 / 0))
  end
  return core.decoder_by_formula, #formulas, sums, { programs = programs, refuse = refuse }
end

--- What each decoder was made of: its policy, and what was worked out from that at the time.
---@type table<userdata, table>
position.ingredients = setmetatable({}, { __mode = "k" })

---@param engine userdata the engine's instance
---@param objective? table
---@param policy mpsched.PositionStrategy as plugin.instantiate gives it, which has checked its form
---@param place string the strategy's file or name, for messages
---@param isa? string one of core.formula.isas; by default the fastest
---@param name? "corner"|"skyline"|"serial" by default the corner
---@param plan? table of a serial decoder
---@return userdata decoder
function position.decoder(engine, objective, policy, place, isa, name, plan)
  name = name or "corner"
  if policy.weights and not policy.formulas then errors.raise("script", "%s: weights needs formulas", place) end
  local constructor, count, sums = core.decoder_by_key, 1, {}
  local strategy = policy.key and prepare_key(policy.key, place, name) --[[@as table]]
  if not strategy then
    constructor, count, sums, strategy = prepare_formulas(engine, policy, place, name)
  end
  local decoder = constructor(engine, objective, isa, plan or name, count, sums, strategy)
  position.ingredients[decoder] = { policy, policy.key, sums, strategy.programs }
  return decoder
end

return position
