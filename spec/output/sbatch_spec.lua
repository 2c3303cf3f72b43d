local mp = require "mpsched"
local plans = require "spec.output.plans"
local precedence = require "mpsched.cluster.precedence"
local support = require "spec.support"

local path = support.folder() .. "/plan.sbatch"

local function script_of(plan, options)
  plan:save(path, options)
  return support.read(path)
end

describe("a batch script", function()
  it("asks for the billed nodes, and for the makespan with its margin", function()
    local function request(duration, options)
      local plan = plans.greedy({ { size = 3, duration = duration, command = "true" } }, 3, { billed_machines = 5 })
      return table.concat(
        { script_of(plan, options):match "^#!/bin/bash\n#SBATCH %-%-nodes=(%d+)\n#SBATCH %-%-time=(%S+)" },
        " "
      )
    end
    assert.equal("5 01:06:00", request(3600))
    assert.equal("5 00:00:01", request(0.001))
    assert.equal("5 01:00:00", request("1h", { margin = 0 }))
    assert.equal("5 02:15:00", request(90, { margin = "50%", time_unit = "min" }))
    assert.equal("5 2-18:00:00", request(2.5, { time_unit = "d" }))
    assert.error_matches(function() request(1e6, { time_unit = "d" }) end, "longest time limit")
  end)

  it("makes each task wait for the last one on each of its machines", function()
    for seed = 1, 100 do
      local model = seed % 2 == 0 and "any" or "contiguous"
      local sorted, after = precedence.of(plans.greedy(plans.random(seed, 25, 7, 5), 12, { model = model }).tasks)
      local last = {}
      for number, task in ipairs(sorted) do
        local expected, found = {}, {}
        for _, range in ipairs(task.machines) do
          for machine = range[1], range[2] do
            if last[machine] then expected[last[machine]] = sorted[last[machine]].start < task.start end
            last[machine] = number
          end
        end
        for _, earlier in ipairs(after[number]) do
          found[earlier] = true
        end
        assert.same(expected, found)
      end
    end
  end)

  it("runs a command once if it starts ranks of its own", function()
    for command, once in pairs {
      ["srun ./solver"] = true,
      ["cd run && OMP_NUM_THREADS=2 time /opt/mpi/bin/mpirun ./solver"] = true,
      ["./solver --launcher srun"] = false,
      ["echo 'a; srun b'"] = false,
    } do
      local script = script_of(plans.greedy({ { size = 2, duration = 1, command = command } }, 2))
      assert.equal(once, script:find "\ntask 1 [^\n]*SLURM_PROCID" ~= nil, command)
    end
  end)

  it("is refused past the default step limit", function()
    local tasks = mp.instance { { size = 1, duration = 1, count = 40001, command = "true" } }
    local prepare = require("mpsched.write").prepare
    assert.error_matches(function() prepare({ path }, tasks) end, "40,001 tasks are past Slurm's limit of 40,000 steps")
  end)

  it("warns of what Slurm may not serve", function()
    local errors = require "mpsched.util.errors"
    local sink, warnings = errors.sink, nil
    errors.sink = function(line) warnings = warnings .. line end
    finally(function() errors.sink = sink end)
    local function warnings_of(task, fields)
      warnings = ""
      script_of(plans.greedy({ task }, 1, fields), { command = "true" })
      return warnings
    end
    assert.equal("", warnings_of { size = 1, duration = 60, count = 500 })
    assert.matches("may use up the margin", warnings_of { size = 1, duration = 1, count = 500 })
    assert.matches("max_script_size", warnings_of { size = 1, duration = 60, count = 50, id = ("x"):rep(90000) })
    assert.matches("for a whole node", warnings_of({ size = 1, duration = 60 }, { options = { machine_step = 8 } }))
  end)

  it("runs nothing outside a job", function()
    script_of(plans.hostile "touch ran")
    local here = support.folder()
    local run =
      support.shell("env -u SLURM_JOB_NODELIST -u SLURM_NODELIST bash " .. support.quote(path), { cwd = here })
    assert.equal(2, run.status)
    assert.matches("submit this file with sbatch", run.stderr)
    assert.same({}, support.list(here))
  end)

  it("hands srun each command with its nodes, and goes on past a failure", function()
    local here = support.folder {
      ["bin/scontrol"] = "#!/bin/sh\necho a b c | tr ' ' '\\n'\n",
      ["bin/srun"] = '#!/bin/bash\necho "$1 ${!#}" >>steps\nwhile [[ $1 == -* ]]; do shift; done\nexec "$@"\n',
    }
    script_of(plans.greedy({
      { id = "bad", size = 3, duration = 1, command = "exit 5" },
      { id = "good", size = 2, duration = 1, command = "echo $SLURM_JOB_NODELIST" },
    }, 3))
    local command = 'chmod +x bin/* && PATH="$PWD/bin:$PATH" bash ' .. support.quote(path)
    local run = support.shell(command, { cwd = here, env = { SLURM_JOB_ID = 7, SLURM_JOB_NODELIST = "a,b,c" } })
    assert.equal(1, run.status)
    assert.matches("FAILED bad with status 5", run.stderr)
    assert.equal("--nodelist=a,b,c  exit 5\n--nodelist=a,b  echo $SLURM_JOB_NODELIST\n", support.read(here .. "/steps"))
    assert.equal("a,b\n", support.read(here .. "/mpsched-7/2-good.log"))
  end)

  it("passes ShellCheck", function()
    if not support.has "shellcheck" then return pending "ShellCheck is not installed" end
    script_of(plans.hostile 'echo "$MPSCHED_TASK_ID"')
    assert.equal("", support.shell("shellcheck " .. support.quote(path)).stdout)
  end)
end)
