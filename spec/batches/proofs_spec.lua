local bisect = require "mpsched.util.bisect"
local brute = require "spec.batches.brute"
local cases = require "spec.batches.cases"
local conclude = require "mpsched.search.conclude"
local core = require "mpsched.core"
local instance = require "mpsched.model.instance"
local mp = require "mpsched"
local plain = require "spec.exact.brute"
local support = require "spec.support"

local ENOUGH = 100000000
--- A case that takes brute force more steps than this is drawn again. A long run allows more.
local STEPS = support.fuzz_rounds(0) > 0 and 30000 or 4000

local COSTS = {
  function(machines, makespan) return 3 * machines + makespan end,
  function(machines, makespan) return (machines % 4 == 0 and 0.5 or 1) * machines * makespan end,
  function(machines, makespan) return machines % 3 == 2 and makespan > 4 and math.huge or machines + makespan ^ 2 end,
}

--- An objective, and limits at or beside the boxes of the front.
local function draw_options(rng, front, most)
  local function near(axis) return math.max(1, front[rng:int(#front)][axis] + rng:int(-1, 1)) end
  local function sometimes(value) return rng:int(4) == 1 and value or nil end
  local options = { max_machines = sometimes(near(1)), deadline = sometimes(near(2)), machines = sometimes(near(1)) }
  options.cost = sometimes(COSTS[rng:int(#COSTS)])
  options.front = not options.cost and sometimes(true) or nil
  options.machine_step = not (options.machines or options.front) and sometimes(rng:int(2, 4)) or nil
  if options.cost then options.max_machines = options.max_machines or most + rng:int(0, 3) end
  return options
end

local function check_solve(case, front, options)
  local optimum = plain.optimum(front, options, options.max_machines)
  options.threads, options.evaluations = 1, 100000
  local solved, result = pcall(mp.solve, cases.instance(case), options)
  local right = solved and result.cost == optimum and result.optimal
    or not solved and optimum == math.huge and result:find "%(proved%)"
  if not right then
    local got = solved and ("%s, bound %s"):format(result.cost, result.lower_bound) or result
    error(("%s: expected %s, got %s"):format(cases.show(case, options), optimum, got))
  end
  if not (solved and options.front) then return end
  local expected, found = {}, {}
  for _, box in ipairs(front) do
    expected[box[1]] = plain.cost(options, box[1], box[2]) < math.huge and box[2] or nil
  end
  for _, point in ipairs(result.front) do
    found[point.machines] = point.makespan
  end
  assert.same(expected, found, cases.show(case, options))
end

--- The verdict of the complete search, in short slices. A schedule that it finds must be valid and within the box.
local function decide(engine, m, h, model, direction, memory)
  local search = core.timeline(engine, m, h, model, direction, memory or 1 << 24)
  while search:advance(3) == "open" do
    assert(search:spent() < ENOUGH)
  end
  local verdict = search:verdict()
  if verdict == "fits" then
    local schedule = search:schedule()
    conclude.check(schedule, engine, model)
    local machines, makespan = schedule:box()
    assert(machines <= m and makespan <= h, "the schedule leaves its box")
  end
  search:close()
  return verdict
end

--- The greatest of all the bounds on m machines.
local function best_bound(engine, m)
  local search = core.destructive(engine, m, 0, math.maxinteger)
  search:advance(ENOUGH)
  return math.max(core.bounds(engine):makespan(m), core.bounds(engine, true):makespan(m), search:value())
end

--- Holds the bounds and both directions of the search against the least makespan of each machine count.
local function check_parts(case, makespans, model)
  local columns = instance.columns(cases.instance(case))
  local engine, fewest = columns.engine, columns.engine:figures().max_size
  for m = fewest, #makespans do
    local h = makespans[m] // columns.tick
    local right = best_bound(engine, m) <= h
    for _, direction in ipairs { "forward", "backward" } do
      right = right and decide(engine, m, h, model, direction) == "fits"
      right = right and decide(engine, m, h - 1, model, direction) == "impossible"
    end
    if not right then error(cases.show(case, { model = model, machines = m, makespan = makespans[m] })) end
  end
end

--- A case, with its least makespans on up to `most` machines, or on all that it can use.
local function draw_solved(rng, model, fewest_tasks, most_tasks, most)
  while true do
    local case = cases.draw(rng, rng:int(fewest_tasks, most_tasks), rng:int(2, 3), rng:int(2, 4))
    local makespans = brute.makespans(case, model, most or cases.most_machines(case), STEPS)
    if makespans then return case, makespans end
  end
end

--- The least makespan on m machines by the complete search alone, which is proved.
local function least_makespan(engine, m, model, direction, memory)
  local function is_impossible(h)
    local verdict = decide(engine, m, h, model, direction, memory)
    assert.not_equal("gave_up", verdict)
    return verdict == "impossible"
  end
  return bisect.last(1, engine:figures().total_duration, is_impossible) + 1
end

local function engine_of(case) return instance.columns(cases.instance(case)).engine end

for seed, model in ipairs { "contiguous", "any" } do
  describe("in the model " .. model .. ", brute force agrees with", function()
    it("the bounds, the complete search and mp.solve, under every objective and limit", function()
      local rng = mp.rng(seed)
      for _ = 1, support.cases(60) do
        local case, makespans = draw_solved(rng, model, 2, 5)
        local front = brute.front(makespans)
        local options = draw_options(rng, front, #makespans)
        options.model = model
        check_parts(case, makespans, model)
        check_solve(case, front, options)
      end
    end)

    it("the bounds and the complete search on five and six tasks", function()
      local rng = mp.rng(10 + seed)
      for _ = 1, support.cases(8) do
        local case, makespans = draw_solved(rng, model, 5, 6, 3)
        check_parts(case, makespans, model)
      end
    end)
  end)
end

describe("the complete search", function()
  it("gives one makespan in both directions, with and without its memory, and no bound passes that", function()
    local rng = mp.rng(21)
    for _ = 1, support.cases(40) do
      local case, model = cases.draw(rng, rng:int(6, 8), 3, 9), rng:int(2) == 1 and "any" or "contiguous"
      local engine = engine_of(case)
      local m = engine:figures().max_size + rng:int(0, 2)
      local h = least_makespan(engine, m, model, "forward")
      local right = decide(engine, m, h, model, "backward") == "fits" and best_bound(engine, m) <= h
      right = right and decide(engine, m, h - 1, model, "backward", rng:int(0, 1) * 8000) == "impossible"
      if not right then error(cases.show(case, { model = model, machines = m })) end
    end
  end)

  it("does not exchange equal tasks that a derived resource tells apart", function()
    local tasks = {
      { size = 2, duration = 2, count = 2, needs = { a = 1, b = 1 } },
      { size = 1, duration = 1, release = 3, needs = { a = 2 } },
      { size = 1, duration = 2, count = 2, release = 3, needs = { a = 1, b = 6 } },
    }
    assert.equal(
      5,
      least_makespan(engine_of { tasks = tasks, capacity = { a = 4, b = 6 } }, 3, "contiguous", "backward")
    )
  end)

  it("agrees with the enumerations for plain tasks, where the features change nothing", function()
    local rng = mp.rng(22)
    for _ = 1, support.cases(12) do
      local sides, tasks, model = {}, {}, rng:int(2) == 1 and "any" or "contiguous"
      for i = 1, 5 do
        sides[i] = { rng:int(10000000), rng:int(10000000000) }
        tasks[i] = { size = sides[i][1], duration = sides[i][2], needs = { a = rng:int(501, 1000) } }
      end
      local case = { tasks = tasks, capacity = { a = 1000 } }
      check_solve(case, plain[model](sides), { model = model, search = "bounds,prover" })
    end
  end)

  it("spreads tasks over any shared machines, in whole numbers", function()
    local function fewest(tasks, capacity, model)
      local options = { capacity = capacity, model = model, deadline = 1, threads = 1, evaluations = 100000 }
      local result = mp.solve(mp.instance(tasks), options)
      assert.is_true(result.optimal)
      return result.machines
    end
    for _, size in ipairs { 2, 3, 9999999 } do
      local function task(a, b, c) return { size = size, duration = 1, needs = { a = a, b = b, c = c } } end
      local halves, three = { task(1), task(1), task(1) }, (3 * size + 1) // 2
      assert.equal(three, fewest(halves, { a = 2 }, "any"))
      assert.equal(2 * size, fewest(halves, { a = 2 }, "contiguous"))
      -- Two such threes that cannot mix, so that each rounds up by itself.
      local six = { task(2, 0, 0), task(0, 2, 0), task(0, 0, 2), task(1, 1, 1), task(1, 1, 1), task(1, 1, 1) }
      for i = 1, 6 do
        six[i].needs.d = 1
      end
      assert.equal(2 * three, fewest(six, { a = 2, b = 2, c = 2, d = 2 }, "any"))
    end
  end)

  it("proves six tasks with large sides in any mix", function()
    local rng = mp.rng(23)
    for _ = 1, support.cases(8) do
      local case, costs = cases.draw(rng, 6, 10000000, 1000000000), {}
      for i, model in ipairs { "any", "contiguous" } do
        local options = { model = model, search = "bounds,prover", threads = 1, evaluations = 2000000 }
        local result = mp.solve(cases.instance(case), options)
        assert.is_true(result.optimal, cases.show(case, options))
        costs[i] = result.cost
      end
      assert.is_true(costs[1] <= costs[2])
    end
  end)

  it("proves the published optima of projects, and no bound passes a best known makespan", function()
    if not support.data "psplib/known.csv" then return pending "needs the benchmark data" end
    local rows = 0
    for name, best in support.read(support.data "psplib/known.csv"):gmatch "\n(j[%d_]+),%d+,%d+,(%d+)" do
      local set = name:match "^j30" or name:match "^j60" or "j120"
      local path = support.data(("psplib/%s/%s.sm"):format(set, name))
      rows = rows + (path and 1 or 0)
      if path and rows % (support.fuzz_rounds(0) > 0 and 1 or 7) == 0 then
        local engine, h = instance.columns(mp.load(path)).engine, math.tointeger(best)
        assert.is_true(best_bound(engine, 1) <= h, name)
        if set == "j30" then assert.equal(h, least_makespan(engine, 1, "any", "backward"), name) end
      end
    end
    assert.is_true(rows > 0)
  end)
end)

describe("the bounds with features", function()
  local function quick(tasks, m, capacity)
    local columns = instance.columns(cases.instance { tasks = tasks, capacity = capacity })
    return core.bounds(columns.engine):makespan(m) * columns.tick
  end

  it("add heads and tails to the work between them", function()
    local tasks =
      { { id = "a", size = 1, duration = 10 }, { id = "b", size = 1, duration = 3, count = 8, after = { "a" } } }
    assert.equal(10 + 8 * 3 // 4, quick(tasks, 4))
  end)

  it("take the path and the work of the shapes that fit", function()
    local shapes = { { size = 8, duration = 10 } }
    local first, second =
      { id = "a", size = 1, duration = 100, shapes = shapes }, { size = 1, duration = 7, after = { "a" } }
    assert.same({ 107, 17 }, { quick({ first, second }, 7), quick({ first, second }, 8) })
    assert.equal(75, quick({ { size = 1, duration = 101, count = 4, shapes = { { size = 10, duration = 30 } } } }, 16))
  end)

  it(
    "see that a machine cannot host three tasks of over a third",
    function()
      assert.equal(30, quick({ { size = 1, duration = 10, count = 12, needs = { cores = 11 } } }, 2, { cores = 32 }))
    end
  )

  it("see that some machines take more turns than others", function()
    local tasks = { { id = "last", size = 1, duration = 7, after = {} } }
    for i = 1, 5 do
      tasks[i + 1], tasks[1].after[i] = { id = "t" .. i, size = 1, duration = 100 + i }, "t" .. i
    end
    assert.equal(101 + 102 + 7, best_bound(engine_of { tasks = tasks }, 4))
  end)
end)
