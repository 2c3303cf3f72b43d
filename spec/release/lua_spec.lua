local mp = require "mpsched"
local pin = require "spec.release.pin"
local support = require "spec.support"

local folder = support.folder { ["tasks.csv"] = pin.TASKS, ["strip.txt"] = "1\n5\n2 3\n" }
local tasks = mp.load(folder .. "/tasks.csv")

local STATE = [[initial:number final:number progress:number iteration:integer iterations:integer evaluations:integer
  temperature:number acceptance_rate:number since_best:integer cost:number best:number]]

local function merged(...)
  local all = {}
  for _, options in ipairs { ... } do
    for name, value in pairs(options) do
      all[name] = value
    end
  end
  return all
end

local function anneal(options) return mp.anneal(tasks, merged({ iterations = 20 }, options)) end

local function listed(order) return table.move(order, 1, #order, 1, {}) end

describe("release 1.0.0's Lua API", function()
  it("keeps its names", function()
    for name in
      ([[load instance generate decode anneal solve rng order decoder experiment tune plot_cooling arguments
        min max abs]]):gmatch "%S+"
    do
      assert.is_function(mp[name], name)
    end
    assert.is_string(mp.version)
    assert.same({ 1, 3, 2 }, { mp.min(3, 1, 2), mp.max(1, 3, 2), mp.abs(-2) })
  end)

  it("makes instances", function()
    local given = mp.instance { { id = "a", size = 2, duration = "1m", count = 2, command = "true" } }
    assert.same({ 2, 240 }, { #given, given.work })
    pin.holds({ id = "a#2", size = 2, duration = 60, command = "true" }, given[2])
    assert.same({ "tasks", 5 }, { tasks.name, mp.load(folder .. "/strip.txt", { format = "strip" }).machines })

    local loaded = mp.load(support.write(folder .. "/odd.csv", "p;q;r;s;t\nx;2;1,500;2;true\n"), {
      encoding = "cp1250",
      decimal_mark = "comma",
      id_column = "p",
      size_column = "q",
      duration_column = "r",
      count_column = "s",
      command_column = "t",
    })
    pin.holds({ id = "x#2", size = 2, duration = 1.5, command = "true" }, loaded[2])

    local one_type = { types = 1, min_size = 2, max_size = 2, min_duration = 5, max_duration = 5, seed = 3 }
    assert.equal(30, mp.generate(merged(one_type, { tasks = 3 })).work)
    assert.equal(4, #mp.generate(merged(one_type, { work = 40 })))
  end)

  it("keeps the options of decoding and searching", function()
    local limits = { max_machines = 6, deadline = 9.5, machine_step = 2 }
    local problem = merged(limits, { model = "any", seed = 5, cost = function(m, t) return m + t end })
    local decoding = { decoder = "corner", strategy = "min_area" }
    local policies = { operators = "insert", cooling = "linear", acceptance = "greedy", evaluations = 40, time = 100 }
    local watching = { threads = 2, trace = true, progress = function() end }
    local annealing = { iterations = 3, neighbours = 2, initial_temperature = 2, final_temperature = 1 }
    local from_lua = { order = { 4, 3, 2, 1 }, on_iteration = function() end }
    local expected = { model = "any", seed = 5, objective = "custom", options = limits }

    pin.holds(expected, mp.decode(tasks, { 1, 2, 3, 4 }, merged(problem, decoding)))
    pin.holds(expected, mp.decoder(tasks, merged(problem, decoding)):schedule(mp.order(tasks)))
    local solved = mp.solve(tasks, merged(problem, policies, watching, { front = true }))
    pin.holds(merged(expected, { options = merged(limits, policies) }), solved)
    pin.fields(solved, "front:table trace:table")
    for _, search in ipairs { mp.anneal, mp.solve } do
      local result = search(tasks, merged(problem, decoding, policies, watching, annealing, from_lua))
      pin.holds(merged(expected, { options = merged(limits, decoding, policies, annealing) }), result)
      pin.result(result)
      assert.equal("makespan", search(tasks, { machines = 4, deadline = math.huge, evaluations = 9 }).objective)
    end
  end)

  it("saves a result with its options", function()
    local result = mp.decode(mp.instance { { size = 2, duration = 3 } })
    result:save(folder .. "/plan.sbatch", { time_unit = "h", margin = "50%", command = "./mine", max_steps = 1 })
    assert.matches("#SBATCH %-%-time=04:30:00\n.*%./mine", support.read(folder .. "/plan.sbatch"))
  end)

  it("reports to its callbacks, which can stop a run", function()
    local seen = {}
    local function stop(fields)
      return function(state)
        pin.fields(state, fields)
        seen[#seen + 1] = fields
        return true
      end
    end
    anneal { on_iteration = stop(STATE) }
    local progress = stop "seconds:number evaluations:integer fraction:number best:number lower_bound:number"
    anneal { iterations = 1000000000, progress = progress }
    assert.equal(STATE, seen[1])
    assert.matches("fraction", seen[2])
  end)

  it("keeps its primitives, and the numbers that a seed gives", function()
    local rng = mp.rng(7)
    assert.same({ 888, 109, 248414774 }, { rng:int(1000), rng:int(-500, 500), math.floor(rng:float() * 1e9) })

    local order = mp.order(tasks)
    assert.same({ 4, 2, 3, 1 }, listed(order:copy():swap(1, 4)))
    assert.same({ 1, 4, 3, 2 }, listed(order:copy():reverse(2, 4)))
    assert.same({ 2, 3, 1, 4 }, listed(order:copy():insert(1, 3)))
    assert.same({ 3, 1, 2, 4 }, listed(order:copy():insert(1, 2, 2)))
    assert.equal(4, #mp.order(tasks, { 2, 1, 4, 3 }):shuffle(rng))

    local decoder = mp.decoder(tasks)
    local cost = decoder:cost(order)
    assert.same({ cost, cost }, { decoder:cost(order, cost), decoder:schedule(order).cost })
    assert.is_nil(decoder:cost(order, cost - 1))
  end)

  it("keeps the fields of experiments, of tuning, of cooling plots and of a script's arguments", function()
    support.write(
      folder .. "/study.lua",
      [[
      local mp = require "mpsched"
      local args = mp.arguments {
        "A study.",
        run_count = { default = 1, help = "runs", type = "integer", min = 1, max = 9 },
        share = { type = "number" }, loud = { type = "boolean" }, word = { type = "string" },
        side = { choices = { "left", "right" } },
      }
      local outcome = mp.experiment {
        instances = { "tasks.*", { tasks = 5 } }, grid = { cooling = { "linear", "geometric" } },
        variants = { { name = "paper", strategy = "min_area" } }, options = { iterations = 2 },
        seeds = { 4, 5 }, out = "study", jobs = 1, shard = "1/1", title = "A study", quiet = true,
      }
      local tuned = mp.tune {
        instances = { "tasks.csv" }, options = { iterations = 2 },
        parameters = { count = { min = 1, max = 8, log = true }, cooling = { "linear" } },
        variant = function(p) return { neighbours = p.count, cooling = p.cooling } end,
        runs = 8, seeds = 2, seed = 3, out = "tuned", jobs = 1, title = "Tuned", quiet = true,
      }
      local temperatures = mp.plot_cooling {
        cooling = { "linear" }, out = "cooling.svg", iterations = 3, initial_temperature = 9, final_temperature = 1,
        instance = mp.load "tasks.csv", log = true,
      }
      local best = outcome:result { instance = "tasks", variant = outcome.runs[1].variant, seed = 5 }
      local word = table.remove(args)
      print(require("dkjson").encode {
        word = word, args = args, outcome = outcome, tuned = tuned, temperatures = temperatures, seed = best.seed,
      })
    ]]
    )
    local words = "--run-count 2 --share 0.5 --loud --word w --side left --jobs 1 --shard 1/1 rest"
    local seen = require("dkjson").decode(pin.run(folder, "mpsched run study.lua " .. words))
    local args = { run_count = 2, share = 0.5, loud = true, word = "w", side = "left" }
    pin.holds({ word = "rest", args = args, seed = 5, outcome = { made = 8, reused = 0, out = "study" } }, seen)
    pin.holds({ linear = { 9, 5, 1 } }, seen.temperatures)
    for _, outcome in ipairs { seen.outcome, seen.tuned } do
      pin.fields(outcome, "complete:boolean made:integer reused:integer out:string verdict:string")
      pin.fields(outcome.runs[1], pin.FIGURES .. "instance:string variant:string excess:number")
    end
    pin.fields(
      seen.outcome.summary[2],
      [[instance:string variant:string measure:string runs:integer failed:integer
      mean:number deviation:number best:number ci_low:number ci_high:number mean_rank:number p:number p_holm:number
      accuracy:number evaluations:number seconds:number]]
    )
    assert.equal(assert(seen.tuned.parameters.count), seen.tuned.options.neighbours)
  end)
end)

describe("release 1.0.0's plug-ins", function()
  -- For each kind: the option that takes it, and each shipped one with the defaults of its parameters.
  local SHIPPED = {
    position = { "strategy", { min_area = {}, area_dimensions = {}, xyp = {}, roulette = {}, bottom_left = {} } },
    operator = { "operators", { swap = {}, reverse = {}, insert = {}, block = { length = 8 } } },
    cooling = {
      "cooling",
      {
        geometric = {},
        linear = {},
        logarithmic = {},
        lundy_mees = {},
        reheat = { period = 100, share = 0.7 },
        adaptive = { first = 0.2, last = 0.005, gain = 0.02 },
      },
    },
    acceptance = { "acceptance", { metropolis = {}, threshold = {}, greedy = {} } },
  }

  for kind, shipped in pairs(SHIPPED) do
    it("keep the shipped names and parameters of the kind " .. kind, function()
      local option, list = shipped[1], pin.run(folder, "mpsched list " .. kind)
      for name, params in pairs(shipped[2]) do
        assert.matches("^" .. name, anneal({ [option] = merged({ name }, params) }).options[option])
        for param, default in pairs(params) do
          assert.matches(("\n%%s+%s [^\n]*[[ ]%s=%s[],]"):format(name, param, default), list)
        end
      end
    end)
  end

  local function position(p)
    pin.fields(p, "x:float y:float size:float duration:float step:float steps:float machines:float makespan:float")
    return p.y, p.x
  end

  local function draws(rng) return rng:int(1) * rng:float() end

  -- Each form: its option, its field and its function. A bare function stands for the first form of its kind.
  local FORMS = {
    { "strategy", "key", function(p, rng) return position(p), draws(rng) end, bare = true },
    { "strategy", "formula", function(p) return mp.max(p.y, 0), mp.min(p.x, mp.abs(p.x)) end },
    { "operators", "move", function(order, rng) order:swap(1, rng:int(#order)) end, bare = true },
    { "cooling", "temperature", function(s) return pin.fields(s, STATE) or s.initial end, bare = true },
    { "acceptance", "threshold", function(temperature, rng) return temperature * draws(rng) end, bare = true },
    { "acceptance", "probability", function(delta, temperature) return temperature / (temperature + delta) end },
    { "cost", "cost", function(machines, makespan) return machines + makespan end, bare = true },
  }

  for _, form in ipairs(FORMS) do
    local option, field, body = table.unpack(form)
    it("keep the form " .. field .. ", as a table, a factory and a file", function()
      local calls
      local function counted(...)
        calls = calls + 1
        return body(...)
      end
      local factory = {
        summary = "a factory",
        params = { given = 1, left = 2 },
        new = function(params, context)
          assert.same({ 5, 2, #tasks }, { params.given, params.left, #context.instance })
          return { [field] = counted }
        end,
      }
      package.loaded["pinned factory"] = factory
      finally(function() package.loaded["pinned factory"] = nil end)
      local path = support.write(("%s/%s.lua"):format(folder, field), 'return package.loaded["pinned factory"]')
      local ways = { { [field] = counted }, { factory, given = 5 }, { path, given = 5 }, path .. ":given=5" }
      ways[#ways + 1] = form.bare and counted or nil
      for i, way in ipairs(ways) do
        calls = 0
        anneal { [option] = way, neighbours = 1, threads = 1 }
        assert.is_true(calls > 0, "way " .. i)
      end
    end)
  end

  it("keep the fields of a position, in a formula as in a key", function()
    for field in ("x y size duration step steps machines makespan"):gmatch "%S+" do
      local function rule(p) return (p[field] - 2.25) * (p.x - p.y) end
      local compiled = mp.decode(tasks, nil, { strategy = { formula = rule } })
      assert.same(mp.decode(tasks, nil, { strategy = rule }).tasks, compiled.tasks, field)
    end
    local last
    local function record(p)
      last = { p.x, p.y, p.size, p.duration, p.step, p.steps, p.machines, p.makespan }
      return 0
    end
    local two = mp.instance { { size = 3, duration = 4.5 }, { size = 2, duration = 1.5 } }
    mp.decode(two, nil, { strategy = record, max_machines = 3 })
    assert.same({ 0, 4.5, 2, 1.5, 2, 2, 3, 6 }, last)
  end)

  it("keep drawn formulas and weighted operators", function()
    local formulas = { function(p) return p.x end, function(p) return p.y end }
    local strategy = { formulas = formulas, weights = function(step, steps) return 0, step / steps end }
    assert.equal(8, mp.decode(tasks, nil, { strategy = strategy }).machines)
    assert.equal("swap,reverse=3", anneal({ operators = { "swap", { "reverse", weight = 3 } } }).options.operators)
  end)

  it("are found beside the script", function()
    local beside = support.folder {
      ["strategies/cooling/mine.lua"] = "return { temperature = function() print 'mine' return 1 end }",
      ["run.lua"] = "local mp = require 'mpsched' mp.anneal(mp.generate { tasks = 5 }, { cooling = 'mine' })",
    }
    assert.matches("^mine\n", pin.run(folder, "mpsched run " .. support.quote(beside .. "/run.lua")))
  end)
end)
