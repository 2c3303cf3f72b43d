--- Hands the columns of dependencies, releases, needs and shapes to the builder, for tables and JSON alike.
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"

local features = {}

--- Tells the builder what the chosen columns' names say, and which of them the user did not ask for.
---@param input mpsched.Source
---@param choice mpsched.ColumnChoice
---@return mpsched.Extras? extras nil if no such column was chosen
function features.prepare(input, choice)
  local tasks = input.tasks
  for _, role in ipairs { "after", "release", "needs", "shapes" } do
    local option = role .. "_column"
    if choice[role] and not input.options[option] then
      tasks.unasked[role] = ("set %s to none to do without it"):format(options.spelling(option))
    end
  end
  if not (choice.after or choice.release or choice.needs or choice.shapes or choice.resources[1]) then return nil end
  local extras = tasks:extras()
  extras.releases.times.unit, extras.shapes.times.unit = choice.release_unit or choice.unit, choice.unit
  return extras
end

--- Warns of the columns that were in doubt, and of the resources that have none. If no resource has one, solving says so.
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
