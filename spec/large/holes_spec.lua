local brute = require "spec.large.brute"
local core = require "mpsched.core"
local mp = require "mpsched"
local policies = require "mpsched.policy.policies"
local solve_with = require "spec.search.solve_with"

--- The starts of a checked schedule, its first machines, and its makespan.
local function outcome(schedule, engine, contiguous)
  local machines, makespan = schedule:box()
  core.assign(schedule, engine)
  assert.is_nil(schedule:check(engine, contiguous))
  assert.equal(machines, (schedule:box()))
  local starts, ranges = schedule:read(engine)
  local firsts = {}
  for task, range in ipairs(ranges) do
    firsts[task] = range[1][1]
  end
  return { starts = starts, firsts = contiguous and firsts or nil, makespan = makespan }
end

--- Longest and then widest first, each at the first start and then the first machine where a grid has room.
local function on_grid(sizes, durations, machines, contiguous)
  local order, busy, answer = {}, {}, { starts = {}, firsts = contiguous and {} or nil, makespan = 0 }
  for task = 1, #sizes do
    order[task] = task
  end
  table.sort(order, function(a, b)
    if durations[a] ~= durations[b] then return durations[a] > durations[b] end
    return sizes[a] > sizes[b] or sizes[a] == sizes[b] and a < b
  end)
  -- Each moment has a bit for each machine. Without neighbours, the busy ones are kept as the lowest bits.
  local function added(row, size, first)
    local run = (1 << size) - 1
    if contiguous then return row & run << first == 0 and row | run << first or nil end
    return row << size < 1 << machines and size <= machines and (row << size | run) or nil
  end
  local function fits(task, start, first)
    for time = start, start + durations[task] - 1 do
      if not added(busy[time] or 0, sizes[task], first) then return false end
    end
    return true
  end
  for _, task in ipairs(order) do
    local start, first = 0, 0
    while not fits(task, start, first) do
      first = (first + 1) % (machines - sizes[task] + 1)
      if first == 0 then start = start + 1 end
    end
    for time = start, start + durations[task] - 1 do
      busy[time] = added(busy[time] or 0, sizes[task], first)
    end
    answer.starts[task], answer.makespan = start, math.max(answer.makespan, start + durations[task])
    if contiguous then answer.firsts[task] = first end
  end
  return answer
end

for _, model in ipairs { "contiguous", "any" } do
  local contiguous = model == "contiguous"

  local name = contiguous and "bottom_left_fill" or "earliest_fill"

  describe("the serial decoder, in the model " .. model .. ",", function()
    local function anneal(engine, head, order, settings)
      local decoder = core.serial_head(core.box_decoder(engine, name, { paid_machines = 1 }), head, 0.1)
      local bound = policies.bind(policies.resolve { operators = "early" }, {}, engine, settings.seed or 1)
      return core.anneal(decoder, order, settings, bound)
    end

    it("places tasks where a grid does, and counts the work that runs past its box", function()
      local rng = core.rng(1)
      for _ = 1, 200 do
        local sizes, durations, machines = brute.draw(rng, 40, 24, rng:int(1, 12))
        local engine, expected = core.instance(sizes, durations), on_grid(sizes, durations, machines, contiguous)
        local order, aim, late = core.sorted_order(engine, 0, 1), rng:int(2 * expected.makespan), 0
        local decoder = core.box_decoder(engine, name):resize(machines, aim)
        assert.same(expected, outcome(decoder:schedule(order), engine, contiguous))
        for task, start in ipairs(expected.starts) do
          late = late + sizes[task] * math.max(0, math.min(durations[task], start + durations[task] - aim))
        end
        assert.equal(late, (decoder:cost(order)))
        assert.is_nil(decoder:cost(order, 0, late - 0.5))
        local single = core.single_decode(engine, name, machines, aim, order)
        repeat
        until single:advance(1) ~= "open"
        assert.equal(late == 0 and "fits" or "gave_up", single:verdict())
        if late == 0 then assert.same(expected, outcome(single:schedule(), engine, contiguous)) end
      end
    end)

    it("is annealed in its head alone, and the best order ends when the annealer says", function()
      local rng = core.rng(2)
      for seed = 1, 40 do
        local sizes, durations, machines = brute.draw(rng, 100, 1000, 1000000)
        local engine, head = core.instance(sizes, durations), rng:int(#sizes)
        local order, best = core.order(engine), core.order(engine)
        local settings = { machines = machines, makespan = 0, evaluations = 100, seed = seed, best_order = best }
        local state, schedule = anneal(engine, head, order, settings)
        assert.equal(head == #sizes, schedule ~= nil)
        local starts =
          outcome(core.box_decoder(engine, name):resize(machines):schedule(best), engine, contiguous).starts
        local makespan = 0
        for place = 1, #sizes do
          assert.is_true(place <= head or order[place] == place and best[place] == place)
          if place <= head then makespan = math.max(makespan, starts[best[place]] + durations[best[place]]) end
        end
        assert.equal(makespan, state.best)
      end
    end)

    it("tells the models apart on the example of Błądek et al.", function()
      local engine = core.instance({ 1, 3, 2, 1, 2, 1, 3 }, { 7, 3, 3, 5, 1, 3, 1 })
      local settings = { machines = 4, makespan = 9, evaluations = 20000, initial = 2, final = 1 }
      local _, schedule = anneal(engine, 7, core.order(engine), settings)
      assert.equal(contiguous and 10 or 9, outcome(schedule, engine, contiguous).makespan)
    end)

    it("refuses a head that is out of range", function()
      local decoder = core.box_decoder(core.instance({ 3 }, { 1 }), name)
      assert.error_matches(function() core.serial_head(decoder, 2, 0) end, "out of range")
    end)
  end)
end

describe("the team of holes", function()
  local function solve(tasks, options)
    options.threads = 2
    return solve_with({ "holes" }, tasks, options)
  end
  local tasks = mp.generate { tasks = 90, types = 90 }

  it("uses the user's policies, and shows a user's operator every task", function()
    local calls, lengths = { cooling = 0, acceptance = 0 }, {}
    solve(tasks, {
      machines = 333,
      evaluations = 3000,
      operators = function(order, rng)
        lengths[#order] = true
        order:swap(rng:int(#tasks), rng:int(#tasks))
      end,
      cooling = function(s)
        calls.cooling = calls.cooling + 1
        return s.initial * (s.final / s.initial) ^ s.progress
      end,
      acceptance = function(temperature)
        calls.acceptance = calls.acceptance + 1
        return temperature
      end,
    })
    assert.same({ [#tasks] = true }, lengths)
    assert.is_true(calls.cooling > 10 and calls.acceptance > 100)
  end)

  it("never shows a user's operator only a part of a long order", function()
    local long, shortest = mp.generate { tasks = 1100, types = 1100 }, math.huge
    local function operator(order) shortest = math.min(shortest, #order) end
    local result = solve(long, { machines = 333, evaluations = 200, operators = operator })
    assert.equal(200, result.evaluations)
    assert.is_true(shortest >= #long)
  end)

  it("gains nothing from an operator that never moves", function()
    local function makespan(operators)
      return solve(tasks, { machines = 333, evaluations = 20000, operators = operators }).makespan
    end
    local function still() end
    stub(require "mpsched.util.errors", "sink")
    finally(function() require("mpsched.util.errors").sink:revert() end)
    assert.is_true(makespan(nil) < makespan(still))
  end)
end)
