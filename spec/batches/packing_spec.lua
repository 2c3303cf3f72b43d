local core = require "mpsched.core"
local cut = dofile "scripts/bench/cut.lua"
local lists = require "mpsched.util.lists"
local mouldable = require "spec.batches.mouldable"
local mp = require "mpsched"
local reference = require "spec.batches.reference"
local weights = require "mpsched.solver.weights"

--- Runs a search to its end, and gives the box of its checked schedule, if it has one.
local function finish(search, engine)
  while search:advance(1000000) == "open" do
  end
  if search:verdict() ~= "fits" then return nil end
  local schedule = search:schedule()
  assert.is_nil(schedule:check(engine, true))
  return schedule:box()
end

local function pass(name, machines, makespan, states)
  return { machines = machines, makespan = makespan, states = states, breadth = states, weights = weights[name] }
end

--- The least makespan of any choice of shapes, each of which is proved as a plain instance.
local function brute_force(list, machines, chosen)
  local task = list[#chosen + 1]
  if not task then
    local result = mp.solve(mp.instance(chosen), { machines = machines, search = "prover", threads = 1 })
    assert(result.optimal)
    return result.makespan
  end
  local least = math.huge
  for _, way in ipairs(mouldable.ways(task)) do
    if way.size <= machines then least = math.min(least, brute_force(list, machines, { way, table.unpack(chosen) })) end
  end
  return least
end

describe("the packing searches with a choice of shapes", function()
  it("take tasks with the same shapes as one kind, and drop the shapes that are of no use", function()
    local turned =
      mouldable.engine({ { size = 2, duration = 5 }, { size = 5, duration = 2 }, { size = 3, duration = 3 } }, true)
    assert.same({ 2, 3 }, { core.menu(turned, 9, 9) })
    assert.same({ 2, 2 }, { core.menu(turned, 4, 9) })
    assert.same({ 2, 2 }, { core.menu(turned, 9, 4) })
    local others = { { size = 4, duration = 7 }, { size = 8, duration = 4 }, { size = 1, duration = 23 } }
    local engine = mouldable.engine { { size = 4, duration = 6, shapes = others } }
    assert.same({ 1, 3 }, { core.menu(engine, 9, 99) })
    for makespan, size in pairs { [23] = 1, [22] = 4, [5] = 8, [1] = 8 } do
      assert.same({ size }, (core.thriftiest_shapes(engine, 9, makespan, "first")))
    end
  end)

  it("give schedules that pass the checker and keep to the box", function()
    local filled = 0
    for seed = 1, 60 do
      local engine = mouldable.engine(mouldable.tasks(seed, seed, 8), seed % 3 == 0)
      local machines = 8 + seed % 13
      local aim = engine:figures().work // machines
      local m, h = finish(core.priced_search(engine, pass("priced", machines, aim, 3), 0.02), engine)
      assert.is_true(m <= machines)
      local m2, h2 = finish(core.fill_search(engine, pass("fill", machines, h + 1, 10 * seed)), engine)
      assert.is_true(not m2 or m2 <= machines and h2 <= h + 1)
      filled = filled + (m2 and 1 or 0)
    end
    assert.is_true(filled >= 50, filled)
  end)

  it("give up on a box that no one shape of a task fits", function()
    local engine = mouldable.engine { { size = 1, duration = (1 << 32) + 1, shapes = { { size = 9, duration = 1 } } } }
    assert.is_nil(finish(core.fill_search(engine, pass("fill", 5, 5, 10)), engine))
    assert.is_nil(finish(core.block_search(engine, pass("blocks", 5, 5, 10)), engine))
  end)

  it("find a box again that was cut up, and whose pieces were turned", function()
    for seed = 1, 6 do
      local small = mouldable.engine(mouldable.turn(cut(30, 20, 10, seed), seed), true)
      assert.same({ 30, 20 }, { finish(core.fill_search(small, pass("fill", 30, 20, 3000)), small) })
      local large = mouldable.engine(mouldable.turn(cut(90001, 50000, 25, seed), seed), true)
      local search = core.block_search(large, pass("blocks", 90001, 50000, 1000), true, true)
      assert.same({ 90001, 50000 }, { finish(search, large) })
    end
    local tasks = mp.instance(mouldable.turn(cut(1001, 700, 30, 1), 1))
    local result = mp.solve(tasks, { rotate = true, machines = 1001, evaluations = 400000, threads = 1 })
    assert.same({ 700, true }, { result.makespan, result.optimal })
  end)

  it("turn no block unless every task rotates", function()
    local engine = mouldable.engine(mouldable.tasks(1, 5, 8))
    assert.error_matches(function() core.block_search(engine, pass("blocks", 50, 50, 10), false, true) end, "turned")
  end)

  it("reach the optimum of small cases", function()
    for seed = 1, 6 do
      local list, machines = mouldable.tasks(seed, 4, 5), 5 + seed % 4
      local options = { machines = machines, search = "beam,tight,annealing", evaluations = 3000, threads = 1 }
      assert.equal(brute_force(list, machines, {}), mp.solve(mp.instance(list), options).makespan)
    end
  end)

  for _, team in ipairs { "beam", "annealing", "tight", "holes", "sorted" } do
    it(("give valid results in the team %s, which improve on the first schedule"):format(team), function()
      local gains = 0
      for seed = 1, 4 do
        local list = mouldable.tasks(seed, team == "sorted" and 100 or 24, 12)
        list[2] = { id = "t2", size = 90, duration = 1, shapes = { { size = 9, duration = 11 } } }
        local limit = ({ { machines = 29 }, { max_machines = 40 }, { deadline = 75 }, { front = true } })[seed % 4 + 1]
        local options = lists.merge({ model = seed > 2 and "any" or "contiguous", threads = 1 }, limit)
        local function solve(search, evaluations)
          return mp.solve(mp.instance(list), lists.merge(options, { search = search, evaluations = evaluations }))
        end
        local result = solve(team, ({ sorted = 200, holes = 12000 })[team] or 3000)
        reference.check(list, result)
        gains = gains + (result.cost < solve("bounds", 1).cost and 1 or 0)
      end
      assert.is_true(gains >= 1, gains)
    end)
  end
end)
