--- mp.tune: races candidates by successive halving, then tests the winner on seeds that the race did not use.
local analysis = require "mpsched.experiment.analysis"
local candidates = require "mpsched.experiment.tune.candidates"
local errors = require "mpsched.util.errors"
local experiment = require "mpsched.experiment"
local groups = require "mpsched.options.experiment"
local halving = require "mpsched.experiment.tune.halving"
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

---@param spec table
---@param most integer
---@return mpsched.Variant[] each with its `parameters`
local function enter(spec, most)
  local field = {}
  for i, drawn in ipairs(candidates.draw(spec.parameters, most, spec.seed)) do
    local chosen = drawn.parameters
    if spec.variant then chosen = spec.variant(lists.merge(chosen)) end
    if type(chosen) ~= "table" then errors.usage("variant must return a table of options, not %s", type(chosen)) end
    field[i] = variants.new(drawn.name, lists.merge(spec.options, chosen))
    field[i].parameters = drawn.parameters
  end
  return field
end

--- The candidates by all their runs so far, the best first. One with a failed run is out.
---@param plan mpsched.Plan
---@param index mpsched.Index
---@return mpsched.Variant[]
local function ranking(plan, index)
  local found, sound = analysis.of(plan, index.entries, true), {}
  for v, variant in ipairs(plan.variants) do
    if #found.results[v] == #plan.seeds * #plan.instances then sound[#sound + 1] = variant end
  end
  if found.failures[1] then
    local failures = tables.shortfall(found.failures, #found.runs, "failed")
    if not sound[1] then errors.raise("script", "no candidate is left; %s", failures) end
    errors.warn("candidates are dropped, as %s", failures)
    found = analysis.of(lists.merge(plan, { variants = sound }), index.entries, true)
  end
  return lists.map(found.order, function(v) return sound[v] end)
end

---@param plan mpsched.Plan with the whole field, and no seeds yet
---@param rounds mpsched.Round[]
---@param spec table
---@param index mpsched.Index
---@return mpsched.Variant winner
---@return integer runs
---@return integer made
local function race(plan, rounds, spec, index)
  local runs, made, ranked = 0, 0, plan.variants
  for r, round in ipairs(rounds) do
    if not ranked[2] then break end
    if r > 1 then plan.variants = halving.promote(plan.variants, ranked, round.candidates) end
    for _ = 1, round.seeds do
      table.insert(plan.seeds, TEST_SEEDS + #plan.seeds + 1)
    end
    runs = runs + round.seeds * #plan.variants * #plan.instances
    local more, causes = runner.complete(plans.share(plan, 1, 1), index, spec.share, spec.jobs)
    made, ranked = made + more, ranking(plan, index)
    local standing = ("%d candidates on %d seeds; %s leads"):format(#plan.variants, #plan.seeds, ranked[1].name)
    experiment.tell(spec, standing, table.unpack(causes))
  end
  return ranked[1], runs, made
end

---@param given table
---@return mpsched.Outcome outcome of the test, with the winner's `parameters` and `options`
function tune.run(given)
  local _ <close> = errors.without_repeats()
  local spec = experiment.check(given, groups.tuning)
  if spec.share.count > 1 then
    errors.usage("a race cannot be shared out (%s): run it as one process, or give --shard 1/1", spec.share.source)
  end
  local loaded = instances.load(spec.instances, { spec.options })
  local budget = spec.runs // #loaded - 2 * spec.seeds
  if budget < 2 then
    local test = 2 * spec.seeds * #loaded
    errors.usage("runs must be %d or more, as the final test takes %d; or give fewer seeds", test + 2 * #loaded, test)
  end
  local field, index = enter(spec, halving.rounds(budget, #loaded, budget)[1].candidates), store.index(spec.out)
  local untuned = variants.new("untuned", spec.options, field[1].method)
  variants.settle(field)
  variants.adapt({ untuned }, loaded)
  variants.adapt(field, loaded)
  local rounds = halving.rounds(budget, #loaded, #field)
  local winner, runs, made = race({ instances = loaded, variants = field, seeds = {} }, rounds, spec, index)

  local finalists = { lists.merge(winner, { name = "tuned" }), untuned }
  lists.distinguish(finalists, "key", "%s.%d")
  experiment.tell(spec, ("the race took %d runs: %d made, %d reused"):format(runs, made, runs - made))
  if not spec.quiet then io.stdout:write("Tuned: ", winner.name, "\nOn seeds that the race did not use:\n") end
  local test = { title = spec.title, instances = loaded, variants = finalists, seeds = plans.seeds(spec.seeds) }
  local outcome = experiment.conduct(test, spec, index)
  outcome.made, outcome.reused = outcome.made + made, outcome.reused + runs - made
  outcome.parameters, outcome.options = winner.parameters, winner.options
  return outcome
end

return tune
