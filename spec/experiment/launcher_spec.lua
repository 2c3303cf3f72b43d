local launcher = require "mpsched.experiment.launcher"
local study = require "spec.experiment.study"
local support = require "spec.support"

local NO_PROCESSES = support.folder()

local function find(variables, shard, cores, proc)
  local function getenv(name) return variables:match("%f[%w_]" .. name .. "=(%S+)") end
  return launcher.share(shard, cores or 8, getenv, proc or NO_PROCESSES)
end

local function share(variables, shard)
  local found = find(variables, shard)
  return ("%d/%d on %d"):format(found.index, found.count, found.cores)
end

local function refusal(variables) return select(2, pcall(share, variables)) end

describe("a share", function()
  local STEP = "SLURM_PROCID=2 SLURM_NTASKS=4 SLURM_STEP_NUM_TASKS=4 SLURM_STEP_ID="
  local ARRAY = "SLURM_ARRAY_TASK_COUNT=3 SLURM_ARRAY_TASK_MIN=10 SLURM_ARRAY_TASK_MAX=20 SLURM_ARRAY_TASK_ID=15 "

  it("follows the launcher", function()
    assert.equal("1/1 on 8", share "")
    assert.equal("2/4 on 4", share "PMI_RANK=1 PMI_SIZE=4 MPI_LOCALNRANKS=2")
    assert.equal("3/4 on 1", share(STEP .. "0"))
    assert.equal("2/3 on 8", share(ARRAY .. "SLURM_ARRAY_TASK_STEP=5"))
    assert.equal("7/12 on 1", share(ARRAY .. "SLURM_ARRAY_TASK_STEP=5 " .. STEP .. "0"))
    assert.equal("2/3 on 1", share "SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=3")
    assert.equal("1/3 on 8", share "SLURM_ARRAY_TASK_ID=3 SLURM_ARRAY_TASK_COUNT=3")
    assert.equal("2/4 on 8", share "SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=4")
    assert.equal("1/1 on 1", share(STEP .. "0", "1/1"))
  end)

  it("is everything in a batch script or an interactive shell", function()
    assert.equal("1/1 on 8", share "SLURM_PROCID=0 SLURM_NTASKS=4")
    assert.equal("1/1 on 8", share(STEP .. "4294967290"))
    assert.equal("1/1 on 8", share(STEP .. "0 SLURM_PTY_PORT=1"))
  end)

  it("is refused in an array with uneven ids", function()
    assert.error_matches(function() share(ARRAY) end, "evenly")
  end)

  it("is srun's when srun sets the variables of PMI or PMIx, and mpirun's when that runs in a step", function()
    for _, mpi in ipairs { "PMI_RANK=2 PMI_SIZE=4", "PMIX_RANK=2 PMIX_NAMESPACE=slurm.pmix.7.0", "PMIX_RANK=2" } do
      local task = STEP .. "0 SLURM_JOB_ID=7 SLURM_CPUS_PER_TASK=6 " .. mpi
      assert.same({ index = 3, count = 4, cores = 6, source = "srun", launch = "7.0", aborts = true }, find(task))
      assert.equal("1/1 on 8", share(task .. " SLURM_PTY_PORT=1"))
    end
    assert.equal("3/4 on 8", share(STEP .. "0 PMI_RANK=2 PMI_SIZE=4 MPI_LOCALNRANKS=1"))
    assert.equal(
      "6/8 on 4",
      share(
        STEP .. "0 PMI_RANK=2 PMI_SIZE=4 OMPI_COMM_WORLD_RANK=5 OMPI_COMM_WORLD_SIZE=8 OMPI_COMM_WORLD_LOCAL_SIZE=2"
      )
    )
  end)

  it("follows the arrays of Grid Engine and LSF", function()
    assert.equal("3/4 on 2", share "SGE_TASK_ID=8 SGE_TASK_FIRST=2 SGE_TASK_LAST=12 SGE_TASK_STEPSIZE=3 NSLOTS=2")
    assert.equal("1/1 on 1", share "SGE_TASK_ID=undefined SGE_TASK_FIRST=undefined SGE_TASK_LAST=undefined NSLOTS=1")
    assert.equal("2/4 on 3", share "LSB_JOBINDEX=2 LSB_JOBINDEX_END=4 LSB_JOBINDEX_STEP=1 LSB_DJOB_NUMPROC=3")
    assert.equal("2/5 on 8", share "LSB_JOBINDEX=4 LSB_JOBINDEX_END=10 LSB_JOBINDEX_STEP=2 LSB_JOBNAME=a[4]")
    assert.equal("2/6 on 8", share "LSB_JOBINDEX=6 LSB_JOBINDEX_END=10 LSB_JOBINDEX_STEP=1 LSB_JOBNAME=a[5-10]%2")
    assert.equal("5/6 on 8", share "LSB_JOBINDEX=20 LSB_JOBINDEX_END=21 LSB_JOBNAME=a[1-5:2,9,20-21]")
    assert.equal("1/1 on 8", share "LSB_JOBINDEX=0 LSB_JOBINDEX_END=0 LSB_JOBINDEX_STEP=0")
    assert.equal("4/8 on 2", share "SGE_TASK_ID=2 SGE_TASK_LAST=4 NSLOTS=4 PMI_RANK=1 PMI_SIZE=2")
  end)

  it("asks qstat for the indices of an array of PBS Pro or Torque", function()
    local folder = study.folder()
    local qstat = [[#!/bin/sh
      case $2 in
        '7[].pro') printf 'Job Id: 7[].pro\n    array = True\n    array_indices_submitted = 0-6:2\n' ;;
        '8[].torque') printf 'Job Id: 8[].torque\n    job_array_request = 1-2,1\n\t0-13%%2\n    submit_host = a\n' ;;
      esac]]
    support.write(folder .. "/qstat", qstat)
    local function run(variables)
      return support.shell(
        ("chmod +x qstat; PATH=$PWD:$PATH %s mpsched run study.lua"):format(variables),
        { cwd = folder }
      )
    end
    study.has(run("PBS_JOBID='7[4].pro' PBS_ARRAY_INDEX=4").stderr, "share 3/4 (job array), 6 runs")
    study.has(run("PBS_JOBID='8[11].torque' PBS_ARRAYID=11").stderr, "share 4/6 (job array), 4 runs")
    local unknown = run "PBS_JOBID='9[1].pro' PBS_ARRAY_INDEX=1"
    assert.equal(2, unknown.status)
    study.has(unknown.stderr, "--shard $PBS_ARRAY_INDEX/N")
  end)

  it("is refused, with the --shard to give, where nothing tells the count", function()
    study.has(refusal "PBS_ARRAYID=3", "--shard $PBS_ARRAYID/N")
    study.has(refusal "LSB_JOBINDEX=3", "--shard $LSB_JOBINDEX/N")
    study.has(refusal "PMIX_RANK=0 PMIX_NAMESPACE=prterun-a-1@1", "--shard $((PMIX_RANK + 1))/N")
    study.has(refusal "PMI_ID=2 MPI_LOCALRANKID=0 MPI_LOCALNRANKS=2", "--shard $((PMI_ID + 1))/N")
    assert.equal("2/2 on 4", share "PMI_ID=1 MPI_LOCALRANKID=1 MPI_LOCALNRANKS=2")
    assert.equal("4/9 on 2", share("PBS_JOBID=1[4] PBS_ARRAY_INDEX=4 NCPUS=2", "4/9"))
    assert.equal("1/1 on 3", share "PBS_NUM_PPN=3 NCPUS=2")
    assert.is_true(find("PMIX_RANK=1", "2/4").aborts)
  end)
