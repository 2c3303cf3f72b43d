local json = require "dkjson"
local support = require "spec.support"

local PAPER = support.root .. "/examples/paper.csv"

local function succeed(arguments, options)
  local run = support.run(arguments, options)
  assert.equal(0, run.status, run.stderr)
  return run.stdout, run.stderr
end

local function refuse(status, text, arguments, options)
  local run = support.run(arguments, options)
  assert.equal(status, run.status, run.stderr)
  assert.matches(text, run.stderr, 1, true)
  assert.not_matches("lua/5.4/mpsched", run.stderr, 1, true)
  assert.equal("", run.stdout)
end

local function summary(csv, ...)
  local text = succeed({ "solve", "-", ... }, { stdin = csv })
  return (text:gsub("search [^\n]*\n", ""))
end

describe("mpsched", function()
  it("prints its version", function() assert.matches("^mpsched %d+%.%d+%.%d+\n$", (succeed { "--version" })) end)

  it("has help for each command that it lists", function()
    local count = 0
    for name in succeed({ "--help" }):gmatch "\n   (%l+)" do
      count = count + 1
      assert.matches("^Usage: mpsched " .. name, (succeed { name, "--help" }))
    end
    assert.equal(8, count)
  end)

  it("suggests what was meant", function()
    refuse(2, 'did you mean "solve"', { "slove" })
    refuse(2, "mpsched solve jobs.csv", { "jobs.csv" })
    refuse(2, "--deadline", { "solve", PAPER, "--dedline", "3" })
    refuse(2, "Usage:", {})
  end)
end)

