local core = require "mpsched.core"
local instance = require "mpsched.model.instance"
local lists = require "mpsched.util.lists"
local mp = require "mpsched"
local reference = require "spec.batches.reference"

local function case(seed, count, widest)
  local mix = seed % 16
  local list = reference.tasks(seed, count, mix, widest)
  local options = { decoder = "serial", model = seed // 16 % 2 == 0 and "any" or "contiguous" }
  options.machines, options.capacity = widest + seed % 3 * (widest - 1), mix & 4 ~= 0 and reference.CAPACITY or nil
  local tasks = mp.instance(list)
  return list, tasks, options, mp.order(tasks):shuffle(mp.rng(seed))
end

local function starts(result) return lists.column(result.tasks, "start") end

describe("the serial decoder", function()
  it("gives each task of any order its earliest start, as a plain reference does", function()
    for seed = 1, 384 do
      local list, tasks, options, order = case(seed, 2 + seed % 11, seed // 32 % 3 * 2 + 1)
      local result = mp.decode(tasks, order, options)
      reference.check(list, result)
      local pooled = options.machines == 1 or seed // 32 % 3 == 0 and seed % 16 ~= 0
      local model = pooled and "any" or options.model
      assert.same(
        reference.starts(list, order, result.tasks, options.machines, model, options.capacity),
        starts(result)
      )
    end
  end)

  it("gives a project the same schedule on every kernel, and in any unit of time", function()
    for seed = 1, 20 do
      local list = reference.tasks(seed, 60, 7, 1)
      for _, task in ipairs(list) do
        task.duration = task.duration * (1 + seed % 5) - seed % 2 * (seed % 5)
      end
      local engine = instance.columns(mp.instance(list, { capacity = reference.CAPACITY })).engine
      local order = core.order(engine):shuffle(mp.rng(seed))
      local expected = reference.starts(list, order, list, 1, "any", true)
      local passed
      for _, isa in ipairs(core.formula.isas) do
        assert.same(expected, (core.serial_decoder(engine, nil, { isa = isa }):schedule(order):read(engine)))
        local own = core.serial_decoder(engine, nil, { isa = isa, passes = 3 }):schedule(order):read(engine)
        assert.same(passed or own, own)
        passed = own
      end
    end
  end)

  it("never loses by forward-backward improvement, and often gains", function()
    local gains = 0
    for seed = 1, 64 do
      local list, tasks, options, order = case(seed, 25, 3)
      local plain, improved =
        mp.decode(tasks, order, options), mp.decode(tasks, order, lists.merge(options, { passes = 5 }))
      reference.check(list, improved)
      assert.is_true(improved.makespan <= plain.makespan)
      gains = gains + (improved.makespan < plain.makespan and 1 or 0)
    end
    assert.is_true(gains > 32)
  end)

  it("decodes the first tasks of an order as if the others were absent", function()
    local tasks = mp.instance {
      { id = "a", size = 1, duration = 5 },
      { id = "b", size = 1, duration = 2, after = { "a" } },
      { id = "c", size = 1, duration = 3, after = { "b" } },
    }
    local decoder = mp.decoder(tasks, { machines = 2 })
    assert.same({ 10, 5, 3, 5 }, {
      decoder:cost { 3, 2, 1 },
      decoder:cost({ 3, 2, 1 }, nil, 2),
      decoder:cost({ 3, 2, 1 }, nil, 1),
      decoder:cost({ 3, 1, 2 }, nil, 2),
    })
  end)

  it("keeps many wide resources apart", function()
    local capacity, needs = {}, {}
    for i = 1, 9 do
      capacity["r" .. i], needs["r" .. i] = 1000000000, i == 9 and 333333334 or 7 + i
    end
    local list = {
      { size = 1000000, duration = 1, needs = needs, count = 5 },
      { size = 1, duration = 1, needs = { r1 = 1, r9 = 1 } },
    }
    assert.equal(3, mp.decode(mp.instance(list), nil, { capacity = capacity, machines = 1000000 }).makespan)
  end)

  it("is the default where the tasks have a feature, which the others refuse", function()
    local tasks = mp.instance { { id = "a", size = 1, duration = 1 }, { size = 1, duration = 1, after = { "a" } } }
    assert.equal("serial", mp.anneal(tasks, { iterations = 5 }).options.decoder)
    for _, name in ipairs { "corner", "skyline", "pair" } do
      assert.error_matches(function() mp.decode(tasks, nil, { decoder = name }) end, "cannot honour dependencies")
    end
    assert.error_matches(
      function() mp.anneal(mp.instance { { size = 1, duration = 1 } }, { passes = 1 }) end,
      "passes is for the serial decoder, not for the corner decoder"
    )
  end)
end)

describe("a priority rule", function()
  it("is told what the manual says", function()
    local tasks = mp.instance {
      { id = "a", size = 2, duration = 1.5, release = 1, needs = { cores = 1 } },
      { id = "b", size = 1, duration = 2, after = { "a" } },
      { id = "c", size = 1, duration = 4, after = { "a", "b" }, needs = { cores = 3 } },
    }
    local seen = {}
    local function key(p)
      seen[p.step] = { p.head, p.tail, p.ready, p.followers, p.share, p.y, p.makespan, p.rank }
      return 0
    end
    mp.decode(tasks, { 3, 2, 1 }, { strategy = { key = key }, capacity = "cores=4", machines = 2 })
    assert.same(
      { { 1, 6, 1, 2, 0.25, 1, 2.5, 3 }, { 2.5, 4, 2.5, 1, 1, 2.5, 4.5, 2 }, { 4.5, 0, 4.5, 0, 0.75, 4.5, 8.5, 1 } },
      seen
    )
  end)

  it("gives as a formula what it gives as a key, and by rank what the order gives", function()
    local function rule(p) return p.y - p.tail * p.share + p.followers, p.size * p.duration - p.head + p.ready end
    for seed = 1, 32 do
      local list, tasks, options, order = case(seed, seed == 8 and 600 or 14, 3)
      local function decode(strategy) return mp.decode(tasks, order, lists.merge(options, { strategy = strategy })) end
      local result = decode { formula = rule }
      reference.check(list, result)
      assert.same(decode({ key = rule }).tasks, result.tasks)
      assert.same(decode().tasks, decode({ formula = function(p) return p.rank end }).tasks)
    end
  end)

  it("names the decoder that has a field", function()
    local tasks = mp.instance { { size = 1, duration = 1 } }
    assert.error_matches(
      function() mp.decode(tasks, nil, { decoder = "serial", strategy = "ish" }) end,
      'use decoder = "skyline"'
    )
    assert.error_matches(function() mp.decode(tasks, nil, { strategy = "critical_path" }) end, 'use decoder = "serial"')
  end)
end)

describe("a search on tasks with features", function()
  for _, search in ipairs {
    "annealer",
    "tabu",
    "late_acceptance",
    "brkga",
    "ruin_recreate",
    "race",
    "tempering",
    "restarts",
  } do
    it("works unchanged, and its order gives its schedule: " .. search, function()
      for _, seed in ipairs { 1, 7, 15, 20, 31 } do
        local list, tasks, options = case(seed, 20, 3)
        options.decoder = nil
        local first = mp.decode(tasks, nil, options)
        local asked = lists.merge(options, { evaluations = 200, search = search ~= "annealer" and search or nil })
        local result = (asked.search and mp.solve or mp.anneal)(tasks, asked)
        reference.check(list, result)
        assert.is_true(result.cost <= first.cost)
        assert.equal("serial", result.options.decoder)
        if search ~= "race" then assert.same(result.tasks, mp.decode(tasks, result.order, options).tasks) end
      end
    end)
  end
end)
