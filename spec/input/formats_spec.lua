local instance = require "mpsched.model.instance"
local loading = require "spec.input.loading"
local mp = require "mpsched"
local support = require "spec.support"

local gives, refuses, column = loading.gives, loading.refuses, loading.column

describe("SWF", function()
  local function job(id, time, allocated, requested)
    return ("%d 0 5 %s %d -1 -1 %d%s\n"):format(id, time, allocated, requested, (" -1"):rep(10))
  end

  it("takes field 5, else 8, and field 4, whatever follows the 18th", function()
    local text = "; Version: 2.2\n" .. job(7, 60, 4, 8) .. job(9, 1.25, -1, 8):gsub("\n", " 3 extra\r\n")
    assert.same({ "7", "9" }, column(gives("4x60 8x1.25", text), "id"))
  end)

  it("skips jobs with no size or run time, in one warning", function()
    local text = job(1, 0, 4, 4) .. job(2, 5, 1, 1) .. job(3, -1, 4, 4) .. job(4, 5, -1, -1)
    gives("1x5", text, nil, "skipped 3 jobs with no size or run time (first on line 1)")
  end)

  it(
    "refuses a line that is cut off",
    function() refuses("jobs.txt:2: an SWF job has 18 fields", job(1, 5, 1, 1) .. "2 0 5 60 1") end
  )
end)

describe("a Batsim or Evalys table", function()
  it("gives the run time, not the time asked for, and skips rejected jobs and totals", function()
    local head = "job_id,requested_number_of_resources,requested_time,execution_time,allocated_resources\n"
    local text = head .. "0,2,100.000000,8.500000,0-1\n1,4,100.000000,,\n2,1,9.000000,3.000000,2\n"
    assert.same({ "0", "2" }, column(gives("2x8.5 1x3", text, nil, "skipped 1 job"), "id"))
    gives("2x8.5 1x3", head .. "0,2,9,8.5,0-1\n2,1,9,3,2\nTotal,3,18,11.5,\n", nil, "1 row of totals")
  end)

  it(
    "counts the machines of a set",
    function() gives("5x2", "jobID,execution_time,allocated_processors\n1,2,0 4-6 9\n") end
  )
end)

describe("a strip-packing file", function()
  -- stylua: ignore
  for _, case in ipairs {
    { "width and height, then the count", "10 7\n3\n4 2\n6 2\n10 5\n", 7 },
    { "several pairs to a line", "10 7\n3\n4 2 6 2\n10 5\n", 7 },
    { "the count, then width and height", "3 \r\n10 7\r\n4 2\r\n6 2\r\n10 5", 7 },
    { "lines numbered from 1", "3\t\t\n10\t7\t\n1\t4\t2\n2\t6\t2\n3\t10\t5\n", 7 },
    { "lines numbered from 0, and no height", "3\n10\n0 4 2\n1 6 2\n2 10 5\n" },
  } do
    it("may have " .. case[1], function()
      local tasks = gives("4x2 6x2 10x5", case[2])
      assert.equal(10, tasks.machines)
      assert.equal(case[3], instance.columns(tasks).reference)
    end)
  end

  it("must hold the tasks that it promises", function()
    refuses("the header promises 3 tasks, and there are 2; is the file cut off?", "10 7\n3\n4 2\n6 2\n")
    refuses("a size has no duration", "10 7\n2\n4 2\n6")
  end)
end)

describe("a Bookshelf file", function()
  local HEAD = "UCSC blocks 1.0\n# made up\nNumHardRectilinearBlocks : 2\nNumTerminals : 1\n"
  local BLOCK = "a hardrectilinear 4 (0, 0) (0, 3) (5, 3) (5, 0)\n"

  it("gives its hard blocks, wherever they lie, and no terminals", function()
    local text = HEAD .. BLOCK .. "b hardrectilinear 4 (-1,2) (3,2) (3,4.5) (-1,4.5)\np1 terminal\n"
    assert.same({ "a", "b" }, column(gives("5x3 4x2.5", text), "id"))
  end)

  it("is refused with a soft, a crooked or a missing block", function()
    refuses('jobs.txt:6: block "b" is soft', HEAD .. BLOCK .. "b softrectangular 12 0.3 3\n")
    refuses("is not a rectangle", HEAD .. BLOCK .. "b hardrectilinear 4 (0,0) (0,3) (5,4) (5,0)\n")
    refuses("promises 2 hard blocks, and there are 1", HEAD .. BLOCK)
  end)
end)

describe("JSON", function()
  it("lists tasks as objects or pairs, alone or under a key", function()
    gives("4x1 3x0.1", "[[4, 1], [3, 1e-1]]")
    local text = '{"jobs": [{"name": "\\u017b\\ud83d\\ude00", "nodes": 4.0, "time": "1h", "note": null}]}'
    assert.equal("Ż😀", gives("4x3600", text)[1].id)
    gives("1x2 1x2", '{"tasks": [{"size": 1, "duration": 2, "count": 2}]}')
  end)

  it("names the line and the task of a fault", function()
    refuses("jobs.txt:2: task 2: the duration is missing", '[{"size":1,"duration":2},\n{"size":1}]')
    refuses("jobs.txt:2: expected a JSON value", "[[1, 2],\n]")
    refuses("the same name twice", '[{"size":1,"size":2,"duration":2}]')
    refuses("there are no tasks", '{"machines": 4}')
    refuses("from a later mpsched", '{"format": 99, "makespan": 1, "tasks": [{"size":1,"duration":2}]}')
  end)
end)

describe("a saved result", function()
  for _, extension in ipairs { "json", "csv" } do
    it("loads from ." .. extension .. " as the tasks that it was made of", function()
      local list = {}
      for i, id in ipairs { "<b>&\"'$(x)=1+1", "Żółć", "=1+1", "'a", " a, b ", "Total", "#x", "#N/A", "a\r\nb" } do
        list[i] = { id = id, size = i, duration = i + 0.125, command = "-" .. id }
      end
      list[#list + 1] = { size = 1, duration = 999999999.999 }
      local tasks, path = mp.instance(list), support.folder() .. "/plan." .. extension
      mp.decode(tasks):save(path)
      local outcome = loading.try_path(path)
      assert.same({}, outcome.warnings)
      for _, field in ipairs { "id", "size", "duration", "command" } do
        assert.same(column(tasks, field), column(assert(outcome.tasks, outcome.fault), field))
      end
    end)
  end
end)

describe("the format option", function()
  it("overrides the content", function()
    local text = "JobID|NNodes|Elapsed\n1|2|00:01:00\n1.0|1|00:00:05\n"
    gives("2x60", text)
    gives("2x60 1x5", text, { format = "csv" })
    refuses("an SWF job has 18 fields", text, { format = "swf" })
  end)
end)
