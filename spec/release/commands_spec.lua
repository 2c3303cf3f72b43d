local json = require "dkjson"
local pin = require "spec.release.pin"
local support = require "spec.support"

local folder = support.folder {
  ["tasks.csv"] = pin.TASKS,
  ["odd.csv"] = "p;q;r;s;t\nx\xB9;2;1,500;2;true\n",
  ["tasks.sacct"] = "JobID|NNodes|Elapsed\n7|2|00:00:03\n",
  ["tasks.batsim"] = "job_id,requested_number_of_resources,execution_time\n7,2,3\n",
  ["tasks.swf"] = "1 0 0 3 2 -1 -1 2 60 -1 1 1 1 1 1 1 -1 -1\n",
  ["tasks.strip"] = "1\n2\n2 3\n",
  ["tasks.blocks"] = "UCSC blocks 1.0\nb hardrectilinear 4 (0, 0) (0, 3) (2, 3) (2, 0)\n",
  ["tasks.json"] = "[[2, 3]]",
  ["plain.csv"] = "size,duration\n2,3\n",
  ["cost.lua"] = "return { cost = function(machines, makespan) return machines + makespan end }",
  ["first.lua"] = "return { key = function(p) return p.y end }",
  ["echo.lua"] = "print(table.concat(arg, ' '))",
  ["fails.lua"] = "error 'no good'",
}

local function run(command) return pin.run(folder, command) end

local function solve(words) return (json.decode(run("mpsched solve --json " .. words))) end

local COLUMNS = [[--encoding cp1250 --decimal-mark comma --id-column p --size-column 2 --duration-column r \
  --count-column s --command-column t]]
local FORMATS = { "sacct", "batsim", "swf", "strip", "blocks", "json" }

-- Flags of `solve`, and what each leaves in the result.
local SOLVE = {
  { "--model contiguous --machines auto", { model = "contiguous", objective = "workspan" } },
  { "--model any --machines 5", { model = "any", objective = "makespan", options = { machines = 5 } } },
  { "--max-machines 6 --machine-step 2", { options = { max_machines = 6, machine_step = 2 } } },
  { "--deadline 7.5", { options = { deadline = 7.5 } } },
  { "--deadline 1h30m", { options = { deadline = 5400 } } },
  { "--deadline 01:30:00", { options = { deadline = 5400 } } },
  { "--cost cost.lua --seed -7", { objective = "custom", seed = -7 } },
  { "--time 0.25 --threads 2", { options = { time = 0.25 } } },
  { "--evaluations 20", { options = { evaluations = 20 } } },
  {
    "--decoder corner",
    { options = { decoder = "corner", strategy = "min_area", iterations = 1000, neighbours = 5 } },
  },
  { "--decoder skyline --iterations 3", { options = { decoder = "skyline", iterations = 3 } } },
  { "--decoder backfill --iterations 3", { model = "any", options = { decoder = "backfill" } } },
  { "--strategy xyp --neighbours 2", { options = { decoder = "corner", strategy = "xyp", neighbours = 2 } } },
  { "--strategy first.lua --iterations 3", { options = { strategy = "first.lua" } } },
  { "--operators swap,reverse=3", { options = { operators = "swap,reverse=3" } } },
  { "--cooling reheat:period=50", { options = { cooling = "reheat:period=50:share=0.7" } } },
  { "--acceptance greedy", { options = { acceptance = "greedy" } } },
  {
    "--decoder corner --initial-temperature 2.5 --final-temperature 0",
    { options = { initial_temperature = 2.5, final_temperature = 0 } },
  },
}

