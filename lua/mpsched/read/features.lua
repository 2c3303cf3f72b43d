--- Hands the columns of dependencies, releases, needs and shapes to the builder, for tables and JSON alike.
local capacity = require "mpsched.model.capacity"
local columns = require "mpsched.read.columns"
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"
local sharing = require "mpsched.model.sharing"

local features = {}

--- The resources of the capacity that a format can give.
---@param input mpsched.Source
---@param origins table<"cores"|"gpus"|"memory", string> where the format has each
---@param names? string[] by default, all those of the capacity
---@return table<"cores"|"gpus"|"memory", string> asked the capacity's name for each
---@return string details
function features.asked(input, origins, names)
  local asked, details = {}, ""
  names = names or lists.names(capacity.parse(input.options.capacity) or {})
  for _, name in ipairs(input:wants "needs" and names or {}) do
    local kind = sharing.kind(name)
    if kind and origins[kind] and not asked[kind] then
      asked[kind], details = name, ("%s, need of %s from %s"):format(details, name, origins[kind])
    else
      local text = "%s: %s names %s, which this format does not give; it has %s"
      errors.warn(text, input.name, options.spelling "capacity", name, table.concat(lists.names(origins), ", "))
    end
  end
  return asked, details
end

--- How to read a file without a feature.
---@param feature string
---@return string
function features.cure(feature)
  return ("set %s to none to do without it"):format(options.spelling(feature .. "_column"))
end

--- Tells the builder what the chosen columns' names say, and which of them the user did not ask for.
---@param input mpsched.Source
---@param choice mpsched.ColumnChoice
---@return mpsched.Extras? extras nil if no such column was chosen
function features.prepare(input, choice)
  local tasks = input.tasks
  for role in pairs(columns.FEATURES) do
    if choice[role] and not input.options[role .. "_column"] then tasks.unasked[role] = features.cure(role) end
  end
  if not (choice.after or choice.release or choice.needs or choice.shapes or choice.resources[1]) then return nil end
  local extras = tasks:extras()
  extras.releases.times.unit, extras.shapes.times.unit = choice.release_unit or choice.unit, choice.unit
  return extras
end

--- Warns of the columns that were in doubt, and of the resources that have none.
---@param input mpsched.Source
---@param choice mpsched.ColumnChoice
function features.warn(input, choice)
  for _, doubt in ipairs(choice.doubts) do
    errors.warn("%s: %s", input.name, doubt)
  end
  if choice.needs then return end
  for _, name in ipairs(choice.unmatched) do
    local text = "%s: %s names %s, and no column has that name; choose one with %s %s=NAME"
    errors.warn(text, input.name, options.spelling "capacity", name, options.spelling "needs_column", name)
  end
end

--- The choice without the columns that turned out to hold something else.
---@param input mpsched.Source
---@param choice mpsched.ColumnChoice
---@return mpsched.ColumnChoice
function features.used(input, choice)
  local used = lists.merge(choice)
  for role, is_ignored in pairs(input.tasks.ignored) do
    if is_ignored then used[role] = nil end
  end
  return used
end

return features
