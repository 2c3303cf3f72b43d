--- Symbols stand in for numbers while a formula is traced, and record the arithmetic done with them.
local symbols = {}

---@class mpsched.Symbol
---@field operation? string with the operands `a` and `b`; an input has none
---@field a? mpsched.Symbol|number
---@field b? mpsched.Symbol|number

local Symbol = { __name = "symbol" }

---@param value any
---@return boolean
function symbols.is(value) return getmetatable(value) == Symbol end

---@return mpsched.Symbol
function symbols.input() return setmetatable({}, Symbol) end

---@param operation string
---@param a any
---@param b any
---@return mpsched.Symbol
local function record(operation, a, b)
  for _, operand in ipairs { { a }, { b } } do
    if type(operand[1]) ~= "number" and not symbols.is(operand[1]) then
      error(("attempt to perform arithmetic on a %s value"):format(type(operand[1])), 3)
    end
  end
  return setmetatable({ operation = operation, a = a, b = b }, Symbol)
end

for _, operation in ipairs { "add", "sub", "mul", "div", "idiv", "mod", "pow", "unm" } do
  Symbol["__" .. operation] = function(a, b) return (record(operation, a, b)) end
end

function Symbol.__lt() error("it compares values, and so branches", 2) end
Symbol.__le, Symbol.__eq = Symbol.__lt, Symbol.__lt

-- Keys call mp.min, mp.max and mp.abs thousands of times in a decode, so those look for symbols only in a trace.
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

local abs = math.abs

---@param value number
---@return number
function symbols.abs(value)
  if tracing and type(value) ~= "number" then return record("abs", value, value) end
  return abs(value)
end

--- Calls a formula on symbols, as pcall does.
---@param formula function
---@param position table<string, mpsched.Symbol>
---@return table results packed, the status first
function symbols.trace(formula, position)
  local before = tracing
  tracing = true
  local results = table.pack(pcall(formula, position))
  tracing = before
  return results
end

return symbols
