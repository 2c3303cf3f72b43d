local core = require "mpsched.core"
local helper = require "spec.tight.helper"

local function join(tasks, machines, makespan, pinwheels, slice)
  local pass = { machines = machines, makespan = makespan, states = 40 * #tasks }
  return helper.run(core.block_search, tasks, pass, pinwheels, slice)
end

local function copies(count, size, duration)
  local tasks = {}
  for i = 1, count do
    tasks[i] = { size = size, duration = duration }
  end
  return tasks
end

describe("the block search", function()
  it("undoes straight cuts", function()
    for seed = 1, 10 do
      assert.truthy(join(helper.cut(100000, 1 << 29, 12 * seed, seed, true), 100000, 1 << 29, false), seed)
    end
  end)

  it("undoes pinwheels, with blocks as their hubs and arms", function()
    for seed = 1, 20 do
      assert.truthy(join(helper.cut(100000, 200000, 3 * seed, seed), 100000, 200000, true), seed)
    end
  end)

  it("makes a pinwheel only when asked to", function()
    local tasks = helper.tasks { { 7, 2 }, { 3, 6 }, { 9, 5 }, { 1, 9 }, { 6, 4 } }
    local found, search = join(tasks, 10, 11, false)
    assert.same({ false, 0 }, { found ~= nil, search:value() })
    assert.truthy(join(tasks, 10, 11, true))
  end)

  it("gives only valid schedules where many sides agree by chance", function()
    local found = 0
    for seed = 1, 150 do
      if join(helper.cut(9, 12, 5 + seed % 12, seed), 9, 12, true) then found = found + 1 end
    end
    assert.is_true(found > 120)
  end)

  it("finds a box of its own within the one given, and none beyond it", function()
    assert.truthy(join(copies(6, 2, 3), 5, 100, false))
    assert.is_nil((join(copies(5, 2, 3), 9, 14, true)))
  end)

  it("takes from one task up to its limit", function()
    local most = core.BLOCKS_MOST_TASKS
    assert.truthy(join(copies(1, 2, 3), 2, 3, true))
    assert.truthy(join(copies(most, 2, 3), 2, 3 * most, false))
    assert.error_matches(function() join(copies(most + 1, 2, 3), 2, 1000, false) end, "too many tasks")
  end)

  it("gives the same schedule in slices of any length", function()
    local tasks = helper.cut(1200, 2000, 30, 4)
    assert.same(assert((join(tasks, 1200, 2000, true))), (join(tasks, 1200, 2000, true, 3)))
  end)
end)
