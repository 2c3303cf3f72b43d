local plans = require "mpsched.experiment.plan"
local slurm = require "spec.output.slurm"
local study = require "spec.experiment.study"
local support = require "spec.support"

local has = study.has

--- Checks that the shares made every run once, and the same as one job does.
local function assert_shared(out, shares)
  local lines = 0
  for _, log in ipairs(study.logs(out)) do
    lines = lines + select(2, support.read(log):gsub("\n", ""))
  end
  assert.same({ shares, 24 }, { #study.logs(out), lines })
  assert.same(study.reference(), study.runs(out))
end

describe("a share", function()
  it("holds an equal part of the runs, and every variant", function()
    local plan = { instances = { { key = "i" } }, variants = { { key = "a" }, { key = "b" } }, seeds = plans.seeds(60) }
    for count = 1, 8 do
      local seen, total = {}, 0
      for index = 1, count do
        local runs, variants = plans.share(plan, index, count), {}
        for _, run in ipairs(runs) do
          total, seen[run.key], variants[run.variant.key] = total + (seen[run.key] and 0 or 1), true, true
        end
        assert.near(120 / count, #runs, 1)
        assert.same({ a = true, b = true }, variants)
      end
      assert.equal(120, total)
    end
  end)
end)

describe("the runs are the same", function()
  it("for two jobs", function()
    local folder = study.folder()
    study.counts(folder, "--jobs 2")
    assert_shared(folder .. "/out", 1)
  end)

  it("for shards, while the report says what is missing", function()
    local folder = study.folder()
    assert.same({ 8, 0 }, study.counts(folder, "--shard 3/3"))
    local partial = support.run({ "report", "out" }, { cwd = folder })
    has(partial.stderr, "16 of 24 runs are missing")
    has(partial.stdout, "without the missing runs, 16 of 24")
    assert.equal(8, #study.runs(folder .. "/out"))
    assert.equal("", support.shell("mpsched run --shard=1/3 --jobs 1 study.lua", { cwd = folder }).stdout)
    has(study.run(folder, "--shard 2/3").stdout, "Report: out/report.html")
    assert_shared(folder .. "/out", 3)
  end)

  local MPIRUN = "mpirun --allow-run-as-root --oversubscribe --mca plm isolated --mca oob_tcp_if_include lo -n 3 "

  it("under mpirun, where a failed run does not end the other ranks", function()
    if support.sanitizer then return pending "not under a sanitizer" end
    if not support.has "ompi_info" then return pending "Open MPI is not installed" end
    local folder = study.folder()
    local run = support.shell(MPIRUN .. "mpsched run study.lua", { cwd = folder })
    assert.equal(0, run.status, run.stderr)
    assert_shared(folder .. "/out", 3)

    local fault = 'if os.getenv "OMPI_COMM_WORLD_RANK" == "0" then error "no" end\n  if s.iteration'
    study.edit(folder .. "/study.lua", "if s.iteration", fault)
    run = support.shell(MPIRUN .. "mpsched run study.lua", { cwd = folder, env = { PAUSE = 0.5 } })
    assert.equal(1, run.status)
    assert.equal(24, #study.runs(folder .. "/out"))
    assert.not_matches("missing", support.run({ "report", "out" }, { cwd = folder }).stderr)
  end)

  it("under MPICH's Hydra, also with -pmi-port and after a launch that failed", function()
    if support.sanitizer then return pending "not under a sanitizer" end
    if not support.has "mpiexec.hydra" then return pending "MPICH is not installed" end
    local folder = study.folder()
    local function launch(out, flags)
      local hydra = "mpiexec.hydra -launcher fork -hosts 127.0.0.1 -localhost 127.0.0.1 -n 3 %s mpsched run study.lua"
      return support.shell(hydra:format(flags), { cwd = folder, env = { OUT = out } }).status
    end
    assert.equal(0, launch("port", "-pmi-port"))
    assert_shared(folder .. "/port", 3)

    study.edit(folder .. "/study.lua", "if s.iteration", 'assert(not io.open "broken")\n  if s.iteration')
    support.write(folder .. "/broken", "")
    assert.same({ 1, 1 }, { launch("out", ""), launch("out", "-bind-to core") })
    os.remove(folder .. "/broken")
    assert.equal(0, launch("out", ""))
    assert.same(study.reference(), study.runs(folder .. "/out"))
  end)

  it("under srun, in a job array, and in a batch script of several tasks", function()
    if support.sanitizer then return pending "not under a sanitizer" end
    if slurm.missing() then return pending(slurm.missing()) end
    local folder = study.folder()
    local run = slurm.shell(
      [[set -e
      OUT=step srun --mpi=pmi2 -n 3 mpsched run study.lua
      OUT=array sbatch --array=2-8:2 --mem=100 --wrap 'mpsched run study.lua'
      OUT=batch sbatch -n 3 --mem=100 --wrap 'mpsched run study.lua'
      while [ -n "$(squeue -h)" ]; do sleep 0.2; done]],
      { cwd = folder }
    )
    assert.equal(0, run.status, run.stderr)
    has(run.stderr, "share 3/3 (srun)")
    assert_shared(folder .. "/step", 3)
    assert_shared(folder .. "/array", 4)
    assert_shared(folder .. "/batch", 1)
  end)
end)

describe("the failures of shares that have no name for their launch", function()
  local SCRIPT = [[
    require("mpsched").experiment {
      instances = "data/a.csv", seeds = 2, out = "out",
      options = { iterations = 1, cooling = function() return assert(not io.open "broken") and 1 end },
    }
  ]]

  --- Runs steps such as "break 0 1 mend 1 0", where a number is a rank of two. Returns their exit statuses.
  local function statuses(start, steps)
    local folder, seen = study.folder(SCRIPT), {}
    for step in steps:gmatch "%S+" do
      if step == "break" then
        support.write(folder .. "/broken", "")
      elseif step == "mend" then
        os.remove(folder .. "/broken")
      else
        seen[#seen + 1] = start(folder, tonumber(step)).status
      end
    end
    return table.concat(seen, " "), folder
  end

  local function rank(folder, number) return study.run(folder, "", { PMI_SIZE = 2, PMI_RANK = number }) end
  local function shard(folder, number) return study.run(folder, ("--shard %d/2"):format(number + 1)) end

  it("are reported by the last rank of each launch that has them", function()
    local seen, folder = statuses(rank, "break 0 1  1 0  mend 0 1")
    assert.equal("0 1 0 1 0 0", seen)
    assert.not_matches("assertion", support.read(folder .. "/out/runs.csv"))
    assert.equal("0 1 0 0", (statuses(rank, "break 0 mend 1  1 0")))
  end)

  it(
    "are reported by each shard that has them, and do not fail the retry of another",
    function() assert.equal("1 1 0 0", (statuses(shard, "break 0 1 mend 0 1"))) end
  )
end)
