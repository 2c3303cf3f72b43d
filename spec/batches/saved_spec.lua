local dkjson = require "dkjson"
local errors = require "mpsched.util.errors"
local mp = require "mpsched"
local placed = require "spec.batches.placed"
local saved = require "mpsched.read.saved"
local support = require "spec.support"

local SAMPLE = support.read(support.root .. "/spec/output/format-2.json")
-- The busiest resource is cores: (1 * 1.25 + 2.5 * 2 * 2 + 4 * 2.9375) / 4 + 2 * 3 + 3 * 1 = 14.75.
local JOBS = [[
id,size,duration,after,release,cores,memory,shapes
fetch,1,1.25,,,1,6G,
index,2,2,,0.125,2.5,1G,
Żółć,1,5.5,fetch index,,,,2x3 4x1.75
turned,1,3,Żółć,,,,
log,1,2.9375,,,4,,
]]
local folder = support.folder { ["jobs.csv"] = JOBS }

local function text_of(plan, extension)
  plan:save(folder .. "/plan." .. extension)
  return support.read(folder .. "/plan." .. extension)
end

local function changed(text, old, new, ...)
  if not old then return text end
  local from, to = assert(text:find(old, 1, true))
  return changed(text:sub(1, from - 1) .. new .. text:sub(to + 1), ...)
end

--- The exit status of `mpsched verify`, and all that it says after the line on what was read.
local function verdict(text, file, ...)
  local run = support.run({ "verify", file or "jobs.csv", "-", ... }, { cwd = folder, stdin = text })
  return run.status .. " " .. run.stdout .. run.stderr:gsub("^[^\n]* tasks; [^\n]*\n", "")
end

