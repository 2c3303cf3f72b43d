--- Compiles a formula for the engine, or says why it is not one.
local bytecode = require "mpsched.util.bytecode"
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local fields = require "mpsched.policy.position.fields"
local lists = require "mpsched.util.lists"
local program = require "mpsched.policy.position.program"
local symbols = require "mpsched.policy.position.symbols"

local CURE =
  "a formula allows only arithmetic and the functions of mp, such as mp.min and mp.choose: for anything else use key"
local SAMPLES = 24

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

--- "file:line" of the first function that tests for equality, among this one and the local functions that it uses.
--- Lua tells a symbol of `<` and `<=`, but `p.size == 8` is false without a word, and samples would seldom hit the 8.
---@param fn any
---@param seen? table<function, true>
---@return string?
local function find_equality(fn, seen)
  seen = seen or {}
  if type(fn) ~= "function" or seen[fn] then return nil end
  seen[fn] = true
  local info = debug.getinfo(fn, "Su")
  if info.what == "C" or errors.is_ours(info) then return nil end
  if bytecode.tests_equality(fn) then return ("%s:%d"):format(errors.file_of(info), info.linedefined) end
  for i = 1, info.nups do
    local found = find_equality(select(2, debug.getupvalue(fn, i)), seen)
    if found then return found end
  end
  return nil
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
---@return mpsched.Program
return function(formula, figures, place, decoder)
  local compiled = trace(formula, place, decoder)
  local test = find_equality(formula)
  if test then errors.raise("script", "%s: the formula tests with == or ~=, and so branches; %s", test, CURE) end
  local rng = core.rng(1)
  for round = 1, SAMPLES do
    if not agrees(formula, compiled, sample(rng, figures, round), place, decoder) then
      local cause = "gives other values on numbers than when traced: it branches, draws or keeps state"
      errors.raise("script", "%s: the formula %s; %s", place, cause, CURE)
    end
  end
  return compiled
end
