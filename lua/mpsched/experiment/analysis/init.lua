--- Joins a plan with its stored runs: a row for each run, and statistics for each instance and for all together.
local comparison = require "mpsched.experiment.analysis.comparison"
local gaps = require "mpsched.experiment.analysis.gaps"
local lists = require "mpsched.util.lists"
local notes = require "mpsched.experiment.analysis.notes"
local objectives = require "mpsched.experiment.analysis.objectives"
local plans = require "mpsched.experiment.plan"
local samples = require "mpsched.experiment.analysis.samples"
local statistics = require "mpsched.experiment.statistics"
local verdict = require "mpsched.experiment.analysis.verdict"

local analysis = {}

--- Among so many of the best variants, every pair is tested.
analysis.MOST_VARIANTS = 40

--- A line of summary.csv.
---@class mpsched.SummaryRow: mpsched.Description, mpsched.Standing
---@field instance string
---@field variant string
---@field measure "cost"|"excess"
---@field runs integer with a result
---@field failed integer
---@field mean_rank? number
---@field p? number of Wilcoxon's test against the first row, over all paired runs
---@field p_holm? number
---@field accuracy? number this and the next two are means
---@field evaluations? number
---@field seconds? number
---@field reference? string the variant that its standing refers to
---@field pairs? integer that the standing rests on
---@field paired_rank? number its mean rank in those
---@field known? number
---@field gap? number
---@field record? boolean

---@class mpsched.Analysis
---@field plan mpsched.Plan
---@field runs mpsched.RunRow[] by instance, variant and seed, in the plan's order
---@field failures mpsched.RunRow[]
---@field missing { instance: string, variant: string, seed: integer }[]
---@field samples mpsched.Sample[] by instance
---@field results mpsched.RunRow[][] by variant: those that succeeded
---@field cells mpsched.SummaryRow[][] by instance and variant
---@field by_instance mpsched.SummaryRow[][] the same, with the best variant first
---@field overall mpsched.SummaryRow[] likewise for all instances; of one instance, its own rows
---@field order integer[] the variants of `overall`
---@field judged? mpsched.Judgement absent if the objectives are unlike
---@field verdict string
---@field gaps mpsched.GapRow[]
---@field records mpsched.RunRow[] the best run of each instance on which one is below the known value
---@field notes string[] what a reader of the verdict should know besides

--- A row for each variant, with the figures that need no other.
---@param plan mpsched.Plan
---@param sample mpsched.Sample
---@param name string
---@param measure "cost"|"excess"
---@return mpsched.SummaryRow[] by variant
local function describe(plan, sample, name, measure)
  local rows = {}
  for v, results in ipairs(sample.results) do
    local row = statistics.describe(lists.column(results, measure))
    row.instance, row.variant, row.measure = name, plan.variants[v].name, measure
    rows[v], row.runs, row.failed = row, #results, sample.failed[v]
    row.accuracy = statistics.mean(lists.column(results, "accuracy"))
    row.evaluations = statistics.mean(lists.column(results, "evaluations"))
    row.seconds = statistics.mean(lists.column(results, "seconds"))
  end
  return rows
end

--- Gives the rows their ranks among all paired runs, and their tests against the first.
---@param rows mpsched.SummaryRow[] by variant
---@param compared mpsched.Comparison
local function add_ranks(rows, compared)
  if not compared.paired[1] then return end
  local leader = compared.order[1]
  for variant, p in pairs(compared:corrected(leader, compared:family(true))[leader]) do
    rows[variant].p, rows[variant].p_holm = compared:test(variant, leader).p, p
  end
  for variant, mean_rank in pairs(compared.mean_ranks) do
    rows[variant].mean_rank = mean_rank
  end
end

