local mp = require "mpsched"
local placed = require "spec.batches.placed"
local precedence = require "mpsched.cluster.precedence"
local saved = require "mpsched.read.saved"
local support = require "spec.support"

local function task(id, start, machine, more)
  local fields = { id = id, size = 1, duration = 1, start = start, machines = { machine }, command = "true" }
  return require("mpsched.util.lists").merge(fields, more or {})
end

--- Runs a plan's script with stand-ins for Slurm. Returns the run, and each step's options by its name.
local function run_script(plan, options)
  local here = support.folder {
    ["bin/scontrol"] = "#!/bin/sh\necho a b c d | tr ' ' '\\n'\n",
    ["bin/srun"] = '#!/bin/bash\necho "$*" >>steps\nwhile [[ $1 == -* ]]; do shift; done\nexec "$@"\n',
  }
  plan:save(here .. "/plan.sbatch", options)
  local env = { SLURM_JOB_ID = 7, SLURM_JOB_NODELIST = "a,b,c,d", SLURM_CPUS_ON_NODE = 12 }
  local run, steps =
    support.shell('chmod +x bin/* && PATH="$PWD/bin:$PATH" bash plan.sbatch', { cwd = here, env = env }), {}
  for name, flags in support.read(here .. "/steps"):gmatch "job%-name=%d+%-(%S+) %S+ %S+ (.-) ?env " do
    steps[name] = flags
  end
  return run, steps, support.read(here .. "/plan.sbatch")
end

--- When each task starts and ends if it waits only as the script does, and takes the given time.
local function replay(sorted, after, duration_of)
  local starts, ends = {}, {}
  for number, one in ipairs(sorted) do
    starts[number] = one.release or 0
    for _, earlier in ipairs(after[number]) do
      starts[number] = math.max(starts[number], ends[earlier])
    end
    ends[number] = starts[number] + duration_of(one)
  end
  return starts, ends
end

describe("the batch script of a plan with features", function()
  it("keeps up with the plan, and overloads no node whatever the tasks take", function()
    for seed = 1, support.cases(24) do
      local capacity, rng = { cores = 8, licences = 3 }, mp.rng(seed)
      local sorted, after = precedence.of(placed.random(seed, 30, 3, capacity).tasks, capacity)
      precedence.add_dependencies(sorted, after)
      local planned = replay(sorted, after, function(one) return one.duration end)
      local starts, ends = replay(sorted, after, function() return rng:int(1, rng:int(1, 60)) end)
      for number, one in ipairs(sorted) do
        assert(planned[number] <= one.start, one.id)
        local running = { [0] = {}, {}, {} }
        for k, other in ipairs(sorted) do
          local runs = starts[k] <= starts[number] and starts[number] < ends[k]
          assert(other.id ~= (one.after or {})[1] or ends[k] <= starts[number])
          for _, machine in ipairs(runs and placed.machines(other) or {}) do
            table.insert(running[machine], other)
          end
        end
        for machine = 0, 2 do
          assert(placed.fit(running[machine], capacity), one.id)
        end
      end
    end
  end)

  it("holds back the followers of a failed task and no others, and waits for a release", function()
    local run, steps = run_script(
      placed.result {
        task("bad", 0, 0, { command = "exit 3" }),
        task("child", 1, 1, { after = { "bad" } }),
        task("grandchild", 2, 2, { after = { "child" } }),
        task("next", 2, 1, { command = "touch early" }),
        task(
          "released",
          300,
          3,
          { release = 300, command = "test $(($(date +%s%3N) - $(date -r plan.sbatch +%s%3N))) -ge 300" }
        ),
      },
      { time_unit = "ms", margin = 0 }
    )
    assert.same({ bad = "", next = "", released = "" }, steps)
    assert.equal(1, run.status)
    assert.matches("FAILED bad.*SKIPPED child.*SKIPPED grandchild", run.stderr)
    assert.matches("2 of 5 tasks succeeded", run.stdout)
  end)

  it("asks srun for a task's share", function()
    local plan = placed.result({
      task("all", 0, 0, { needs = { Cores = 2, gpus = 1, mem = 2048 } }),
      task("half", 0, 0, { needs = { Cores = 0.5, licences = 1 } }),
      task("whole", 0, 1),
    }, { capacity = { Cores = 4, gpus = 2, mem = 4096, licences = 1 } })
    local _, steps, script = run_script(plan)
    local one = "--ntasks=1 --ntasks-per-node=1 "
    assert.matches("\n#SBATCH --mincpus=4\n#SBATCH --gres=gpu:2\n", script, 1, true)
    assert.equal(one .. "--mem=2048M --gres=gpu:1 --exact --cpus-per-task=2", steps.all)
    assert.same({ one .. "--mem=0M --gres=none --overlap", "" }, { steps.half, steps.whole })
    _, steps = run_script(placed.result({ task("gpu", 0, 0, { needs = { gpus = 1 } }) }, { capacity = { gpus = 4 } }))
    assert.equal(one .. "--mem=0M --gres=gpu:1 --exact --cpus-per-task=3", steps.gpu)
  end)

  it("passes ShellCheck", function()
    if not support.has "shellcheck" then return pending "ShellCheck is not installed" end
    local path = support.folder() .. "/plan.sbatch"
    saved.load(support.root .. "/spec/output/format-2.json"):save(path)
    assert.equal("", support.shell("shellcheck " .. support.quote(path)).stdout)
  end)
end)
