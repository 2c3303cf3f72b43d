--- What a decoder or a search declares that it supports, held against what a run needs. Every unsupported pairing
--- is worded here.
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"

local support = {}

--- A model or an objective is supported unless a list leaves it out. A feature is supported only if it is declared,
--- so that a new one keeps out every search that was written without it.
---@class mpsched.Support
---@field models? string[]
---@field objectives? string[]
---@field most_tasks? integer
---@field front? boolean
---@field strategy? boolean
---@field after? boolean
---@field release? boolean
---@field needs? boolean
---@field shapes? boolean

--- What is absent is not needed.
---@class mpsched.Needs
---@field model? string
---@field objective? string
---@field tasks? integer
---@field source? string the instance's name, beside `tasks`
---@field front? boolean
---@field strategy? any
---@field after? boolean
---@field release? boolean
---@field needs? boolean
---@field shapes? boolean

--- Each feature's field in both classes, and its refusal, which takes the option and the name of what lacks it.
local FEATURES = {
  { "front", "%s needs the default solver, not %s" },
  { "strategy", "%s is for the corner, skyline and serial decoders, not for %s" },
}

--- The features of the tasks themselves, as messages name them.
local OF_TASKS = {
  { "after", "dependencies" },
  { "release", "releases" },
  { "needs", "shared machines" },
  { "shapes", "a choice of shapes" },
}

--- A declaration with every feature of the tasks.
---@param declared mpsched.Support
---@return mpsched.Support the same
function support.any_tasks(declared)
  for _, feature in ipairs(OF_TASKS) do
    declared[feature[1]] = true
  end
  return declared
end

---@param list? string[]
---@param value? string
---@return boolean
local function excludes(list, value)
  return list ~= nil and value ~= nil and not lists.find(list, function(item) return item == value end)
end

--- Why a declaration does not meet the needs; nothing if it does.
---@param name string
---@param declared mpsched.Support
---@param needs mpsched.Needs
---@return string? message
---@return mpsched.ErrorKind? kind if it is not a fault of usage
local function objection(name, declared, needs)
  for _, feature in ipairs(FEATURES) do
    local field, refusal = feature[1], feature[2]
    if needs[field] and not declared[field] then return refusal:format(options.spelling(field), name) end
  end
  for _, feature in ipairs(OF_TASKS) do
    if needs[feature[1]] and not declared[feature[1]] then
      return ("%s cannot honour %s; use the serial decoder or the default solver"):format(name, feature[2])
    end
  end
  if excludes(declared.models, needs.model) then
    local text = "%s does not support the model %s, so %s must be %s"
    return text:format(name, needs.model, options.spelling "model", table.concat(declared.models, " or "))
  end
  if excludes(declared.objectives, needs.objective) then
    return ("%s does not support the objective %s; use the default solver"):format(name, needs.objective)
  end
  if (needs.tasks or 0) <= (declared.most_tasks or math.huge) then return nil end
  local text = "%s: %s takes at most %d tasks, not %d; use the default solver, or the skyline decoder with no strategy"
  return text:format(needs.source, name, declared.most_tasks, needs.tasks), "input"
end

---@param problem mpsched.Problem
---@param front? boolean
---@return mpsched.Needs
function support.needs(problem, front)
  local count, name = problem.columns.count, problem.columns.name
  local needs = { model = problem.model, objective = problem.objective, tasks = count, source = name, front = front }
  return lists.merge(needs, problem.features or {})
end

---@param declared mpsched.Support
---@param needs mpsched.Needs
---@return boolean
function support.meets(declared, needs) return objection("", declared, needs) == nil end

--- Raises unless the declaration meets the needs.
---@param name string such as "the corner decoder"
---@param declared mpsched.Support
---@param needs mpsched.Needs
function support.demand(name, declared, needs)
  local message, kind = objection(name, declared, needs)
  if kind then errors.raise(kind, "%s", message) end
  if message then errors.usage("%s", message) end
end

return support
