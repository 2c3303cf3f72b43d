--- Says in a sentence what can be concluded from a comparison.
local comparison = require "mpsched.experiment.analysis.comparison"
local figures = require "mpsched.util.figures"
local ranks = require "mpsched.experiment.statistics.ranks"

local verdict = {}

--- A comparison, with all that its verdict rests on.
---@class mpsched.Judgement
---@field compared mpsched.Comparison
---@field across boolean its pairs are instances, and not seeds
---@field reference integer the baseline, or else the variant with the least mean
---@field is_baseline boolean
---@field standings table<integer, mpsched.Standing> of the other variants; empty if there is no comparison

---@param names string[]
---@param state string
---@return string?
local function clause(names, state)
  return names[1] and ("%s %s %s"):format(figures.list(names), names[2] and "are" or "is", state)
end

--- The number of pairs that a clear difference takes, if there are fewer.
---@param judged mpsched.Judgement
---@return integer?
function verdict.pairs_lacking(judged)
  if not next(judged.standings) then return nil end
  local needed = ranks.pairs_needed(comparison.SIGNIFICANCE / judged.compared:family(judged.is_baseline))
  return #judged.compared.paired < needed and needed or nil
end

---@param judged mpsched.Judgement
---@param variants { name: string }[]
---@return string?
local function obstacle(judged, variants)
  local compared = judged.compared
  if compared.entrants == 0 then return "No run has a result." end
  if compared.entrants == 1 then
    return ("Only the variant %s has results, so there is nothing to compare."):format(variants[compared.order[1]].name)
  end
  if not compared.paired[1] then
    return "No instance and seed has results of every variant, so they cannot be compared."
  end
  if next(judged.standings) then return nil end
  return ("The baseline %s has no results, so nothing is compared with it."):format(variants[judged.reference].name)
end

---@param judged mpsched.Judgement
---@param variants { name: string }[]
---@return string
function verdict.of(judged, variants)
  local refusal = obstacle(judged, variants)
  if refusal then return refusal end
  local compared, named = judged.compared, { better = {}, worse = {}, unclear = {} }
  for _, variant in ipairs(compared.order) do
    local found = judged.standings[variant]
    if found then table.insert(named[found.standing], variants[variant].name) end
  end
  local reference = (judged.is_baseline and "the baseline " or "") .. variants[judged.reference].name
  local count, unclear = #compared.paired, named.unclear
  local basis = judged.across and "across " .. figures.count(count, "instance") or figures.count(count, "paired run")
  local level = unclear[1]
    and ("no clear difference between %s and %s%s"):format(
      reference,
      unclear[2] and "any of " or "",
      figures.list(unclear)
    )
  local clear = { clause(named.better, "better") }
  clear[#clear + 1] = clause(named.worse, "worse")
  local needed = verdict.pairs_lacking(judged)
  if needed then
    local text = "The %s are too few for a verdict, which takes %d and not %d. So far there is %s."
    return text:format(judged.across and "instances" or "seeds", needed, count, level)
  end
  if not clear[1] then return ("There is %s (%s)."):format(level, basis) end
  if judged.is_baseline then
    clear[#clear + 1] = clause(unclear, "not clearly different")
    return ("Against %s: %s (p < 0.05, %s)."):format(reference, table.concat(clear, "; "), basis)
  end
  local opening = level and ("There is %s;"):format(level) or reference .. " is best:"
  return ("%s %s (p < 0.05, %s)."):format(opening, table.concat(clear, "; "), basis)
end

return verdict
