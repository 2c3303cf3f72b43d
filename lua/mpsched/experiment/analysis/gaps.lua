--- Gaps to known values: of each run, of each variant on an instance, and of variants and published results by group.
local lists = require "mpsched.util.lists"
local ranks = require "mpsched.experiment.statistics.ranks"
local statistics = require "mpsched.experiment.statistics"

local gaps = {}

gaps.ALL = "(all)"

--- A line of gaps.csv.
---@class mpsched.GapRow
---@field group string
---@field variant string or the name of a published result
---@field published boolean
---@field instances integer on which it has a gap
---@field of integer the group's instances that have a known value
---@field gap number the mean over those instances, of its mean over the seeds
---@field best_gap? number the same of its best run on each
---@field reached? integer instances on which a run reached their own known value, or beat it
---@field records? integer

--- What one variant, or one published result, did on one instance.
---@alias mpsched.GapPart { gap: number?, best_gap: number?, reached: boolean?, record: boolean? }

---@param cost number
---@param known number
---@return number? percent nil where the known value is 0
function gaps.of(cost, known) return known ~= 0 and 100 * ((cost - known) / math.abs(known)) or nil end

local gap_of = gaps.of

--- Whether a cost is below another by more than rounding.
---@param cost number
---@param other number
---@return boolean
local function is_below(cost, other) return ranks.reach(gap_of(cost, other) or cost < 0 and -1 or 0) < 0 end

--- The known value that a variant's costs can be held against. A header's is a makespan on the file's width; a table's
--- is taken to be of the objective that all the variants have.
---@param found mpsched.Analysis
---@param instance mpsched.PlannedInstance
---@param objective? mpsched.Objective
---@return mpsched.KnownValue?
local function known_for(found, instance, objective)
  local known = instance.known
  if not (known and objective) then return nil end
  if known.from == "header" then return objective.machines == known.machines and known or nil end
  return found.judged and known
end

--- The cost that a record must beat: the least that is known or published of this very instance.
---@param instance mpsched.PlannedInstance
---@param objective mpsched.Objective
---@return number?
local function record_bar(instance, objective)
  local known = instance.known --[[@as mpsched.KnownValue]]
  -- A strip packing's tasks have neighbouring machines, so the other model may well beat its optimum.
  if known.from == "group" or known.from == "header" and objective.model ~= "contiguous" then return nil end
  local bar = known.value
  for _, published in pairs(instance.published or {}) do
    if published.from ~= "group" then bar = math.min(bar, published.value) end
  end
  return bar
end

--- Adds the gaps to one variant's runs on one instance, and to their row.
---@param found mpsched.Analysis
---@param i integer
---@param v integer
---@return mpsched.GapPart?
local function measure(found, i, v)
  local instance, sample, cell = found.plan.instances[i], found.samples[i], found.cells[i][v]
  local known = known_for(found, instance, sample.objectives[v])
  if not known then return nil end
  local part = { gap = gap_of(cell.mean, known.value), best_gap = gap_of(cell.best, known.value) }
  if known.from == "group" then return part end
  local bar = record_bar(instance, sample.objectives[v])
  cell.known, cell.gap, part.reached, part.record = known.value, part.gap, not is_below(known.value, cell.best), false
  for _, row in ipairs(sample.results[v]) do
    row.known, row.gap, row.record = known.value, gap_of(row.cost, known.value), bar ~= nil and is_below(row.cost, bar)
    part.record = part.record or row.record
  end
  cell.record = part.record
  return part
end

--- A published value for a group's mean is held against the mean of the group's known values.
---@param instance mpsched.PlannedInstance
---@param name string
---@param group_mean number
---@return mpsched.GapPart?
local function measure_published(instance, name, group_mean)
  local published = instance.published and instance.published[name]
  return published
    and { gap = gap_of(published.value, published.from == "group" and group_mean or instance.known.value) }
end

---@param parts mpsched.GapPart[]
---@param field "reached"|"record"
---@return integer?
local function count_true(parts, field)
  local told = lists.column(parts, field)
  return told[1] ~= nil and #lists.filter(told, function(is_so) return is_so end) or nil
end

--- The rows of one group.
---@param name string
---@param members table<integer, mpsched.GapPart>[] for each instance, by contender
---@param contenders { name: string, published: boolean }[]
---@param rows mpsched.GapRow[] gains them
local function add_group(name, members, contenders, rows)
  local measurable = lists.filter(members, function(parts)
    local _, part = next(parts)
    return part and part.gap
  end)
  for c, contender in ipairs(contenders) do
    local parts = lists.column(members, c)
    local measured = lists.column(parts, "gap")
    if parts[1] then
      local row = { group = name, variant = contender.name, published = contender.published, of = #measurable }
      row.instances, row.gap = #measured, statistics.mean(measured)
      row.best_gap = statistics.mean(lists.column(parts, "best_gap"))
      rows[#rows + 1], row.reached, row.records = row, count_true(parts, "reached"), count_true(parts, "record")
    end
  end
end

--- The instances of one group, with a list of parts for each.
---@class mpsched.GapGroup
---@field name? string
---@field instances mpsched.PlannedInstance[]
---@field [integer] table<integer, mpsched.GapPart>

--- Measures the variants on every instance.
---@param found mpsched.Analysis
---@return mpsched.GapGroup[] groups in the plan's order
---@return mpsched.RunRow[] records
local function measure_all(found)
  local groups, group_of, records = {}, {}, {}
  for i, instance in ipairs(found.plan.instances) do
    local parts, best = {}, nil
    for place, v in ipairs(instance.known and found.order or {}) do
      parts[place] = measure(found, i, v)
      for _, row in ipairs(parts[place] and parts[place].record and found.samples[i].results[v] or {}) do
        if row.record and (not best or row.cost < best.cost) then best = row end
      end
    end
    records[#records + 1] = best
    if next(parts) then
      local key = instance.group or ""
      if not group_of[key] then
        group_of[key] = { name = instance.group, instances = {} }
        groups[#groups + 1] = group_of[key]
      end
      table.insert(group_of[key], parts)
      table.insert(group_of[key].instances, instance)
    end
  end
  return groups, records
end

--- Adds the gaps to an analysis's runs and summaries.
---@param found mpsched.Analysis
---@param overall mpsched.SummaryRow[] by variant
---@return mpsched.GapRow[] those for all instances first
---@return mpsched.RunRow[] records
function gaps.add(found, overall)
  local contenders = lists.map(found.order, function(v) return { name = overall[v].variant, published = false } end)
  for _, name in ipairs(found.plan.published or {}) do
    contenders[#contenders + 1] = { name = name, published = true }
  end
  local groups, records = measure_all(found)
  local all, rows = {}, {}
  for _, group in ipairs(groups) do
    local mean = statistics.mean(lists.column(lists.column(group.instances, "known"), "value")) --[[@as number]]
    for m, parts in ipairs(group) do
      for c = #found.order + 1, #contenders do
        parts[c] = measure_published(group.instances[m], contenders[c].name, mean)
      end
      all[#all + 1] = parts
    end
  end
  add_group(gaps.ALL, all, contenders, rows)
  for place, v in ipairs(found.order) do
    overall[v].gap = statistics.mean(lists.column(lists.column(all, place), "gap"))
  end
  for _, group in ipairs(groups) do
    if group.name then add_group(group.name, group, contenders, rows) end
  end
  return rows, records
end

return gaps
