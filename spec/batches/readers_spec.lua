--- The formats that bring features of their own: projects, workflows and logs.
local loading = require "spec.input.loading"
local samples = require "spec.batches.samples"

local column, gives, refuses = loading.column, loading.gives, loading.refuses

local function changed(text, old, new)
  local first, last = assert(text:find(old, 1, true))
  return text:sub(1, first - 1) .. new .. text:sub(last + 1)
end

describe("a project", function()
  local SHAPES = "1x3 1x4 1x5 1x2"

  it("is one machine, and dependencies pass through its jobs of no duration", function()
    for format, text in pairs { psplib = samples.PSPLIB, patterson = samples.PATTERSON } do
      local tasks = gives(SHAPES, text)
      assert.same({ 1, { R1 = 4, R2 = 16 } }, { tasks.machines, tasks.capacity })
      assert.same({ "2", "3", "5", "6" }, column(tasks, "id"))
      assert.same({ false, false, { "2", "3" }, { "2", "3" } }, column(tasks, "after"))
      assert.same({ { R1 = 1, R2 = 6 }, { R1 = 0, R2 = 0 } }, { tasks[3].needs, tasks[4].needs })
      assert.same(
        { r1 = 5, R2 = 16 },
        gives(SHAPES, text:gsub("\n", "\r\n"), { format = format, capacity = "r1=5" }).capacity
      )
      refuses("task 3 needs R1=3, and a machine has 2", text, { capacity = "R1=2" })
      assert.is_nil(gives(SHAPES, text, { after_column = "none" })[3].after)
    end
  end)

  it("is refused if it is cut off or has what the model lacks", function()
    refuses("jobs.txt:16: job 2 has 3 modes", changed(samples.PSPLIB, "2        1 ", "2        3 "))
    refuses("job 2 uses up a resource", changed(changed(samples.PSPLIB, "2   R", "1   R"), "0   N", "1   N"))
    refuses("cut off", samples.PSPLIB:match "^.*2       0    0")
    gives(SHAPES, samples.PSPLIB:match "^.*4   16", nil, "may be cut off")
    refuses("cut off", samples.PATTERSON:sub(1, -4))
    refuses("more numbers follow", samples.PATTERSON .. "1\n")
    refuses("jobs.txt:9: job 5 has the successor 8", changed(samples.PATTERSON, "6 1 7", "6 1 8"))
    refuses('"2" -> "4" -> "5" -> "2"', changed(samples.PATTERSON, "6 1 7", "6 1 2"))
  end)

  it("of one resource is told from a strip of height 1", function()
    assert.is_nil(gives("1x1 2x1 1x1", "4 1\n3\n1 1 2 1\n1 1\n").capacity)
    assert.is_nil(gives("1x1 3x1", "4 1\n2\n0 1 1\n1 3 1\n").capacity)
    assert.same({ R1 = 6 }, gives("1x7", "3 1\n6\n0 0 1 2\n7 5 1 3\n0 0 0\n").capacity)
    assert.same({ R1 = 3 }, gives("1x7 1x2", "2 1\n3\n7 1 1 2\n2 3 0\n").capacity)
  end)
end)

describe("a workflow", function()
  it("has tasks of size 1, with needs only under a capacity", function()
    for _, text in ipairs { samples.WORKFLOW_14, samples.WORKFLOW_15 } do
      local tasks = gives("1x1.5 1x4", text, nil, "skipped 1 task with no run time")
      assert.same({ id = "split", size = 1, duration = 1.5, command = "split 'a b' -n" }, tasks[1])
      assert.same({ "split" }, tasks[2].after)
      tasks = gives("1x1.5 1x4", text, { capacity = "cores=4,memory=1G", format = "wfformat" }, "skipped")
      assert.same({ { cores = 2, memory = 3 }, { cores = 1, memory = 0.5 } }, column(tasks, "needs"))
    end
    local by_id = samples.WORKFLOW_14:gsub('%["wait"%]', '["ID2"]')
    assert.same({ false, { "ID1" } }, column(gives("1x1.5 1x4", by_id, nil, "skipped"), "after"))
  end)

  it("is refused with the line of its fault", function()
    refuses('jobs.txt:9: task "join" is after "wiat"', changed(samples.WORKFLOW_15, 'ts": ["wait', 'ts": ["wiat'))
    refuses('jobs.txt:7: task "split" has the child "wiat"', changed(samples.WORKFLOW_15, 'en": ["wait', 'en": ["wiat'))
    refuses("WfFormat 1.2", changed(samples.WORKFLOW_14, "1.4", "1.2"))
  end)

  it(
    "is not taken for a list of tasks, nor that for it",
    function() gives("2x3", '{"schemaVersion": "1.5", "workflow": {"tasks": []}, "tasks": [[2, 3]]}') end
  )
end)

describe("an SWF log", function()
  local function job(number, submit, time, preceding, think)
    return ("%d %d 0 %d 4%s %d %d\n"):format(number, submit, time, (" -1"):rep(11), preceding, think)
  end

  it("gives the preceding job, and submit times on request", function()
    local text = job(5, 100, 7, 2, 0) .. job(6, 130, 8, 5, 50) .. job(7, 190, 9, 7, 0)
    local tasks, said = gives("4x7 4x8 4x9", text, nil, "no think time")
    assert.same(
      { { false, { "5" }, false }, { false, false, false } },
      { column(tasks, "after"), column(tasks, "release") }
    )
    assert.matches("after from field 17", said)
    tasks = gives("4x7 4x8 4x9", text, { release_column = "submit", after_column = "none" })
    assert.same({ { false, false, false }, { false, 30, 90 } }, { column(tasks, "after"), column(tasks, "release") })
    text = job(1, 0, 7, -1, -1) .. job(2, 0, 0, 1, 0) .. job(3, 0, 9, 2, 0)
    assert.same({ "1" }, gives("4x7 4x9", text, nil, "skipped 1 job")[2].after)
  end)
end)

