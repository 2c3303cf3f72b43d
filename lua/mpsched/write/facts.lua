--- A result's headline figures in words, for the terminal and for the page.
local figures = require "mpsched.util.figures"
local sharing = require "mpsched.model.sharing"

local facts = {}

local NO_BOUND = require("mpsched.model.problem").NO_BOUND

--- What is only a float's rounding reads as 0%.
---@param share number
---@return string
function facts.percent(share) return figures.percent(share < 1e-15 and 0 or share) end

---@param result mpsched.Result
---@return string
function facts.machines(result)
  local used, billed = result.machines, result.billed_machines
  return figures.number(used) .. (billed > used and (" (%s billed)"):format(figures.number(billed)) or "")
end

--- The share of a box in which none of the result's tasks runs; where machines are shared, of the busiest resource.
---@param result mpsched.Result
---@param machines integer
---@param makespan number
---@return string
function facts.idle(result, machines, makespan)
  local idle = 1 - result.work / machines / makespan
  return facts.percent(sharing.capacity(result) and idle < sharing.NOISE and 0 or idle)
end

--- The idle share of what is billed. Where machines are shared, it names the resource that this is a share of.
---@param result mpsched.Result
---@return string
function facts.billed_idle(result)
  return facts.idle(result, result.billed_machines, result.makespan) .. sharing.of_busiest(sharing.loads(result))
end

---@param result mpsched.Result
---@return string? capacity nil unless the tasks share machines
function facts.capacity(result)
  local capacity = sharing.capacity(result)
  return capacity and sharing.text(capacity)
end

--- A result's lower bound, unless it only stands in for one that is not known.
---@param result mpsched.Result
---@return number?
function facts.bound(result) return (result.lower_bound or NO_BOUND) > NO_BOUND and result.lower_bound or nil end

--- How far a cost lies above a lower bound, if that can be said.
---@param cost? number
---@param bound? number
---@return string?
function facts.gap(cost, bound) return cost and (bound or 0) > 0 and facts.percent((cost - bound) / bound) or nil end

--- The bill in the unit that computing centres use, if the times are in seconds and it comes to an hour.
---@param result mpsched.Result
---@param unit? string
---@return string?
function facts.machine_hours(result, unit)
  if result.objective ~= "workspan" or unit ~= "s" or result.cost < 3600 then return nil end
  return figures.number(math.floor(result.cost / 360 + 0.5) / 10, 15) .. " machine-hours"
end

return facts
