--- The operators, cooling schedule and acceptance rule of a search, in the form that the annealer calls.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"
local plugin = require "mpsched.policy.plugin"

local policies = {}

--- Those of one annealing run. The default solver has its own operators.
policies.DEFAULTS = {
  strategy = "min_area",
  operators = { "swap", { "reverse", weight = 3 } },
  cooling = "geometric",
  acceptance = "metropolis",
}

--- What cooling schedules and `on_iteration` see. One table is refilled for every call.
---@class mpsched.SearchState
---@field initial number the first temperature
---@field final number the last
---@field progress number from 0 to 1, across the tightest budget
---@field iteration integer from 1
---@field iterations? integer the budget, if it is given in iterations
---@field evaluations integer
---@field temperature number the last one
---@field acceptance_rate number of the last 50 or so offers that were worse
---@field since_best integer iterations since the last best
---@field cost number of the current order; with a box decoder, the work left out of the box
---@field best? number the least cost within the limits

---@class mpsched.Policies
---@field operators mpsched.Plugin[]
---@field cooling mpsched.Plugin
---@field acceptance mpsched.Plugin

---@param settings table checked options
---@param defaults? table in place of DEFAULTS
---@return mpsched.Policies
function policies.resolve(settings, defaults)
  local function chosen(name)
    if settings[name] ~= nil then return settings[name] end
    return defaults and defaults[name] or policies.DEFAULTS[name]
  end
  return {
    operators = plugin.resolve_operators(chosen "operators"),
    cooling = plugin.resolve("cooling", chosen "cooling"),
    acceptance = plugin.resolve("acceptance", chosen "acceptance"),
  }
end

--- Adds their names to a result's options.
---@param resolved mpsched.Policies
---@param echo table
function policies.describe(resolved, echo)
  echo.operators = table.concat(lists.map(resolved.operators, plugin.describe), ",")
  echo.cooling, echo.acceptance = plugin.describe(resolved.cooling), plugin.describe(resolved.acceptance)
end

--- Raises that a cooling schedule or an acceptance rule gave what is no number, or is below 0.
---@param place string
---@param name "temperature"|"threshold"|"probability"
---@param value any
---@param iteration integer
function policies.refuse(place, name, value, iteration)
  local shown = value ~= value and "NaN" or type(value) == "string" and ("%q"):format(value) or tostring(value)
  local text = "%s: at iteration %d the %s is %s; it must be a number, 0 or more"
  errors.raise("script", text, place, iteration, name, shown)
end

--- The table that engine/binding/policies.c reads, for one search.
---@param resolved mpsched.Policies
---@param context { instance: mpsched.Instance }
---@param engine userdata
---@param seed integer
---@return table
function policies.bind(resolved, context, engine, seed)
  local acceptance = plugin.instantiate(resolved.acceptance, context)
  local bound = {
    order = core.order(engine),
    rng = core.rng(seed),
    temperature = plugin.instantiate(resolved.cooling, context).temperature,
    threshold = acceptance.threshold,
    probability = acceptance.probability,
    weights = {},
  }
  for i, operator in ipairs(resolved.operators) do
    bound[i], bound.weights[i] = plugin.instantiate(operator, context).move, operator.weight
  end
  function bound.reject(fn, value, iteration)
    local name = fn == bound.temperature and "temperature" or fn == bound.threshold and "threshold" or "probability"
    local place = plugin.place_of(fn) or resolved[name == "temperature" and "cooling" or "acceptance"].place
    policies.refuse(place, name, value, iteration)
  end
  return bound
end

return policies
