--- The methods of an order that populations use, against plain references.
local core = require "mpsched.core"
local mp = require "mpsched"
local plain = require "spec.search.plain"
local policies = require "mpsched.policy.policies"

local function list_of(order) return table.move(order, 1, #order, 1, {}) end

local function places_in(list)
  local places = {}
  for place, task in ipairs(list) do
    places[task] = place
  end
  return places
end

local function stretch(own, rng)
  local a, b, child = rng:int(#own), rng:int(#own), {}
  return table.move(own, math.min(a, b), math.max(a, b), math.min(a, b), child), math.max(a, b)
end

--- Fills the child's empty places with the tasks that it lacks; both are taken from just after `last` on.
local function fill(child, other, last)
  local held, lacking = {}, {}
  for _, task in pairs(child) do
    held[task] = true
  end
  for i = last, last + #other - 1 do
    local task = other[i % #other + 1]
    if not held[task] then lacking[#lacking + 1] = task end
  end
  for i = last, last + #other - 1 do
    child[i % #other + 1] = child[i % #other + 1] or table.remove(lacking, 1)
  end
  return child
end

local CROSS = {}

function CROSS.ox(own, other, rng)
  local child, last = stretch(own, rng)
  return fill(child, other, last)
end

function CROSS.position(own, other, rng)
  local child = {}
  for i, task in ipairs(own) do
    child[i] = rng:int(2) == 1 and task or nil
  end
  return fill(child, other, 0)
end

function CROSS.pmx(own, other, rng)
  local kept, place, child = stretch(own, rng), places_in(own), {}
  for i, task in ipairs(other) do
    while not kept[i] and kept[place[task]] do
      task = other[place[task]]
    end
    child[i] = kept[i] or task
  end
  return child
end

function CROSS.cx(own, other, rng)
  local place, child = places_in(own), {}
  for i = 1, #own do
    local donor = (child[i] or own[i] == other[i] or rng:int(2) == 1) and own or other
    while not child[i] do
      child[i], i = donor[i], place[other[i]]
    end
  end
  return child
end

describe("an order", function()
  local five = plain.tasks(1, 5, 5, 5)

  for _, kind in ipairs { "ox", "pmx", "cx", "position" } do
    it("crosses as the plain " .. kind .. " does", function()
      local rng = mp.rng(1)
      for count, rounds in pairs { 2, 10, 30, [9] = 100, [1100] = 1 } do
        local tasks = plain.tasks(1, count, 5, 5)
        for seed = 1, rounds do
          local own, other = mp.order(tasks):shuffle(rng), mp.order(tasks):shuffle(rng)
          local mate = list_of(other)
          local child = CROSS[kind](list_of(own), mate, mp.rng(seed))
          assert.equal(own, own:cross(seed % 2 == 0 and mate or other, mp.rng(seed), kind ~= "ox" and kind or nil))
          assert.same({ child, mate }, { list_of(own), list_of(other) })
        end
      end
    end)
  end

  it("sorts stably by a list or a function, and finds each task", function()
    local rng, values = mp.rng(2), { -math.huge, -2.5, -1, -0.0, 0, 1e-300, 1, 1.0, 7, math.huge }
    for _, count in ipairs { 1, 2, 40, 1100 } do
      local order, keys = mp.order(plain.tasks(1, count, 5, 5)):shuffle(rng), {}
      for task = 1, count do
        keys[task] = values[rng:int(#values)]
      end
      local sorted, place = list_of(order), places_in(order)
      table.sort(sorted, function(a, b) return keys[a] < keys[b] or keys[a] == keys[b] and place[a] < place[b] end)
      assert.same(sorted, list_of(order:copy():sort(keys)))
      assert.same(sorted, list_of(order:sort(function(task) return keys[task], order:shuffle(rng) end)))
      assert.equal(count, order:find(sorted[count]))
    end
  end)

  it("is set from a list or an order, and stays as it was after a refusal", function()
    local order = mp.order(five):set { 5, 3, 1, 2, 4 }
    assert.same({ 5, 3, 1, 2, 4 }, list_of(mp.order(five):set(order:set(order))))
    for message, call in pairs {
      ["place 3 of the order repeats task 1"] = function() order:set { 1, 2, 1, 4, 5 } end,
      ["place 2 of the order is 2.5, out of range"] = function() order:set { 1, 2.5, 3, 4, 5 } end,
      ["the order has 2 places, but there are 5"] = function() order:set { 1, 2 } end,
      ["expected an order or a list of task indices, but got nil"] = function() order:set(nil) end,
      ["the order was made for another instance"] = function() order:set(mp.order(plain.tasks(1, 6, 5, 5))) end,
      ["the key of task 2 is NaN"] = function() order:sort { 1, 0 / 0, 3, 4, 5 } end,
      ["the key of task 5 is nil"] = function() order:sort { 1, 2, 3, 4 } end,
      ["the key of task 5 is a string"] = function() order:sort(tostring) end,
      ["index 6 is out of range"] = function() order:find(6) end,
      ["the crossover must be one of ox, pmx"] = function() order:cross(order, mp.rng(), "x") end,
    } do
      assert.matches("orders_spec.lua:%d+: " .. message, plain.failure(call))
      assert.same({ 5, 3, 1, 2, 4 }, list_of(order))
    end
  end)

  it("keeps to its own tasks when the default solver has shortened it", function()
    local engine, moves = require("mpsched.model.instance").columns(five).engine, 0
    local function move(order, rng)
      assert.same({ 2, 4, 5 }, list_of(order:set { 1, 2, 3, 4, 5 }))
      assert.same({ 5, 4, 2 }, list_of(order:sort { 5, 4, 3, 2, 1 }))
      assert.same({ 3 }, { order:find(2), (order:find(1)) })
      assert.matches("lacks one of them", plain.failure(order.set, order, { 1, 2, 4 }))
      for kind in pairs(CROSS) do
        order:cross(mp.order(five):shuffle(rng), rng, kind):cross(order:copy():shuffle(rng), rng, kind)
        assert.same({ 2, 4, 5 }, list_of(order:sort(math.abs)))
      end
      moves = moves + 1
    end
    local bound = policies.bind(policies.resolve { operators = { move } }, { instance = five }, engine, 1)
    local head = core.serial_head(core.box_decoder(engine, "earliest_fill"), 3, 0)
    core.anneal(head, mp.order(five, { 4, 2, 5, 1, 3 }), { machines = 5, makespan = 0, iterations = 5 }, bound)
    assert.is_true(moves >= 5)
  end)
end)

describe("a schedule", function()
  it("stays valid when it is widened, shifted and narrowed again", function()
    local engine = core.instance({ 1, 2, 3, 1 }, { 4, 3, 2, 2 })
    local schedule = core.box_decoder(engine, "skyline"):resize(4):schedule(core.order(engine))
    local before = { { schedule:box() }, schedule:read(engine) }
    schedule:widen(3, 2)
    assert.is_nil(schedule:narrow(3):check(engine, true))
    assert.same(before, { { schedule:box() }, schedule:read(engine) })
  end)
end)
