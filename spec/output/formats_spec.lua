local dkjson = require "dkjson"
local encode = require "mpsched.util.encode"
local mp = require "mpsched"
local plans = require "spec.output.plans"
local saved = require "mpsched.read.saved"
local support = require "spec.support"

local SAMPLE = support.root .. "/spec/output/format-1.json"
local folder = support.folder()

local function text_of(plan, extension, options)
  plan:save(folder .. "/plan." .. extension, options)
  return support.read(folder .. "/plan." .. extension)
end

--- RFC 4180, as a table for each row.
local function rows_of(text)
  local lpeg = require "lpeg"
  local cell = '"' * lpeg.Cs((1 - lpeg.P '"' + lpeg.P '""' / '"') ^ 0) * '"' + lpeg.C((1 - lpeg.S ',\n"') ^ 0)
  local lines = (lpeg.P "\u{FEFF}" ^ -1 * lpeg.Ct((lpeg.Ct(cell * ("," * cell) ^ 0) * "\n") ^ 1) * -1):match(text)
  local header, rows = table.remove(lines, 1), {}
  for i, line in ipairs(lines) do
    assert.equal(#header, #line)
    rows[i] = {}
    for k, name in ipairs(header) do
      rows[i][name] = line[k]
    end
  end
  return rows
end

-- 10,000 of these end at 9999999999.990001, which no float holds.
local function finely_timed()
  return plans.greedy(
    { { size = 1, duration = "0.000001" }, { size = 1, duration = "999999.999999", count = 10000 } },
    1
  )
end

describe("JSON output", function()
  it("holds the same on one line as in a file, for many tasks", function()
    local plan = plans.greedy({ { size = 1, duration = 2, count = 2000 }, { size = 1, duration = 0.5 } }, 2)
    local decode, line = require("dkjson").decode, require("mpsched.write.json").line(plan)
    assert.same({ 2001 }, { #decode(line).tasks, (line:find "\n") })
    assert.same(decode(text_of(plan, "json")), decode(line))
  end)

  it("reads and writes the sample of format 1 unchanged", function()
    local plan = saved.load(SAMPLE)
    assert.same({ 17, 4, 1.25 }, { plan.cost, plan.billed_machines, plan.tasks[2].start })
    assert.equal(support.read(SAMPLE), text_of(plan, "json"))
  end)

  it("gives another parser the fields of the result", function()
    local plan = mp.solve(mp.instance(plans.random(1, 30, 9, 99)), { evaluations = 500, model = "any", trace = true })
    assert.same(plan, dkjson.decode(text_of(plan, "json")))
  end)

  it("keeps any id", function()
    for i, task in ipairs(dkjson.decode(text_of(plans.hostile(), "json")).tasks) do
      assert.equal(plans.HOSTILE_IDS[i], task.id)
    end
  end)

  it("writes times and integers that no float holds", function()
    local text = text_of(finely_timed(), "json")
    assert.matches('"makespan": 9999999999.990001,', text, 1, true)
    assert.matches('"start": 9998999999.990002,', text, 1, true)
    assert.equal(text, text_of(saved.parse(text, "plan"), "json"))
    local large = mp.decode(mp.instance { { size = 1000001, duration = 999999999999 } })
    assert.matches('"work": 1000000999998999999,', text_of(large, "json"), 1, true)
  end)

  it("keeps each task's times when a script has sorted the tasks", function()
    local plan = plans.greedy({ { size = 1, duration = 0.5 }, { size = 1, duration = 0.25 } }, 1)
    table.sort(plan.tasks, function(a, b) return a.duration < b.duration end)
    assert.same(plan.tasks, dkjson.decode(text_of(plan, "json")).tasks)
    assert.equal("0.75", rows_of(text_of(plan, "csv"))[1].finish_time)
  end)

  it("writes floats that read back the same", function()
    local rng = mp.rng(3)
    for _ = 1, 2000 do
      local number = (rng:float() - 0.5) * 10.0 ^ rng:int(-30, 30)
      assert.equal(number, dkjson.decode(encode.number(number)))
    end
    assert.equal('{"a": [1, 2.0, null], "b": "\u{FFFD}"}', encode.value { b = "\xFF", a = { 1, 2.0, math.huge } })
  end)
end)

describe("CSV output", function()
  it("has the columns of an Evalys job table", function()
    local row = rows_of(text_of(saved.load(SAMPLE), "csv"))[2]
    assert.same({
      id = "Żółć",
      size = "2",
      duration = "3",
      command = "true",
      job_id = "Żółć",
      workload_name = "plan",
      submission_time = "0",
      requested_number_of_resources = "2",
      requested_time = "3",
      success = "1",
      starting_time = "1.25",
      execution_time = "3",
      finish_time = "4.25",
      waiting_time = "1.25",
      turnaround_time = "4.25",
      stretch = "1.417",
      allocated_resources = "0 2",
    }, row)
  end)

  it("has no cell that a spreadsheet takes for a formula, and reads back", function()
    local text = text_of(plans.hostile "=cmd|' /C calc'!A0", "csv")
    assert.equal("\u{FEFF}", text:sub(1, 3))
    local rows, tasks = rows_of(text), mp.load(folder .. "/plan.csv")
    for i, id in ipairs(plans.HOSTILE_IDS) do
      for _, cell in pairs(rows[i]) do
        assert.is_nil(cell:find "^%s*[-=+@]")
      end
      assert.equal(id, (rows[i].id:gsub("^'", "")))
      assert.same({ id = id, size = 1, duration = 10, command = "=cmd|' /C calc'!A0" }, tasks[i])
    end
  end)

  it(
    "ends tasks at exact times",
    function() assert.matches("9998999999.990002,9999999999.990001,0,", text_of(finely_timed(), "csv"), 1, true) end
  )
end)

describe("mpsched export", function()
  it("writes from the saved result alone what solve wrote", function()
    local here = support.folder { ["jobs.csv"] = "size,duration,command\n4,1.5,a\n3,2,b\n1,1,c\n2,3.25,d\n2,3,e\n" }
    local outputs = " -o X.json -o X.csv -o X.svg -o X.html -o X.sbatch --margin 25"
    local solve = "mpsched solve jobs.csv --evaluations 500 --front --model any --time-unit h" .. outputs:gsub("X", "a")
    local run =
      support.shell(solve .. " && rm jobs.csv && mpsched export - <a.json" .. outputs:gsub("X", "b"), { cwd = here })
    assert.equal(0, run.status, run.stderr)
    for _, extension in ipairs { "json", "csv", "svg", "html", "sbatch" } do
      assert.equal(support.read(here .. "/a." .. extension), support.read(here .. "/b." .. extension))
    end
  end)

  it("completes another tool's bare result, and refuses a broken one", function()
    local bare = '{"tasks": [{"size": 2, "duration": 3, "start": 0, "machines": [0, 1]},\n'
      .. '{"size": 1, "duration": 1, "start": %d, "machines": [1]}]}'
    local here, words = support.folder(), { "export", "-", "-o", "a.json", "-o", "a.html" }
    local run = support.run(words, { cwd = here, stdin = bare:format(2) })
    assert.equal(1, run.status)
    assert.equal('standard input:2: task "2" overlaps task "1" on machine 1 at time 2\n', run.stderr)
    assert.same({}, support.list(here))
    assert.equal(0, support.run(words, { cwd = here, stdin = bare:format(3) }).status)
    assert.equal(8, dkjson.decode(support.read(here .. "/a.json")).cost)
  end)

  it("either writes or refuses a damaged result, with a message of its own", function()
    local errors, rng, sample = require "mpsched.util.errors", mp.rng(11), support.read(SAMPLE)
    local values = { "null", "true", '"x"', "[]", "{}", "[[]]", "[null]", "0", "-1", "0.5", "1e400", "1e-400", "1e18" }
    values[#values + 1] = ("%d"):format(math.maxinteger)
    local spots, sink, written = {}, errors.sink, 0
    for _, pattern in ipairs { "[ []()[%d.]+()[],}]", ': ()%b""()', "()%b[]()", " ()%b{}()" } do
      for from, to in sample:gmatch(pattern) do
        spots[#spots + 1] = { from, to }
      end
    end
    errors.sink = function() end
    finally(function() errors.sink = sink end)
    for _ = 1, support.fuzz_rounds(250) do
      local spot = spots[rng:int(1, #spots)]
      local text = sample:sub(1, spot[1] - 1) .. values[rng:int(1, #values)] .. sample:sub(spot[2])
      local done, fault = pcall(function()
        local plan = saved.parse(text, "damaged")
        assert.is_table(dkjson.decode(text_of(plan, "json")))
        assert.matches("</html>", text_of(plan, "html"))
        assert.matches("\nrun_plan 3\n", text_of(plan, "sbatch", { command = "true" }))
        written = written + 1
      end)
      assert(done or errors.kind(fault) ~= "script", tostring(fault) .. "\n" .. text)
    end
    assert.is_true(written > 0)
  end)
end)
