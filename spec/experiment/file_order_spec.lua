local lead = require "mpsched.experiment.file_order.lead"
local file_order = require "mpsched.experiment.file_order"
local lists = require "mpsched.util.lists"
local mp = require "mpsched"
local plans = require "mpsched.experiment.plan"
local starts = require "mpsched.experiment.file_order.starts"
local study = require "spec.experiment.study"
local support = require "spec.support"

local WIDTH = 100

--- Shelves that are cut into tasks and listed from the bottom up, which is an optimal order; and their height.
local function shelves(count, seed)
  local rng, tasks, height = mp.rng(seed), {}, 0
  for _ = 1, count do
    local duration, left = rng:int(5, 60), WIDTH
    while left > 0 do
      local size = math.min(left, rng:int(10, 45))
      tasks[#tasks + 1], left = { size = size, duration = duration }, left - size
    end
    height = height + duration
  end
  return tasks, height
end

local function shuffled(tasks, seed)
  local order = mp.order(mp.instance(tasks)):shuffle(mp.rng(seed))
  return lists.map(table.move(order, 1, #order, 1, {}), function(task) return tasks[task] end)
end

local function find(tasks, options)
  return lead.find(mp.instance(tasks), lists.merge({ strategy = "bottom_left", machines = WIDTH }, options or {}))
end

describe("the lead of a file's order", function()
  it("is found in an optimal order, small or large, and not in random ones", function()
    for seed, count in ipairs { 5, 12, 60, 600 } do
      local tasks, height = shelves(count, seed)
      local cost, typical = find(tasks)
      assert.equal(height, cost)
      assert.is_true(typical > 1.05 * height)
    end
    for seed = 1, 40 do
      assert.is_nil(find(shuffled(shelves(3 + seed % 8, seed), seed)))
    end
  end)

  it("is found in any unit, with costs of 0 or less, and under limits", function()
    local tasks, height = shelves(8, 1)
    local small = lists.map(tasks, function(task) return { size = task.size, duration = task.duration / 1000 } end)
    assert.equal(height / 1000, (find(small)))
    for _, offset in ipairs { height, 1000000 } do
      assert.equal(height - offset, (find(tasks, { cost = function(_, makespan) return makespan - offset end })))
    end
    assert.same({ height, math.huge }, { find(tasks, { deadline = height }) })
    assert.is_nil(find(shuffled(tasks, 1), { deadline = height }))
  end)

  it("is found in the smallest of Hopper and Turton's instances", function()
    local folder = support.data "strip/hopper-turton"
    if not folder then return pending "the public benchmark data is absent" end
    for _, name in ipairs(support.list(folder, "^lw[12]%d%d%.")) do
      local tasks = mp.load(folder .. "/" .. name)
      assert.equal(tasks.work // tasks.machines, (lead.find(tasks, { strategy = "bottom_left" })))
    end
  end)
end)

describe("an experiment", function()
  local SCRIPT = [[
    local mp = require "mpsched"
    local tasks, identity = mp.load "cut.csv", {}
    for i = 1, #tasks do identity[i] = i end
    local function search(run) while run:going() do run:cost(run:order()) end end
    local function loud()
      print "loud"
      io.stderr:write "loud\n"
      io.open("made", "a"):write("x"):close()
      return { formula = function(p) return p.y, p.x end }
    end
    mp.experiment {
      instances = { tasks, "mixed.csv" },
      options = { machines = 100, evaluations = 1 },
      variants = {
        plain = { strategy = "bottom_left" },
        loud = { strategy = { new = loud } },
        listed = { strategy = "bottom_left", order = identity },
        own = { search = { search = search, options = { strategy = "bottom_left" } } },
        own_shuffled = { search = { search = search, options = { strategy = "bottom_left", order = "shuffled" } } },
        shuffled = { strategy = "bottom_left", order = "shuffled" },
        sorted = { decoder = "skyline" },
        solver = {},
      },
      seeds = 1, quiet = true, out = "out",
    }]]

  local tasks, height = shelves(6, 2)

  local function prepared(script)
    local function csv(list)
      return "size,duration\n"
        .. table.concat(lists.map(list, function(t) return t.size .. "," .. t.duration end), "\n")
    end
    return support.folder { ["study.lua"] = script, ["cut.csv"] = csv(tasks), ["mixed.csv"] = csv(shuffled(tasks, 1)) }
  end

  it("warns of the variants that start from such an order, and probes only once", function()
    local folder = prepared(SCRIPT)
    local first, out = study.run(folder), folder .. "/out"
    assert.equal(0, first.status, first.stderr)
    assert.equal("loud\nloud\n", first.stdout)
    assert.equal(2, select(2, first.stderr:gsub("loud\n", "")))
    local plan = plans.load(out)
    local findings = file_order.findings(plan, out)
    local found = lists.map(findings, function(one) return ("%s %s %d"):format(one.instance, one.variant, one.cost) end)
    local function expected(name) return ("cut %s %d"):format(name, height) end
    assert.same(lists.map({ "listed", "loud", "own", "plain" }, expected), found)
    local warning = file_order.warning(findings, plan)
    study.has(warning, ("on 1 of 2 instances (cut): on cut it costs %d, against a median of"):format(height))
    study.has(warning, "listed, loud, own and plain")
    study.has(warning, 'order = "shuffled"')
    study.has(first.stderr, "warning: " .. warning)

    local made = support.read(folder .. "/made")
    study.has(study.run(folder).stderr, warning)
    assert.equal(made, support.read(folder .. "/made"))

    local variant, item = plan.variants[1].key, plan.instances[1].key
    for _, text in ipairs { "", "[[[", "7", ('{"%s": {"%s": ["1", 2]}}'):format(variant, item) } do
      support.write(out .. "/file-order.json", text)
      assert.same({}, file_order.findings(plan, out))
    end
  end)

  it("probes a warm start or a box decoder only if it is given the file's order", function()
    local function count(options) return #starts.of { method = "anneal", options = options } end
    assert.same({ 1, 0, 1 }, { count {}, count { from = {} }, count { from = {}, order = { 1, 2 } } })
    assert.same({ 1, 0 }, { count { decoder = "skyline", order = { 1, 2 } }, count { order = { 2, 1 } } })
  end)

  it("goes on after a probe that dies", function()
    local run = study.run(prepared [[
      local mp = require "mpsched"
      local function new()
        if io.open "ran" then os.exit(3) end
        io.open("ran", "w"):close()
        return { formula = function(p) return p.y, p.x end }
      end
      local options = { machines = 100, evaluations = 1, strategy = { new = new } }
      mp.experiment { instances = "cut.csv", options = options, seeds = 1, out = "out" }]])
    assert.equal(0, run.status, run.stderr)
    assert.not_matches("warning", run.stderr)
  end)
end)
