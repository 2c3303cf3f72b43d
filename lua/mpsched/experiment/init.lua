--- mp.experiment: runs this process's share of a grid, and reports once the whole of it is stored.
local analysis = require "mpsched.experiment.analysis"
local arguments = require "mpsched.options.arguments"
local completion = require "mpsched.experiment.launcher.completion"
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local figures = require "mpsched.util.figures"
local file_order = require "mpsched.experiment.file_order"
local grid = require "mpsched.experiment.grid"
local groups = require "mpsched.options.experiment"
local instances = require "mpsched.experiment.instances"
local known = require "mpsched.experiment.known"
local launcher = require "mpsched.experiment.launcher"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"
local outcome = require "mpsched.experiment.outcome"
local plans = require "mpsched.experiment.plan"
local report = require "mpsched.experiment.report"
local runner = require "mpsched.experiment.runner"
local search = require "mpsched.options.search"
local store = require "mpsched.experiment.store"
local summary = require "mpsched.experiment.report.summary"
local tables = require "mpsched.experiment.tables"
local terminal = require "mpsched.util.terminal"
local variants = require "mpsched.experiment.variants"

local experiment = {}

local RUN_GROUPS = {
  search.problem,
  search.decoding,
  search.budget,
  search.policies,
  search.annealing,
  search.starting,
  search.searching,
}

--- Raises if an option of the runs stands among the experiment's own.
---@param given any
local function refuse_misplaced(given)
  if type(given) ~= "table" then return end
  for _, group in ipairs(RUN_GROUPS) do
    for _, option in ipairs(group) do
      if given[option.name] ~= nil and option.name ~= "seed" then
        errors.usage("%s is an option of the runs; give it as options = { %s = ... }", option.name, option.name)
      end
    end
  end
end

--- Checks what mp.experiment or mp.tune was given, and completes it from the command line and the launcher.
---@param given any
---@param own mpsched.Option[]
---@return table spec with `share` added
function experiment.check(given, own)
  arguments.offer_help()
  refuse_misplaced(given)
  local spec = lists.merge(options.check(given, groups.common, groups.launching, own), (arguments.launching()))
  if spec.options == nil then spec.options = {} end
  if type(spec.options) ~= "table" then errors.usage("options must be a table, not a %s", type(spec.options)) end
  if spec.out == "" then errors.usage "out must name a folder" end
  local script = (arguments.script() or ""):match "([^/]+)%.lua$"
  spec.out = (spec.out or "results/" .. (script or "experiment")):gsub("(.)/+$", "%1")
  spec.title = spec.title or spec.out:match "[^/]*$"
  spec.share = launcher.share(spec.shard, core.cores(), os.getenv)
  return spec
end

--- Says something of an experiment on the standard error.
---@param spec table as `check` returns it
---@param ... string lines
function experiment.tell(spec, ...)
  for _, line in ipairs { ... } do
    errors.sink(terminal.printable(("%s: %s"):format(spec.out, line)))
  end
end

--- Runs a plan.
---@param plan mpsched.Plan
---@param spec table as `check` returns it
---@param index? mpsched.Index
---@return mpsched.Outcome
function experiment.conduct(plan, spec, index)
  local share, total = spec.share, plans.size(plan)
  index = index or store.index(spec.out)
  plans.save(spec.out, plan)
  local runs = plans.share(plan, share.index, share.count)
  completion.begin(index, share)
  local made, causes = runner.complete(runs, index, share, spec.jobs)
  completion.finish(runs, index, share)
  local found = analysis.of(plan, index.entries)
  local complete, failures = completion.settle(found, runs, index, share)

  local whose = share.count > 1 and ("share %d/%d (%s), "):format(share.index, share.count, share.source) or ""
  local counts = ("%s%s: %d made, %d reused"):format(whose, figures.count(#runs, "run"), made, #runs - made)
  experiment.tell(spec, counts, table.unpack(causes))
  if not complete then
    experiment.tell(spec, "the last share to finish writes the report, and so does: mpsched report " .. spec.out)
  else
    file_order.probe(plan, spec.out, spec.jobs or share.cores)
    report.write(spec.out, found)
    if not spec.quiet and (made > 0 or share.index == 1 or spec.shard) then
      io.stdout:write(summary.terminal(found, spec.out))
    end
  end
  if failures[1] then errors.raise("script", "%s", tables.shortfall(failures, total, "failed")) end
  return outcome.new(found, { complete = complete, out = spec.out, made = made, reused = #runs - made })
end

---@param given table
---@return mpsched.Outcome
function experiment.run(given)
  local _ <close> = errors.without_repeats()
  local spec = experiment.check(given, groups.experiment)
  local plan = { title = spec.title, seeds = plans.seeds(spec.seeds), variants = grid.expand(spec) }
  plan.baseline, plan.target = spec.baseline, spec.target
  local names = lists.column(plan.variants, "name")
  if spec.baseline and not lists.find(names, function(name) return name == spec.baseline end) then
    errors.usage('the baseline "%s" is none of the variants, which are %s', spec.baseline, figures.list(names))
  end
  plan.instances = instances.load(spec.instances, lists.column(plan.variants, "options"))
  variants.adapt(plan.variants, plan.instances)
  known.attach(plan, spec)
  return experiment.conduct(plan, spec)
end

return experiment
