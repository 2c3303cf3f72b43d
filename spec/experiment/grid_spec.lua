local mp = require "mpsched"
local study = require "spec.experiment.study"
local support = require "spec.support"

local has = study.has

local function run(body, words, files)
  local folder = study.folder('local mp = require "mpsched"\n' .. body)
  for path, text in pairs(files or {}) do
    support.write(folder .. "/" .. path, text)
  end
  return study.run(folder, words), folder
end

local function distinct(folder, column)
  local values, seen = {}, {}
  for _, row in ipairs(study.csv(folder .. "/results/study/runs.csv")) do
    values[#values + 1], seen[row[column]] = not seen[row[column]] and row[column] or nil, true
  end
  return values
end

describe("an experiment", function()
  it("makes the runs that a plain loop would", function()
    local folder, row = study.folder(), 0
    local function mine(s) return s.initial * (1 - s.progress) ^ 2 end
    for _, name in ipairs { "a", "b" } do
      local tasks = mp.load(("%s/data/%s.csv"):format(folder, name))
      for _, variant in ipairs { { "geometric", "geometric" }, { "file", folder .. "/file.lua" }, { "mine", mine } } do
        for seed = 1, 4 do
          row = row + 1
          local own, found =
            mp.anneal(tasks, { cooling = variant[2], iterations = 30, seed = seed }), study.reference()[row]
          assert.same(
            { name, variant[1], seed, own.cost, own.machines, own.accuracy, own.evaluations },
            { found.instance, found.variant, found.seed, found.cost, found.machines, found.accuracy, found.evaluations }
          )
        end
      end
    end
    assert.equal(row, #study.reference())
  end)

  it("crosses named variants with a grid, under either method", function()
    local done, folder = run [[mp.experiment {
      instances = "data/a.csv", seeds = { 7, -3 }, options = { evaluations = 50 },
      variants = { { name = "solver" }, paper = { strategy = "min_area" } },
      grid = { cooling = { "linear", { "reheat", period = 5 } }, machine_step = { 2 } },
    }]]
    assert.equal(0, done.status, done.stderr)
    assert.same({ 7, -3 }, distinct(folder, "seed"))
    assert.same({
      "solver linear machine_step=2",
      "solver reheat:period=5 machine_step=2",
      "paper linear machine_step=2",
      "paper reheat:period=5 machine_step=2",
    }, distinct(folder, "variant"))
  end)

  it("finds instances by folder and glob, and keeps namesakes apart", function()
    local text = study.FILES["data/a.csv"]
    local done, folder = run(
      [[mp.experiment { seeds = 1, options = { iterations = 1 },
        instances = { "data/", "data/a.csv", "m?re/*/[a-c].csv", made = mp.generate { tasks = 10 } } }]],
      "",
      { ["data/README.md"] = "notes", ["data/.hidden"] = "", ["more/x/a.csv"] = text, ["more/x/d.csv"] = text }
    )
    assert.equal(0, done.status, done.stderr)
    assert.same({ "data/a.csv", "b", "more/x/a.csv", "made" }, distinct(folder, "instance"))
  end)

  it("takes ** for any depth, and tables for tasks or for the generator", function()
    local text = study.FILES["data/a.csv"]
    local done, folder = run(
      [[mp.experiment { seeds = 1, grid = { iterations = 1 },
        variants = { { name = "v", options = { neighbours = 2 } } },
        instances = { "more/**/*.csv", "./more//top.csv", { { size = 1, duration = 2 } }, made = { tasks = 10 } } }]],
      "",
      { ["more/top.csv"] = text, ["more/x/y/deep.csv"] = text }
    )
    assert.equal(0, done.status, done.stderr)
    assert.same({ "top", "deep", "tasks", "made" }, distinct(folder, "instance"))
    assert.same({ "v iterations=1" }, distinct(folder, "variant"))
    has(support.read(folder .. "/results/study/experiment.json"), "neighbours=2")
  end)

  it("keeps what a policy writes to a file that the script opened", function()
    local _, folder = run [[local log = io.open("log", "a")
      local function cooling(s) return log:write(s.iteration) and 1 end
      mp.experiment { instances = "data", seeds = 2, options = { cooling = cooling, iterations = 3 } }]]
    assert.equal(("123"):rep(4), support.read(folder .. "/log"))
  end)

  it("answers --help without running", function()
    local done, folder = run('mp.experiment { instances = "data" }', "--help")
    has(done.stdout, "--shard I/N")
    assert.same({ 0, false }, { done.status, support.exists(folder .. "/results") })
  end)

  it("returns its rows and any stored schedule", function()
    local done, folder = run [[
      local outcome = mp.experiment { instances = "data", seeds = 3, quiet = true, grid = { iterations = { 0, 40 } } }
      local result = outcome:result { instance = "b", variant = "iterations=0", seed = 2 }:save "b.json"
      local same = result.cost == outcome.runs[8].cost
      print(outcome.complete, #outcome.runs, outcome.summary[1].variant, result.seed, same)
    ]]
    assert.equal("true\t12\titerations=40\t2\ttrue\n", done.stdout, done.stderr)
    assert.equal(0, support.run({ "verify", "data/b.csv", "b.json" }, { cwd = folder }).status)
  end)

  it("gives every run the state that the script left, whatever ran before", function()
    local script = [[local calls = 0
      local function move(order) calls = calls + 1; order:swap(calls % #order + 1, math.random(#order)) end
      mp.experiment { instances = "data", seeds = 4, options = { operators = { move }, iterations = 5 } }]]
    local _, one = run(script, "--jobs 1")
    local _, three = run(script, "--jobs=3")
    assert.same(study.runs(one .. "/results/study"), study.runs(three .. "/results/study"))
  end)

  it("records runs that fail or whose worker dies, and goes on", function()
    local done, folder = run [[
      mp.experiment { instances = "data/a.csv", seeds = 3, options = { iterations = 5 }, grid = { cooling = {
        "linear",
        broken = function(s) return s.missing.field end,
        killed = function() os.execute "kill -9 $PPID" end,
        leaves = function() os.exit(0) end,
      } } }]]
    assert.equal(1, done.status)
    has(done.stderr, "9 of 12 runs failed")
    has(done.stderr, "broken on a, seed 1, and 2 more: study.lua:4: attempt to index")
    local rows = study.csv(folder .. "/results/study/runs.csv")
    assert.same({ "number", "" }, { type(rows[3].cost), rows[3].error })
    has(rows[7].error, "killed by signal 9")
    has(rows[12].error, "exited with status 0")
    has(study.run(folder).stderr, "9 made, 3 reused")
  end)

  for spec, message in pairs {
    ['instances = "data", seed = 3'] = 'did you mean "seeds"',
    ['instances = "data", grid = { colling = { "linear" } }'] = 'did you mean "cooling"',
    ['instances = "data", grid = { cooling = { "linaer" } }'] = 'did you mean "linear"',
    ['instances = "data", iterations = 5'] = "options = { iterations = ... }",
    ["instances = { { typos = 5 } }"] = 'did you mean "types"',
    ['instances = "data", grid = { cooling = { "linear", typo, "reheat" } }'] = "entry 2 is nil",
    ['instances = "data", options = { seed = 1 }'] = "list the seeds",
    ['instances = "data", seeds = { 1, 1 }'] = "seed 1 is listed twice",
    ['instances = "data", seeds = 0'] = "seeds must be a count",
    ['instances = "data", shard = "0/2"'] = "a shard is I/N",
    ['instances = "data/*.swf"'] = "no file matches data/*.swf",
    ["instances = {}"] = "instances is empty",
  } do
    it("refuses " .. spec, function()
      local done, folder = run(("mp.experiment { %s }"):format(spec))
      assert.equal(2, done.status)
      has(done.stderr, "study.lua:2: ")
      has(done.stderr, message)
      assert.is_false(support.exists(folder .. "/results"))
    end)
  end

  it("shows a progress bar on a terminal", function()
    if not support.has "script" then return pending "script, of util-linux, is not installed" end
    local env = { PAUSE = 0.05, TERM = "xterm" }
    local done =
      support.shell("script -qec 'mpsched run study.lua --jobs 1' /dev/null", { cwd = study.folder(), env = env })
    assert.matches("%[#+%.+%] %d+ of 24 runs, 00:00:%d%d left", done.stdout)
  end)
end)

describe("mp.arguments", function()
  local SCRIPT = [[local args = mp.arguments { "Tries things.",
    seeds = { default = 3, min = 1, help = "how many" }, top_rate = { default = 0.5 }, fast = { default = false },
    mode = { choices = { "a", "b" } } }
  print(args.seeds, args.top_rate, args.fast, args.mode, args.jobs, table.unpack(args))]]

  it("gives defaults, typed values and the other words", function()
    assert.equal("3\t0.5\tfalse\tnil\tnil\n", run(SCRIPT).stdout)
    assert.equal(
      "7\t2\ttrue\tb\tnil\tx\ty\n",
      run(SCRIPT, "x --seeds 7 --top-rate=2 --fast --mode b --jobs 2 y").stdout
    )
  end)

  it("shows help, and ends the script", function()
    local done = run(SCRIPT, "--help")
    assert.same({ 0, "" }, { done.status, done.stderr })
    assert.matches("Tries things.*how many %(default: 3%).*%-%-shard I/N", done.stdout)
    assert.not_matches("nil", done.stdout)
  end)

  it("refuses a wrong flag or value", function()
    local done = run(SCRIPT, "--seeds 0")
    assert.same({ 2, "--seeds must be a whole number, 1 or more, not 0" }, { done.status, done.stderr:match "[^\n]*" })
    local unknown = run(SCRIPT, "--seed 1").stderr
    has(unknown, "--seeds")
    assert.not_matches("argparse", unknown)
  end)
end)
