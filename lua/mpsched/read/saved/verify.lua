--- Checks a result file against an instance: the schedule, then the limits, then each figure that it states.
local claims = require "mpsched.read.saved.claims"
local decimal = require "mpsched.util.decimal"
local document = require "mpsched.read.saved.document"
local duration = require "mpsched.util.duration"
local errors = require "mpsched.util.errors"
local instance = require "mpsched.model.instance"
local json = require "mpsched.read.json"
local options = require "mpsched.options"
local placement = require "mpsched.read.saved.placement"
local sharing = require "mpsched.model.sharing"

local verify = {}

---@class mpsched.Verified: mpsched.Placement
---@field model "contiguous"|"any"
---@field objective "workspan"|"makespan"|"custom"
---@field billed_machines integer
---@field is_billing_unknown? boolean the file bills more machines than it uses, and nothing says by what rule
---@field workspan integer
---@field cost? integer absent for a custom objective

--- Limits that the caller sets, on top of those that the file records.
---@class mpsched.Demands
---@field model? string
---@field machines? integer
---@field machine_step? integer
---@field max_machines? integer
---@field deadline? number|string
---@field rotate? boolean
---@field own_tasks? boolean the instance was made from the file, so what that says of the tasks holds

---@param file mpsched.Document
---@param plan mpsched.Verified
---@param most? integer
local function check_machines(file, plan, most)
  if most and plan.machines > most then
    file:reject(nil, "the schedule uses %d machines, and the limit is %d", plan.machines, most)
  end
end

---@param file mpsched.Document
---@param plan mpsched.Verified
---@param deadline any
---@return string? fault why it is no deadline
local function check_deadline(file, plan, deadline)
  if deadline == nil then return nil end
  local units, scale = duration.parse(json.digits(deadline) or deadline)
  if not units then return ("%s %s"):format(errors.show(deadline), scale) end
  if plan.makespan > (decimal.rescale(units, scale, plan.scale) or math.maxinteger) then
    local makespan = decimal.format(plan.makespan, plan.scale)
    file:reject(nil, "the schedule ends at %s, and the deadline is %s", makespan, decimal.format(units, scale))
  end
  return nil
end

--- Sets the objective, what is billed and the cost.
---@param file mpsched.Document
---@param plan mpsched.Verified
---@param demands mpsched.Demands
---@param width? integer a strip-packing file's
local function add_costs(file, plan, demands, width)
  local fields = file.fields
  local paid = demands.machines or document.whole(fields.options.machines)
  local step = demands.machine_step or document.whole(fields.options.machine_step)
  local stated = document.whole(fields.billed_machines)
  plan.objective = fields.objective or (paid or width) and "makespan" or "workspan"
  if plan.objective == "makespan" then paid = paid or width or stated end
  check_machines(file, plan, paid)
  local function product(a, b)
    return a <= math.maxinteger // b and a * b or file:reject(nil, "the workspan reaches the limit of 2^63")
  end
  plan.workspan = product(plan.machines, plan.makespan)
  plan.is_billing_unknown = not (next(fields.options) or paid or step)
    and (stated or 0) > plan.machines
    and not (fields.cost and document.units(fields.cost, plan.scale) == plan.workspan)
  step = step or plan.is_billing_unknown and stated or 1
  plan.billed_machines = paid or product((plan.machines - 1) // step + 1, step)
  if plan.objective == "makespan" then plan.cost = plan.makespan end
  if plan.objective == "workspan" then plan.cost = product(plan.billed_machines, plan.makespan) end
end

--- Whether a ratio is right to the decimals that were written, three at least.
---@param written any
---@param ratio number
---@return boolean
local function is_rounded(written, ratio)
  local units, decimals = json.decimal(written)
  decimals = units and math.max(decimals, 3) or decimal.MAX_SCALE
  return math.abs(json.number(written) - ratio) <= 0.5 * 10 ^ -decimals + 1e-12
end

---@param file mpsched.Document
---@param plan mpsched.Verified
local function check_figures(file, plan)
  local fields, shared = file.fields, plan.shared_work
  local function wrong(name, right) file:reject(nil, "%s is given as %s, but is %s", name, fields[name], right) end
  for _, name in ipairs { "machines", "makespan", "workspan", "work", "billed_machines", "cost" } do
    local scale = name:find "machines" and 0 or plan.scale
    if name == "work" and shared and fields.work then
      local is_near = math.abs(json.number(fields.work) - shared) <= sharing.NOISE * shared
      if not (is_near or is_rounded(fields.work, shared)) then wrong(name, shared) end
    elseif fields[name] and plan[name] and document.units(fields[name], scale) ~= plan[name] then
      wrong(name, decimal.format(plan[name], scale))
    end
  end
  local accuracy = shared and shared / decimal.to_number(plan.workspan, plan.scale) or plan.work / plan.workspan
  if fields.accuracy and not is_rounded(fields.accuracy, accuracy) then wrong("accuracy", accuracy) end
end

--- A proof is not in the file, so a bound can only be held against the cost.
---@param file mpsched.Document
---@param plan mpsched.Verified
local function check_bound(file, plan)
  local bound, cost = file.fields.lower_bound, plan.cost and decimal.format(plan.cost, plan.scale) or file.fields.cost
  if not bound or not cost then return end
  local exact = plan.cost and document.units(bound, plan.scale)
  local rough_cost = plan.cost and decimal.to_number(plan.cost, plan.scale) or json.number(cost)
  if exact and exact > plan.cost or not exact and json.number(bound) > rough_cost then
    file:reject(nil, "lower_bound is given as %s, which is above the cost of this very schedule, %s", bound, cost)
  end
end

--- Raises an error of the kind "invalid" at the first fault.
---@param file mpsched.Document
---@param tasks mpsched.Instance
---@param demands? mpsched.Demands
---@return mpsched.Verified
function verify.check(file, tasks, demands)
  demands = demands or {}
  local limits = file.fields.options
  local columns = instance.columns(demands.own_tasks and tasks or claims.apply(file, tasks, demands.rotate))
  local model = demands.model or file.fields.model or "contiguous"
  local plan = placement.check(file, columns, model)
  plan.model = model
  if not demands.own_tasks then
    claims.check_capacity(file, columns)
    claims.check_tasks(file, columns, plan.places)
  end
  check_machines(file, plan, demands.max_machines)
  check_machines(file, plan, document.whole(limits.max_machines))
  local fault = check_deadline(file, plan, demands.deadline)
  if fault then errors.usage("%s %s", options.spelling "deadline", fault) end
  fault = check_deadline(file, plan, limits.deadline)
  if fault then errors.raise("input", '%s: "options.deadline" %s', file.name, fault) end
  add_costs(file, plan, demands, columns.machines)
  check_figures(file, plan)
  check_bound(file, plan)
  return plan
end

return verify
