--- What a reader of the verdict should know besides, as sentences.
local figures = require "mpsched.util.figures"
local lists = require "mpsched.util.lists"
local verdict = require "mpsched.experiment.analysis.verdict"

local notes = {}

--- Where the instances are too few for a verdict, the seeds may still tell about each of them.
---@param found mpsched.Analysis
---@return string?
local function each_instance(found)
  if not (found.judged and found.judged.across and verdict.pairs_lacking(found.judged)) then return nil end
  local clauses = {}
  for _, v in ipairs(found.order) do
    local standings = lists.column(lists.column(found.cells, v), "standing")
    for _, side in ipairs { { "better", "ahead" }, { "worse", "behind" } } do
      local count = #lists.filter(standings, function(standing) return standing == side[1] end)
      if count > 0 then
        clauses[#clauses + 1] = ("%s is %s on %d"):format(found.plan.variants[v].name, side[2], count)
      end
    end
  end
  local against = found.judged.is_baseline and "the baseline" or "its best variant"
  local text = "Each of the %d instances alone, by its seeds and against %s: %s."
  return clauses[1] and text:format(#found.cells, against, figures.list(clauses))
end

---@param found mpsched.Analysis
---@return string?
local function zero_best(found)
  local function name_of(row) return row.basis and row.basis.least == 0 and row.excess > 0 and row.instance or nil end
  local names = lists.distinct(lists.map(found.runs, name_of))
  local text = "The best cost on %s is 0, so there the percentages are of the median of the other costs."
  return names[1] and text:format(figures.list(names))
end

---@param found mpsched.Analysis
---@return string?
local function records(found)
  local each = lists.map(found.records, function(row)
    local cost, known = figures.number(row.cost, 12), figures.number(row.known, 12)
    return ("%s on %s (%s, seed %d; known: %s)"):format(cost, row.instance, row.variant, row.seed, known)
  end)
  return each[1] and ("New record%s: %s."):format(each[2] and "s" or "", figures.list(each))
end

---@param found mpsched.Analysis
---@return string?
local function unmeasured(found)
  local count, first = #found.plan.instances, found.gaps[1]
  if first and first.of < count then
    return ("The gaps cover the %d of %d instances that have a known value other than 0."):format(first.of, count)
  end
  return not first and found.plan.published and "The published results have no gaps, since no known value applies."
    or nil
end

---@param found mpsched.Analysis
---@return string?
local function unpaired(found)
  local missing = #found.missing
  return missing > 0 and ("That is without the missing runs, %d of %d."):format(missing, missing + #found.runs) or nil
end

---@param found mpsched.Analysis
---@return string[]
function notes.of(found)
  return lists.map({ unpaired, each_instance, zero_best, unmeasured, records }, function(note) return note(found) end)
end

return notes
