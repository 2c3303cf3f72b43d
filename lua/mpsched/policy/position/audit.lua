--- A trace is right only if the function took the path that it would take for any numbers. Lua tells a symbol of
--- arithmetic and of `<`, but nothing else, so this watches a trace for the other ways to take another path.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local ledger = require "mpsched.policy.position.ledger"
local stepper = require "mpsched.policy.position.stepper"
local symbols = require "mpsched.policy.position.symbols"

--- Why a trace cannot be trusted.
---@class mpsched.Doubt
---@field place string
---@field cause string follows "the formula"
---@field cure string
---@field equality? boolean

local CURES = {
  branch = "use mp.equal and mp.choose",
  plain = "keep to arithmetic and the functions of mp",
  draw = "use key, which is given an rng",
  state = "use key",
}

---@param list function[]
---@return table<function, true>
local function set_of(list)
  local set = {}
  for _, func in ipairs(list) do
    set[func] = true
  end
  return set
end

local rng = core.rng(0)
local UNREPEATABLE = set_of { math.random, rng.int, rng.float, os.clock, os.time, os.date, io.read, io.stdin.read }
local CATCHERS = set_of { pcall, xpcall }
local REWORKERS = set_of { table.insert, table.remove, table.move, rawset }

--- The C functions that only pass on the values that they are given, from this argument on.
local CARRIERS = { [select] = 2, [table.pack] = 1, [table.insert] = 2, [rawset] = 3 }
CARRIERS[assert], CARRIERS[pcall], CARRIERS[xpcall], CARRIERS[print] = 1, 2, 3, 1

---@class mpsched.Auditor: mpsched.Observer
---@field place string of the formula
---@field ledger mpsched.Ledger
---@field doubt? mpsched.Doubt
local Auditor = {}
Auditor.__index = Auditor

---@return string
function Auditor:here() return errors.places(1)[1] or self.place end

---@param cause string
---@param cure string
---@return true
function Auditor:object(cause, cure)
  self.doubt = { place = self:here(), cause = cause, cure = cure }
  return true
end

---@param value any
---@return boolean
local function is_numeric(value) return type(value) == "number" or symbols.is(value) end

--- The other side of a test for equality, if the step is one.
---@param step mpsched.Step
---@return any
local function comparand(step)
  if step.name == "EQ" then return step.b end
  return step.name == "EQI" and 0 or step.name == "EQK" and step.prototype.constants[step.instruction.b]
end

---@param step mpsched.Step
---@return boolean?
function Auditor:step(step)
  local other = comparand(step)
  if is_numeric(other) and is_numeric(step.a) and (symbols.is(other) or symbols.is(step.a)) then
    self:object("tests a field with == or ~=", CURES.branch)
    self.doubt.equality = true
    return true
  end
  if symbols.is(step.name == "GETTABLE" and step.c or step.name == "SETTABLE" and step.b) then
    return self:object("uses a field as the key of a table", CURES.branch)
  end
  local tested = step.name == "TEST" and step.a or (step.name == "TESTSET" or step.name == "NOT") and step.b
  if symbols.is(tested) and (tested.operation == "equal" or tested.operation == "less") then
    local text = "%s: the formula tests mp.%s with if, and, or or not, but 0 is true in Lua; use mp.choose"
    errors.warn(text, self:here(), tested.operation)
  end
  self.ledger:note(step, function() return self:here() end)
  return false
end

--- Whether a C function may resume a coroutine, which no hook here would see.
---@param func function
---@param arguments table
---@return boolean
local function resumes(func, arguments)
  local _, first = debug.getupvalue(func, 1)
  local _, second = debug.getupvalue(func, 2)
  return type(arguments[1]) == "thread" or type(first) == "thread" or type(second) == "thread"
end

---@param func function
---@param arguments table
---@return boolean?
function Auditor:call(func, arguments)
  if UNREPEATABLE[func] then return self:object("draws, or reads a clock or a file", CURES.draw) end
  if resumes(func, arguments) then return self:object("resumes a coroutine", CURES.state) end
  for i = 1, math.min(arguments.n, (CARRIERS[func] or math.huge) - 1) do
    if symbols.is(arguments[i]) then return self:object("gives a field to a built-in function", CURES.plain) end
  end
  if type(arguments[1]) == "table" then self.ledger:show(arguments[1]) end
  local changed = REWORKERS[func] and (arguments[5] or arguments[1])
  if type(changed) == "table" then self.ledger:rework(changed, func, self:here()) end
  return false
end

---@param func function
---@param first any
---@return boolean?
function Auditor:result(func, first)
  return CATCHERS[func] and not first and self:object("catches an error", CURES.plain)
end

---@param formula function
---@param position table
---@param place string
---@return mpsched.Auditor
local function watch(formula, position, place)
  local auditor = setmetatable({ place = place, ledger = ledger.new() }, Auditor)
  local results = symbols.trace(
    formula,
    position,
    function(thread) stepper.watch(thread, auditor, symbols.OPERATIONS) end
  )
  if not results[1] and core.interrupted() then error(results[2], 0) end
  if not results[1] and not auditor.doubt then
    auditor.doubt = { place = place, cause = "does not do the same in every call", cure = CURES.state }
  end
  return auditor
end

--- Audits a formula that has been traced before, so that what it sets up in its first call does not count as state.
---@param formula function
---@param new_position fun(): table one of symbols
---@param place string
---@return mpsched.Doubt?
return function(formula, new_position, place)
  local first = watch(formula, new_position(), place)
  if first.doubt or not first.ledger:state() then return first.doubt end
  local second = watch(formula, new_position(), place)
  local changed = second.ledger:state(first.ledger)
  return second.doubt or changed and { place = changed, cause = "keeps state between calls", cure = CURES.state }
end
