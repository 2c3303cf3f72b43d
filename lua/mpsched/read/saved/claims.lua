--- Holds what a result file says of its tasks' features, and of the capacity, against the instance.
local capacity = require "mpsched.model.capacity"
local decimal = require "mpsched.util.decimal"
local document = require "mpsched.read.saved.document"
local errors = require "mpsched.util.errors"
local faults = require "mpsched.read.saved.faults"
local features = require "mpsched.model.features"
local instance = require "mpsched.model.instance"
local json = require "mpsched.read.json"
local lists = require "mpsched.util.lists"
local shape = require "mpsched.read.saved.shape"

local claims = {}

local NONE, show = {}, errors.show

--- Each gives a fault, in words that follow the task's name.
---@type table<string, fun(given: any, columns: mpsched.Columns, i: integer): string?>
local compare = {}

function compare.after(given, columns, i)
  if given ~= nil and not document.is_list(given) then return 'has an "after" that is no list of ids' end
  local right, state = features.after_of(columns, i) or NONE, {}
  for _, id in ipairs(right) do
    state[id] = "missing"
  end
  for _, item in ipairs(given or NONE) do
    local id = json.number(item) and tostring(document.whole(item) or item) or item
    if not state[id] then return ("is after %s, but not in the instance"):format(show(id)) end
    state[id] = "listed"
  end
  local missing = lists.find(right, function(id) return state[id] == "missing" end)
  local cure = missing and given == nil and faults.cure "after" or ""
  return missing and ("is after %s in the instance, but not here%s"):format(show(missing), cure)
end

function compare.release(given, columns, i)
  local right = (columns.releases or NONE)[i] or 0
  if document.units(given or 0, columns.scale) == right then return nil end
  return ("has release %s, but %s in the instance"):format(show(given or 0), decimal.format(right, columns.scale))
end

function compare.needs(given, columns, i)
  if given ~= nil and not document.is_object(given) then return 'has "needs" that are not amounts by name' end
  local states, has = false, false
  for _, name in ipairs(lists.names(columns.capacity or NONE)) do
    local value, right = (given or NONE)[name], ((columns.needs or NONE)[name] or NONE)[i]
    states, has = states or value ~= nil, has or right ~= nil
    if capacity.amount(json.digits(value) or value or 0) ~= (right or 0) then
      local amount = decimal.format(right or 0, capacity.SCALE)
      return ("needs %s of %s, but %s in the instance"):format(show(value or 0), show(name), amount)
    end
  end
  return states and not has and "has needs, but takes its machines whole in the instance" or nil
end

function compare.shapes(given, columns, i)
  if given == nil then return nil end
  if not document.is_list(given) then return 'has "shapes" that are no list' end
  local ways = features.ways(columns, i)
  for _, item in ipairs(given) do
    if not document.is_object(item) then return 'has a shape that is no object with "size" and "duration"' end
    local _, fault = shape.find(ways, columns.scale, item.size, item.duration)
    if fault then return "lists " .. fault end
  end
  return nil
end

--- Another tool may leave a field out of all its tasks. A file that names a release of mpsched has to have each.
---@param file mpsched.Document
---@param columns mpsched.Columns
---@param places integer[] of the instance's tasks in the file
function claims.check_tasks(file, columns, places)
  for _, field in ipairs(file:has_features() and lists.names(compare) or NONE) do
    local is_stated = file.fields.version or lists.find(file.tasks, function(task) return task[field] ~= nil end)
    for i, place in ipairs(is_stated and places or NONE) do
      local fault = compare[field](file.tasks[place][field], columns, i)
      if fault then file:reject(place, "task %s %s", show(columns.ids[i]), fault) end
    end
  end
end

--- Raises if the file takes a machine to have more than it has.
---@param file mpsched.Document
---@param columns mpsched.Columns
function claims.check_capacity(file, columns)
  local claimed = file:capacity() or NONE
  for _, name in ipairs(lists.names(claimed)) do
    local has = (columns.capacity or NONE)[name]
    if has and claimed[name] > has then
      local given, right = decimal.format(claimed[name], capacity.SCALE), decimal.format(has, capacity.SCALE)
      file:reject(nil, "the capacity of %s is given as %s, but a machine has %s", show(name), given, right)
    end
  end
end

--- The tasks under the file's own options. A capacity that they have already can only fall.
---@param file mpsched.Document
---@param tasks mpsched.Instance
---@param rotate? boolean
---@return mpsched.Instance
function claims.apply(file, tasks, rotate)
  local columns, claimed = instance.columns(tasks), file:capacity()
  rotate = rotate or file:has_features() and file.fields.options.rotate == true or nil
  if not (claimed or rotate) then return tasks end
  local has = lists.merge(columns.capacity or NONE)
  for name, amount in pairs(claimed or NONE) do
    has[name] = math.min(amount, has[name] or amount)
  end
  local ok, changed = pcall(instance.from_columns, lists.merge(columns, { capacity = has, rotate = rotate }))
  if ok then return changed end
  if errors.kind(changed) == "input" then file:reject(nil, "under its own options, %s", changed) end
  error(changed, 0)
end

return claims
