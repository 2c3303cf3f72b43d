--- What each variant minimised, read from its stored results. Only costs of one objective can be compared.
local dkjson = require "dkjson"
local figures = require "mpsched.util.figures"
local record = require "mpsched.experiment.record"
local store = require "mpsched.experiment.store"

local objectives = {}

---@class mpsched.Objective
---@field label string the same for two runs exactly if their costs can be compared
---@field name "workspan"|"makespan"|"custom"
---@field model "contiguous"|"any"
---@field machines? integer of a makespan

--- A function that tells the objective of a run that succeeded.
---@return fun(row: mpsched.RunRow, variant: mpsched.Variant): mpsched.Objective
function objectives.reader()
  local labels, namesakes = {}, {}
  local function custom(result, variant)
    local at = result:match '"cost": ()"'
    local name = at and dkjson.decode(result, at) or "inline"
    local key = variant.cost_key or name
    if not labels[key] then
      namesakes[name] = (namesakes[name] or 0) + 1
      labels[key] = ("the cost function %s%s"):format(name, namesakes[name] > 1 and " #" .. namesakes[name] or "")
    end
    return labels[key]
  end
  return function(row, variant)
    local result = record.result(store.fetch(row))
    local model, name = result:match '"model": "(%a+)", ?"objective": "(%a+)"'
    local found = { name = name, model = model, label = "the workspan" }
    if name == "custom" then
      found.label = custom(result, variant)
    elseif name == "makespan" then
      found.machines = row.billed_machines
      found.label = ("the makespan on %d machine%s"):format(found.machines, found.machines == 1 and "" or "s")
    else
      local _, step = result:find('"machine_step": ', 1, true)
      if step then found.label = ("the workspan in steps of %s machines"):format(result:match("%d+", step)) end
    end
    return found
  end
end

--- The message in place of a verdict, if the variants' objectives on an instance differ.
---@param found table<integer, mpsched.Objective> by variant
---@param variants mpsched.Variant[]
---@return string?
function objectives.conflict(found, variants)
  local labels, names_of = {}, {}
  for v, variant in ipairs(variants) do
    local label = found[v] and found[v].label
    if label and not names_of[label] then
      labels[#labels + 1], names_of[label] = label, {}
    end
    if label then table.insert(names_of[label], variant.name) end
  end
  if not labels[2] then return nil end
  for i, label in ipairs(labels) do
    labels[i] = ("%s (%s)"):format(label, figures.list(names_of[label]))
  end
  return ("There is no verdict, since the variants have unlike objectives: %s."):format(figures.list(labels))
end

return objectives
