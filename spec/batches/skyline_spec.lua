local core = require "mpsched.core"
local lists = require "mpsched.util.lists"
local mouldable = require "spec.batches.mouldable"
local mp = require "mpsched"
local reference = require "spec.batches.reference"

--- The lowest run of machines of one height, and the heights of its walls.
local function lowest_gap(heights, top)
  local first = 1
  for x, y in ipairs(heights) do
    if y < heights[first] then first = x end
  end
  local last, y = first, heights[first]
  while heights[last + 1] == y do
    last = last + 1
  end
  return first, last - first + 1, y, (heights[first - 1] or top) - y, (heights[last + 1] or top) - y
end

--- The place of the shape that the decoder's header prefers.
local function preferred(waiting, width, taller, lower)
  local narrowest, best, least = math.huge, nil, 6
  for _, way in ipairs(waiting) do
    narrowest = math.min(narrowest, way.size)
  end
  for _, way in ipairs(waiting) do
    local rank = way.size == width and ((way.duration == taller or way.duration == lower) and 1 or 2)
      or way.size + narrowest <= width and (way.duration == taller and 3 or 4)
      or way.size < width and 5
    if rank and rank < least then
      best, least = way, rank
    end
  end
  return best
end

--- The rule on tasks that rotate, word for word. Gives the starts, and the work that is left out.
local function decode(list, order, machines, top)
  local waiting, heights, starts, left_out = {}, {}, {}, 0
  for _, i in ipairs(order) do
    local a, b = list[i].size, list[i].duration
    waiting[#waiting + 1], left_out = { task = i, size = a, duration = b }, left_out + a * b
    waiting[#waiting + 1] = { task = i, size = b, duration = a }
  end
  for x = 1, machines do
    heights[x] = 0
  end
  while true do
    local first, width, y, left, right = lowest_gap(heights, top)
    waiting = lists.filter(
      waiting,
      function(way) return not starts[way.task] and way.size <= machines and y + way.duration <= top end
    )
    if not waiting[1] then return starts, left_out end
    local way = preferred(waiting, width, math.max(left, right), math.min(left, right))
    if way then
      starts[way.task], left_out = y, left_out - way.size * way.duration
      first, width = left >= right and first or first + width - way.size, way.size
    end
    for x = first, first + width - 1 do
      heights[x] = y + (way and way.duration or math.min(left, right))
    end
  end
end

describe("the skyline decoder with a choice of shapes", function()
  it("follows its rule on tasks that rotate, in both of its forms", function()
    for seed = 1, 25 do
      local rng, list, work = mp.rng(seed), {}, 0
      for i = 1, seed == 25 and 600 or 3 * seed do
        list[i] = { size = rng:int(9), duration = i == 1 and 1 or rng:int(14) }
        work = work + list[i].size * list[i].duration
      end
      local engine, machines = mouldable.engine(list, true), rng:int(9, 25)
      local order, top = core.order(engine):shuffle(rng), work // machines + (seed % 2 == 1 and 30 or 0)
      local decoder = core.box_decoder(engine, "skyline"):resize(machines, top)
      local starts, left_out = decode(list, order, machines, top)
      assert.equal(left_out, (decoder:cost(order)))
      if left_out == 0 then assert.same(starts, (decoder:schedule(order):read(engine))) end
    end
  end)

  it("cuts a decode exactly when the least work that is left out passes the limit", function()
    for seed = 1, 30 do
      local engine = mouldable.engine(mouldable.tasks(seed, seed > 28 and 600 or seed, 8))
      local order, decoder = core.order(engine):shuffle(mp.rng(seed)), core.box_decoder(engine, "skyline")
      decoder:resize(12, engine:figures().work // 12 + seed % 5)
      local energy = decoder:cost(order)
      assert.equal(energy, (decoder:cost(order, 0, energy)))
      assert.is_nil(decoder:cost(order, 0, energy - 1))
    end
  end)

  it("decodes any order to a valid schedule, and anneals", function()
    for seed = 1, 16 do
      local list = mouldable.tasks(seed, seed, 8)
      local tasks, options = mp.instance(list), { decoder = "skyline", machines = 8 + seed % 9 }
      reference.check(list, mp.decode(tasks, mp.order(tasks):shuffle(mp.rng(seed)), options))
      reference.check(list, mp.solve(tasks, lists.merge(options, { evaluations = 50, threads = 1 })))
    end
  end)

  it("takes a quick shape where there are machines for it, and a thrifty one where there are not", function()
    local tasks = mp.instance { { size = 4, duration = 600, shapes = { { size = 8, duration = 340 } }, count = 2 } }
    assert.equal(340, mp.decode(tasks, mp.order(tasks), { decoder = "skyline", machines = 16 }).makespan)
    assert.equal(600, mp.decode(tasks, mp.order(tasks), { decoder = "skyline", machines = 8 }).makespan)
  end)
end)
