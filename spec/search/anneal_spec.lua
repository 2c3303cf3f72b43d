local mp = require "mpsched"
local plain = require "spec.search.plain"
local plugin = require "mpsched.policy.plugin"

describe("mp.anneal", function()
  local tasks = plain.tasks(1, 25, 20, 30)

  --- The state after each iteration.
  local function states(options)
    local list = {}
    function options.on_iteration(s)
      list[#list + 1] = { temperature = s.temperature, cost = s.cost, progress = s.progress, best = s.best }
    end
    return list, mp.anneal(tasks, options)
  end

  it("runs the paper's 1000 iterations, and returns the best schedule that it saw", function()
    local seen, result = states {}
    local least = mp.decode(tasks).cost
    for _, s in ipairs(seen) do
      least = math.min(least, s.cost)
    end
    assert.same({ 1000, 0, 1 }, { #seen, seen[1].progress, seen[1000].progress })
    assert.equal(least, result.cost)
    assert.is_true(result.cost < mp.decode(tasks).cost)
    assert.is_nil(plain.fault(tasks, result))
  end)

  it("measures the acceptance rate from the first worse offer on", function()
    for temperature, rate in pairs { [0] = 0, [1e18] = 1 } do
      local options = { iterations = 30, neighbours = 1, trace = true, cooling = function() return temperature end }
      local trace = mp.anneal(tasks, options).trace
      assert.equal(rate, trace[#trace].acceptance_rate)
    end
  end)

  it("works with every shipped policy on every decoder", function()
    for _, decoder in ipairs { "corner", "skyline", "backfill" } do
      for kind, option in pairs { operator = "operators", cooling = "cooling", acceptance = "acceptance" } do
        for _, entry in ipairs(plugin.list(kind)) do
          local result = mp.anneal(tasks, { decoder = decoder, [option] = entry.name, iterations = 30 })
          assert.is_nil(plain.fault(tasks, result))
          assert.matches("^" .. entry.name, result.options[option])
        end
      end
    end
  end)

  it("cools by the textbook formulas", function()
    local middles = { geometric = 10, linear = 50.5, lundy_mees = 200 / 101, logarithmic = 50 / 1.5 }
    for name, middle in pairs(middles) do
      local seen = states { cooling = name, iterations = 13, initial_temperature = 100, final_temperature = 1 }
      assert.near(100, seen[1].temperature, 1e-9)
      assert.near(middle, seen[7].temperature, 1e-9)
    end
  end)

  it("shows policies the user's unit of time on every decoder", function()
    local function seen(decoder, factor, given)
      local list, numbers = {}, {}
      for i, task in ipairs(tasks) do
        list[i] = { size = task.size, duration = task.duration * factor }
      end
      local function note(...)
        for _, number in ipairs { ... } do
          numbers[#numbers + 1] = number / factor
        end
        return 0.5
      end
      mp.anneal(mp.instance(list), {
        decoder = decoder,
        iterations = 40,
        initial_temperature = given and 30 * factor or nil,
        acceptance = given and { probability = note } or function(t) return note(t) * 40 * factor end,
        on_iteration = function(s) note(s.initial, s.final, s.temperature, s.cost, s.best) end,
      })
      return numbers
    end
    for _, decoder in ipairs { "corner", "skyline", "backfill" } do
      assert.same(seen(decoder, 1, true), seen(decoder, 64, true))
      assert.same(seen(decoder, 1, false), seen(decoder, 0.25, false))
    end
  end)

  it("reheats when it stalls", function()
    local seen, rises = states { cooling = "reheat:period=20", iterations = 300 }, 0
    for i = 2, #seen do
      rises = rises + (seen[i].temperature > seen[i - 1].temperature and 1 or 0)
    end
    assert.is_true(rises >= 3 and rises <= 15)
  end)

  it("accepts worse orders with the chance that the rule gives", function()
    local function worsenings(acceptance)
      local seen, count = states { acceptance = acceptance, iterations = 400, neighbours = 1 }, 0
      for i = 2, #seen do
        count = count + (seen[i].cost > seen[i - 1].cost and 1 or 0)
      end
      return count
    end
    assert.equal(0, worsenings "greedy")
    assert.equal(0, worsenings { probability = function() return 0 end })
    assert.is_true(worsenings { probability = function() return 1 end } > 100)
  end)

  it("measures a temperature even when no move changes anything", function()
    local result = mp.anneal(mp.instance { { size = 3, duration = 7, count = 20 } }, { iterations = 50 })
    assert.is_true(result.options.initial_temperature > result.options.final_temperature)
    assert.is_true(result.options.final_temperature > 0)
  end)

  it("stops when its hook says so, and keeps to a budget of evaluations", function()
    local calls = 0
    mp.anneal(tasks, {
      on_iteration = function(s)
        calls = calls + 1
        return s.iteration == 7
      end,
    })
    assert.equal(7, calls)
    assert.equal(333, mp.anneal(tasks, { evaluations = 333 }).evaluations)
  end)

  it("keeps to a count of iterations on every decoder, even when the first schedule is optimal", function()
    for _, decoder in ipairs { "corner", "skyline", "backfill" } do
      for count = 1, 4 do
        local calls = 0
        local result = mp.anneal(mp.instance { { size = 2, duration = 1, count = count } }, {
          decoder = decoder,
          iterations = 20,
          on_iteration = function() calls = calls + 1 end,
        })
        assert.same({ 20, true }, { calls, result.optimal })
      end
    end
  end)

  it("keeps a trace that ends at the result", function()
    local result = mp.anneal(tasks, { trace = true, iterations = 100 })
    assert.equal(result.cost, result.trace[#result.trace].best)
    assert.equal(result.evaluations, result.trace[#result.trace].evaluations)
  end)

  it("honours the limits", function()
    for _, decoder in ipairs { "corner", "skyline", "backfill" } do
      local result = mp.anneal(tasks, { decoder = decoder, max_machines = 45, deadline = 130, iterations = 200 })
      assert.is_true(result.machines <= 45 and result.makespan <= 130)
    end
  end)

  it("gives the same schedule on any thread count #threads", function()
    local many = plain.tasks(2, 650, 20, 30)
    local function on(threads) return mp.anneal(many, { iterations = 6, threads = threads }).tasks end
    assert.same(on(1), on(3))
  end)

  it("names the line of a policy that gives a wrong value", function()
    for _, case in ipairs {
      { "temperature is %-1", { cooling = function() return -1 end } },
      { "temperature is NaN", { cooling = function() return 0 / 0 end } },
      { "threshold is nil", { acceptance = function() end } },
      { "index 26 is out of range", { operators = function(order) order:swap(1, #order + 1) end } },
      { "cost%(%d+, %d+%) is nil", { cost = function() end } },
    } do
      assert.matches("anneal_spec.lua:%d+: .*" .. case[1], plain.failure(mp.anneal, tasks, case[2]))
    end
  end)
end)
