--- The options `order` and `from`, and the fields of a result that go with them.
local json = require "dkjson"
local merge = require("mpsched.util.lists").merge
local mp = require "mpsched"
local plain = require "spec.search.plain"
local saved = require "mpsched.read.saved"
local support = require "spec.support"

local SEARCHES = {
  { evaluations = 1 },
  { time = 0, front = true },
  { strategy = "xyp", iterations = 0 },
  { strategy = "min_area", evaluations = 30, trace = true },
  { decoder = "skyline", time = 0 },
  { decoder = "skyline", iterations = 5 },
}

local function solve(tasks, ...) return (mp.solve(tasks, merge({ threads = 1 }, ...))) end

local function file_of(value) return support.write(support.folder() .. "/plan.json", json.encode(value)) end

describe("a search with `from`", function()
  local list = plain.list(3, 14, 6, 9)
  for _, task in ipairs(list) do
    task.size, task.duration = 2 * task.size, 0.5 * task.duration
  end
  local tasks = mp.instance(list)

  for name, problem in pairs {
    free = {},
    paid = { machines = 21 },
    steps = { machine_step = 8, deadline = 12 },
    any = { model = "any", max_machines = 31 },
    padded = { cost = function(m, h) return (m == 25 and 1 or 3) * m * h end, max_machines = 200 },
  } do
    it("never returns a worse schedule: " .. name, function()
      local good = solve(tasks, problem, { evaluations = 1500 })
      for _, search in ipairs {
        name == "any" and { decoder = "backfill", evaluations = 1 } or {},
        table.unpack(SEARCHES),
      } do
        local result = solve(tasks, problem, next(search) and search or { evaluations = 200 }, { from = good })
        assert.is_nil(plain.fault(tasks, result))
        assert.is_true(result.cost <= good.cost)
        assert.equal("inline", result.options.from)
        if result.cost == good.cost then assert.same({ good.tasks, "from" }, { result.tasks, result.found_by }) end
        if result.trace then assert.equal(result.cost, result.trace[#result.trace].best) end
      end
    end)
  end

  local two = mp.instance { { id = "a", size = 2, duration = 4 }, { id = "b", size = 2, duration = 2 } }
  local split =
    { tasks = { { id = "b", start = 1.7, machines = { 3, 1 } }, { id = "a", start = 0.3, machines = { 0, 2 } } } }

  it("takes another tool's file, with split ranges, odd starts and the tasks in another order", function()
    local path = file_of(split)
    for _, search in ipairs(SEARCHES) do
      local result = solve(two, search, { from = path, model = "any", machines = 4 })
      assert.same({ 4, path }, { result.cost, result.options.from })
      assert.same({ 0, { { 1, 1 }, { 3, 3 } } }, { result.tasks[2].start, result.tasks[2].machines })
    end
  end)

  it("keeps a schedule on more machines than any search would try", function()
    local far = { tasks = { { start = 0, machines = { 0, 1 } }, { start = 0, machines = { 7777776, 7777775 } } } }
    for _, search in ipairs(SEARCHES) do
      local function cost(m, h) return m == 7777777 and h or math.huge end
      assert.equal(4, solve(two, search, { from = far, cost = cost }).cost)
    end
  end)

  it("warns once of a schedule that this run does not allow, and starts from its order", function()
    for reason, options in pairs {
      ["not neighbours"] = { from = split },
      ["not within at most 3 machines"] = { from = split, model = "any", max_machines = 3 },
    } do
      local lines, result = plain.warnings(
        function() return solve(two, options, { strategy = "min_area", iterations = 0 }) end
      )
      assert.equal(1, #lines)
      assert.matches("starts_spec.lua:%d+: from: .*" .. reason .. ".*only its order is used", lines[1])
      assert.same({ { 1, 2 } }, { result.order, result.found_by })
    end
    local ordered = merge(split, { order = { 1, 2 } })
    local _, result = plain.warnings(function() return mp.anneal(two, { from = ordered, iterations = 0 }) end)
    assert.same({ 2, 1 }, result.order)
  end)

  it("refuses other tasks, an invalid schedule, and what is no result", function()
    local function with(change) return { tasks = { merge(split.tasks[1], change), split.tasks[2] } } end
    for message, from in pairs {
      ['task "c" is not in the instance'] = with { id = "c" },
      ['task "b" has size 3, but 2'] = with { size = 3 },
      ['task "b" has duration 2.5, but 2'] = with { duration = 2.5 },
      ['plan.json:1: task "b" overlaps task "a"'] = file_of(with { machines = { 0, 1 } }),
      ["this table has no tasks"] = { 2, 1 },
      ["from must be a result or the path of one, not true"] = true,
    } do
      assert.matches(message, plain.failure(mp.solve, two, { from = from }))
    end
  end)

  it("anneals a box on its width, and keeps its order where nothing is better", function()
    local wide = mp.decode(tasks, nil, { decoder = "backfill", machines = 60 })
    local best = solve(tasks, { decoder = "backfill", from = wide, iterations = 0 })
    assert.same({ wide.tasks, wide.order, "from" }, { best.tasks, best.order, best.found_by })
  end)

  it("works from the command line, onto its own file", function()
    local folder = support.folder { ["t.csv"] = "size,duration\n3,2\n2,3\n1,4\n" }
    local line = "mpsched solve t.csv --order shuffled -o p.json && mpsched solve t.csv --from p.json -o p.json"
    local run = support.shell(line, { cwd = folder })
    assert.matches("s; the schedule is that of %-%-from\n$", run.stdout)
    assert.not_matches("warning", run.stderr)
    assert.equal("p.json", saved.load(folder .. "/p.json").options.from)
  end)

  it("is stored in an experiment under its schedule's content", function()
    local path, out = file_of(split), support.folder()
    local function made(from)
      local options = { from = from, model = "any", order = "shuffled", evaluations = 1 }
      local script = [[
        local mp = require "mpsched"
        local tasks = mp.instance { { id = "a", size = 2, duration = 4 }, { id = "b", size = 2, duration = 2 } }
        local options = require("dkjson").decode(%q)
        local outcome = mp.experiment { instances = { tasks }, options = options, seeds = 2, jobs = 1, out = "out" }
        print(outcome.made, outcome:result().options.order)]]
      support.write(out .. "/s.lua", script:format(json.encode(options)))
      return support.run({ "run", "s.lua" }, { cwd = out }).stdout:match "(%d+)\tshuffled\n$"
    end
    assert.same({ "2", "0" }, { made(path), made(file_of(merge(split, { seconds = 3 }))) })
    support.write(path, (json.encode(split):gsub("1%.7", "2")))
    assert.equal("2", made(path))
  end)
end)

describe("the order", function()
  local tasks = plain.tasks(5, 25, 9, 12)

  it("is shuffled by the seed, alike for every search and apart from the moves", function()
    local function first(options) return solve(tasks, options, { order = "shuffled", iterations = 0 }).order end
    local drawn = first { strategy = "min_area" }
    assert.same(drawn, first { decoder = "backfill" })
    assert.not_same(drawn, first { decoder = "backfill", seed = 2 })
    assert.not_same(drawn, mp.decode(tasks, mp.order(tasks):shuffle(mp.rng(1))).order)
  end)

  it("selects one annealing run only as a list, and is echoed", function()
    local lines, result = plain.warnings(function() return solve(tasks, { order = "shuffled", evaluations = 1 }) end)
    assert.same({ {}, "shuffled" }, { lines, result.options.order, result.options.decoder })
    lines, result = plain.warnings(function() return solve(tasks, { order = mp.order(tasks), evaluations = 1 }) end)
    assert.same({ 1, result.order, "corner" }, { #lines, result.options.order, result.options.decoder })
    assert.matches('order must be .* or "shuffled", not "random"', plain.failure(mp.solve, tasks, { order = "random" }))
  end)

  it("of a result decodes to its schedule", function()
    for _, options in ipairs {
      { strategy = "min_area" },
      { decoder = "skyline" },
      { decoder = "skyline", machines = 17 },
      { decoder = "backfill", machines = 17 },
    } do
      for seed = 1, 8 do
        local result = solve(tasks, options, { seed = seed, evaluations = 150 })
        local again = mp.decode(tasks, assert(result.order), options)
        assert.same({ result.tasks, result.order }, { again.tasks, again.order })
      end
    end
  end)

  it("is saved with what found it, and read back unless it is damaged", function()
    local result, path = mp.decode(plain.tasks(1, 3, 5, 5), { 3, 1, 2 }), support.folder() .. "/r.json"
    local fields = { order = result.order, found_by = "tabu" }
    fields.operators = { { name = "swap", tried = 9, accepted = 4, improved = 1 } }
    result.found_by, result.operators = fields.found_by, fields.operators
    local function read_back(changes)
      local back = saved.parse(json.encode(merge(json.decode(support.read(path)), changes)), "r.json")
      return { order = back.order, found_by = back.found_by, operators = back.operators }
    end
    saved.load(result:save(path) and path):save(path)
    assert.same(fields, read_back {})
    assert.same({}, read_back { order = { 1, 1, 2 }, found_by = 7, operators = { { name = "swap", tried = -1 } } })
    assert.same({}, read_back { order = { 0, 1, 2 }, found_by = "\27[2J", operators = "swap" })
    assert.same({}, read_back { order = "fifo", found_by = {}, operators = { 3 } })
  end)
end)