describe("a Batsim table", function()
  it("gives submit times on request", function()
    local text = "job_id,submission_time,execution_time,allocated_resources\n0,10.5,8,0-1\n1,12,3,2\n"
    assert.same({ false, false }, column(gives("2x8 1x3", text), "release"))
    assert.same({ false, 1.5 }, column(gives("2x8 1x3", text, { release_column = "submit" }), "release"))
  end)
end)

describe("sacct's output", function()
  local function load(text, options)
    local outcome = loading.try(text, options)
    return assert(outcome.tasks, outcome.fault), table.concat(outcome.warnings, "\n")
  end

  --- What the last of these jobs waits for.
  local function after(options)
    local rows = "JobID|JobName|NNodes|Elapsed|SubmitLine\n1|a|1|1:00|sbatch j\n2_0|b|1|1:00|sbatch j\n"
      .. "2_1|b|1|1:00|sbatch j\n3|a|1|0:00|sbatch -d 2_1 j\n4_1|a|1|1:00|sbatch %s\n"
    local tasks, warnings = load(rows:format(options))
    return table.concat(tasks[4].after or {}, " "), warnings, tasks[4].command
  end

  it("gives dependencies from the submit line", function()
    for options, expected in pairs {
      ["--dependency=afterok:1:2_0 j"] = "1 2_0",
      ["-d afterany:2,afterok:99 j"] = "2_0 2_1",
      ["--depend afterok:2_* j"] = "2_0 2_1",
      ["-daftercorr:2:1 j"] = "2_1 1",
      ["-d afterok:3 j"] = "2_1",
      ["-d singleton j"] = "1 2_1",
      ["j -d afterok:1"] = "",
      ["--wrap sbatch -d afterok:1 j"] = "",
    } do
      assert.equal(expected, (after(options)), options)
    end
    local before, _, command = after "--wrap ls -d x --dependency=afterok:1"
    assert.same({ "1", "eval 'ls -d x'" }, { before, command:match "eval.*" })
  end)

  it("warns of what a plan cannot keep", function()
    for option, warning in pairs {
      ["after:1+5"] = "not its start",
      ["afternotok:1"] = "condition",
      ["afterok:1?afterok:9"] = "waits for all",
    } do
      local before, warnings = after("-d " .. option .. " j")
      assert.equal("1", before)
      assert.matches(warning, warnings)
    end
    assert.matches("form is unknown", select(2, after "-d expand:1 j"))
  end)

  it("gives needs for each node under a capacity", function()
    local CAPACITY = { capacity = "cpus=32,gpus=4,mem=64G" }
    for row, expected in pairs {
      ["cpu=9,gres/gpu=4,gres/gpu:a100=4,mem=10G,node=2||||"] = { 5, 2, 5120 },
      ["|cpu=4,mem=1000M|||"] = { 2, 0, 500 },
      ["||6|2Gc|sbatch --gres=gpu:a100:3,tmp:9 j"] = { 3, 3, 6144 },
      ["||6|2Gn|sbatch -G 2 j"] = { 3, 1, 2048 },
      ["||6|2G|sbatch --gpus-per-node=v100:2 j"] = { 3, 2, 1024 },
      ["||||sbatch -n 6 -c2 --mem-per-cpu=100 --gpus-per-task=1 j"] = { 6, 3, 600 },
      ["||||srun --ntasks-per-node 4 --mem 0 --exclusive=user j"] = { 4, 0, 65536 },
      ["||||sbatch --gres gpu --cpus-per-gpu=7 --mem-per-gpu=1G j"] = { 7, 1, 1024 },
      ["||||sbatch --wrap x"] = { 1, 0 },
      ["cpu=2||||sbatch --exclusive j"] = {},
    } do
      local text = "JobID|NNodes|Elapsed|AllocTRES|ReqTRES|NCPUS|ReqMem|SubmitLine\n1|2|1:00|" .. row .. "\n"
      local needs = load(text, CAPACITY)[1].needs or {}
      assert.same(expected, { needs.cpus, needs.gpus, needs.mem }, row)
      assert.is_nil(load(text)[1].needs)
    end
    local cores = "JobID|AllocCPUS|Elapsed|AllocTRES\n1|8|1:00|cpu=8,node=2\n2|48|1:00|\n3|1|1:00|\n"
    local tasks = gives("2x60 2x60 1x60", cores, { capacity = "cores=32" })
    assert.same({ { cores = 4 }, { cores = 24 }, { cores = 1 } }, column(tasks, "needs"))
  end)

  it("gives submit times on request", function()
    local text =
      "JobID|NNodes|TimelimitRaw|Submit\n1|1|1|2024-01-01T00:00:10\n2|1|1|2023-12-31T23:59:00\n3|1|1|Unknown\n"
    assert.same({ false, false, false }, column(load(text), "release"))
    assert.same({ 70, false, false }, column(load(text, { release_column = "submit" }), "release"))
  end)
end)
