local core = require "mpsched.core"
local helper = require "spec.tight.helper"

local function fill(tasks, machines, makespan, states, slice)
  return helper.run(core.fill_search, tasks, { machines = machines, makespan = makespan, states = states }, nil, slice)
end

--- Whether the tasks fill the box, by trying each on its first free cell.
local function tiles(tasks, machines, makespan)
  local busy, placed = 0, {}
  local function from(cell)
    while busy >> cell & 1 == 1 do
      cell = cell + 1
    end
    if cell == machines * makespan then return true end
    for i, task in ipairs(tasks) do
      local cells = 0
      for row = 0, task.duration - 1 do
        cells = cells | (1 << task.size) - 1 << cell + row * machines
      end
      local inside = cell % machines + task.size <= machines and cell // machines + task.duration <= makespan
      if not placed[i] and inside and busy & cells == 0 then
        placed[i], busy = true, busy | cells
        if from(cell) then return true end
        placed[i], busy = false, busy ~ cells
      end
    end
    return false
  end
  return from(0)
end

describe("the filling search", function()
  it("agrees with brute force on tiny boxes with no space to spare", function()
    local rng, seen = core.rng(1), { [true] = 0, [false] = 0 }
    while seen[true] + seen[false] < 500 do
      local machines, makespan, tasks, work = rng:int(3, 7), rng:int(3, 7), {}, 0
      while work < machines * makespan do
        local task = { size = rng:int(math.min(4, machines)), duration = rng:int(math.min(4, makespan)) }
        tasks[#tasks + 1], work = task, work + task.size * task.duration
      end
      if work == machines * makespan and #tasks <= 8 then
        local expected = tiles(tasks, machines, makespan)
        local found, search = fill(tasks, machines, makespan, 5000)
        assert.same({ expected, 0 }, { found ~= nil, search:value() })
        seen[expected] = seen[expected] + 1
      end
    end
    assert.is_true(seen[true] > 50 and seen[false] > 50)
  end)

  it("puts cut boxes together again, whatever their scale", function()
    for seed, box in ipairs { { 20, 20 }, { 120, 200 }, { 64, 86400 }, { 1000000, 1 << 29 } } do
      for _, guillotine in ipairs { true, false } do
        assert.truthy(fill(helper.cut(box[1], box[2], 18, seed, guillotine), box[1], box[2], 30000))
      end
    end
  end)

  it("fits random tasks into a box with a tenth to spare", function()
    local rng = core.rng(2)
    for _, count in ipairs { 40, 63, 64, 65, 128, 129, 700 } do
      for _, longest in ipairs { 5, 60, 1000000 } do
        local tasks, work = {}, 0
        for i = 1, count do
          tasks[i] = { size = rng:int(30), duration = rng:int(longest) }
          work = work + tasks[i].size * tasks[i].duration
        end
        assert.truthy(fill(tasks, 100, work * 11 // 1000 + 1, 30 * count), count .. " tasks up to " .. longest)
      end
    end
  end)

  it(
    "places a single task",
    function() assert.same({ starts = { 0 }, firsts = { 0 } }, (fill(helper.tasks { { 3, 4 } }, 5, 4, 1))) end
  )

  it(
    "gives up on a box smaller than the work",
    function() assert.is_nil((fill(helper.tasks { { 2, 2 }, { 2, 2 } }, 3, 2, 100))) end
  )

  it("says when a wider pass may do better", function()
    local found, search = fill(helper.cut(120, 200, 60, 1), 120, 200, 200)
    assert.is_nil(found)
    assert.equal(1, search:value())
  end)

  it("gives the same schedule for the same effort in slices of any length", function()
    local tasks = helper.cut(120, 200, 50, 3)
    local whole, one = fill(tasks, 120, 210, 3000)
    local sliced, other = fill(tasks, 120, 210, 3000, 7)
    assert.same(assert(whole), sliced)
    assert.equal(one:spent(), other:spent())
  end)

  it("refuses a pass that it cannot make", function()
    local tasks = helper.tasks { { 3, 4 } }
    assert.error_matches(function() fill(tasks, 2, 9, 10) end, "a task does not fit the box")
    assert.error_matches(function() fill(tasks, 3, core.TIGHT_MOST_SIDE + 1, 10) end, "the box is too large")
    assert.error_matches(function() fill(tasks, 3, 4, 0) end, "at least one state")
  end)
end)
