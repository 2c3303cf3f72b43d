local task_table = require "mpsched.cli.task_table"
local loading = require "spec.input.loading"
local mp = require "mpsched"

local function refuses(cause, ...)
  local done, fault = pcall(...)
  assert.is_false(done)
  assert.matches(cause, fault, 1, true)
end

describe("mp.instance", function()
  it("numbers the tasks, repeats them, and keeps decimals exact", function()
    local tasks = mp.instance { { size = 1, duration = 0.1 }, { size = 2.0, duration = "0.2", count = 2, id = 7 } }
    assert.equal("1x0.1 2x0.2 2x0.2", loading.shapes(tasks))
    assert.same({ "1", "7#1", "7#2" }, loading.column(tasks, "id"))
    assert.equal(0.9, tasks.work)
  end)

  it("reads every decimal to its last digit", function()
    local rng, parse = mp.rng(1), require("mpsched.util.duration").parse
    for _ = 1, 2000 do
      local digits = ("%d%d"):format(rng:int(1, math.tointeger(10 ^ rng:int(1, 16))), rng:int(1, 9))
      local scale = rng:int(1, #digits - 1)
      local text = digits:sub(1, -scale - 1) .. "." .. digits:sub(-scale)
      assert.same({ tonumber(digits), scale, false }, { parse(text) })
    end
  end)

  it("names the script's line, the task and the cause", function()
    local good = { size = 1, duration = 1 }
    refuses("instance_spec.lua:", mp.instance, { 5 })
    refuses('task 2: unknown field "duraton"; did you mean "duration"?', mp.instance, { good, { duraton = 1 } })
    refuses("task 2: expected", mp.instance, { good, [3] = good })
    refuses("task 1: size 1.5 is not a whole number", mp.instance, { { size = 1.5, duration = 1 } })
    refuses("is not a number or a time", mp.instance, { { size = 1, duration = 0 / 0 } })
    refuses("limit of 10^12", mp.instance, { { size = 1, duration = math.huge } })
    refuses("is not UTF-8", mp.instance, { { size = 1, duration = 1, id = "\xFF" } })
    refuses("there are no tasks", mp.instance, {})
    refuses("takes a list", mp.instance, good)
  end)
end)

describe("mp.generate", function()
  it("makes the types and tasks asked for, within the ranges", function()
    for seed = 1, 50 do
      local types, count, seen = seed % 12 + 1, 12 + seed * 3, {}
      local tasks = mp.generate { types = types, tasks = count, max_size = 6, min_duration = 118, seed = seed }
      assert.equal(count, #tasks)
      for _, task in ipairs(tasks) do
        assert.is_true(task.size <= 6 and task.duration >= 118 and task.duration <= 120)
        local key = task.size .. "x" .. task.duration
        types, seen[key] = types - (seen[key] and 0 or 1), true
      end
      assert.equal(0, types)
    end
  end)

  it("comes within one task of the work asked for", function()
    for seed = 1, 20 do
      assert.near(500000, mp.generate({ types = seed, work = 500000, seed = seed }).work, 100 * 120)
    end
  end)

  it("follows its seed, and writes a CSV that loads back", function()
    local tasks = mp.generate { seed = 4 }
    loading.gives(loading.shapes(tasks), task_table.csv(mp.generate { seed = 4 }))
    assert.not_equal(loading.shapes(tasks), loading.shapes(mp.generate { seed = 5 }))
  end)

  it("refuses what cannot be made", function()
    refuses("hold only 4 types", mp.generate, { types = 5, max_size = 2, max_duration = 2 })
    refuses("3 tasks cannot be of 5 types", mp.generate, { types = 5, tasks = 3 })
    refuses("not both", mp.generate, { tasks = 3, work = 9 })
    refuses("limit of 1,000,000", mp.generate, { work = math.maxinteger, max_size = 1, max_duration = 1 })
  end)
end)
