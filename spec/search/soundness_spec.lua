--- Holds every bound and proof against the best schedule that any other search finds, or that is known to exist,
--- on instances that are too large for brute force.
local core = require "mpsched.core"
local cut = require("spec.tight.helper").cut
local mp = require "mpsched"
local plain = require "spec.search.plain"
local solve_with = require "spec.search.solve_with"
local support = require "spec.support"

local HEURISTICS = { "beam", "annealing", "tight" }

local rounds = support.cases

local function parse(text)
  local list = {}
  for size, duration in text:gmatch "(%d+)x(%d+)" do
    list[#list + 1] = { size = tonumber(size), duration = tonumber(duration) }
  end
  return list
end

local function words(list)
  local parts = {}
  for i, task in ipairs(list) do
    parts[i] = task.size .. "x" .. task.duration
  end
  return table.concat(parts, " ")
end

--- Runs each way of proving, and the heuristics, in both models. A contiguous schedule is valid in the other model
--- too, so it tests the bounds of both.
---@return integer proofs
local function compare(list, machines, evaluations)
  local tasks, least, proofs = mp.instance(list), math.huge, 0
  for _, model in ipairs { "contiguous", "any" } do
    local results = {}
    for i, teams in ipairs { HEURISTICS, { "bounds" }, { "prover" }, { "bounds", "prover", "beam" } } do
      local options = { model = model, machines = machines, evaluations = i == 1 and 4000 or evaluations }
      results[i] = solve_with(teams, tasks, options)
      least = math.min(least, results[i].cost)
    end
    for i, result in ipairs(results) do
      local case = ("%s, %s on %s, search %d"):format(words(list), model, machines, i)
      assert.is_true(result.lower_bound <= least, case)
      assert.equal(result.lower_bound == result.cost, result.optimal, case)
      proofs = proofs + (result.optimal and 1 or 0)
    end
  end
  return proofs
end

describe("no bound passes another search's schedule", function()
  local function family(count, evaluations, draw)
    local proofs = 0
    for seed = 1, rounds(count) do
      local list, machines = draw(seed, mp.rng(seed))
      proofs = proofs + compare(list, machines, evaluations)
    end
    assert.is_true(proofs >= rounds(count), "too few runs ended in a proof to test anything")
  end

  it("on random tasks", function()
    family(
      16,
      40000,
      function(seed, rng) return plain.list(seed, rng:int(9, 13), 16, 18), seed % 2 == 0 and rng:int(18, 40) or nil end
    )
  end)

  it("on tasks that are their own mirror image", function()
    family(24, 20000, function(seed, rng)
      local list = plain.list(seed, rng:int(4, 5), 9, 9)
      for i = 1, #list do
        list[#list + 1] = { size = list[i].duration, duration = list[i].size }
      end
      return list
    end)
  end)

  it("on tasks like a job log's", function()
    family(16, 8000, function(_, rng)
      local list = {}
      for i = 1, rng:int(12, 25) do
        list[i] = { size = 1 << rng:int(0, 3), duration = math.floor(300 ^ rng:float()) }
      end
      return list, rng:int(9, 14)
    end)
  end)
end)

describe("no bound passes a schedule that is known to exist", function()
  it("in a box that was cut into tasks, where the complete search is split into parts", function()
    for seed = 1, rounds(40) do
      local model, machines = seed % 2 == 0 and "any" or "contiguous", 30 + seed
      local tasks = mp.instance(cut(machines, 47, 16 + seed % 7, seed))
      local result = solve_with({ "prover" }, tasks, { model = model, machines = machines, evaluations = 30000 })
      assert.equal(47, result.lower_bound)
    end
  end)

  it("on instances where a slip in a proof changes the answer", function()
    local log = "8x2 2x3 4x1 1x4 1x104 1x30 1x129 4x29 8x4 8x16 4x33 4x4 2x1 5x3 4x3 5x2 4x32 4x31 8x246 2x17 4x115"
    for _, case in ipairs {
      { 1376, "16x3 10x7 10x3 12x14 10x14 13x18 4x11 6x5 8x7 11x5 15x9 15x14 16x8", "contiguous" },
      { 280, "2x9 9x2 3x7 7x3 9x5 5x9 5x7 7x5 8x2 2x8", "any" },
      { 529, log .. " 8x253 8x4 1x283 2x1", "any", 12 },
    } do
      for _, teams in ipairs { { "default" }, { "bounds", "prover" } } do
        local options = { model = case[3], machines = case[4], evaluations = 3000000 }
        local result = solve_with(teams, mp.instance(parse(case[2])), options)
        assert.same({ case[1], true }, { result.cost, result.optimal })
      end
    end
  end)

  it("on one of more widths than a bound can look at", function()
    for seed = 1, rounds(8) do
      local tasks = mp.instance(cut(1000003, 100003 * seed, 40, seed))
      assert.equal(tasks.work, mp.solve(tasks, { evaluations = 1 }).lower_bound)
      assert.equal(tasks.work, mp.decode(tasks).lower_bound)
    end
  end)

  it("on one cheap count among more than a search can try", function()
    for seed = 1, rounds(4) do
      local list, total, serial = plain.list(seed, 20, 4000, 50), 0, 0
      for _, task in ipairs(list) do
        total, serial = total + task.size, serial + task.duration
      end
      local cheap = mp.rng(seed):int(total // 2, total)
      local options = { max_machines = total, cost = function(m, h) return m == cheap and h or m * h end }
      assert.is_true(mp.decode(mp.instance(list), nil, options).lower_bound <= serial)
      options.evaluations = 1
      assert.is_true(mp.solve(mp.instance(list), options).lower_bound <= serial)
    end
  end)

  -- Both p and 2p + 3 are prime. The tasks leave one cell idle on p + 1 machines and none on 2p + 3, and each of
  -- the thousands of widths in between leaves at least one.
  it("beyond thousands of closed widths", function()
    local p = 4003
    local tasks = mp.instance {
      { size = p + 1, duration = p },
      { size = 1, duration = p, count = p + 1 },
      { size = 1, duration = 1, count = p },
    }
    local function stack(team)
      local decoder = core.box_decoder(team.board.domain.engine, "skyline"):resize(p + 1)
      team.board.incumbent:offer(decoder:schedule(mp.order(tasks)))
    end
    local result = solve_with({ { supports = {}, join = stack } }, tasks, { evaluations = 100 })
    assert.same({ tasks.work + 1, tasks.work }, { result.cost, result.lower_bound })
  end)
end)
