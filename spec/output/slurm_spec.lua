local mp = require "mpsched"
local shared = require "spec.batches.placed"
local plans = require "spec.output.plans"
local slurm = require "spec.output.slurm"
local support = require "spec.support"

-- Each rank records its node and its times. "late" overruns until a task that is planned after its end, on other
-- nodes, has run: the job ends only if steps run at once, and wait for their own nodes alone.
local PROBE = [[
begin=$(date +%s%N)
sleep 0.2
if [ "$MPSCHED_TASK_ID" = late ]; then until [ -e "$1.$2" ]; do sleep 0.1; done; fi
echo "$MPSCHED_TASK_ID $SLURMD_NODENAME $begin $(date +%s%N)" >>"$1.runs"
touch "$1.$MPSCHED_TASK_ID"
[ "$MPSCHED_TASK_ID" != broken ] || exit 7
]]

local function tasks_of(list)
  for i, task in ipairs(list) do
    list[i] = { id = task[1], size = task[2], duration = task[3] }
  end
  return mp.instance(list)
end

-- On four machines, these end at 9 only if a task is split.
local function split_plan()
  local list =
    { { "a", 1, 7 }, { "b", 3, 3 }, { "c", 2, 3 }, { "d", 1, 5 }, { "broken", 2, 1 }, { "f", 1, 3 }, { "g", 3, 1 } }
  local plan = mp.solve(tasks_of(list), { model = "any", machines = 4, evaluations = 100000, threads = 1 })
  assert.equal(9, plan.makespan)
  return plan
end

