local json = require "dkjson"
local pin = require "spec.release.pin"
local support = require "spec.support"

local RESULT, STORE = support.root .. "/spec/output/format-1.json", support.root .. "/spec/experiment/format-1"

local folder = support.folder { ["tasks.csv"] = pin.TASKS }

local function run(command) return pin.run(folder, command) end

local function read(path) return support.read(folder .. "/" .. path) end

local function decode_lines(text)
  local values = {}
  for line in text:gmatch "[^\n]+" do
    values[#values + 1] = json.decode(line)
  end
  return values
end

--- The rows of a CSV file with no quoted commas, as text by column name.
local function rows_of(path)
  local rows, header = {}, nil
  for line in read(path):gsub("^\u{FEFF}", ""):gmatch "[^\n]+" do
    local row, column = {}, 0
    for cell in (line .. ","):gmatch "([^,]*)," do
      column = column + 1
      row[header and header[column] or column] = cell
    end
    rows[#rows + 1], header = header and row, header or row
  end
  return rows
end

describe("release 1.0.0's result file", function()
  it("is written with the same fields", function()
    local solved = json.decode(run "mpsched solve tasks.csv --json --front --trace --time-unit s --evaluations 500")
    pin.result(solved)
    pin.holds({ time_unit = "s", model = "contiguous", objective = "workspan" }, solved)
    pin.holds({ id = "a", size = 3, duration = 2.5, command = "true" }, solved.tasks[1])
    pin.fields(solved.front[1], "machines:integer makespan:number cost:number")
    pin.fields(solved.trace[1], "evaluations:integer seconds:number best:number")

    local annealed = json.decode(run "mpsched solve tasks.csv --json --trace --strategy min_area --iterations 5")
    pin.result(annealed)
    pin.fields(
      annealed.trace[1],
      [[evaluations:integer seconds:number best:number iteration:integer cost:number
      temperature:number acceptance_rate:number]]
    )
  end)

  it("is opened whole", function()
    run(("cp %s old.json && mpsched export old.json -o new.json -o new.csv"):format(support.quote(RESULT)))
    pin.holds(json.decode(read "old.json"), json.decode(read "new.json"), "the result")
    assert.matches("^valid", run "mpsched verify new.csv old.json && mpsched verify old.json old.json")
    pin.holds({
      id = "Żółć",
      size = "2",
      duration = "3",
      starting_time = "1.25",
      finish_time = "4.25",
      allocated_resources = "0 2",
      job_id = "Żółć",
      workload_name = "plan",
      submission_time = "0",
      requested_number_of_resources = "2",
      requested_time = "3",
      success = "1",
      execution_time = "3",
      waiting_time = "1.25",
      turnaround_time = "4.25",
      stretch = "1.417",
      command = "true",
    }, rows_of("new.csv")[2])
  end)
end)

describe("release 1.0.0's experiment folder", function()
  local stored = {}
  for _, record in ipairs(decode_lines(support.read(STORE .. "/logs/sample.jsonl"))) do
    stored[record.variant .. record.seed] = record
  end

  it("is opened whole", function()
    run(("cp -R %s old && mpsched report old"):format(support.quote(STORE)))
    local runs = rows_of "old/runs.csv"
    assert.equal(5, #runs)
    for _, row in ipairs(runs) do
      local record = stored[row.variant .. row.seed]
      for column in (pin.FIGURES .. "instance:string error:string"):gmatch "(%S+):" do
        assert.equal(tostring(record[column] or ""), tostring(tonumber(row[column]) or row[column]), column)
      end
      assert.equal(not record.error and 0 or nil, tonumber(row.excess))
    end

    local solver = rows_of("old/summary.csv")[2]
    pin.holds({ instance = "paper", variant = "solver", measure = "cost", runs = "2", failed = "0" }, solver)
    local figures = { mean = 24, deviation = 0, best = 24, ci_low = 24, ci_high = 24, mean_rank = 1.5, p = 1 }
    figures.p_holm, figures.accuracy, figures.evaluations = 1, 1, 4
    for column, figure in pairs(figures) do
      assert.equal(figure, tonumber(solver[column]), column)
    end
    assert.is_number(tonumber(solver.seconds))

    -- The charts come from the stored curves and results, which the tables do not need.
    assert.matches("annealer", read "old/convergence.svg")
    for _, text in ipairs { "Temperature", "8 machines, makespan 3", "4 machines, makespan 6", "too cold" } do
      assert.truthy(read("old/report.html"):find(text, 1, true), text)
    end
  end)

  it("is written with the same fields", function()
    support.write(
      folder .. "/study.lua",
      [[
      require("mpsched").experiment {
        instances = { "tasks.csv" }, options = { iterations = 5 }, seeds = 1, jobs = 1, out = "new",
        variants = { { name = "fine" }, { name = "broken", cooling = function() error "too cold" end } },
      }
    ]]
    )
    assert.equal(1, support.shell("mpsched run study.lua", { cwd = folder }).status)

    local plan = json.decode(read "new/experiment.json")
    pin.holds({ format = 1, title = "new", seeds = { 1 } }, plan)
    pin.fields(plan.instances[1], "name:string key:string")
    pin.fields(plan.variants[1], "name:string key:string method:string settings:string")

    local written = {}
    for _, record in ipairs(decode_lines(run "cat new/logs/*.jsonl")) do
      pin.fields(record, "version:string key:string instance:string seed:integer settings:string crc32:string")
      assert.equal(1, record.format)
      written[record.variant] = record
    end
    pin.fields(written.fine, pin.FIGURES)
    pin.fields(
      written.fine.curves,
      "evaluations:table seconds:table best:table temperature:table acceptance_rate:table"
    )
    pin.result(written.fine.result)
    assert.matches("too cold", written.broken.error)
  end)
end)
