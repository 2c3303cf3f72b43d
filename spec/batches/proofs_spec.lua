local brute = require "spec.batches.brute"
local cases = require "spec.batches.cases"
local conclude = require "mpsched.search.conclude"
local core = require "mpsched.core"
local instance = require "mpsched.model.instance"
local mp = require "mpsched"
local plain = require "spec.exact.brute"
local support = require "spec.support"

local ENOUGH = 100000000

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
  options.threads, options.evaluations = 1, 1000000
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

for seed, model in ipairs { "contiguous", "any" } do
  describe("in the model " .. model .. ", brute force agrees with", function()
    it("the bounds, the complete search and mp.solve, under every objective and limit", function()
      local rng = mp.rng(seed)
      for _ = 1, support.cases(120) do
        local case = cases.draw(rng, rng:int(2, 4), 3, 3)
        local most = cases.most_machines(case)
        local makespans = brute.makespans(case, model, most)
        local front = brute.front(makespans)
        local options = draw_options(rng, front, most)
        options.model = model
        check_parts(case, makespans, model)
        check_solve(case, front, options)
      end
    end)

    it("the bounds and the complete search on five and six tasks", function()
      local rng = mp.rng(10 + seed)
      for _ = 1, support.cases(20) do
        local case = cases.draw(rng, rng:int(5, 6), 2, rng:int(2, 3))
        check_parts(case, brute.makespans(case, model, 3), model)
      end
    end)
  end)
end
