local dkjson = require "dkjson"
local document = require "mpsched.read.saved.document"
local errors = require "mpsched.util.errors"
local mp = require "mpsched"
local plans = require "spec.output.plans"
local support = require "spec.support"
local verify = require "mpsched.read.saved.verify"

local SAMPLE = support.read(support.root .. "/spec/output/format-1.json")
local JOBS = "id,size,duration\nall,3,1.25\nŻółć,2,3\nmiddle,1,1.5\n"
local TASKS = mp.load(support.write(support.folder() .. "/jobs.csv", JOBS))

--- The kind and the message of the first fault.
local function fault_of(text, tasks)
  local valid, fault = pcall(function() verify.check(document.parse(text, "r"), tasks or TASKS) end)
  return not valid and errors.kind(fault) .. " " .. fault or nil
end

local function changed(old, new)
  local from, to = assert(SAMPLE:find(old, 1, true))
  return SAMPLE:sub(1, from - 1) .. new .. SAMPLE:sub(to + 1)
end

local function overlaps(tasks)
  local busy = {}
  for _, task in ipairs(tasks) do
    for _, range in ipairs(task.machines) do
      for machine = range[1], range[2] do
        for time = task.start, task.start + task.duration - 1 do
          if busy[machine .. "@" .. time] then return true end
          busy[machine .. "@" .. time] = true
        end
      end
    end
  end
  return false
end

