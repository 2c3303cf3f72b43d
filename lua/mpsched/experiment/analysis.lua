--- Joins a plan with its stored runs: a row for each run, and statistics for each instance and for all together.
local comparison = require "mpsched.experiment.comparison"
local lists = require "mpsched.util.lists"
local plans = require "mpsched.experiment.plan"
local statistics = require "mpsched.experiment.statistics"

local analysis = {}

--- A stored run. It has the fields of its entry too.
---@class mpsched.RunRow: mpsched.Entry
---@field instance string
---@field variant string
---@field seed integer
---@field excess? number percent above the least cost that any run found for the instance

--- A line of summary.csv.
---@class mpsched.SummaryRow: mpsched.Description, mpsched.Standing
---@field instance string
---@field variant string
---@field measure "cost"|"excess"
---@field runs integer with a result
---@field failed integer
---@field accuracy? number this and the next two are means
---@field evaluations? number
---@field seconds? number

---@class mpsched.Analysis
---@field plan mpsched.Plan
---@field runs mpsched.RunRow[] by instance, variant and seed, in the plan's order
---@field failures mpsched.RunRow[]
---@field missing { instance: string, variant: string, seed: integer }[]
---@field results mpsched.RunRow[][] by variant: those that succeeded
---@field least table<string, number> the least cost of each instance
---@field by_instance mpsched.SummaryRow[][] each with the best variant first
---@field overall mpsched.SummaryRow[] the same for all instances; of one instance, its own rows
---@field order integer[] the variants of `overall`
---@field verdict string

local ALL = "(all)"

--- What a cost is measured against. A custom cost may be zero or negative.
---@param least number
---@return number
local function scale_of(least) return least == 0 and 1 or math.abs(least) end

---@param cost number
---@param least number
---@return number percent
function analysis.excess(cost, least) return 100 * ((cost - least) / scale_of(least)) end

---@param rows mpsched.RunRow[]
---@param field string
---@return number[]
function analysis.column(rows, field)
  return lists.map(rows, function(row) return row[field] end)
end

--- Some runs, sorted for a comparison.
---@class mpsched.Sample
---@field blocks mpsched.Block[]
---@field results mpsched.RunRow[][] by variant
---@field failed integer[] by variant

---@param plan mpsched.Plan
---@return mpsched.Sample
local function new_sample(plan)
  local sample = { blocks = {}, results = {}, failed = {} }
  for v in ipairs(plan.variants) do
    sample.results[v], sample.failed[v] = {}, 0
  end
  return sample
end

---@param plan mpsched.Plan
---@param sample mpsched.Sample
---@param name string
---@param measure "cost"|"excess"
---@return mpsched.SummaryRow[]
---@return mpsched.Comparison
local function summarise(plan, sample, name, measure)
  local compared, rows = comparison.of(sample.blocks, #plan.variants), {}
  for place, v in ipairs(compared.order) do
    local results = sample.results[v]
    local row = lists.merge(statistics.describe(analysis.column(results, measure)), compared.standings[v])
    row.instance, row.variant, row.measure = name, plan.variants[v].name, measure
    rows[place], row.runs, row.failed = row, #results, sample.failed[v]
    for _, field in ipairs { "accuracy", "evaluations", "seconds" } do
      row[field] = statistics.mean(analysis.column(results, field))
    end
  end
  return rows, compared
end

--- Adds one instance's runs to the analysis.
---@param self mpsched.Analysis
---@param instance mpsched.PlannedInstance
---@param entries table<string, mpsched.Entry>
---@return mpsched.Sample
local function gather(self, instance, entries)
  local sample, least = new_sample(self.plan), math.huge
  for v, variant in ipairs(self.plan.variants) do
    for s, seed in ipairs(self.plan.seeds) do
      local entry = entries[plans.key(instance, variant, seed)]
      local row = entry or {}
      row.instance, row.variant, row.seed = instance.name, variant.name, seed
      table.insert(entry and self.runs or self.missing, row)
      sample.blocks[s] = sample.blocks[s] or { scale = 1 }
      if row.error then
        self.failures[#self.failures + 1], sample.failed[v] = row, sample.failed[v] + 1
      elseif entry then
        table.insert(sample.results[v], row)
        sample.blocks[s][v], least = row.cost, math.min(least, row.cost)
      end
    end
  end
  self.least[instance.name] = least
  return sample
end

--- Adds an instance's sample to that of all, where its costs count relative to its least.
---@param all mpsched.Sample
---@param sample mpsched.Sample
---@param least number
local function pool(all, sample, least)
  for _, block in ipairs(sample.blocks) do
    all.blocks[#all.blocks + 1], block.scale = block, scale_of(least)
  end
  for v, results in ipairs(sample.results) do
    all.failed[v] = all.failed[v] + sample.failed[v]
    for _, row in ipairs(results) do
      row.excess = analysis.excess(row.cost, least)
      table.insert(all.results[v], row)
    end
  end
end

---@param plan mpsched.Plan
---@param entries table<string, mpsched.Entry> those of the plan become its rows
---@return mpsched.Analysis
function analysis.of(plan, entries)
  plans.size(plan)
  local self = { plan = plan, runs = {}, failures = {}, missing = {}, least = {}, by_instance = {} }
  local all, compared = new_sample(plan), nil
  for i, instance in ipairs(plan.instances) do
    local sample = gather(self, instance, entries)
    self.by_instance[i], compared = summarise(plan, sample, instance.name, "cost")
    pool(all, sample, self.least[instance.name])
  end
  self.overall = self.by_instance[1]
  if plan.instances[2] then
    self.overall, compared = summarise(plan, all, ALL, "excess")
  end
  self.results, self.order, self.verdict = all.results, compared.order, comparison.verdict(compared, plan.variants)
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
