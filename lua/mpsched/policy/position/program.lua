--- Straight-line programs, as engine/core/formula/formula.h describes them. Slots count from 1 here.
local core = require "mpsched.core"
local lists = require "mpsched.util.lists"

local program = {}

---@class mpsched.Program
---@field constants number[]
---@field instructions { [1]: string, [2]: integer, [3]: integer }[] the operation and its operands' slots
---@field keys integer[] slots

--- The name of a term: a symbol is its own, and a constant goes by its bits, which tell -0 from 0.
---@param term mpsched.Symbol|number
---@return mpsched.Symbol|string
local function name_of(term) return type(term) == "number" and ("d"):pack(term) or term end

--- The program that computes the keys from the inputs.
---@param inputs mpsched.Symbol[]
---@param keys (mpsched.Symbol|number)[]
---@return mpsched.Program? program
---@return string? why there is none
function program.new(inputs, keys)
  local slots, constants, steps, terms, why = {}, {}, {}, 0, nil
  for slot, input in ipairs(inputs) do
    slots[input] = slot
  end

  local function visit(term)
    if why or slots[name_of(term)] then return end
    slots[name_of(term)], terms = true, terms + 1
    if terms > core.formula.max_terms then
      why = ("has more than %d operations and constants"):format(core.formula.max_terms)
    elseif type(term) == "number" then
      constants[#constants + 1] = term + -0.0
      slots[name_of(term)] = #inputs + #constants
    elseif term.operation then
      visit(term.a)
      visit(term.b)
      steps[#steps + 1] = term
    else
      why = "keeps state from an earlier call"
    end
  end
  for _, key in ipairs(keys) do
    visit(key)
  end
  if why then return nil, why end

  local compiled = { constants = constants, instructions = {} }
  for i, step in ipairs(steps) do
    local a, b = slots[name_of(step.a)], slots[name_of(step.b)]
    local square = step.operation == "pow" and step.b == 2
    compiled.instructions[i] = square and { "mul", a, a } or { step.operation, a, b }
    slots[step] = #inputs + #constants + i
  end
  compiled.keys = lists.map(keys, function(key) return slots[name_of(key)] end)
  return compiled
end

---@type table<string, fun(a: number, b: number): number>
local OPERATIONS = {
  add = function(a, b) return a + b end,
  sub = function(a, b) return a - b end,
  mul = function(a, b) return a * b end,
  div = function(a, b) return a / b end,
  idiv = function(a, b) return a // b end,
  mod = function(a, b) return a % b end,
  pow = function(a, b) return a ^ b end,
  unm = function(a) return -a end,
  min = math.min,
  max = math.max,
  abs = math.abs,
}

--- The keys of one position.
---@param compiled mpsched.Program
---@param position table<string, number>
---@return number[]
function program.run(compiled, position)
  local values = lists.map(core.formula.inputs, function(name) return position[name] end)
  table.move(compiled.constants, 1, #compiled.constants, #values + 1, values)
  for _, instruction in ipairs(compiled.instructions) do
    values[#values + 1] = OPERATIONS[instruction[1]](values[instruction[2]], values[instruction[3]])
  end
  return lists.map(compiled.keys, function(slot) return values[slot] end)
end

return program
