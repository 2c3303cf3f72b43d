local json = require "dkjson"
local study = require "spec.experiment.study"
local support = require "spec.support"

local has = study.has

describe("stored runs", function()
  local folder
  before_each(function() folder = study.folder() end)

  local function assert_resumes()
    local counts = study.counts(folder)
    assert.same(study.reference(), study.runs(folder .. "/out"))
    return counts
  end

  it("are reused until what they depend on changes", function()
    assert.same({ 24, 0 }, study.counts(folder))
    for _, step in ipairs {
      { "study.lua", "local power", "-- a note\nlocal unused = 1\nlocal power", 0 },
      { "study.lua", "mine = mine", "renamed = mine", 0 },
      { "study.lua", "power = 2", "power = 3", 8 },
      { "study.lua", "1 - s.progress", "2 - s.progress", 8 },
      { "file.lua", "s.initial /", "2 * s.initial /", 8 },
      { "data/b.csv", "3.25", "3.75", 12 },
      { "study.lua", "iterations = 30", "iterations = 31", 24 },
      { "study.lua", "iterations = 31", "iterations = 30", 0 },
    } do
      study.edit(folder .. "/" .. step[1], step[2], step[3])
      assert.same({ step[4], 24 - step[4] }, study.counts(folder), step[3])
    end
    study.edit(folder .. "/study.lua", "seeds = 4", "seeds = 5")
    assert.same({ 6, 24 }, study.counts(folder))
    support.write(folder .. "/strategies/acceptance/metropolis.lua", "return { threshold = function() return 0 end }")
    assert.same({ 30, 0 }, study.counts(folder))
  end)

  it("depend on the modules that a plug-in requires", function()
    support.write(folder .. "/file.lua", 'local rate = require "rate"\nreturn function() return rate.value end')
    support.write(folder .. "/rate.lua", "return { value = 1 }")
    study.counts(folder)
    support.write(folder .. "/rate.lua", "return { value = 2 }")
    assert.same({ 8, 16 }, study.counts(folder))
  end)

  it("are not made of a file that was edited meanwhile", function()
    local edit = [[assert(io.open("file.lua", "a")):write("-- edited\n"):close()]]
    study.edit(
      folder .. "/study.lua",
      "  return s.initial",
      "  if s.iteration == 1 then " .. edit .. " end return s.initial"
    )
    local run = study.run(folder, "--jobs 1")
    assert.equal(1, run.status)
    has(run.stderr, "file.lua: was edited during the experiment")
  end)

  it("are JSON, with the seed, the options, the version and a schedule that verifies", function()
    study.counts(folder)
    local stored = json.decode(support.read(study.logs(folder .. "/out")[1]):match "[^\n]*")
    assert.same(
      { 1, require("mpsched").version, 30 },
      { stored.format, stored.version, stored.result.options.iterations }
    )
    assert.equal(stored.seed, stored.result.seed)
    support.write(folder .. "/one.json", json.encode(stored.result))
    local verified = support.run({ "verify", ("data/%s.csv"):format(stored.instance), "one.json" }, { cwd = folder })
    assert.equal(0, verified.status, verified.stderr)
  end)

  it("survive kill -9 at random moments", function()
    local rng = require("mpsched").rng(5)
    for _ = 1, 6 do
      local command = ("mpsched run study.lua --jobs 2 & sleep %.3f; kill -9 $!; wait"):format(0.02 + 0.2 * rng:float())
      support.shell(command, { cwd = folder, env = { PAUSE = 0.1 } })
    end
    assert_resumes()
  end)

  for _, signal in ipairs { "INT", "TERM" } do
    it("survive SIG" .. signal, function()
      local wait = "until [ -s out/logs/* ]; do sleep 0.01; done"
      local command = ("set -m; mpsched run study.lua --jobs 1 & %s; kill -%s -- -$!; wait $!"):format(wait, signal)
      local run = support.shell(command, { cwd = folder, env = { PAUSE = 5 } })
      assert.equal(130, run.status)
      local stored = tonumber(run.stderr:match "(%d+) of 24 runs are stored")
      assert.same({ 24 - stored, stored }, assert_resumes())
      assert.is_true(stored > 0)
    end)
  end

  it("survive a disk that fills up", function()
    local run = support.shell("ulimit -f 20; mpsched run study.lua", { cwd = folder })
    assert.equal(2, run.status)
    assert.matches("out/logs/.*cannot be written.*the same command goes on", run.stderr)
    local _, whole = support.read(study.logs(folder .. "/out")[1]):gsub("\n", "")
    assert.same({ 24 - whole, whole }, assert_resumes())
    assert.is_true(whole > 0)
  end)

  it("are read back when one is larger than a piece of the log", function()
    folder = study.folder [[local mp = require "mpsched"
      local options = { decoder = "skyline", iterations = 0, initial_temperature = 1 }
      mp.experiment { instances = mp.generate { tasks = 4000 }, seeds = 2, options = options }]]
    study.counts(folder)
    assert.same({ 0, 2 }, study.counts(folder))
  end)

  it("survive a torn last line and a damaged one", function()
    study.counts(folder)
    local log = study.logs(folder .. "/out")[1]
    support.write(log, (support.read(log):sub(1, -40):gsub('"cost": ', '"cost": 1', 1)))
    local run = study.run(folder)
    has(run.stderr, "jsonl:1: this line is damaged")
    has(run.stderr, "2 made, 22 reused")
    assert.same(study.reference(), study.runs(folder .. "/out"))
  end)
end)

describe("the store's format 1", function()
  local folder
  local function report() return support.run({ "report", "old" }, { cwd = folder }) end

  before_each(function()
    folder = support.folder()
    support.shell(("cp -r spec/experiment/format-1 %s/old"):format(support.quote(folder)))
  end)

  it("is read, with its failed and missing runs", function()
    local run = report()
    assert.equal(0, run.status, run.stderr)
    has(run.stderr, "1 of 6 runs are missing")
    has(run.stderr, "broken on paper, seed 1")
    local found = {}
    for i, row in ipairs(study.csv(folder .. "/old/runs.csv")) do
      found[i] = ("%s %d %s"):format(row.variant, row.seed, row.cost)
    end
    assert.same({ "annealer 1 24", "annealer 2 24", "solver 1 24", "solver 2 24", "broken 1 " }, found)
  end)

  it("is told from a later one, and from damage", function()
    study.edit(study.logs(folder .. "/old")[1], '{"format": 1', '{"format": 2')
    has(report().stderr, "has format 2, but this mpsched reads format 1")
    study.edit(folder .. "/old/experiment.json", '"seeds"', '"weeds"')
    has(report().stderr, "old/experiment.json: is damaged")
    os.remove(folder .. "/old/experiment.json")
    assert.equal(2, report().status)
  end)
end)