end)

describe("a rank on a host of 16 cores", function()
  --- The cores of rank 0, of so many. `seen` has those of each rank that has started. Each is the child of a shell.
  local function cores(ranks, count, all, seen)
    local proc = support.folder()
    local function process(pid, parent, allowed, variables)
      support.write(
        ("%s/%s/status"):format(proc, pid),
        ("Name:\ta\nPPid:\t%d\nCpus_allowed_list:\t%s\n"):format(parent, allowed)
      )
      support.write(("%s/%s/environ"):format(proc, pid), "HOME=/\0" .. variables)
    end
    process(1, 0, "0-15", "")
    process(2, 1, all, "")
    for i, allowed in ipairs(seen) do
      process(10 + i, 2, all, ("PMI_RANK=%d\0"):format(i - 1))
      process(20 + i, 10 + i, allowed, ("PMI_RANK=%d\0"):format(i - 1))
    end
    process("self", 11, seen[1], "PMI_RANK=0\0")
    return find("PMI_RANK=0 PMI_SIZE=64 MPI_LOCALNRANKS=" .. ranks, nil, count, proc).cores
  end

  it("keeps the cores that are its own", function()
    assert.equal(4, cores(4, 4, "0-15", { "0-3" }))
    assert.equal(4, cores(2, 4, "0-15", { "0-1,8-9", "2-3,10-11" }))
    assert.equal(12, cores(2, 12, "0-15", { "0-11", "12-15" }))
    assert.equal(4, cores(2, 4, "0-7", { "0-3" }))
  end)

  it("shares those of the host, of a cpuset or of a socket", function()
    assert.equal(4, cores(4, 16, "0-15", { "0-15" }))
    assert.equal(2, cores(2, 4, "0-3", { "0-3", "0-3" }))
    assert.equal(4, cores(4, 8, "0-15", { "0-7" }))
    assert.equal(4, cores(2, 8, "0-15", { "0-7", "0-7" }))
  end)
end)
