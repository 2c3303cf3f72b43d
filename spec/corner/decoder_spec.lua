local core = require "mpsched.core"
local literal = require "spec.corner.literal"
local mp = require "mpsched"
local position = require "mpsched.policy.position"
local support = require "spec.support"

local function shipped(name) return dofile("strategies/position/" .. name .. ".lua") end

local STRATEGIES = {
  shipped "min_area",
  shipped "area_dimensions",
  shipped "bottom_left",
  shipped "xyp",
  shipped "roulette",
  shipped "contact",
  { formula = function(p) return p.free_size - p.size, p.y * p.rank end },
  { formula = function() return 0 end },
  { formula = function(p) return -p.x - p.y end },
  { formula = function(p) return (p.x * 7 + p.y * 3 + p.step) % 5, -p.y end },
  { formula = function(p) return mp.max(p.machines, p.makespan), p.x * p.duration + p.y * p.size / p.steps end },
}

describe("the corner decoder", function()
  local function compare(case, order, policy, seed)
    local expected = literal.decode(case, policy, order, seed)
    for _, isa in ipairs(core.formula.isas) do
      assert(literal.tuned(case, policy, order, seed, isa) == expected, ("seed %d differs on %s"):format(seed, isa))
    end
  end

  it("gives the literal decoder's schedules, as a formula and as a key, on every instruction set", function()
    for seed = 1, support.sanitizer and 400 or 2000 do
      local case, order = literal.random_case(core.rng(seed), seed % 50 == 0 and 120 or 20)
      local policy = STRATEGIES[seed % #STRATEGIES + 1]
      compare(case, order, policy, seed)
      if policy.formula then compare(case, order, { key = policy.formula }, seed) end
    end
  end)

  it("gives them for keys that branch, draw, or return more values for some positions", function()
    local keys = {
      function(p, rng) return rng:int(3), p.y end,
      function(p)
        if p.size > 2 then return p.y, p.x end
        return p.y, -p.x
      end,
      function(p)
        if p.x > p.y then return p.makespan end
        return p.makespan, p.x - p.size
      end,
      function(p) return p.x > 0 and math.huge or -math.huge end,
      function(p) return p.step > 5 and p.y * p.duration or p.step > 3 and p.x or p.machines end,
      function(p)
        if p.step < 3 then p.x = 7 end
        p.y = -p.y
        return p.x + p.y
      end,
      function(p)
        local most = 0
        for name, value in pairs(p) do
          most = math.max(most, #name * value)
        end
        return most
      end,
    }
    for seed = 1, 400 do
      local case, order = literal.random_case(core.rng(seed), 20)
      compare(case, order, { key = keys[seed % #keys + 1] }, seed)
    end
  end)

  it("anneals alike with a formula, a pure key and a key with state, which sees every step", function()
    local function area(p) return p.machines * p.makespan end
    local last, skipped = 0, false
    local function watched(p)
      skipped, last = skipped or p.step > last + 1, p.step
      return area(p)
    end
    local function noted(p)
      local jumped = p.step > 1 and p.step > p.last + 1
      p.last = p.step
      return jumped and 0 / 0 or p.machines * p.makespan
    end
    for seed = 1, 4 do
      local tasks, runs = mp.generate { tasks = 30, types = 7 * seed, seed = seed }, {}
      for i, strategy in ipairs { { formula = area }, { key = area }, { key = watched }, { key = noted } } do
        runs[i] = mp.anneal(tasks, { strategy = strategy, iterations = 40, seed = seed }).tasks
        assert.same(runs[1], runs[i])
      end
    end
    assert.is_false(skipped)
  end)

  it("gives them with hundreds of open positions, which a formula takes in several chunks", function()
    local rng, case, order = core.rng(1), { sizes = {}, durations = {} }, {}
    for i = 1, 330 do
      case.sizes[i], case.durations[i], order[i] = rng:int(3), rng:int(3), i
    end
    -- The first 300 make one row, above which the rest have many ties.
    local function keys(p) return p.y * mp.max(0, 300 - p.step), -((p.x + p.step) % 97 // 96) end
    compare(case, order, { formula = keys }, 1)
    compare(case, order, { formula = function(p) return 2 * keys(p) + select(2, keys(p)) / 2 end }, 1)
  end)

  it("gives the same schedules when it passes over old positions, as it does for a formula that only rises", function()
    local rng = mp.rng(1)
    for _, formula in ipairs {
      function(p) return p.machines * p.makespan, 0 end,
      function(p) return p.y, p.x end,
      function(p) return p.makespan * p.size, mp.min(p.x, 900) end,
      function(p) return mp.max(p.machines, 50 * p.makespan) + 0.1 * p.y, p.step end,
    } do
      local function hidden(p)
        local first, second = formula(p)
        return mp.abs(first), second
      end
      for _, unit in ipairs { 1, 0.25, 10000000 } do
        local list, most = {}, rng:int(3, 40)
        for i = 1, 500 do
          list[i] = { size = rng:int(most), duration = rng:int(most) * unit }
        end
        local function placed(fn) return mp.decode(mp.instance(list), nil, { strategy = { formula = fn } }).tasks end
        assert.same(placed(hidden), placed(formula))
      end
    end
  end)

  it("is right at the greatest size and duration", function()
    local case = { sizes = { 10000000, 1, 3, 9999999, 2 }, durations = { 7, 1000000000000, 999999999999, 10000, 1 } }
    for seed, policy in ipairs(STRATEGIES) do
      compare(case, { 1, 2, 3, 4, 5 }, policy, seed)
    end
  end)

  it("packs the paper's example into 24", function()
    local engine = core.instance({ 4, 3, 1, 2, 2, 1 }, { 1, 2, 1, 3, 3, 1 })
    local decoder = position.decoder(engine, {}, shipped "min_area", "min_area")
    local order, rng, least = core.order(engine), core.rng(1), math.huge
    for _ = 1, 200 do
      least = math.min(least, (decoder:cost(order:shuffle(rng))))
    end
    assert.equal(24, least)
  end)

  it("puts a task that fits nowhere after the others, or beside them if only that keeps the limits", function()
    local case = { sizes = { 1, 1, 3 }, durations = { 1, 2, 1 }, max_machines = 3 }
    local earliest = shipped "bottom_left"
    assert.equal("0,0 1,0 0,2", literal.tuned(case, earliest, { 1, 2, 3 }, 1))
    case = { sizes = { 1, 2, 1 }, durations = { 1, 1, 3 }, deadline = 3 }
    assert.equal("0,0 0,1 2,0", literal.tuned(case, { formula = function(p) return p.x end }, { 1, 2, 3 }, 1))
  end)

  it("gives no cost exactly when it exceeds the limit", function()
    for seed = 1, 100 do
      local case, indices = literal.random_case(core.rng(seed), 60)
      local engine = literal.engine(case)
      local decoder = position.decoder(engine, case, STRATEGIES[seed % #STRATEGIES + 1], "strategy")
      local order = core.order(engine, indices)
      local cost = decoder:cost(order, seed)
      assert.is_nil(decoder:cost(order, seed, cost * (1 - 1e-12)))
      assert.is_nil(decoder:cost(order, seed, cost / 3))
      assert.equal(cost, (decoder:cost(order, seed, cost)))
    end
  end)

  it("does not stop early on a custom cost, which may fall as machines are added", function()
    local ones = {}
    for i = 1, 40 do
      ones[i] = 1
    end
    local engine = core.instance(ones, ones)
    local objective = { custom = function(machines) return 100 - machines end }
    assert.equal(60, (position.decoder(engine, objective, shipped "bottom_left", ""):cost(core.order(engine), 1, 60)))
  end)
end)