local function warnings_of(action)
  local sink, lines = errors.sink, {}
  errors.sink = function(line) lines[#lines + 1] = line end
  local ok, fault = pcall(action)
  errors.sink = sink
  assert(ok, fault)
  return table.concat(lines, "\n")
end

describe("format 2", function()
  it("is read and written without a change", function()
    assert.equal(SAMPLE, text_of(saved.parse(SAMPLE, "sample"), "json"))
    for seed = 1, 6 do
      local list = { { size = 1, duration = 0.1 * seed, release = 1e-3, needs = { a = 1 / 3 } } }
      list[2] = { size = 2, duration = 3, shapes = "1x7 3x1.7", needs = { a = 0.7 }, after = { 1 } }
      local given =
        { capacity = "a=0.9,b=1", rotate = seed % 2 == 0, max_machines = seed, evaluations = 9, threads = 1 }
      local text
      warnings_of(function() text = text_of(mp.solve(mp.instance(list), given), "json") end)
      assert.equal(text, text_of(saved.parse(text, "solved"), "json"))
    end
  end)

  it("keeps every digit of a release and of a shape", function()
    local time = "0.123456789012345678"
    local text = ('{"format": 2, "tasks": [{"size": 1, "duration": 1e-18, "start": %s, "machines": [0], %s}]}'):format(
      time,
      '"release": 0.000000123456789012, "shapes": [{"size": 2, "duration": 0.000000999999999999}]'
    )
    local written = text_of(saved.parse(text, "fine"), "json")
    assert.matches(time .. '.*"release": 0.000000123456789012,.*"duration": 0.000000999999999999}', written)
  end)

  it("is not used, and its names mean nothing, in a plain result", function()
    local plan = mp.decode(mp.instance { { size = 1, duration = 2, command = "true" } })
    local before = {}
    for pass = 1, 2 do
      for _, extension in ipairs { "json", "csv", "svg", "html", "sbatch" } do
        before[extension] = before[extension] or text_of(plan, extension)
        assert.equal(before[extension], text_of(plan, extension), pass)
      end
      plan.tasks[1].after, plan.tasks[1].release = "lunch", "v2"
    end
    assert.equal(1, saved.parse(changed(before.json, '"start"', '"after": "lunch", "start"'), "old").format)
  end)

  it("is checked against its own features when it stands alone", function()
    for fault, edit in pairs {
      ['"index" starts at 0.25, before its release at 0.5'] = { "0.125", "0.5" },
      ['"log" starts at 2.25, before task "turned"'] = { '"needs": {"cores": 4}', '"after": ["turned"]' },
      ['together with "fetch" it needs 9,216 of "memory", and a machine has 8,192'] = { "1024", "3072" },
      ["work is given as 14.7, but is 14.75"] = { '"work": 14.75', '"work": 14.7' },
      ['"options.capacity" must be amounts'] = { '"cores": 4', '"cores": "many"' },
    } do
      assert.error_matches(function() saved.parse(changed(SAMPLE, table.unpack(edit)), "r") end, fault, 1, true)
    end
  end)
end)

describe("the CSV of a result with features", function()
  it("loads again as the same tasks", function()
    local plan = saved.parse(SAMPLE, "sample")
    assert.matches(
      "\nindex,2,2,0.25,2.25,0 2,index,plan,0.125,2,2,1,2,0.125,2.125,1.063,",
      text_of(plan, "csv"),
      1,
      true
    )
    local tasks = mp.load(folder .. "/plan.csv", { capacity = plan.options.capacity })
    for i, task in ipairs(plan.tasks) do
      task.start, task.machines = nil, nil
      assert.same(task, tasks[i])
    end
  end)

  it("has only the columns that are used, and warns of an id that it cannot carry", function()
    local plan = placed.result {
      { id = "a b", size = 1, duration = 1, start = 0, machines = { 0 } },
      { id = "c", size = 1, duration = 1, start = 1, machines = { 0 }, after = { "a b" } },
    }
    assert.matches(
      '"a b" may not load',
      warnings_of(function() assert.matches(",stretch,after\n", text_of(plan, "csv")) end)
    )
  end)
end)

describe("verify, against tasks with features,", function()
  it("takes the capacity and rotation from the result, unless it is given them", function()
    assert.equal("0 valid: model any, machines 3, makespan 6.25, workspan 18.75\n", verdict(SAMPLE))
    assert.matches("^0", verdict(SAMPLE, nil, "--capacity", "cores=64"))
    assert.matches('^1 .* 7,168 of "memory", and a machine has 6,144', verdict(SAMPLE, nil, "--capacity", "memory=6G"))
    local unturned = changed(SAMPLE, ', "rotate": true', "")
    assert.matches('^1 .*"turned" has size 3 and duration 1, which is none of its shapes: 1x3\n', verdict(unturned))
    assert.matches("^0", verdict(unturned, nil, "--rotate"))
  end)

  it("names each fault with its figures", function()
    for fault, edit in pairs {
      [':23: task "Żółć" starts at 2, before task "index", which it is after, ends at 2.25'] = {
        '"start": 2.25, "machines": [[0, 1]], "after": ["fetch", "index"]',
        '"start": 2, "machines": [[0, 1]], "after": ["fetch"]',
      },
      ['"Żółć" is after "fetch" in the instance, but not here'] = { '"fetch", "index"', '"index"' },
      ['"turned" is after "log", but not in the instance'] = { '["Żółć"]', '["Żółć", "log"]' },
      ['"index" has release 0, but 0.125 in the instance'] = { '"release": 0.125, ', "" },
      ['"log" needs 3 of "cores", but 4 in the instance'] = { '{"cores": 4}', '{"cores": 3}' },
      ['"Żółć" has size 2 and duration 2.5, which is none of its shapes: 1x5.5 2x3 4x1.75 3x2'] = {
        '"duration": 3,',
        '"duration": 2.5,',
      },
      ['"Żółć" lists size 4 and duration 1, which is none'] = { "1.75", "1" },
      ['"log" overlaps task "Żółć" on machine 1 at time 2.25; task "Żółć" has no needs'] = {
        '[[2, 2]], "n',
        '[1], "n',
      },
      ['"log" is past the capacity on machine 2 at time 2: together with "index" it needs 6.5 of "cores"'] = {
        '2.9375, "start": 2.25',
        '2.9375, "start": 2',
      },
      ["task log needs cores=4, and a machine has 3.5"] = { '"cores": 4', '"cores": 3.5' },
    } do
      local said = verdict(changed(SAMPLE, table.unpack(edit)))
      assert.matches("^1 ", said)
      assert.matches(fault, said, 1, true)
    end
  end)

  it("finds the shapes of another tool's schedule from its machines", function()
    local tasks = dkjson.decode(SAMPLE).tasks
    for i, task in ipairs(tasks) do
      tasks[i] = { id = task.id, start = task.start, machines = task.machines }
    end
    local text = dkjson.encode { model = "any", tasks = tasks }
    assert.matches("^0 .*makespan 6.25", verdict(text, nil, "--rotate", "--capacity", "cores=4,memory=8G"))
  end)

  it("holds a file's own capacity above the result's", function()
    support.write(folder .. "/two.rcp", "4 1\n3\n0 0 2 2 3\n5 2 1 4\n5 2 1 4\n0 0 0\n")
    local tasks = mp.load(folder .. "/two.rcp")
    local name = next(tasks.capacity)
    local text = text_of(mp.solve(tasks, { capacity = name .. "=4", evaluations = 9, threads = 1 }), "json")
    assert.matches("^1 .* needs 4 of .*, and a machine has 3", verdict(text, "two.rcp"))
    assert.matches("^0 .*makespan 5", verdict(text, "two.rcp", "--capacity", name .. "=4"))
    text = text_of(mp.solve(tasks, { evaluations = 9, threads = 1 }), "json"):gsub('": 3}', '": 4}')
    assert.matches("^1 .* is given as 4, but a machine has 3", verdict(text, "two.rcp"))
  end)

  it("says how to check a result that was made without the dependencies", function()
    support.write(folder .. "/chain.csv", "id,size,duration,after\na,1,2,\nb,1,2,a\n")
    local tasks = mp.instance { { id = "a", size = 1, duration = 2 }, { id = "b", size = 1, duration = 2 } }
    local text = text_of(mp.solve(tasks, { machines = 2, evaluations = 9, threads = 1 }), "json")
    assert.matches('^1 .*"b" starts at 0, before task "a".*%-%-after%-column none', verdict(text, "chain.csv"))
    assert.matches("^0", verdict(text, "chain.csv", "--after-column", "none"))
  end)
end)

describe("from, on tasks with features,", function()
  local list =
    { { id = "a", size = 1, duration = 9, shapes = "2x5 4x2" }, { id = "b", size = 1, duration = 4, after = "a" } }
  local function from(start)
    local first = { id = "a", size = 4, duration = 2, start = 0, machines = { { 0, 3 } } }
    return { tasks = { first, { id = "b", size = 4, duration = 1, start = start, machines = { { 0, 3 } } } } }
  end

  it("keeps the chosen shapes", function()
    local plan = mp.solve(mp.instance(list), { from = from(2), rotate = true, machines = 4, evaluations = 1 })
    assert.same({ "from", 3, 4, 4 }, { plan.found_by, plan.makespan, plan.tasks[1].size, plan.tasks[2].size })
  end)

  it("is refused if it breaks one", function()
    local function solve(given)
      return function() mp.solve(mp.instance(list), given) end
    end
    assert.error_matches(solve { from = from(1), rotate = true }, '"b" starts at 1, before task "a"')
    assert.error_matches(solve { from = from(2) }, "none of its shapes")
  end)
end)

describe("the summary", function()
  local function summary(plan)
    plan.evaluations, plan.seconds = 1, 0
    return require("mpsched.cli.summary").text(plan)
  end

  it("names the capacity and the busiest resource", function()
    local text = summary(saved.parse(SAMPLE, "sample"))
    assert.matches("\ncapacity  cores=4, memory=8G on each machine\n", text, 1, true)
    assert.matches("\nidle      21.3% of cores, the busiest resource\n", text, 1, true)
  end)

  it("lets tasks that run one after another wait for their releases too", function()
    local plan = placed.result {
      { id = "late", size = 1, duration = 1, start = 10, machines = { 0 }, release = 10 },
      { id = "next", size = 1, duration = 5, start = 11, machines = { 0 }, after = { "late" } },
      { id = "free", size = 1, duration = 3, start = 0, machines = { 0 } },
    }
    assert.matches("saving    none over running", summary(plan))
  end)
end)
