--- Symbols stand in for numbers while a formula is traced, and record the arithmetic done with them.
local symbols = {}

---@class mpsched.Symbol
---@field operation? string an input has none
---@field operands? (mpsched.Symbol|number)[]

local Symbol = { __name = "symbol" }

---@param value any
---@return boolean
function symbols.is(value) return rawequal(getmetatable(value), Symbol) end

---@return mpsched.Symbol
function symbols.input() return setmetatable({}, Symbol) end

---@param operation string
---@param ... any its operands
---@return any symbol
local function record(operation, ...)
  for i = 1, select("#", ...) do
    local operand = select(i, ...)
    if type(operand) ~= "number" and not symbols.is(operand) then
      error(("attempt to perform arithmetic on a %s value"):format(type(operand)), 3)
    end
  end
  return setmetatable({ operation = operation, operands = { ... } }, Symbol)
end

local ARITHMETIC = { "add", "sub", "mul", "div", "idiv", "mod", "pow", "unm" }
for _, operation in ipairs(ARITHMETIC) do
  Symbol["__" .. operation] = function(a, b) return (record(operation, a, b)) end
end

function Symbol.__lt() error("it compares values, and so branches", 2) end
Symbol.__le, Symbol.__eq = Symbol.__lt, Symbol.__lt

-- Keys call the functions below thousands of times in a decode, so those look for symbols only in a trace.
local tracing = false

---@param operation "min"|"max"
---@return fun(...: number): number
local function extreme(operation)
  local plain = math[operation]
  return function(...)
    if not tracing then return plain(...) end
    local values = table.pack(...)
    local result = values[1]
    for i = 2, values.n do
      local numbers = type(result) == "number" and type(values[i]) == "number"
      result = numbers and plain(result, values[i]) or record(operation, result, values[i])
    end
    return result
  end
end

symbols.min, symbols.max = extreme "min", extreme "max"

local abs, sqrt = math.abs, math.sqrt

---@param value number
---@return number
function symbols.abs(value)
  if tracing and type(value) ~= "number" then return record("abs", value) end
  return abs(value)
end

-- The rest work on floats and give floats, as the engine does.

---@param value number
---@return number
function symbols.floor(value)
  if tracing and type(value) ~= "number" then return record("floor", value) end
  return value * 1.0 // 1
end

---@param value number
---@return number
function symbols.sqrt(value)
  if tracing and type(value) ~= "number" then return record("sqrt", value) end
  return sqrt(value)
end

---@param a number
---@param b number
---@return number truth 1 or 0
function symbols.equal(a, b)
  if tracing and (type(a) ~= "number" or type(b) ~= "number") then return record("equal", a, b) end
  return a * 1.0 == b * 1.0 and 1.0 or 0.0
end

---@param a number
---@param b number
---@return number truth 1 or 0
function symbols.less(a, b)
  if tracing and (type(a) ~= "number" or type(b) ~= "number") then return record("less", a, b) end
  return a * 1.0 < b * 1.0 and 1.0 or 0.0
end

--- `a` where the condition is neither 0 nor false, and otherwise `b`.
---@param condition number|boolean
---@param a number
---@param b number
---@return number
function symbols.choose(condition, a, b)
  if tracing and symbols.is(condition) then return record("choose", condition, a, b) end
  if condition == true or condition ~= false and condition * 1.0 ~= 0 then b = a end
  return tracing and symbols.is(b) and b or b * 1.0
end

--- The functions that record operations.
---@type table<function, true>
symbols.OPERATIONS = {}
for _, name in ipairs { "min", "max", "abs", "floor", "sqrt", "equal", "less", "choose" } do
  symbols.OPERATIONS[symbols[name]] = true
end
for _, operation in ipairs(ARITHMETIC) do
  symbols.OPERATIONS[Symbol["__" .. operation]] = true
end

--- Calls a formula on symbols, in a coroutine of its own.
---@param formula function
---@param position table<string, mpsched.Symbol>
---@param prepare? fun(thread: thread) is given the coroutine before it starts
---@return table results packed, as pcall gives them
function symbols.trace(formula, position, prepare)
  local thread, before = coroutine.create(formula), tracing
  if prepare then prepare(thread) end
  local _ <close> = setmetatable({}, { __close = function() tracing = before end })
  tracing = true
  local results = table.pack(coroutine.resume(thread, position))
  return coroutine.status(thread) == "dead" and results or { false, "it yields" }
end

return symbols
