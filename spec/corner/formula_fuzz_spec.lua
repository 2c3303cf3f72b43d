local core = require "mpsched.core"
local literal = require "spec.corner.literal"
local rules = require "spec.corner.random_rules"
local support = require "spec.support"

local FIELDS = table.move(core.formula.inputs, 1, core.formula.corner_inputs, 1, {})

describe("the formula compiler", function()
  it("places tasks as Lua's own evaluation does, for random formulas on every instruction set", function()
    local rounds, decoded = support.cases(1200), 0
    for seed = 1, rounds do
      local rng = core.rng(seed)
      local source = rules.source(rng, FIELDS)
      local policy, case, order = { formula = rules.load(source) }, literal.random_case(rng, 16)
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
      local source = rules.source(rng, FIELDS):gsub(
        "p%.[%a_]+",
        function() return rng:int(6) == 1 and ("(%s)"):format(rules.pick(rng, damage)) end
      )
      local policy, case, order = { formula = rules.load(source) }, literal.random_case(rng, 8)
      local done, got = pcall(literal.tuned, case, policy, order, seed)
      local sound = done and got == literal.decode(case, policy, order, seed) or not done and got:find "^fuzz%.lua:1: "
      assert(sound, ("seed %d: %s\n%s"):format(seed, source, got))
    end
  end)
end)
