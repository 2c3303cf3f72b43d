--- Dependencies, releases, needs and shapes in tables, in JSON and in Lua.
local loading = require "spec.input.loading"
local mp = require "mpsched"
local task_table = require "mpsched.cli.task_table"

local column, gives, refuses = loading.column, loading.gives, loading.refuses

local function listed(tasks) return table.move(tasks, 1, #tasks, 1, {}) end

describe("the features of tasks", function()
  local CAPACITY = "cores=8,memory=4G"
  local EXPECTED = {
    { id = "a", size = 1, duration = 2, needs = { cores = 0.5, memory = 1024 } },
    {
      id = "7",
      size = 2,
      duration = 3,
      release = 0.25,
      shapes = { { size = 4, duration = 1.5 }, { size = 1, duration = 6 } },
    },
    { id = "c", size = 1, duration = 1, after = { "a", "7" }, needs = { cores = 0 } },
  }

  it("are the same from a table, from JSON and from Lua", function()
    local csv = "id,size,duration,After,release,shapes,CORES,Memory\na,1,2,,0,,0.5,1G\n"
      .. "7,2,3,,0.25,4x1.5 1x6,,\nc,1,1,a 7 a,,,0,\n"
    local json = [[{"tasks": [{"id": "a", "duration": 2, "needs": {"cores": 0.5, "memory": "1G"}, "after": []},
      {"id": 7, "size": 2, "duration": 3, "release": 0.25, "shapes": [{"size": 4, "duration": 1.5}, [1, 6] ]},
      {"id": "c", "size": 1, "duration": 1, "after": ["a", 7], "needs": {"cores": 0}}],
      "capacity": {"cores": 8, "memory": 4096}}]]
    local from_csv, said = gives("1x2 2x3 1x1", csv, { capacity = CAPACITY })
    assert.matches(
      'after from "After", release from "release", shapes from "shapes", need of cores from "CORES"',
      said,
      1,
      true
    )
    local commas = csv:gsub(",", ";"):gsub("%.", ",")
    for _, tasks in ipairs {
      from_csv,
      gives("1x2 2x3 1x1", commas, { capacity = CAPACITY }),
      gives("1x2 2x3 1x1", json),
      (mp.instance(EXPECTED, { capacity = { cores = 8, memory = 4096 } })),
    } do
      assert.same(EXPECTED, listed(tasks))
      assert.same({ cores = 8, memory = 4096 }, tasks.capacity)
    end
  end)

  it("come with the capacity from a result, and the option outranks it by name", function()
    local text = '{"format": 2, "makespan": 1, "options": {"capacity": {"a": 2, "b": 3}, "rotate": true},'
      .. '"tasks": [{"id": "x", "size": 1, "duration": 1, "start": 0, "machines": [[0, 0]], "needs": {"a": 1}}]}'
    assert.same({ a = 5, b = 3 }, gives("1x1", text, { capacity = "a=5" }).capacity)
  end)

  it("take their times in the unit of the durations, unless they name their own", function()
    local tasks = gives("1x120", "size,Time (min),release,shapes\n1,2,3,2x1.5 4×00:00:20\n")
    assert.same({ 180, 90, 20 }, { tasks[1].release, tasks[1].shapes[1].duration, tasks[1].shapes[2].duration })
    assert.equal(7200, gives("1x120", "size,Time (min),release_h\n1,2,2\n")[1].release)
    gives("1x5", "size,duration,release\n1,5,1h\n", nil, "mix plain numbers and clock times")
    local dates = "size,duration,due\n1,1s,2024-03-01 00:00:05\n1,1s,2024-02-28T00:00:00\n"
    assert.same({ 172805, false }, column(gives("1x1 1x1", dates, { release_column = "due" }), "release"))
  end)

  it("are refused past their limits, or where only some values are wrong", function()
    refuses('jobs.txt:3: release "soon" is not a number', "size,duration,release\n1,1,0\n1,1,soon\n")
    refuses('jobs.txt:3: release "-2" is below 0', "size,duration,release\n1,1,1.5\n1,1,-2\n")
    refuses("jobs.txt:2: release 2000000 is past the limit", "size,duration,release\n1,0.000001,2000000\n")
    refuses('jobs.txt:2: shape "0x4" has a size', "size,duration,shapes\n1,1,2x2 0x4\n")
    refuses('shape "2x0" has a duration that is not above 0', "size,duration,shapes\n1,1,2x2 2x0\n")
    refuses("101 shapes are past the limit", "size,duration,shapes\n1,1," .. ("2x2 "):rep(101) .. "\n")
    refuses('jobs.txt:2: cores "many" is not an amount', "duration,cores\n1,many\n", { capacity = "cores=2" })
    assert.error_matches(
      function() mp.instance { { size = 1, duration = 1, release = "1.2.3" } } end,
      "task 1: release"
    )
  end)

  it("are ignored with a warning where a column holds something else, unless it was asked for", function()
    for _, case in ipairs {
      { "after", "lunch", "the break" },
      { "release", "1.2.3", "0.000000000001" },
      { "release", "2024-03-01", "stable" },
      { "release", "20240301", "19991231" },
      { "release", "1700000000000", "1700000000001" },
      { "shapes", "box", "L" },
      { "needs", "a GPU", "coffee" },
    } do
      local name = case[1]
      local csv = ("size,duration,%s\n1,5,%s\n2,6,%s\n"):format(table.unpack(case))
      local json = ('[{"size":1,"duration":5,"%s":"%s"},{"size":2,"duration":6,"%s":"%s"}]'):format(
        name,
        case[2],
        name,
        case[3]
      )
      for _, text in ipairs { csv, json } do
        local tasks, said = gives("1x5 2x6", text, nil, "; ignored " .. name)
        assert.same({ false, false }, column(tasks, name))
        assert.matches(('ignored "%s"'):format(name), said, 1, true)
        gives("1x5 2x6", text, { [name .. "_column"] = "none" })
        if case[2] ~= "20240301" then refuses(case[2], text, { [name .. "_column"] = name }) end
      end
    end
    gives("1x5", "size,duration,after,After\n1,5,x,y\n", nil, "ignored columns")
    gives("1x5", '{"capacity": 9, "tasks": [{"size": 1, "duration": 5}]}')
  end)
end)

describe("after", function()
  --- Each row is an id, a colon, perhaps a count of one digit, and the cell of after.
  local function after(text, warning)
    local outcome = loading.try("id,size,duration,count,after\n" .. text:gsub("(%S[^\n]-):(%d?)", "%1,1,1,%2,"))
    assert.equal(warning and 1 or 0, #outcome.warnings)
    return outcome.fault or column(outcome.tasks, "after")
  end

  it("means all the copies of a row, and all the rows of an id", function()
    assert.same({ false, false, { "a#1", "a#2" }, { "a#1", "a#2" }, { "b#2" } }, after "a:2\nb:2a\nc:b#2\n")
    assert.same({ false, false, { "a", "a#2" }, { "a" }, { "a#2" } }, after("a:\na:\nb:a\nc:a#1\nd:a#2\n", true))
    assert.same({ { "2" }, false }, column(gives("1x1 1x1", "size,duration,after\n1,1,2\n1,1,\n"), "after"))
  end)

  it(
    "finds ids that hold spaces, and ids between commas",
    function()
      assert.same({ false, false, { "big mesh", "b" }, { "b", "c" } }, after 'big mesh:\nb:\nc:big mesh b\nd:"b, c"\n')
    end
  )

  it("refuses a cycle with its ids in order", function()
    assert.matches('^jobs.txt:3: .*cycle.*: "b" %-> "c" %-> "d" %-> "b"$', after "a:c\nb:d\nc:b\nd:c\n")
    assert.matches('^jobs.txt:2: .*itself: "a" %-> "a"$', after "a:a\n")
    local rows = { "1:15000\n" }
    for i = 2, 5000 do
      rows[i] = ("%d:1%d\n"):format(i, i - 1)
    end
    assert.matches(
      '5000 tasks.*: "1" %-> "2" .* "20" %-> %.%.%. %-> "4981" .* "5000" %-> "1"$',
      after(table.concat(rows))
    )
  end)

  it("refuses an unknown id with its line and the nearest id", function()
    assert.matches('^jobs.txt:4: task "c" is after "mseh".*the nearest is "mesh"', after "mesh:\nflow:mesh\nc:mseh\n")
    local many = "id,size,duration,count,after\nthe-long-name,1,1,9000,b\nb,1,1,1,\nc,1,1,1,the-long-name#89o87\n"
    refuses('the nearest is "the-long-name#8987"', many)
  end)

  it(
    "bounds the dependencies that counts make",
    function()
      refuses(
        "jobs.txt:3: the dependencies are past the limit",
        "id,size,duration,count,after\na,1,1,5000,\nb,1,1,5000,a\n"
      )
    end
  )
end)

describe("a table under a capacity", function()
  it("takes a column that the capacity names for the need, not for the size", function()
    local text = "cores,gpus,time\n4,2,9\n"
    local tasks, said = gives("1x9", text, { capacity = "cores=8" })
    assert.same({ cores = 4 }, tasks[1].needs)
    assert.matches("size 1 for each task", said)
    gives("4x9", text)
    gives("3x9", "nodes,cores,time\n3,4,9\n", { capacity = "cores=8" })
    gives("4x9", text, { capacity = "cores=8", needs_column = "none" })
    assert.same({ k = 2 }, gives("1x9", text, { capacity = "k=8", needs_column = "k=gpus" })[1].needs)
    refuses('"ncpus" is not among', text, { capacity = "k=8", needs_column = "k=ncpus" })
  end)

  it("refuses a need above it, with the line, the task and both figures", function()
    local text = "id,time,count,cores\na,1,3,8\nb,1,2,9\n"
    refuses("jobs.txt:3: task b#1 needs cores=9, and a machine has 8", text, { capacity = "cores=8" })
  end)

  it("warns of a resource with no column, and of prefixes on one side only", function()
    gives("1x9", "cores,time\n4,9\n", { capacity = "cores=8,gpus=1" }, "names gpus, and no column")
    gives("1x9", "memory,time\n4,9\n", { capacity = "memory=8G" }, "they count as megabytes")
    gives("1x9", "memory,time\n4M,9\n", { capacity = "memory=8" }, "the capacity counts as megabytes")
  end)
end)

describe("generated features", function()
  it("are as many as asked for, leave the types alone, and load again", function()
    local capacity = "cores=8,memory=16G"
    for _, wanted in ipairs { 1, 100, 435 } do
      local tasks = mp.generate { tasks = 30, dependencies = wanted, max_release = 50, shapes = 3, capacity = capacity }
      local found = 0
      for _, task in ipairs(tasks) do
        found = found + #(task.after or {})
        assert.is_true((task.release or 0) <= 50 and #task.shapes == 3 and task.needs.cores <= 4)
      end
      assert.equal(wanted, found)
      local plain = loading.shapes(mp.generate { tasks = 30 })
      assert.same(listed(tasks), listed((gives(plain, task_table.csv(tasks, capacity), { capacity = capacity }))))
    end
    assert.error_matches(function() mp.generate { tasks = 30, dependencies = 436 } end, "at most 435")
  end)
end)
