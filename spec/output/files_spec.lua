local files = require "mpsched.util.files"
local lfs = require "lfs"
local plans = require "spec.output.plans"
local support = require "spec.support"

describe("output files", function()
  it("keep their old content when writing fails halfway", function()
    local folder = support.folder { ["plan.json"] = "old" }
    assert.error_matches(function()
      files.replace(folder .. "/plan.json", function(file)
        file:write(("new"):rep(10000))
        error "broken"
      end)
    end, "broken")
    assert.equal("old", support.read(folder .. "/plan.json"))
    assert.same({ "plan.json" }, support.list(folder))
  end)

  it("keep their old content when there is no room", function()
    local folder = support.folder { ["plan.csv"] = "old" }
    plans.greedy(plans.random(1, 200, 4, 9), 4):save(folder .. "/plan.json")
    local run = support.shell("trap '' XFSZ; ulimit -f 2; mpsched export plan.json -o plan.csv", { cwd = folder })
    assert.equal(2, run.status)
    assert.matches("plan.csv: cannot be written: File too large", run.stderr)
    assert.equal("old", support.read(folder .. "/plan.csv"))
    assert.same({ "plan.csv", "plan.json" }, support.list(folder))
  end)

  it("are written through a link, and keep their permissions", function()
    local folder = support.folder { ["real/plan.csv"] = "old" }
    support.shell("chmod 640 real/plan.csv && ln -s real/plan.csv link.csv", { cwd = folder })
    files.replace(folder .. "/link.csv", "new")
    assert.equal("new", support.read(folder .. "/real/plan.csv"))
    assert.equal("rw-r-----", lfs.attributes(folder .. "/real/plan.csv", "permissions"))
  end)

  for flags, message in pairs {
    ["-o missing/plan.json"] = "missing/plan.json: cannot be written: there is no folder missing/",
    ["-o folder.svg"] = "folder.svg: cannot be written: it is a folder",
    ["-o plan.pdf"] = "plan.pdf: the name must end in .json, .csv, .svg, .html or .sbatch",
    ["-o ./jobs.csv"] = "./jobs.csv: this is the input",
    ["-o plan.sbatch"] = 'task "1" has no command (2 tasks have none)',
    ["-o plan.sbatch --command true --max-steps 1"] = "2 tasks are past Slurm's limit of 1 step in a job",
    ["--margin lots"] = "--margin must be a percentage",
    ["--margin 0.2"] = 'write "20%" or "0.2%"',
    ["--time-unit h"] = "--time-unit h is for plain durations",
  } do
    it("are refused before the search: " .. flags, function()
      local folder = support.folder { ["jobs.csv"] = "size,duration\n3,1h\n2,2h\n", ["folder.svg/a"] = "" }
      local run = support.shell("mpsched solve jobs.csv -o good.json " .. flags, { cwd = folder })
      assert.equal(2, run.status)
      assert.matches(message, run.stderr, 1, true)
      assert.equal("", run.stdout)
      assert.same({ "folder.svg", "jobs.csv" }, support.list(folder))
    end)
  end
end)