describe("mpsched solve", function()
  it("sums up a schedule", function()
    local expected = [[
machines  6
makespan  14,400 s (04:00:00)
cost      86,400 machine-seconds (24 machine-hours)
idle      0%
gap       0% (proved optimal)
saving    33.3% less machine time than the tasks one after another
]]
    assert.equal(expected, summary("size,duration\n6,2h\n4,2h\n2,2h\n", "--max-machines", "6"))
  end)

  it("counts billed machines as idle", function()
    local text = summary("size,duration\n3,1.5\n3,1.5\n", "--machines", "8")
    assert.matches("machines  6 (8 billed)\nmakespan  1.5\ncost      1.5 (the makespan)\nidle      25%", text, 1, true)
    assert.matches("saving    50% less time", text, 1, true)
  end)

  it("has a table for --front", function()
    local rows = {}
    for machines, makespan in summary("size,duration,count\n2,5,3\n", "--front"):gmatch "\n +(%d+) +(%d+)" do
      rows[#rows + 1] = machines .. "x" .. makespan
    end
    assert.same({ "2x15", "4x10", "6x5" }, rows)
  end)

  it("shortens the table of a long front, and keeps its ends", function()
    local text = summary("size,duration,count\n1,1,2500\n", "--front", "--evaluations", "10000")
    assert.matches("\n +1 +2,500 .*<%- chosen.*\n +2,500 +1 .*\n%d%d of 99 points", text)
  end)

  it("keeps standard output for --json, whatever a plug-in prints", function()
    local cwd = support.folder { ["loud.lua"] = "return { temperature = function() print 'loud' return 1 end }" }
    local command = "mpsched generate --tasks 30 | mpsched solve - --json --cooling loud.lua --evaluations 3000"
    local run = support.shell(command, { cwd = cwd })
    assert.equal(30, #json.decode(run.stdout).tasks)
    assert.not_matches("loud\n", run.stdout)
    assert.matches("30 tasks.*loud\n", run.stderr)
  end)

  it("writes each file, with a trace for a page", function()
    local cwd = support.folder()
    succeed({ "solve", PAPER, "-o", "a.json", "-o", "a.svg", "-o", "a.html" }, { cwd = cwd })
    assert.same({ "a.html", "a.json", "a.svg" }, support.list(cwd))
    assert.is_table(json.decode(support.read(cwd .. "/a.json")).trace)
  end)

  it("tells failures apart by status", function()
    local cwd = support.folder { ["nil.lua"] = "return {\n  key = function() end,\n}" }
    refuse(1, "nil.lua:2:", { "solve", PAPER, "--strategy", "nil.lua" }, { cwd = cwd })
    local wrong_order = 'local mp = require "mpsched" mp.decode(mp.generate { tasks = 2 }, { 1, 3 })'
    refuse(1, "stdin:1: place 2 of the order is 3", { "run", "-" }, { stdin = wrong_order })
    refuse(2, "--threads must be", { "solve", PAPER, "--threads", "0" })
    refuse(2, "--time must be a number, 0 or more", { "solve", PAPER, "--time", "-1" })
    refuse(2, "absent.csv", { "solve", "absent.csv" })
    refuse(2, "absent/a.json", { "solve", PAPER, "-o", "absent/a.json" }, { cwd = cwd })
    refuse(3, "machines", { "solve", PAPER, "--max-machines", "3" })
  end)

  it("shows progress on a terminal only", function()
    if not support.has "script" then return pending "needs script(1)" end
    local command = "mpsched generate --tasks 200 | mpsched solve - --time 0.5"
    local shown =
      support.shell(("script -qec %s /dev/null"):format(support.quote(command)), { env = { TERM = "xterm" } })
    assert.matches("%[[#.]+%] [%d.]+ s  cost [%d,]+  gap ", shown.stdout)
    assert.not_matches("\r", support.shell(command).stderr)
  end)

  it("still writes its files when standard output is a closed pipe", function()
    local cwd = support.folder()
    local command = "set -o pipefail; mpsched generate --tasks 3000 | mpsched solve - --time 0 --json -o a.json | true"
    assert.equal(0, support.shell(command, { cwd = cwd }).status)
    assert.equal(3000, #json.decode(support.read(cwd .. "/a.json")).tasks)
  end)

  it("fails when standard output is full", function()
    local run = support.shell("mpsched solve examples/paper.csv >/dev/full")
    assert.equal(2, run.status)
    assert.matches("cannot write to standard output", run.stderr)
  end)
end)

describe("mpsched run", function()
  it("passes on arguments, and finds modules beside the script", function()
    local cwd = support.folder { ["sub/a.lua"] = "print(require 'b', arg[1], ...)", ["sub/b.lua"] = "return 'b'" }
    assert.equal("b\t--help\t--help\tx y\n", (succeed({ "run", "sub/a.lua", "--help", "x y" }, { cwd = cwd })))
  end)

  it("loads nothing from the current folder unasked", function()
    local trap = "os.exit(9)"
    local cwd = support.folder { ["lfs.lua"] = trap, ["lpeg.lua"] = trap, ["strategies/cooling/geometric.lua"] = trap }
    succeed({ "solve", PAPER, "--cooling", "geometric" }, { cwd = cwd })
  end)

  it("names the line of a fault", function()
    local cwd = support.folder {
      ["syntax.lua"] = "\nlocal = 1",
      ["table.lua"] = "\nerror {}",
      ["deep.lua"] = "\nlocal function f() return 1 + f() end f()",
    }
    for _, name in ipairs(support.list(cwd)) do
      refuse(1, name .. ":2:", { "run", name }, { cwd = cwd })
    end
    refuse(2, "absent.lua", { "run", "absent.lua" })
  end)

  it("writes the same files in a locale with decimal commas", function()
    local env = support.comma_locale()
    if not env then return pending "needs localedef and its sources (Debian: locales)" end
    local script = [[
      assert(os.setlocale(arg[1]))
      local mp = require "mpsched"
      local result = mp.anneal(mp.load "jobs.csv", { cooling = "reheat:period=2.0", iterations = 9, deadline = 99.5 })
      result.seconds = 0.25
      for _, kind in ipairs { "json", "csv", "svg", "html", "sbatch" } do result:save("plan." .. kind) end
    ]]
    local written = {}
    for i, locale in ipairs { "C", "de_DE" } do
      local cwd = support.folder { ["a.lua"] = script, ["jobs.csv"] = "size,duration,command\n3,1.25,a\n2,0.7,b\n" }
      succeed({ "run", "a.lua", locale }, { cwd = cwd, env = { LOCPATH = env.LOCPATH } })
      written[i] = support.shell("cat plan.*", { cwd = cwd }).stdout
    end
    assert.equal(written[1], written[2])
  end)
end)

describe("mpsched new", function()
  for _, kind in ipairs { "position", "operator", "cooling", "acceptance", "search", "cost", "script" } do
    it("writes a " .. kind .. " that runs as advised", function()
      local cwd = support.folder()
      local advice = succeed({ "new", kind, "mine" }, { cwd = cwd })
      local command =
        advice:match "it: (mpsched [^\n]*)":gsub("FILE", support.quote(PAPER) .. " --decoder corner --evaluations 500")
      local run = support.shell(command, { cwd = cwd })
      assert.equal(0, run.status, run.stderr)
      local option = advice:match "in this folder: ([^\n]*)"
      if not option then return end
      support.write(
        cwd .. "/a.lua",
        ("local mp = require 'mpsched' mp.solve(mp.load(...), { decoder = 'corner', evaluations = 500, %s })"):format(
          option
        )
      )
      succeed({ "run", "a.lua", PAPER }, { cwd = cwd })
    end)
  end

  it("never writes over a file, or outside its folder", function()
    local cwd = support.folder { ["strategies/cooling/mine.lua"] = "kept" }
    refuse(2, "already exists", { "new", "cooling", "mine" }, { cwd = cwd })
    refuse(2, "only letters", { "new", "cooling", "../mine" }, { cwd = cwd })
    assert.equal("kept", support.read(cwd .. "/strategies/cooling/mine.lua"))
  end)
end)

describe("mpsched list", function()
  it("shows shipped policies and the user's, with their parameters", function()
    local folder = support.folder {
      ["cooling/mine.lua"] = "return { summary = 'cold', params = { k = 2 }, new = function() end }",
    }
    local text = succeed({ "list" }, { env = { MPSCHED_PATH = folder } })
    assert.matches("\n   min_area ", text)
    assert.matches(("cold [k=2] (%s/cooling/mine.lua)"):format(folder), text, 1, true)
    assert.not_matches("min_area", (succeed { "list", "cooling" }))
  end)
end)

describe("mpsched generate", function()
  it("writes the same tasks for a seed, to a file or to standard output", function()
    local cwd = support.folder()
    succeed({ "generate", "--tasks", "40", "--seed", "3", "-o", "a.csv" }, { cwd = cwd })
    assert.equal(support.read(cwd .. "/a.csv"), (succeed { "generate", "--tasks", "40", "--seed", "3" }))
    assert.equal(40, #require("mpsched").load(cwd .. "/a.csv"))
  end)
end)
