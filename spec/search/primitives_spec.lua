local core = require "mpsched.core"
local mp = require "mpsched"
local plain = require "spec.search.plain"

local function list_of(order) return table.move(order, 1, #order, 1, {}) end

describe("an order", function()
  local tasks = plain.tasks(1, 9, 5, 5)

  it("moves as a Lua list does", function()
    local rng, order, list = mp.rng(3), mp.order(tasks), { 1, 2, 3, 4, 5, 6, 7, 8, 9 }
    for _ = 1, 300 do
      local count = rng:int(4)
      local a, b = rng:int(10 - count), rng:int(10 - count)
      order:swap(a, b)
      list[a], list[b] = list[b], list[a]
      order:reverse(a, b)
      local low, high, before = math.min(a, b), math.max(a, b), list_of(list)
      for i = low, high do
        list[i] = before[low + high - i]
      end
      order:insert(a, b, count)
      local block = {}
      for i = 1, count do
        block[i] = table.remove(list, a)
      end
      for i = 1, count do
        table.insert(list, b + i - 1, block[i])
      end
      assert.same(list, list_of(order))
    end
  end)

  it("is shuffled evenly, and apart from its copy", function()
    local rng, order, firsts = mp.rng(1), mp.order(tasks), {}
    for _ = 1, 9000 do
      local first = order:copy():shuffle(rng)[1]
      firsts[first] = (firsts[first] or 0) + 1
    end
    for task = 1, 9 do
      assert.near(1000, firsts[task], 120)
      assert.equal(task, order[task])
    end
  end)

  it("says what is wrong with a list", function()
    local three = plain.tasks(1, 3, 5, 5)
    assert.matches("has 2 places, but there are 3", plain.failure(mp.order, three, { 1, 2 }))
    assert.matches("place 3 of the order repeats task 1", plain.failure(mp.order, three, { 1, 2, 1 }))
    assert.matches("place 2 of the order is 4, out of range", plain.failure(mp.decode, three, { 1, 4, 2 }))
    assert.matches("another instance", plain.failure(mp.decode, three, mp.order(tasks)))
  end)
end)

describe("a decoder", function()
  local tasks = plain.tasks(2, 30, 9, 50)

  for _, options in ipairs {
    { strategy = "min_area" },
    { strategy = "xyp", seed = 5 },
    { strategy = "bottom_left", machines = 20 },
    { decoder = "skyline", machine_step = 4 },
    { decoder = "backfill", machines = 17 },
  } do
    it("gives the cost of the schedule that it gives: " .. (options.strategy or options.decoder), function()
      local decoder, rng, order = mp.decoder(tasks, options), mp.rng(1), mp.order(tasks)
      for _ = 1, 20 do
        local result = decoder:schedule(order:shuffle(rng))
        assert.is_nil(plain.fault(tasks, result))
        assert.equal(result.cost, decoder:cost(order, result.cost))
        assert.is_nil(decoder:cost(list_of(order), result.cost - 1))
      end
    end)
  end

  it("gives an order that breaks a limit an endless cost, and no schedule", function()
    local three = mp.instance { { size = 2, duration = 2, count = 3 } }
    local decoder = mp.decoder(three, { strategy = "bottom_left", max_machines = 3, deadline = 5 })
    assert.equal(math.huge, decoder:cost { 1, 2, 3 })
    assert.matches("not within at most 3 machines and a deadline of 5", plain.failure(decoder.schedule, decoder))
  end)

  it("keeps decimal times exact", function()
    local result = mp.decode(mp.instance { { size = 1, duration = 0.1, count = 3 } }, nil, { machines = 1 })
    assert.same({ 0.3, 0.2 }, { result.makespan, result.tasks[3].start })
  end)
end)

describe("the checker", function()
  it("agrees with a grid on random placements", function()
    local rng, valid = mp.rng(4), 0
    for _ = 1, 3000 do
      local sizes, durations, starts, ranges, taken, overlap, split = {}, {}, {}, {}, {}, false, false
      for i = 1, rng:int(2, 4) do
        local first, gap = rng:int(0, 5), rng:int(0, 2)
        durations[i], starts[i], ranges[i] = rng:int(3), rng:int(0, 5), { { first, first + rng:int(0, 1) } }
        if gap == 2 then ranges[i][2] = { first + 3, first + 3 } end
        sizes[i], split = 0, split or gap == 2
        for _, range in ipairs(ranges[i]) do
          for machine = range[1], range[2] do
            sizes[i] = sizes[i] + 1
            for time = starts[i], starts[i] + durations[i] - 1 do
              overlap, taken[machine * 100 + time] = overlap or taken[machine * 100 + time] == true, true
            end
          end
        end
      end
      local engine = core.instance(sizes, durations)
      assert.equal(overlap, core.schedule(starts, ranges):check(engine, false) ~= nil)
      assert.equal(overlap or split, core.schedule(starts, ranges):check(engine, true) ~= nil)
      valid = valid + (overlap and 0 or 1)
    end
    assert.is_true(valid > 500 and valid < 2500)
  end)

  it("names an earliest overlap, however far apart the machines lie", function()
    local rng, faults = mp.rng(5), 0
    for case = 1, 300 do
      local sizes, durations, starts, ranges, apart = {}, {}, {}, {}, 1 << case % 3 * 12
      for i = 1, rng:int(2, 12) do
        local first, last = rng:int(0, 19) * apart, rng:int(21, 40) * apart
        ranges[i] = { { first, first + rng:int(0, 1) * apart }, { last, last } }
        sizes[i], durations[i], starts[i] = ranges[i][1][2] - first + 2, rng:int(4), rng:int(0, 9)
      end
      local function has(i, machine, time)
        local low, high = table.unpack(ranges[i])
        return time >= starts[i]
          and time < starts[i] + durations[i]
          and (machine >= low[1] and machine <= low[2] or machine == high[1])
      end
      local earliest
      for time = 12, 0, -1 do
        for machine = 0, 40 * apart, apart do
          local users = 0
          for i = 1, #sizes do
            users = users + (has(i, machine, time) and 1 or 0)
          end
          if users > 1 then earliest = time end
        end
      end
      local fault = core.schedule(starts, ranges):check(core.instance(sizes, durations), false)
      assert.equal(earliest, fault and fault.time)
      if fault then
        assert.are_not.equal(fault.task, fault.other)
        assert.is_true(has(fault.task, fault.machine, fault.time) and has(fault.other, fault.machine, fault.time))
        faults = faults + 1
      end
    end
    assert.is_true(faults > 50 and faults < 250)
  end)
end)