--- Gives the rows their standings to the reference.
---@param plan mpsched.Plan
---@param rows mpsched.SummaryRow[] by variant
---@param compared mpsched.Comparison
---@param leader integer
---@param depth integer
---@return mpsched.Judgement
local function judge(plan, rows, compared, leader, depth)
  local judged = { compared = compared, reference = leader, is_baseline = false, standings = {}, across = false }
  for v, variant in ipairs(plan.variants) do
    if variant.name == plan.baseline then
      judged.reference, judged.is_baseline = v, true
    end
  end
  if not compared.columns[judged.reference] then return judged end
  judged.standings = compared:judge(judged.reference, judged.is_baseline, depth)
  for variant, mean_rank in pairs(compared.mean_ranks) do
    local row = rows[variant]
    row.reference, row.pairs, row.paired_rank = plan.variants[judged.reference].name, #compared.paired, mean_rank
    for field, value in pairs(judged.standings[variant] or {}) do
      row[field] = value
    end
  end
  return judged
end

---@param rows mpsched.SummaryRow[] by variant
---@param order integer[]
---@return mpsched.SummaryRow[]
local function sorted(rows, order)
  return lists.map(order, function(variant) return rows[variant] end)
end

--- Compares the variants on each instance, by seed, and on all. Several instances are the pairs of the verdict, since
--- more seeds say nothing about another instance.
---@param self mpsched.Analysis
---@param all mpsched.Sample
---@param overall mpsched.SummaryRow[] by variant
local function compare(self, all, overall)
  local plan, count, several = self.plan, #self.plan.variants, self.samples[2] ~= nil
  for i, sample in ipairs(self.samples) do
    local compared = comparison.of(sample.blocks, count)
    add_ranks(self.cells[i], compared)
    self.judged = judge(plan, self.cells[i], compared, compared.order[1], several and 0 or analysis.MOST_VARIANTS)
    self.by_instance[i], self.order = sorted(self.cells[i], compared.order), compared.order
  end
  if several then
    local pooled = comparison.of(all.blocks, count)
    add_ranks(overall, pooled)
    local compared = comparison.of(samples.means(pooled), count)
    self.judged = judge(plan, overall, compared, pooled.order[1], analysis.MOST_VARIANTS)
    self.judged.across, self.order = true, pooled.order
    if not pooled.paired[1] then self.judged.compared = pooled end
  end
  self.verdict = verdict.of(self.judged, plan.variants)
end

---@param plan mpsched.Plan
---@param entries table<string, mpsched.Entry> those of the plan become its rows
---@param as_alike? boolean compares the costs whatever their objectives
---@return mpsched.Analysis
function analysis.of(plan, entries, as_alike)
  plans.size(plan)
  local self = { plan = plan, runs = {}, failures = {}, missing = {}, samples = {}, cells = {}, by_instance = {} }
  local objective_of, conflict = not as_alike and objectives.reader() or nil, nil
  for i, instance in ipairs(plan.instances) do
    self.samples[i] = samples.gather(self, instance, entries, objective_of)
    self.cells[i] = describe(plan, self.samples[i], instance.name, "cost")
    conflict = conflict or objectives.conflict(self.samples[i].objectives, plan.variants)
  end
  local all = samples.pool(plan, self.samples)
  local overall = plan.instances[2] and describe(plan, all, gaps.ALL, "excess") or self.cells[1]
  if conflict then
    self.by_instance, self.order, self.verdict = self.cells, {}, conflict
    for v = 1, #plan.variants do
      self.order[v] = v
    end
  else
    compare(self, all, overall)
  end
  self.results, self.overall = all.results, sorted(overall, self.order)
  self.gaps, self.records = gaps.add(self, overall)
  self.notes = notes.of(self)
  return self
end

--- The run of least excess among those that have the wanted fields; the first of equals.
---@param rows mpsched.RunRow[]
---@param wanted table
---@return mpsched.RunRow?
function analysis.best(rows, wanted)
  local best
  for _, row in ipairs(rows) do
    local fits = not row.error and (not best or row.excess < best.excess)
    for field, value in pairs(wanted) do
      fits = fits and row[field] == value
    end
    if fits then best = row end
  end
  return best
end

return analysis
