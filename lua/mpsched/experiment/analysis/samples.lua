--- Sorts stored runs for a comparison, and puts their costs on one scale: the excess, which has no unit.
local lists = require "mpsched.util.lists"
local plans = require "mpsched.experiment.plan"
local statistics = require "mpsched.experiment.statistics"

local samples = {}

--- No excess is greater, so that sums of them stay finite.
local MOST_EXCESS = 1e100

--- A stored run. It has the fields of its entry too.
---@class mpsched.RunRow: mpsched.Entry
---@field instance string
---@field variant string
---@field seed integer
---@field group? string
---@field objective? string
---@field basis? mpsched.Basis
---@field excess? number
---@field known? number
---@field gap? number percent above `known`
---@field record? boolean

--- What the costs of one instance and objective are measured against.
---@class mpsched.Basis
---@field least number
---@field scale number the size of `least`; where that is 0, the median of the other costs

--- The runs of one instance, or of all.
---@class mpsched.Sample
---@field blocks mpsched.Block[] by seed
---@field results mpsched.RunRow[][] by variant
---@field failed integer[] by variant
---@field objectives table<integer, mpsched.Objective> by variant

---@param cost number
---@param basis mpsched.Basis
---@return number percent
function samples.excess(cost, basis) return math.min(100 * ((cost - basis.least) / basis.scale), MOST_EXCESS) end

---@param plan mpsched.Plan
---@return mpsched.Sample
local function new_sample(plan)
  local sample = { blocks = {}, results = {}, failed = {}, objectives = {} }
  for v in ipairs(plan.variants) do
    sample.results[v], sample.failed[v] = {}, 0
  end
  return sample
end

---@param rows mpsched.RunRow[] of one instance and objective
local function add_excess(rows)
  local least = math.huge
  for i = 1, #rows do
    if rows[i].cost < least then least = rows[i].cost end
  end
  local basis = { least = least, scale = math.abs(least) }
  if least == 0 then
    basis.scale = statistics.median(lists.filter(lists.column(rows, "cost"), function(cost) return cost > 0 end)) or 1
  end
  for _, row in ipairs(rows) do
    row.basis, row.excess = basis, samples.excess(row.cost, basis)
  end
end

--- Sorts one instance's runs, and adds them to the analysis's lists.
---@param found mpsched.Analysis
---@param instance mpsched.PlannedInstance
---@param entries table<string, mpsched.Entry>
---@param objective_of? fun(row: mpsched.RunRow, variant: mpsched.Variant): mpsched.Objective
---@return mpsched.Sample
function samples.gather(found, instance, entries, objective_of)
  local sample, alike, block_of = new_sample(found.plan), {}, {}
  for v, variant in ipairs(found.plan.variants) do
    local results = sample.results[v]
    for _, seed in ipairs(found.plan.seeds) do
      local entry = entries[plans.key(instance, variant, seed)]
      local row = entry or {} ---@type any
      row.instance, row.variant, row.seed, row.group = instance.name, variant.name, seed, instance.group
      table.insert(entry and found.runs or found.missing, row)
      if row.error then
        found.failures[#found.failures + 1], sample.failed[v] = row, sample.failed[v] + 1
      elseif entry then
        results[#results + 1] = row
      end
    end
    sample.objectives[v] = objective_of and results[1] and objective_of(results[1], variant)
    local label = sample.objectives[v] and sample.objectives[v].label or ""
    alike[label] = table.move(results, 1, #results, #(alike[label] or {}) + 1, alike[label] or {})
  end
  for _, rows in pairs(alike) do
    add_excess(rows)
  end
  for s, seed in ipairs(found.plan.seeds) do
    sample.blocks[s] = {}
    block_of[seed] = sample.blocks[s]
  end
  for v, results in ipairs(sample.results) do
    local objective = sample.objectives[v] and sample.objectives[v].name
    for _, row in ipairs(results) do
      local block = block_of[row.seed]
      block[v], block.basis, row.objective = row.excess, row.basis, objective
    end
  end
  return sample
end

--- The samples of all instances as one.
---@param plan mpsched.Plan
---@param parts mpsched.Sample[]
---@return mpsched.Sample
function samples.pool(plan, parts)
  local all = new_sample(plan)
  for _, sample in ipairs(parts) do
    table.move(sample.blocks, 1, #sample.blocks, #all.blocks + 1, all.blocks)
    for v, results in ipairs(sample.results) do
      all.failed[v] = all.failed[v] + sample.failed[v]
      table.move(results, 1, #results, #all.results[v] + 1, all.results[v])
    end
  end
  return all
end

--- A block for each instance, with each variant's mean over the seeds that all of them have.
---@param pooled mpsched.Comparison of the runs of all instances
---@return mpsched.Block[]
function samples.means(pooled)
  local means, first = {}, 1
  for last, block in ipairs(pooled.paired) do
    if block.basis ~= (pooled.paired[last + 1] or {}).basis then
      local mean = { basis = block.basis }
      for variant, column in pairs(pooled.columns) do
        mean[variant] = statistics.mean(table.move(column, first, last, 1, {}))
      end
      means[#means + 1], first = mean, last + 1
    end
  end
  return means
end

return samples
