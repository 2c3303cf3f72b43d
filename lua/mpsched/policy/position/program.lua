--- Straight-line programs, as engine/core/formula/formula.h describes them. Slots count from 1 here.
local core = require "mpsched.core"
local lists = require "mpsched.util.lists"
local symbols = require "mpsched.policy.position.symbols"

local program = {}

local TOO_LONG = ("has more than %d operations and constants"):format(core.formula.max_terms)

---@class mpsched.Program
---@field constants number[]
---@field instructions { [1]: string, [2]: integer, [3]: integer, [4]: integer }[] the operation and three slots
---@field keys integer[] slots

--- The distinct terms of a formula. Each has a number, and the inputs come first.
---@class mpsched.Terms
---@field numbers table<mpsched.Symbol|string, integer> by a term's symbol, and by a text that equal terms share
---@field list (number|table)[] a constant, or an operation with its operands' numbers; empty for an input
---@field fault? string

--- The number of a term, which is added if it is new.
---@param terms mpsched.Terms
---@param term mpsched.Symbol|number
---@param depth integer
---@return integer
local function number_of(terms, term, depth)
  if terms.numbers[term] or terms.fault then return terms.numbers[term] or 1 end
  if math.max(depth, #terms.list - #core.formula.inputs + 1) > core.formula.max_terms + 1 then
    terms.fault = TOO_LONG
    return 1
  end
  local entry, text
  if type(term) == "number" then
    entry, text = term * 1.0, "=" .. ("d"):pack(term) -- its bits tell -0 from 0
  elseif term.operands then
    entry = lists.map(term.operands, function(operand) return number_of(terms, operand, depth + 1) end)
    local square = term.operation == "pow" and term.operands[2] == 2
    entry = square and { "mul", entry[1], entry[1] } or { term.operation, table.unpack(entry) }
    text = table.concat(entry, " ")
  else
    terms.fault = "keeps state from an earlier call"
    return 1
  end
  if not terms.numbers[text] then
    terms.list[#terms.list + 1] = entry
    terms.numbers[text] = #terms.list
  end
  if type(term) ~= "number" then terms.numbers[term] = terms.numbers[text] end
  return terms.numbers[text]
end

--- Gives each term its slot: the inputs, then the constants, then the operations.
---@param list (number|table)[]
---@param keys integer[] numbers of terms
---@return mpsched.Program
local function lay_out(list, keys)
  local inputs, slots, constants, instructions = #core.formula.inputs, {}, {}, {}
  for number, term in ipairs(list) do
    if type(term) == "number" then constants[#constants + 1] = term end
    slots[number] = number <= inputs and number or inputs + #constants
  end
  for number, term in ipairs(list) do
    if type(term) == "table" and term[1] then
      local a = slots[term[2]]
      instructions[#instructions + 1] = { term[1], a, slots[term[3]] or a, slots[term[4]] or a }
      slots[number] = inputs + #constants + #instructions
    end
  end
  return {
    constants = constants,
    instructions = instructions,
    keys = lists.map(keys, function(key) return slots[key] end),
  }
end

--- The program that computes the keys from the inputs. It computes equal terms once.
---@param inputs mpsched.Symbol[]
---@param keys (mpsched.Symbol|number)[]
---@return mpsched.Program? program
---@return string? why there is none
function program.new(inputs, keys)
  local terms = { numbers = {}, list = {} }
  for number, input in ipairs(inputs) do
    terms.numbers[input], terms.list[number] = number, {}
  end
  local numbers = lists.map(keys, function(key) return number_of(terms, key, 1) end)
  if #terms.list - #inputs > core.formula.max_terms then return nil, TOO_LONG end
  if terms.fault then return nil, terms.fault end
  return lay_out(terms.list, numbers)
end

---@type table<string, fun(a: number, b: number, c: number): number>
local OPERATIONS = {
  add = function(a, b) return a + b end,
  sub = function(a, b) return a - b end,
  mul = function(a, b) return a * b end,
  div = function(a, b) return a / b end,
  idiv = function(a, b) return a // b end,
  mod = function(a, b) return a % b end,
  pow = function(a, b) return a ^ b end,
  unm = function(a) return -a end,
  min = function(a, b) return math.min(a, b) end,
  max = function(a, b) return math.max(a, b) end,
  abs = math.abs,
  floor = symbols.floor,
  sqrt = symbols.sqrt,
  equal = symbols.equal,
  less = symbols.less,
  choose = symbols.choose,
}

--- The keys of one position.
---@param compiled mpsched.Program
---@param inputs number[] by slot
---@return number[]
function program.run(compiled, inputs)
  local values = table.move(inputs, 1, #inputs, 1, {})
  table.move(compiled.constants, 1, #compiled.constants, #values + 1, values)
  for _, instruction in ipairs(compiled.instructions) do
    local operation, a, b, c = table.unpack(instruction)
    values[#values + 1] = OPERATIONS[operation](values[a], values[b], values[c])
  end
  return lists.map(compiled.keys, function(slot) return values[slot] end)
end

return program
