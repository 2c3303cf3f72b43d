local cut = require("spec.tight.helper").cut
local mp = require "mpsched"
local solve_with = require "spec.search.solve_with"

--- mp.solve with one team alone, so that no other can cover for it.
local function solve(team, tasks, options)
  options.evaluations = options.evaluations or 200000
  return solve_with({ team }, mp.instance(tasks), options)
end

for _, case in ipairs { { "tight", 22 }, { "tight_blocks", 40 } } do
  local team, count = table.unpack(case)
  describe("the team " .. team, function()
    it("fills a cut box on its machines, in both models", function()
      for seed, model in ipairs { "contiguous", "any", "contiguous", "any" } do
        local result = solve(team, cut(120, 200, count, seed, seed > 2), { machines = 120, model = model })
        assert.same({ 200, true }, { result.makespan, result.optimal })
      end
    end)

    it("finds the box when the machine count is free", function()
      local result = solve(team, cut(113, 211, count, 5), {})
      assert.same({ 113 * 211, true }, { result.workspan, result.optimal })
    end)

    it("meets limits that only the cut box meets", function()
      local result = solve(team, cut(120, 200, count, 6), { max_machines = 120, deadline = 200 })
      assert.same({ 120, 200 }, { result.machines, result.makespan })
    end)

    it("sits out where the times are too long for it", function()
      local tasks =
        { { size = 2, duration = 10 ^ 11 + 1 }, { size = 2, duration = 10 ^ 11 }, { size = 2, duration = 7 } }
      assert.equal(10 ^ 11 + 7, solve(team, tasks, { machines = 4 }).makespan)
    end)

    it("gives the same schedule on any thread count #threads", function()
      local function on(threads)
        return solve(team, cut(120, 200, 55, 7), { machines = 120, evaluations = 20000, threads = threads }).tasks
      end
      assert.same(on(1), on(3))
    end)
  end)
end

describe("the team tight", function()
  it("climbs to within 3% of the work where no box is exact", function()
    local rng, tasks = mp.rng(1), {}
    for i = 1, 80 do
      tasks[i] = { size = rng:int(50), duration = rng:int(5000) }
    end
    assert.is_true(solve("tight", tasks, { machines = 160, evaluations = 40000 }).accuracy > 0.97)
    assert.is_true(solve("tight", tasks, { evaluations = 40000 }).accuracy > 0.97)
  end)
end)

describe("the default solver", function()
  it("has the teams for tight boxes", function()
    local tasks = mp.instance(cut(1200, 2000, 60, 8))
    assert.equal(2000, mp.solve(tasks, { machines = 1200, evaluations = 200000, threads = 1 }).makespan)
  end)
end)
