--- A custom cost may prefer more machines than the tasks can use. From the sum of the sizes on, all the tasks run at
--- once, so the best of those counts needs no search: it is the one that costs least at the longest duration.
local bisect = require "mpsched.util.bisect"
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local limits = require "mpsched.options.limits"

--- Counts that can all be asked about, and the most machines that a result may have.
local MOST_ASKED, MOST_MACHINES = 300000, limits.MACHINES
--- A sample has this many counts for each doubling. While no count is allowed, it begins with DENSE in a row.
local OCTAVE, DENSE = 128, 4096
--- With no limit on the machines, a sample that has an allowed count ends at HORIZON, or after an octave of costs
--- that are DEAR times the least. Further on, the integers of a cost function would be likely to wrap round.
local HORIZON, DEAR = 1 << 20, 1000

---@class mpsched.Spare
---@field machines integer the cheapest count that was seen
---@field cost number
---@field before integer the count that was asked about before it

---@param problem mpsched.Problem
---@param spare mpsched.Spare
---@param last integer
---@param every boolean
local function scan(problem, spare, last, every)
  local m, h, dear = spare.machines, problem.figures.max_duration, 0
  local dense, horizon = m + DENSE * problem.machine_step, math.max(HORIZON, 2 * m)
  local unlimited = not every and problem.max_machines == math.maxinteger
  while m < last and not (unlimited and spare.cost < math.huge and (m >= horizon or dear > OCTAVE)) do
    local before, sparse = m, not every and (spare.cost < math.huge or m >= dense)
    local stride = sparse and 1 << math.floor(math.log(math.max(m // OCTAVE, 1), 2)) or 1
    m = math.min(problem:billed((m // stride + 1) * stride), last)
    local cost = problem:cost(m, h)
    if cost < spare.cost then
      spare.machines, spare.cost, spare.before = m, cost, before
    end
    if cost < math.huge then dear = cost / DEAR > math.abs(spare.cost + 0.0) and dear + 1 or 0 end
  end
  -- A sample passes over the count at which a price begins.
  local function dearer(count) return problem:cost(count, h) > spare.cost end
  spare.machines = bisect.last(spare.before + 1, spare.machines - 1, dearer) + 1
end

---@param problem mpsched.Problem
---@param first integer the sum of the sizes
---@param last integer the most machines that the limits allow
---@param pads? boolean the count is wanted, and not only the floor
---@return integer machines the cheapest count that was seen
---@return number floor no count from `first` on costs less; -math.huge unless each was asked about
return function(problem, first, last, pads)
  local every = last <= MOST_MACHINES and (last - first) // problem.machine_step < MOST_ASKED
  if not (every or pads) then return first, -math.huge end
  local spare = { machines = first, cost = problem:cost(first, problem.figures.max_duration), before = first - 1 }
  -- A function need not be written for counts that the tasks cannot use: a table of prices has an end.
  local done, fault = pcall(scan, problem, spare, math.min(last, MOST_MACHINES), every)
  if not done and (core.interrupted() or errors.kind(fault) ~= "script") then error(fault, 0) end
  if not done and problem.max_machines < math.maxinteger then
    errors.warn("%s; no more machines were tried, and no lower bound is known", tostring(fault))
  end
  return spare.machines, done and every and spare.cost or -math.huge
end
