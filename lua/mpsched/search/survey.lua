--- A custom cost may fall as the machines grow, so it has to be asked about every machine count. This does so once,
--- and keeps the counts that it allows: all of them, or a sample where they are too many to search.
local MOST_ASKED, MOST_KEPT = 300000, 10000

---@class mpsched.Survey
---@field widths integer[] ascending
---@field floors number[] for each, a lower bound on its cost
---@field rest number a lower bound on the cost of every count that is left out; -math.huge if nothing is known

---@param domain mpsched.Domain
---@param simple any the engine's simple bounds
---@return mpsched.Survey
return function(domain, simple)
  local problem, low, high = domain.problem, domain.min_machines, domain.max_machines
  local count = problem.paid_machines and 1 or (high - low) // problem.machine_step + 1
  local survey = { widths = {}, floors = {}, rest = count > MOST_ASKED and -math.huge or math.huge }
  local growth = count > MOST_KEPT and (high / low) ^ (1 / MOST_KEPT) or 1
  local m, wanted, sums, next_sum = low, low, domain.sums, 1
  while m <= high do
    m = math.min(problem:billed(m), high)
    local floor = domain:cost(m, simple:makespan(m))
    if floor < math.huge and (m >= wanted or m == high) then
      survey.widths[#survey.widths + 1], survey.floors[#survey.floors + 1] = m, floor
      while sums and (sums[next_sum] or math.huge) <= m do
        next_sum = next_sum + 1
      end
      wanted = math.min(math.floor(m * growth), sums and sums[next_sum] or high)
    else
      survey.rest = math.min(survey.rest, floor)
    end
    -- Where not every count can be asked, those just after an allowed one are passed over.
    local skip = count > MOST_ASKED and math.max(wanted, m + (m - wanted) // 1000) or 0
    m = math.max(m + 1, math.min(skip, high))
  end
  return survey
end
