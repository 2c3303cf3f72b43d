local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local mp = require "mpsched"
local position = require "mpsched.policy.position"

local ISH = dofile "strategies/position/ish.lua"

describe("a strategy on the skyline decoder", function()
  local tasks = mp.generate { tasks = 14, types = 9, seed = 2 }

  it("sees the gap and each task in the user's unit", function()
    local seen = {}
    local function key(p)
      local fields = { p.x, p.y, p.rank, p.free_size, p.left_wall, p.right_wall, p.contact, p.waste }
      seen[#seen + 1] = p.step == 2 and fields or nil
      return p.rank
    end
    local two = mp.instance { { size = 3, duration = 1.5 }, { size = 2, duration = 4.5 } }
    mp.decode(two, nil, { decoder = "skyline", strategy = key, machines = 6 })
    assert.same({ { 3, 0, 2, 3, 1.5, math.huge, 3.5, 4.5 }, { 4, 0, 2, 3, 1.5, math.huge, 6.5, 1.5 } }, seen)
  end)

  it("anneals alike as a formula and as a key, in both models and under every limit", function()
    local free = mp.decode(tasks, nil, { decoder = "skyline", strategy = "ish" })
    for _, limits in ipairs {
      {},
      { model = "any" },
      { machines = 2 * free.machines },
      { max_machines = free.machines, deadline = 2 * free.makespan, machine_step = 1 },
    } do
      local function placed(strategy)
        limits.decoder, limits.strategy, limits.iterations = "skyline", strategy, 12
        return mp.anneal(tasks, limits).tasks
      end
      assert.same(placed { key = ISH.formula }, placed "ish")
    end
  end)

  it("works with the axes exchanged", function()
    local engine = core.instance({ 1, 2, 3 }, { 5, 4, 9 }):transposed()
    local decoder = position.decoder(engine, { paid_machines = 1 }, ISH, "ish", nil, "skyline"):resize(9)
    assert.same({ 0, 9, 5 }, { decoder:cost(core.order(engine)) })
    assert.same({ 4 }, { decoder:resize(9, 4):cost(core.order(engine)) })
  end)

  it("names the place of a key that is not a number", function()
    local options = { decoder = "skyline", strategy = { formula = function(p) return p.left_wall - p.right_wall end } }
    local _, message = pcall(mp.decode, tasks, nil, options)
    assert.matches("use_spec%.lua:%d+: at step 1 the formula returned NaN", message)
  end)

  it("takes 10,000 tasks and no more", function()
    local function decode(count)
      local many = mp.instance { { size = 1, duration = 1, count = count } }
      return mp.decode(many, nil, { decoder = "skyline", strategy = "best_fit", machines = 100 })
    end
    assert.equal(100, decode(10000).makespan)
    local _, message = pcall(decode, 10001)
    assert.matches("the skyline decoder with a strategy takes at most 10000 tasks, not 10001", message)
    assert.equal("input", errors.kind(message))
  end)
end)

it("the functions of formulas give floats on plain numbers", function()
  local values = { mp.equal(2, 2.0), mp.less(2, 2), mp.floor(-2.5), mp.floor(math.huge), mp.sqrt(9) }
  table.move(
    { mp.choose(0, 0 / 0, 4), mp.choose(-1, 5, 0 / 0), mp.choose(true, 6, 0), mp.choose(false, 0, 7) },
    1,
    4,
    6,
    values
  )
  assert.equal("1.0 0.0 -3.0 inf 3.0 4.0 5.0 6.0 7.0", table.concat(values, " "))
end)
