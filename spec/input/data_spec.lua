local instance = require "mpsched.model.instance"
local loading = require "spec.input.loading"
local support = require "spec.support"

describe("the public data", function()
  if not support.data() then return pending "is absent" end

  local function load(path)
    local outcome = loading.try_path(support.data(path))
    return assert(outcome.tasks, outcome.fault)
  end

  local function each_file(folder, check)
    local names = support.list(support.data(folder))
    assert.is_true(#names > 0)
    for _, name in ipairs(names) do
      check(load(folder .. "/" .. name), name)
    end
  end

  it("has logs with the published counts", function()
    for path, expected in pairs {
      ["kth_sp2.swf"] = { 28467, 2016591520 },
      ["NASA-iPSC-1993-3.1-cln.swf.gz"] = { 18066, 474238015 },
      ["sacct_slurm2sql_parsable2.txt"] = { 2, 12805 + 17 },
    } do
      local tasks = load("logs/" .. path)
      assert.same(expected, { #tasks, tasks.work })
    end
  end)

  it("has simulator output with a task for each line of a job", function()
    for _, path in ipairs { "logs/batsim_out_jobs.csv", "logs/easy_mediumWL_smallPF.swf" } do
      local _, lines = ("\n" .. support.read(support.data(path))):gsub("\n%s*%d", "")
      assert.equal(lines, #load(path))
    end
  end)

  it("has projects whose longest path is the one in their head", function()
    each_file("psplib/j30", function(tasks, name)
      local columns, text = instance.columns(tasks), support.read(support.data("psplib/j30/" .. name))
      local path = tonumber(text:match "MPM%-Time%s+[%d ]- (%d+)%s*\n")
      assert.same({ 30, path }, { #tasks, columns.engine:figures().max_duration * columns.tick }, name)
    end)
  end)

  it("has a workflow with the published work and longest path", function()
    local tasks = load "workflows/montage-chameleon-2mass-01d-001.json"
    local columns = instance.columns(tasks)
    assert.same({ 103, 362.633, 21122 }, { #tasks, tasks.work, columns.engine:figures().max_duration * columns.tick })
  end)

  it("has strips in every layout", function()
    local expected = { C1_1 = { 20, 16 }, BKW2 = { 30, 20 }, cx50 = { 400, 50 }, zdf1 = { 100, 580 } }
    each_file("strip/layouts", function(tasks, name) assert.same(expected[name], { tasks.machines, #tasks }) end)
  end)

  it("has strips whose work fits the box of their header", function()
    for _, set in ipairs { "hopper-turton", "burke", "hopper-n", "pinto-oliveira", "zdf", "ngcut", "beng" } do
      each_file("strip/" .. set, function(tasks, name)
        local text = support.read(support.data("strip/" .. set .. "/" .. name))
        local width, height, count = text:match "(%d+)%s+(%d+)%s+(%d+)"
        local reference = instance.columns(tasks).reference
        assert.same({ tonumber(width), tonumber(height), tonumber(count) }, { tasks.machines, reference, #tasks })
        assert.is_true(tasks.work <= width * height, name)
      end)
    end
  end)

  it("has floorplans, bundles and typed tasks", function()
    each_file("floorplan", function(tasks, name) assert.equal(tonumber(name:match "%d+"), #tasks) end)
    each_file("bundles", function(tasks) assert.equal(200, #tasks) end)
    each_file(
      "types",
      function(tasks, name) assert.equal(tonumber(name:match "%d+"), instance.columns(tasks).engine:figures().types) end
    )
  end)
end)