--- A plan of { id, start, machines } for tasks that each take 1, through the reader of saved results.
local function placed(model, list)
  for i, task in ipairs(list) do
    list[i] = { id = task[1], size = #task[3], duration = 1, start = task[2], machines = task[3] }
  end
  return require("mpsched.read.saved").parse(require("dkjson").encode { model = model, tasks = list }, model)
end

local function overrun_plans()
  return {
    contiguous = placed("contiguous", {
      { "late", 0, { 0, 1 } },
      { "broken", 0, { 2, 3 } },
      { "delayed", 1, { 0 } },
      { "next", 1, { 2, 3 } },
      { "witness", 2, { 3 } },
      { "all", 3, { 0, 1, 2, 3 } },
    }),
    any = placed("any", {
      { "late", 0, { 0, 2 } },
      { "broken", 0, { 1, 3 } },
      { "delayed", 1, { 0, 3 } },
      { "next", 1, { 1 } },
      { "witness", 2, { 1 } },
      { "all", 3, { 0, 1, 2, 3 } },
    }),
  }
end

--- Each task ran once on each of its nodes and nowhere else, and only after all that were planned before it there.
local function check_runs(plan, text)
  local runs, spans = {}, {}
  for id, node, from, to in text:gmatch "(%S+) n(%d) (%d+) (%d+)" do
    runs[id], spans[id] = runs[id] or {}, spans[id] or { from = math.maxinteger, to = 0 }
    runs[id][tonumber(node)] = (runs[id][tonumber(node)] or 0) + 1
    spans[id].from, spans[id].to = math.min(spans[id].from, tonumber(from)), math.max(spans[id].to, tonumber(to))
  end
  for _, task in ipairs(plan.tasks) do
    local planned = {}
    for _, range in ipairs(task.machines) do
      for machine = range[1], range[2] do
        planned[machine] = 1
      end
    end
    assert.same(planned, runs[task.id], task.id)
    for _, other in ipairs(plan.tasks) do
      for machine in pairs(other.start < task.start and planned or {}) do
        assert(not runs[other.id][machine] or spans[other.id].to <= spans[task.id].from, task.id .. " met " .. other.id)
      end
    end
  end
  return spans
end

-- Each of sixteen tasks waits until all have begun.
local MEETING = [[
echo "$SLURMD_NODENAME/$SLURM_CPUS_ON_NODE" >>met
until [ "$(wc -l <met)" = 16 ]; do sleep 0.1; done
]]

local function shared_plan()
  local tasks = {}
  for i = 1, 16 do
    tasks[i] = { id = "s" .. i, size = 1, duration = 1, needs = { cores = 1, memory = 250 }, command = "sh meeting" }
  end
  local inner = "srun printenv SLURMD_NODENAME >shared-inner"
  tasks[17] = { id = "inner", size = 2, duration = 1, needs = { cores = 2 }, after = { "s1" }, command = inner }
  return shared.in_turn(tasks, 4, { cores = 4, memory = 1000 })
end

-- Jobs are numbered in the order of submission. Each ends up as a line of its name, state, exit code and limit.
local SESSION = [[
for name in contiguous any solved hostile; do sbatch --quiet --output=$name.out $name.sbatch; done
sbatch --quiet --output=ranks.out --ntasks-per-node=2 ranks.sbatch
sbatch --quiet --output=inner.out inner.sbatch
sbatch --quiet --output=small.out --nodes=3 any.sbatch
sbatch --quiet --output=cancelled.out cancelled.sbatch
until [ -e sleeping ]; do sleep 0.2; done
sbatch --quiet --output=shared.out shared.sbatch
scancel --batch --signal=TERM 8
while [ "$(squeue --noheader)" ]; do sleep 0.2; done
scontrol --oneliner show jobs
]]

describe("a plan on a real Slurm", function()
  local missing = slurm.missing()
  if missing then return pending(missing) end
  local folder, probed, jobs

  local function read(name) return support.read(folder .. "/" .. name) end

  local function sorted_words(name)
    local words = {}
    for word in read(name):gmatch "%S+" do
      words[#words + 1] = word
    end
    table.sort(words)
    return table.concat(words, " ")
  end

  setup(function()
    folder, probed, jobs = support.folder { probe = PROBE, meeting = MEETING }, overrun_plans(), {}
    probed.solved = split_plan()
    for name, plan in pairs(probed) do
      plan:save(
        ("%s/%s.sbatch"):format(folder, name),
        { command = ("sh probe %s witness"):format(name), time_unit = "min" }
      )
    end
    local function save(name, plan, command) plan:save(("%s/%s.sbatch"):format(folder, name), { command = command }) end
    save("hostile", plans.hostile(), 'printf %s "$MPSCHED_TASK_ID"')
    save("ranks", placed("any", { { "two", 0, { 1, 3 } } }), "printenv SLURMD_NODENAME")
    local inner = placed("any", { { "own", 0, { 1, 3 } }, { "nothing", 0, { 0 } } })
    inner.tasks[2].command = ":"
    save("inner", inner, "cd / && srun --ntasks-per-node=2 printenv SLURMD_NODENAME")
    save(
      "cancelled",
      placed("any", { { "long", 0, { 0, 1, 2, 3 } }, { "never", 1, { 0 } } }),
      "touch sleeping; sleep 50"
    )
    save("shared", shared_plan())
    local run = slurm.shell(SESSION, { cwd = folder, timeout = 300, env = { SLURM_CLUSTER_CPUS = 4 } })
    assert.equal(0, run.status, run.stderr)
    for name, line in run.stdout:gmatch "JobId=(%d+)([^\n]*)" do
      jobs[tonumber(name)] = table.concat({ line:match "JobState=(%S+).* ExitCode=(%d+).* TimeLimit=(%S+)" }, " ")
    end
  end)

  for job, model in ipairs { "contiguous", "any" } do
    it("runs each task on its nodes, past an overrun and a failure: " .. model, function()
      local spans = check_runs(probed[model], read(model .. ".runs"))
      assert.is_true(spans.witness.to < spans.late.to)
      assert.equal("FAILED 1 00:05:00", jobs[job])
      assert.matches(
        ("FAILED broken with status 7; see mpsched-%d/2-broken.log"):format(job),
        read(model .. ".out"),
        1,
        true
      )
      assert.matches("5 of 6 tasks succeeded", read(model .. ".out"))
      assert.equal(6, #support.list(folder .. "/mpsched-" .. job))
    end)
  end

  it("runs the solver's plan, with its split task", function() check_runs(probed.solved, read "solved.runs") end)

  it("treats any id as data", function()
    assert.equal("COMPLETED 0 00:01:00", jobs[4])
    local logs = support.list(folder .. "/mpsched-4")
    for i, id in ipairs(plans.HOSTILE_IDS) do
      assert.equal(id, read("mpsched-4/" .. logs[i]))
      assert.matches("finished " .. id .. "\n", read "hostile.out", 1, true)
    end
    assert.is_false(support.exists(folder .. "/hit"))
  end)

  it("starts more ranks when asked, for the job or by a task's own srun", function()
    assert.equal("n1 n1 n3 n3", sorted_words "mpsched-5/1-two.log")
    assert.equal("n1 n1 n3 n3", sorted_words "mpsched-6/2-own.log")
    assert.equal("COMPLETED 0 00:01:00", jobs[6])
  end)

  it("runs sixteen one-core tasks at once, four to a node", function()
    assert.equal("COMPLETED 0 00:01:00", jobs[9])
    assert.equal(("n0/1 "):rep(4) .. ("n1/1 "):rep(4) .. ("n2/1 "):rep(4) .. ("n3/1"):rep(4, " "), sorted_words "met")
    assert.equal("n0 n1", sorted_words "shared-inner")
  end)

  it(
    "stops at once with too few nodes",
    function() assert.matches("needs 4 nodes, and this job has 3", read "small.out") end
  )

  it(
    "names what is unfinished when it is told to stop",
    function() assert.matches("UNFINISHED never", read "cancelled.out") end
  )
end)
