local core = require "mpsched.core"
local literal = require "spec.corner.literal"
local mp = require "mpsched"
local support = require "spec.support"

-- No integer 0: Lua compiles `x - 0` as `x + 0`, which differs in the sign of a zero.
local CONSTANTS = { "0.0", "1", "2", "3", "(-1)", "0.5", "(-0.0)", "0.1", "1e308", "math.huge", "(1 << 62)" }
local BINARY = { "(%s + %s)", "(%s - %s)", "(%s * %s)", "(%s / %s)", "(%s // %s)", "(%s %% %s)", "(%s ^ %s)" }
table.move(
  { "(mp.min(%s, %s) * 1.0)", "(mp.max(%s, %s) * 1.0)", "(mp.max(%s, 2, %s) * 1.0)" },
  1,
  3,
  #BINARY + 1,
  BINARY
)
local UNARY = { "(-%s)", "mp.abs(%s)", "(%s ^ 2)" }

local function pick(rng, list) return list[rng:int(#list)] end

--- An expression that reads the position, so that Lua computes none of it on integers alone.
local function expression(rng, depth, names)
  if depth == 0 or rng:int(6) == 1 then return pick(rng, names) end
  local operands, kind = { expression(rng, depth - 1, names) }, rng:int(5)
  if kind == 1 then return pick(rng, UNARY):format(operands[1]) end
  table.insert(operands, rng:int(2), kind == 2 and pick(rng, CONSTANTS) or expression(rng, depth - 1, names))
  return pick(rng, BINARY):format(table.unpack(operands))
end

local function random_source(rng)
  local names, keys = { "p.x", "p.y" }, {}
  for _, name in ipairs(core.formula.inputs) do
    names[#names + 1] = "p." .. name
  end
  local shared = expression(rng, 2, names)
  names[#names + 1] = "shared"
  for i = 1, rng:int(3) do
    keys[i] = rng:int(12) == 1 and pick(rng, CONSTANTS) or expression(rng, rng:int(4), names)
  end
  return ("local mp = ... return function(p) local shared = %s return %s end"):format(shared, table.concat(keys, ", "))
end

local function formula_of(source) return assert(load(source, "@fuzz.lua"))(mp) end

describe("the formula compiler", function()
  it("places tasks as Lua's own evaluation does, for random formulas on every instruction set", function()
    local rounds, decoded = support.fuzz_rounds(1200), 0
    for seed = 1, rounds do
      local rng = core.rng(seed)
      local source = random_source(rng)
      local policy, case, order = { formula = formula_of(source) }, literal.random_case(rng, 16)
      local expected = literal.decode(case, policy, order, seed)
      for _, isa in ipairs(core.formula.isas) do
        local _, got = pcall(literal.tuned, case, policy, order, seed, isa)
        assert(got == expected, ("seed %d on %s: %s\n%s\n%s"):format(seed, isa, source, expected, got))
      end
      if expected ~= "NaN" then decoded = decoded + 1 end
    end
    assert.is_true(decoded > rounds // 3)
  end)

  it("refuses a damaged formula with its place, or runs it as Lua does", function()
    local damage =
      { "nil", "true", '"x"', '"3"', "{}", "p", "p.z", "(p.x < p.y)", "(p.x == 0)", "#p", "(p.x .. 1)", "p.x()" }
    for seed = 1, support.fuzz_rounds(400) do
      local rng = core.rng(seed)
      local source = random_source(rng):gsub(
        "p%.%a+",
        function() return rng:int(6) == 1 and ("(%s)"):format(pick(rng, damage)) end
      )
      local policy, case, order = { formula = formula_of(source) }, literal.random_case(rng, 8)
      local done, got = pcall(literal.tuned, case, policy, order, seed)
      local sound = done and got == literal.decode(case, policy, order, seed) or not done and got:find "^fuzz%.lua:1: "
      assert(sound, ("seed %d: %s\n%s"):format(seed, source, got))
    end
  end)
end)
