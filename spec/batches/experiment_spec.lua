local core = require "mpsched.core"
local fingerprint = require "mpsched.experiment.fingerprint"
local mp = require "mpsched"
local study = require "spec.experiment.study"
local support = require "spec.support"

local SCRIPT = [[
local outcome = require("mpsched").experiment {
  instances = { "jobs.csv" },
  grid = { capacity = { "cores=2", { cores = 4 } } },
  options = { machines = 1, iterations = 5 },
  seeds = 1, jobs = 1, quiet = true, out = "out",
}
for _, variant in ipairs { "capacity=cores=2", "capacity=cores=4" } do
  local result = outcome:result { variant = variant }
  print(result.format, result.makespan, result.options.capacity.cores, result.tasks[5].after[1])
end
]]

describe("an experiment on tasks with features", function()
  it("has a key for an instance that covers each of them", function()
    local seen = {}
    for i, case in ipairs {
      {},
      { after = { "a" } },
      { release = 1 },
      { release = 2 },
      { shapes = "2x1" },
      { shapes = "2x2" },
      { needs = { x = 1 } },
      { needs = { y = 1 } },
      { needs = { x = 0 } },
      { needs = { x = 1 }, capacity = "x=1" },
      { needs = { x = 1 }, capacity = "x=2" },
    } do
      local given = { capacity = case.capacity }
      case.size, case.duration, case.capacity = 1, 3, nil
      local key = fingerprint.instance(mp.instance({ { id = "a", size = 1, duration = 1 }, case }, given))
      assert.is_nil(seen[key])
      seen[key] = i
    end
  end)

  it(
    "keeps the key of a plain instance",
    function()
      assert.equal("55a632b85f4b2fa5", core.hash(fingerprint.instance(mp.instance { { size = 2, duration = 1.5 } })))
    end
  )

  it("reads the needs that its variants name, and reuses runs until the tasks or the rule change", function()
    local folder = study.folder(SCRIPT)
    support.write(
      folder .. "/jobs.csv",
      "id,size,duration,cores,after\na,1,5,1,\nb,1,5,1,\nc,1,5,1,\nd,1,5,1,\ne,1,1,1,a\n"
    )
    local run = study.run(folder)
    assert.equal("2\t11\t2\ta\n2\t6\t4\ta\n", run.stdout, run.stderr)
    assert.matches("cores=2: [%d.]+%% in use", support.read(folder .. "/out/report.html"))
    assert.same({ 0, 2 }, study.counts(folder))
    study.edit(folder .. "/jobs.csv", "1,a", "1,b")
    assert.same({ 2, 0 }, study.counts(folder))
    study.edit(folder .. "/study.lua", "iterations = 5", 'iterations = 5, strategy = "min_area"')
    assert.same({ 2, 0 }, study.counts(folder))
  end)
end)
