local core = require "mpsched.core"
local literal = require "spec.corner.literal"
local reference = require "spec.skyline.reference"
local rules = require "spec.corner.random_rules"
local support = require "spec.support"

local function shipped(name) return dofile("strategies/position/" .. name .. ".lua") end

local STRATEGIES = {
  shipped "best_fit",
  shipped "ish",
  shipped "contact",
  shipped "min_area",
  shipped "xyp",
  shipped "roulette",
  { formula = function() return 0 end },
  { formula = function(p) return p.waste, -p.rank, -p.x end },
  { formula = function(p) return p.waste, -p.contact, p.rank, -p.machines end },
  { key = function(p, rng) return rng:int(3), p.size > 2 and p.waste or -p.x end },
}

local OF_GAP = { "p.free_size", "p.left_wall", "p.right_wall", "p.y", "p.step", "2.0" }
local OF_END = { "p.x", "(-p.x)", "p.waste", "mp.choose(p.step % 2, p.x, -p.x)", "mp.choose(p.size % 2, -p.x, p.x)" }

--- A rule whose first keys only compare the task's sides with values of the gap, as ish does.
local function matching_source(rng)
  local tests, keys = {}, {}
  for i = 1, rng:int(4) do
    local side, value = rules.pick(rng, { "p.size", "p.duration" }), rules.expression(rng, rng:int(0, 3) // 3, OF_GAP)
    if rng:int(2) == 1 then
      side, value = value, side
    end
    tests[i] = rules.pick(rng, { "mp.equal(%s, %s)", "(-mp.equal(%s, %s))", "mp.less(%s, %s)" }):format(side, value)
  end
  tests[#tests + 1] = rng:int(4) == 1 and rules.pick(rng, OF_GAP) or nil
  for i = 1, rng:int(2) do
    keys[i] = rules.expression(rng, rng:int(3), tests)
  end
  keys[#keys + 1] = rng:int(4) > 1 and "p.rank" or nil
  keys[#keys + 1] = rules.expression(rng, rng:int(0, 2), OF_END)
  return ("local mp = ... return function(p) return %s end"):format(table.concat(keys, ", "))
end

describe("the skyline decoder under a strategy", function()
  --- Decodes some random cases, and returns how many gave a schedule. A formula's NaN is an error only where it has to
  --- be compared.
  local function compare(policy, seed, cases, source)
    local rng, decoded = core.rng(seed), 0
    local forms = { not policy.formulas and { key = policy.key or policy.formula } or nil }
    forms[#forms + 1] = not policy.key and policy or nil
    for _ = 1, cases do
      local case, order = reference.random_case(rng, 8)
      local expected = reference.decode(case, policy, order, seed)
      for _, form in ipairs(forms) do
        for _, isa in ipairs(form.key and { "portable" } or core.formula.isas) do
          local got = literal.tuned(case, form, order, seed, isa, "skyline")
          if got ~= expected and (expected ~= "NaN" or form.key) then
            error(("seed %d, as a %s on %s: %s\n%s\n%s"):format(seed, next(form), isa, source, expected, got))
          end
        end
      end
      if expected ~= "NaN" then decoded = decoded + 1 end
    end
    return decoded
  end

  it("gives the reference's schedules, as a formula and as a key, on every instruction set", function()
    for seed, policy in ipairs(STRATEGIES) do
      assert.equal(support.cases(60), compare(policy, seed, support.cases(60)))
    end
  end)

  it("gives them for random rules", function()
    local rounds, decoded, FIELDS = support.cases(500), 0, {}
    repeat
      FIELDS[#FIELDS + 1] = core.formula.inputs[#FIELDS + 1]
    until FIELDS[#FIELDS] == "waste"
    for seed = 1, rounds do
      local rng = core.rng(seed)
      local source = seed % 3 == 0 and matching_source(rng) or rules.source(rng, FIELDS)
      decoded = decoded + compare({ formula = rules.load(source) }, seed, 3, source)
    end
    assert.is_true(decoded > rounds)
  end)

  it("gives a key's schedules with more candidates than a formula takes at once", function()
    local rng, case, order = core.rng(1), { sizes = {}, durations = {}, max_machines = 400 }, {}
    for i = 1, 140 do
      case.sizes[i], case.durations[i], order[i] = rng:int(20), rng:int(60), i
    end
    for _, formula in ipairs { shipped("ish").formula, function(p) return (p.x + p.rank) % 5, -p.duration end } do
      local expected = literal.tuned(case, { key = formula }, order, 1, nil, "skyline")
      for _, isa in ipairs(core.formula.isas) do
        assert.equal(expected, literal.tuned(case, { formula = formula }, order, 1, isa, "skyline"))
      end
    end
  end)
end)