describe("verify", function()
  -- stylua: ignore
  for _, case in ipairs {
    { '3, "start": 1.25', '3, "start": 1.249', 'r:30: task "Żółć" overlaps task "all" on machine 0 at time 1.249' },
    { "[[1, 1]]", "[[2, 2]]", 'invalid r:31: task "middle" overlaps task "Żółć" on machine 2 at time 1.25' },
    { ',\n    {"id": "middle"', '], "x": [{"id": 1', 'invalid r: task "middle" is missing' },
    { '"middle"', '"all"', 'invalid r:31: task "all" appears twice' },
    { '"middle"', '"other"', 'invalid r:31: task "other" is not in the instance' },
    { '"size": 1', '"size": 2', 'task "middle" has size 2, but 1 in the instance' },
    { '"duration": 1.5', '"duration": 1.4', 'task "middle" has duration 1.4, but 1.5 in the instance' },
    { '"start": 0', '"start": -1', 'task "all" starts at -1, which is not a time' },
    { '"start": 0', '"start": -0.01', 'task "all" starts at -0.01, which is not a time' },
    { '"start": 0,', "", 'task "all" has no "start"' },
    { "[[0, 2]]", "[[0, 1]]", 'task "all" has the machines [0-1], but its size is 3' },
    { "[[0, 2]]", "[[0, 1], [1, 1]]", 'task "all" lists machine 1 twice' },
    { "[[0, 2]]", "[[-1, 1]]", "not ranges [first, last] of whole numbers from 0" },
    { '"any"', '"contiguous"', 'task "Żółć" has the machines [0, 2], which are not neighbours' },
    { '"machines": 3', '"machines": 4', "invalid r: machines is given as 4, but is 3" },
    { '"makespan": 4.25', '"makespan": 4.2500001', "makespan is given as 4.2500001, but is 4.25" },
    { "12.75", "12", "workspan is given as 12, but is 12.75" },
    { '"work": 11.25', '"work": 11', "work is given as 11, but is 11.25" },
    { "0.8823529411764706", "0.9", "accuracy is given as 0.9, but is 0.88235" },
    { '"billed_machines": 4', '"billed_machines": 3', "billed_machines is given as 3, but is 4" },
    { '"cost": 17', '"cost": 12.75', "cost is given as 12.75, but is 17" },
    { '"lower_bound": 11.25', '"lower_bound": 17.01', "17.01, which is above the cost of this very schedule, 17" },
    { '"deadline": 5.5', '"deadline": 4.249', "ends at 4.25, and the deadline is 4.249" },
    { '"max_machines": 6', '"max_machines": 2', "uses 3 machines, and the limit is 2" },
    { '"format": 1', '"format": 3', "input r: this result has format 3, from a later mpsched" },
    { '"any"', '"some"', 'input r: "model" must be one of contiguous, any, not "some"' },
    { '"tasks"', '"jobs"', 'input r: this is no result: it has no list of "tasks"' },
    { "\n  ]\n}", "", "the JSON is cut off" },
  } do
    it("finds: " .. case[3], function() assert.matches(case[3], fault_of(changed(case[1], case[2])), 1, true) end)
  end

  it("takes other tools' ways of writing a valid schedule", function()
    assert.is_nil(fault_of(SAMPLE))
    assert.is_nil(fault_of(changed("0.8823529411764706", "0.8824")))
    assert.is_nil(fault_of(changed('3, "start": 1.25', '3.0, "start": 1.2499999999999998')))
    assert.is_nil(fault_of(changed('1.5, "start": 1.25', '1.5, "start": 1.3333333, "colour": "red"')))
    assert.is_nil(fault_of(changed("[[0, 2]]", "[2, [0, 1.0]]")))
    local shuffled = '{"tasks": [{"id": 2, "start": 1, "machines": [0]}, {"id": 1, "start": 0, "machines": [1, 0]}]}'
    assert.is_nil(fault_of(shuffled, mp.instance { { size = 2, duration = 1 }, { size = 1, duration = 5 } }))
  end)

  it("agrees with a grid of machines and times on disturbed schedules", function()
    local rng, found = mp.rng(5), { [true] = 0, [false] = 0 }
    for seed = 1, 300 do
      local list = plans.random(seed, 6, 4, 4)
      local tasks = plans.greedy(list, 6, { model = "any" }).tasks
      local moved = tasks[rng:int(1, #tasks)]
      moved.start = math.max(0, moved.start + rng:int(-2, 2))
      local fault = fault_of(dkjson.encode { model = "any", tasks = tasks }, mp.instance(list))
      assert.equal(overlaps(tasks), fault ~= nil, fault)
      found[fault ~= nil] = found[fault ~= nil] + 1
    end
    assert.is_true(found[true] > 50 and found[false] > 50)
  end)

  it("holds a result to a strip-packing file's width", function()
    local strip = mp.load(support.write(support.folder() .. "/strip.txt", "3 2\n2\n2 1\n2 1\n"))
    local wide = '{"tasks": [{"start": 0, "machines": [[0, 1]]}, {"start": 0, "machines": [[2, 3]]}]}'
    assert.matches("uses 4 machines, and the limit is 3", fault_of(wide, strip))
  end)

  it("passes what solve writes under each objective", function()
    local tasks, path = mp.instance(plans.random(2, 12, 7, 30)), support.folder() .. "/plan.json"
    for _, options in ipairs {
      { machines = 20, machine_step = 3 },
      { machine_step = 4, deadline = 90.5, model = "any" },
      { cost = function(machines, makespan) return machines / 3 + makespan end, machines = 11 },
    } do
      options.evaluations = 300
      mp.solve(tasks, options):save(path)
      assert.is_nil(fault_of(support.read(path), tasks))
    end
  end)

  it("takes the billing of a result with no options from the flags, or else says that it is unchecked", function()
    local text = [[{"billed_machines": 4, "cost": 8, "tasks": [{"size": 3, "duration": 2, "start": 0,
      "machines": [0, 1, 2]}]}]]
    local here = { cwd = support.folder { ["r.json"] = text, ["wrong.json"] = text:gsub("8", "6") } }
    local function verified(words) return support.shell("mpsched verify r.json " .. words, here) end
    assert.matches("not checked: billed_machines", verified("r.json").stderr)
    assert.matches("billed_machines is given as 4, but is 3", verified("wrong.json").stderr)
    assert.not_matches("not checked", verified("r.json --machine-step 2").stderr)
    assert.matches("billed_machines is given as 4, but is 6", verified("r.json --machine-step 6").stderr)
    assert.matches("uses 3 machines, and the limit is 2", verified("r.json --machines 2").stderr)
    assert.equal(
      0,
      support.shell("mpsched export r.json -o again.json && mpsched verify r.json again.json", here).status
    )
  end)

  it("exits with 0, 1 or 2", function()
    local here = { cwd = support.folder { ["jobs.csv"] = JOBS, ["r.json"] = SAMPLE } }
    local valid = support.shell("mpsched verify jobs.csv r.json", here)
    assert.same({ 0, "valid: model any, machines 3, makespan 4.25, workspan 12.75\n" }, { valid.status, valid.stdout })
    for _, flag in ipairs { "--model contiguous", "--deadline 4", "--max-machines 2" } do
      assert.equal(1, support.shell("mpsched verify jobs.csv r.json " .. flag, here).status)
    end
    assert.equal(2, support.shell("mpsched verify r.json jobs.csv", here).status)
  end)
end)
