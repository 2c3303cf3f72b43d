--- What operators and acceptance rules can see of a search, and what a run tells of them.
local mp = require "mpsched"
local plain = require "spec.search.plain"

local tasks = mp.instance {
  { size = 6, duration = 3.5, count = 4 },
  { size = 4, duration = 9, count = 5 },
  { size = 10, duration = 2, count = 3 },
  { size = 14, duration = 6.5, count = 3 },
  { size = 2, duration = 11, count = 2 },
}

local function merged(...) return require("mpsched.util.lists").merge(...) end

local function swap(order, rng) order:swap(rng:int(#order), rng:int(#order)) end

--- An operator that calls `look` with the state and the order before each swap.
local function looking(look)
  return {
    new = function(_, context)
      return function(order, rng)
        look(context.state, order)
        swap(order, rng)
      end
    end,
  }
end

local function climb(run)
  local order = run:order()
  local score = run:score(order)
  while run:going() do
    local trial = run:move(order:copy())
    local trial_score = run:score(trial, score)
    order, score = trial_score and trial or order, trial_score or score
  end
end

local WAYS =
  { {}, { neighbours = 1 }, { acceptance = { probability = function() return 0.5 end } }, { search = climb } }

describe("a move", function()
  for _, decoding in ipairs {
    { strategy = "bottom_left" },
    { strategy = function(p) return p.y, -p.x end },
    { decoder = "skyline", strategy = "best_fit" },
    { decoder = "backfill" },
  } do
    it("sees the schedule that mp.decode gives, and looking changes nothing", function()
      local options, looks = merged(decoding, { machines = 27 }), 0
      local function look(s, order)
        local result, last, left_out = mp.decode(tasks, order, options), {}, {}
        for i, task in ipairs(result.tasks) do
          local start, machine = s:where(i)
          local late = decoding.decoder and task.start + task.duration >= s.best
          assert(start == task.start or late and not start)
          assert(not start or machine == (decoding.decoder ~= "backfill" and task.machines[1][1] or nil))
          last[#last + 1] = task.start + task.duration == result.makespan and i or nil
          left_out[#left_out + 1] = late and i or nil
        end
        assert.same(left_out, s:left_out())
        assert.equal(result.cost, s.current)
        if not decoding.decoder then assert.same(last, s:last()) end
        looks = looks + 1
      end
      for _, way in ipairs(WAYS) do
        way = merged(options, way, { evaluations = 60 })
        local seen = mp.solve(tasks, merged(way, { operators = looking(look) }))
        assert.same(mp.solve(tasks, merged(way, { operators = swap })).tasks, seen.tasks)
      end
      assert.is_true(looks > 100)
    end)
  end

  it("sees the user's machines and times in every box of the default solver", function()
    local looks = 0
    local function look(s)
      local work, placed = 0, {}
      for _, i in ipairs(s:left_out()) do
        work = work + tasks[i].size * tasks[i].duration
      end
      assert.equal(s.cost, work) -- a reduced machine is two, and a tick is a half
      for i, task in ipairs(tasks) do
        local y, x = s:where(i)
        for _, other in ipairs(y and placed or {}) do
          assert(x >= other[3] or other[1] >= x + task.size or y >= other[4] or other[2] >= y + task.duration)
        end
        placed[#placed + 1] = y and { x, y, x + task.size, y + task.duration }
      end
      looks = looks + 1
    end
    mp.solve(tasks, { search = "annealing", operators = looking(look), machines = 26, evaluations = 500 })
    assert.is_true(looks > 100)
  end)

  it("is told how it fared, as the result counts it", function()
    for _, way in ipairs(WAYS) do
      local moves, fates = 0, { rejected = 0, accepted = 0, improved = 0, best = 0 }
      local told = 0
      local operator = {
        move = function(order, rng)
          swap(order, rng)
          moves = moves + 1
          return moves
        end,
        feedback = function(fate, number)
          told, fates[fate] = told + 1, fates[fate] + 1
          assert.equal(told, number)
        end,
      }
      local options = merged(way, { strategy = "min_area", operators = { operator, "reverse" }, evaluations = 600 })
      local counts = mp.solve(tasks, options).operators
      assert.same(counts, mp.solve(tasks, merged(options, { operators = { swap, "reverse" } })).operators)
      local improved = fates.improved + fates.best
      assert.same(
        { name = "inline", tried = moves, accepted = fates.accepted + improved, improved = improved },
        counts[1]
      )
      assert.same({ moves, 599 }, { told, moves + counts[2].tried })
      assert.is_true(fates.rejected > 0 and counts[1].improved + counts[2].improved > 0)
    end
  end)

  it("may return its order, as an order or a list, and is warned if it loses it", function()
    local function copied(order, rng) return order:copy():swap(rng:int(#order), rng:int(#order)) end
    local function listed(order, rng) return table.move(copied(order, rng), 1, #order, 1, {}) end
    for _, way in ipairs { { strategy = "min_area" }, { search = climb }, { search = "annealing" } } do
      way.evaluations = 400
      local function outcome(move) return mp.solve(tasks, merged(way, { operators = move })).tasks end
      assert.same(outcome(swap), outcome(copied))
      assert.same(outcome(swap), outcome(listed))
      local warnings = plain.warnings(function()
        outcome(function(order, rng) copied(order, rng) end)
      end)
      assert.matches("seeing_spec.lua:%d+: none of %d+ moves changed the order", warnings[1])
    end
  end)

  it("is told when there is nothing to look at", function()
    local early = { new = function(_, context) context.state:last() end }
    assert.matches("_spec.lua:%d+: s:last has no schedule", plain.failure(mp.anneal, tasks, { operators = early }))
    local wrong = looking(function(s) s:where(99) end)
    assert.matches("_spec.lua:%d+: s:where takes the index", plain.failure(mp.anneal, tasks, { operators = wrong }))
  end)
end)

describe("an acceptance rule", function()
  it("can demand an improvement", function()
    local options, states = { strategy = "bottom_left", machines = 27, iterations = 200 }, {}
    options.acceptance = function() return -1 end
    function options.on_iteration(s) states[#states + 1] = s:copy() end
    mp.anneal(tasks, options)
    for i = 2, #states do
      assert.equal(i, states[i].iteration)
      assert.is_true(states[i].cost == states[i - 1].cost or states[i].cost <= states[i - 1].cost - 1)
    end
    assert.is_true(states[#states].cost < states[1].cost)
  end)

  it("reads the same state as the cooling schedule", function()
    local live, calls = nil, 0
    local function new(_, context)
      live = context.state
      return function(temperature)
        assert.same({ temperature, live.iteration }, { live.temperature, calls })
        return temperature
      end
    end
    local function cooling(s)
      calls = calls + 1
      assert.same(s:copy(), live:copy())
      assert.is_true(s.least <= s.cost and s.best <= s.current)
      return s.initial / s.iteration
    end
    mp.anneal(tasks, { decoder = "skyline", acceptance = { new = new }, cooling = cooling, iterations = 30 })
    assert.same({ 30 }, { calls, live.cost })
  end)
end)

it("one annealing run tells of each new best with its order, and can be stopped there", function()
  local options, costs = { decoder = "skyline", strategy = "ish", machines = 27 }, {}
  local function on_best(best)
    assert.equal(best.cost, mp.decode(tasks, best.order, options).cost)
    costs[#costs + 1] = best.cost
    return #costs == 2
  end
  local result = mp.anneal(tasks, merged(options, { order = "shuffled", time = 1000, on_best = on_best }))
  assert.same({ 2, result.cost }, { #costs, costs[2] })
end)

it("the shipped policies that see improve on their start, in every kind of run #threads", function()
  local many = plain.tasks(2, 40, 19, 40)
  for _, policy in ipairs { { operators = "adaptive" }, { operators = "late" }, { acceptance = "great_deluge" } } do
    for _, way in ipairs { { strategy = "min_area" }, { decoder = "skyline" }, { search = "annealing,holes" } } do
      local options = merged(policy, way, { machines = 50, threads = 2 })
      local first = mp.solve(many, merged(options, { evaluations = 1 }))
      assert.is_true(mp.solve(many, merged(options, { evaluations = 2000 })).cost < first.cost)
    end
  end
end)