describe("release 1.0.0's command line", function()
  it("keeps its commands and their help", function()
    for command in ("run solve verify export report generate list new"):gmatch "%S+" do
      assert.matches("Usage: mpsched " .. command, run(("mpsched %s --help && mpsched %s -h"):format(command, command)))
    end
    for _, words in ipairs { "--help", "-h", "help", "help solve" } do
      assert.matches("^Usage: mpsched ", run("mpsched " .. words))
    end
    assert.matches("^mpsched 1%.%d+%.%d+\n$", run "mpsched --version")
  end)

  for _, case in ipairs(SOLVE) do
    it("solves with " .. case[1], function() pin.holds(case[2], solve("tasks.csv " .. case[1])) end)
  end

  it("solves and verifies with the flags of the input", function()
    local task = { size = 2, duration = 1.5, command = "true" }
    local result = solve("odd.csv --format csv -o odd.json " .. COLUMNS)
    pin.holds({ task, task }, result.tasks)
    assert.equal("xą#2", result.tasks[2].id)
    assert.matches("^valid", run("mpsched verify odd.csv odd.json --format csv " .. COLUMNS))
    assert.equal(6, solve("- --decimal-mark point --id-column none <plain.csv").work)
    for _, format in ipairs(FORMATS) do
      pin.holds({ { size = 2, duration = 3 } }, solve(("tasks.%s --format %s"):format(format, format)).tasks)
    end
  end)

  it("verifies with the flags of the limits", function()
    support.write(folder .. "/other.json", '{"tasks": [{"start": 0, "machines": [[0, 1]]}]}')
    for _, words in ipairs {
      "--model contiguous --machines 2 --deadline 3.5",
      "--model any --machine-step 2 --max-machines 2 --deadline 00:00:03",
    } do
      assert.matches("^valid", run("mpsched verify plain.csv - <other.json " .. words))
    end
  end)

  it("solves and exports with the flags of the output", function()
    run "mpsched solve plain.csv -o plain.json"
    for _, command in ipairs { "solve plain.csv", "export plain.json" } do
      local forms = "-o out.json -o out.csv -o out.svg -o out.html --output out.sbatch"
      run(("mpsched %s %s --time-unit h --margin 50%% --command ./mine --max-steps 1"):format(command, forms))
      assert.matches("#SBATCH %-%-time=04:30:00\n.*%./mine", support.read(folder .. "/out.sbatch"))
      run "rm out.json out.csv out.svg out.html out.sbatch"
    end
    for _, unit in ipairs { "ms", "s", "min", "d" } do
      assert.equal(unit, solve("plain.csv --time-unit " .. unit).time_unit)
    end
  end)

  it("generates the same tasks from a seed", function()
    local ranges = "--min-size 2 --max-size 9 --min-duration 3 --max-duration 20"
    run("mpsched generate --types 2 --tasks 3 --seed 7 -o made.csv " .. ranges)
    assert.equal("size,duration,count\n3,14,2\n9,13,1\n", support.read(folder .. "/made.csv"))
    assert.equal(
      "size,duration,count\n82,30,1\n90,90,1\n",
      run "mpsched generate --types 2 --work 12000 --output made.csv && cat made.csv"
    )
  end)

  it("runs a script with its arguments", function()
    assert.equal("a --b\n", run "mpsched run echo.lua a --b")
    assert.equal("a\n", run "mpsched run - a <echo.lua")
    assert.equal("--jobs 1 --shard 1/2\n", run "mpsched run --jobs 1 --shard 1/2 echo.lua")
  end)

  it("starts and lists each kind of plug-in", function()
    for _, kind in ipairs { "position", "operator", "cooling", "acceptance" } do
      local listed = run(("mpsched new %s mine >&2 && MPSCHED_PATH=strategies mpsched list %s"):format(kind, kind))
      assert.matches("\n%s+mine%s", listed)
    end
    run "mpsched new cost mine && mpsched new script mine && test -f strategies/cost/mine.lua -a -f mine.lua"
    assert.matches("min_area", run "mpsched list")
  end)

  it("keeps its exit statuses", function()
    support.write(folder .. "/invalid.json", '{"tasks": [{"start": 0, "machines": [0]}]}')
    support.write(folder .. "/stops.lua", 'os.execute "kill -TERM $PPID"\nwhile true do end')
    for words, status in pairs {
      ["run fails.lua"] = 1,
      ["verify plain.csv invalid.json"] = 1,
      ["solve absent.csv"] = 2,
      ["solve plain.csv --no-such-flag"] = 2,
      ["solve plain.csv -o absent/plan.json"] = 2,
      ["verify plain.csv plain.csv"] = 2,
      ["solve tasks.csv --max-machines 3 --deadline 4"] = 3,
      ["run stops.lua"] = 130,
    } do
      assert.equal(status, support.shell("mpsched " .. words, { cwd = folder }).status, words)
    end
  end)
end)
