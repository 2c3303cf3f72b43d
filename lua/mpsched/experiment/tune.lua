--- mp.tune: races candidates by successive halving, then tests the winner on seeds that the race did not use.
local analysis = require "mpsched.experiment.analysis"
local candidates = require "mpsched.experiment.candidates"
local errors = require "mpsched.util.errors"
local experiment = require "mpsched.experiment"
local groups = require "mpsched.options.experiment"
local instances = require "mpsched.experiment.instances"
local lists = require "mpsched.util.lists"
local plans = require "mpsched.experiment.plan"
local runner = require "mpsched.experiment.runner"
local store = require "mpsched.experiment.store"
local tables = require "mpsched.experiment.tables"
local variants = require "mpsched.experiment.variants"

local tune = {}

--- The race's seeds follow this one; those of the test run from 1 to at most this.
local TEST_SEEDS = 1000000
--- No candidate is dropped on fewer runs, unless the budget allows no more.
local LEAST_RUNS = 3

---@param count integer of candidates
---@return integer
local function rounds_for(count) return count <= 1 and 0 or 1 + rounds_for((count + 1) // 2) end

--- As many candidates as the budget can judge, when each round gets an equal part of it.
---@param budget integer in seeds of one candidate
---@param instance_count integer
---@return integer
local function field_size(budget, instance_count)
  local seeds, count = (LEAST_RUNS + instance_count - 1) // instance_count, 2
  while (count + 1) * seeds * rounds_for(count + 1) <= budget do
    count = count + 1
  end
  return count
end

---@param spec table
---@param budget integer
---@param instance_count integer
---@return mpsched.Variant[] each with its `parameters`
local function enter(spec, budget, instance_count)
  local field = {}
  for i, drawn in ipairs(candidates.draw(spec.parameters, field_size(budget, instance_count), spec.seed)) do
    local chosen = drawn.parameters
    if spec.variant then chosen = spec.variant(lists.merge(chosen)) end
    if type(chosen) ~= "table" then errors.usage("variant must return a table of options, not %s", type(chosen)) end
    field[i] = variants.new(drawn.name, lists.merge(spec.options, chosen))
    field[i].parameters = drawn.parameters
  end
  lists.distinguish(field, "key", "%s.%d")
  return field
end

--- The better half, by all their runs so far. A candidate with a failed run is out.
---@param plan mpsched.Plan
---@param index mpsched.Index
---@return mpsched.Variant[]
local function survivors(plan, index)
  local found, sound = analysis.of(plan, index.entries), {}
  for v, variant in ipairs(plan.variants) do
    if #found.results[v] == #plan.seeds * #plan.instances then sound[#sound + 1] = variant end
  end
  if found.failures[1] then
    local failures = tables.shortfall(found.failures, #found.runs, "failed")
    if not sound[1] then errors.raise("script", "no candidate is left; %s", failures) end
    errors.warn("candidates are dropped, as %s", failures)
    found = analysis.of(lists.merge(plan, { variants = sound }), index.entries)
  end
  local kept = {}
  for place = 1, math.min(#sound, (#plan.variants + 1) // 2) do
    kept[place] = sound[found.order[place]]
  end
  return kept
end

---@param plan mpsched.Plan with the whole field, and no seeds yet
---@param spec table
---@param budget integer in seeds of one candidate
---@param index mpsched.Index
---@return mpsched.Variant winner
---@return integer runs
---@return integer made
local function race(plan, spec, budget, index)
  local runs, made = 0, 0
  while plan.variants[2] do
    local alive = #plan.variants
    local more = budget // rounds_for(alive) // alive
    for _ = 1, more do
      table.insert(plan.seeds, TEST_SEEDS + #plan.seeds + 1)
    end
    budget, runs = budget - more * alive, runs + more * alive * #plan.instances
    made = made + runner.complete(plans.share(plan, 1, 1), index, spec.share, spec.jobs)
    plan.variants = survivors(plan, index)
    errors.sink(("%s: %d candidates on %d seeds; %s leads"):format(spec.out, alive, #plan.seeds, plan.variants[1].name))
  end
  return plan.variants[1], runs, made
end

---@param given table
---@return mpsched.Outcome outcome of the test, with the winner's `parameters` and `options`
function tune.run(given)
  local _ <close> = errors.without_repeats()
  local spec = experiment.check(given, groups.tuning)
  if spec.share.count > 1 then
    errors.usage("a race cannot be shared out (%s): run it as one process, or give --shard 1/1", spec.share.source)
  end
  local loaded = instances.load(spec.instances)
  local budget = spec.runs // #loaded - 2 * spec.seeds
  if budget < 2 then
    local test = 2 * spec.seeds * #loaded
    errors.usage("runs must be %d or more, as the final test takes %d; or give fewer seeds", test + 2 * #loaded, test)
  end
  local field, index = enter(spec, budget, #loaded), store.index(spec.out)
  local untuned = variants.new("untuned", spec.options, field[1].method)
  local winner, runs, made = race({ instances = loaded, variants = field, seeds = {} }, spec, budget, index)

  local finalists = { lists.merge(winner, { name = "tuned" }), untuned }
  lists.distinguish(finalists, "key", "%s.%d")
  errors.sink(("%s: the race took %d runs: %d made, %d reused"):format(spec.out, runs, made, runs - made))
  if not spec.quiet then io.stdout:write("Tuned: ", winner.name, "\nOn seeds that the race did not use:\n") end
  local test = { title = spec.title, instances = loaded, variants = finalists, seeds = plans.seeds(spec.seeds) }
  local outcome = experiment.conduct(test, spec, index)
  outcome.made, outcome.reused = outcome.made + made, outcome.reused + runs - made
  outcome.parameters, outcome.options = winner.parameters, winner.options
  return outcome
end

return tune
