--- Compiles a formula for the engine, or says why it is not one.
local audit = require "mpsched.policy.position.audit"
local bytecode = require "mpsched.util.bytecode"
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local fields = require "mpsched.policy.position.fields"
local lists = require "mpsched.util.lists"
local program = require "mpsched.policy.position.program"
local symbols = require "mpsched.policy.position.symbols"

local CURE =
  "a formula allows only arithmetic and the functions of mp, such as mp.min and mp.choose: for anything else use key"
local SAMPLES = 6

--- Raises a formula's error, and says why it matters. Our own errors, and an interrupt, pass unchanged.
---@param caught any
---@param place string
local function explain(caught, place)
  local named, cause = fields.locate(caught, place)
  if not named or cause:find(fields.UNKNOWN, 1, true) then error(caught, 0) end
  errors.raise("script", "%s: the formula cannot be traced (%s); %s", named, cause, CURE)
end

---@param formula function
---@param place string
---@param decoder string
---@return mpsched.Program
local function trace(formula, place, decoder)
  local inputs = lists.map(core.formula.inputs, symbols.input)
  local results = symbols.trace(formula, fields.new(decoder, inputs))
  if not results[1] then explain(results[2], place) end
  local fault = fields.fault(symbols.is, table.unpack(results, 2, results.n))
  if fault then errors.raise("script", "%s: the formula returned %s", place, fault) end
  local compiled, why = program.new(inputs, table.move(results, 2, results.n, 1, {}))
  return compiled or errors.raise("script", "%s: the formula %s; %s", place, why, CURE)
end

--- Inputs like those of a real decode: small whole numbers, then the instance's own magnitudes.
---@param rng mpsched.Rng
---@param figures table of the engine's instance
---@param round integer
---@return number[] inputs by slot
local function sample(rng, figures, round)
  local small = round <= SAMPLES // 2
  local p = {}
  p.size = small and round or rng:int(figures.min_size, figures.max_size)
  p.duration = small and rng:int(round) or rng:int(figures.min_duration, figures.max_duration)
  p.x, p.y = rng:int(0, 2) * p.size, rng:int(0, 2) * (p.duration + 0.0)
  p.machines, p.makespan = p.x + rng:int(2) * p.size, p.y + rng:int(2) * (p.duration + 0.0)
  p.step, p.steps = math.min(round, figures.count), figures.count
  p.rank, p.free_size, p.contact =
    rng:int(figures.count), rng:int(2) * p.size, p.size + rng:int(0, 2) * (p.duration + 0.0)
  local walls = { p.duration, 2.0 * p.duration, p.duration / 2, math.huge }
  p.left_wall, p.right_wall = walls[rng:int(#walls)], walls[rng:int(#walls)]
  p.waste = rng:int(0, 1) * (p.duration + 0.0) * (p.free_size - p.size)
  p.head, p.tail, p.ready = rng:int(0, 1) * p.y, rng:int(0, 3) * (p.duration + 0.0), p.y
  p.followers, p.share = rng:int(0, 3), 1 / rng:int(4)
  return lists.map(core.formula.inputs, function(name) return p[name] + 0.0 end)
end

--- Whether the formula gives what its program gives.
---@param formula function
---@param compiled mpsched.Program
---@param inputs number[]
---@param place string
---@param decoder string
---@return boolean
local function agrees(formula, compiled, inputs, place, decoder)
  local expected = program.run(compiled, inputs)
  local results = table.pack(pcall(formula, fields.new(decoder, inputs)))
  if not results[1] then explain(results[2], place) end
  for i, value in ipairs(expected) do
    local plain = math.type(results[i + 1]) and results[i + 1] + 0.0
    if plain ~= value and (plain == plain or value == value) then return false end
  end
  return results.n - 1 == #expected
end

---@param formula function
---@param figures table of the engine's instance
---@param place string
---@param decoder string
---@return mpsched.Program? program nil, after a warning, if it must run as a key
return function(formula, figures, place, decoder)
  local compiled, rng = trace(formula, place, decoder), core.rng(1)
  local function new_position() return fields.new(decoder, lists.map(core.formula.inputs, symbols.input)) end
  local doubt = audit(formula, new_position, place)
  if doubt and doubt.equality and bytecode.tests_equality(formula) then
    errors.raise("script", "%s: the formula tests with == or ~=, and so branches; %s", doubt.place, CURE)
  end
  if doubt then
    local text = "%s: the formula %s, so it runs as a key, many times more slowly; %s"
    errors.warn(text, doubt.place, doubt.cause, doubt.cure)
    return nil
  end
  for round = 1, SAMPLES do
    if not agrees(formula, compiled, sample(rng, figures, round), place, decoder) then
      local cause = "gives other values on numbers than when traced: it branches, draws or keeps state"
      errors.raise("script", "%s: the formula %s; %s", place, cause, CURE)
    end
  end
  return compiled
end
