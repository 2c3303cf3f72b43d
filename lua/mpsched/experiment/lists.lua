--- The lists that describe an experiment, in which any entry may have a name: { "geometric", mine = f }.
local errors = require "mpsched.util.errors"

local lists = {}

--- The keys of a table that are strings, sorted.
---@param source table
---@return string[]
function lists.names(source)
  local names = {}
  for key in pairs(source) do
    if type(key) == "string" then names[#names + 1] = key end
  end
  table.sort(names)
  return names
end

--- The entries without a name in their order, then the others by name.
---@param list any
---@param what string names the list in messages
---@return { name?: string, value: any }[]
function lists.entries(list, what)
  if type(list) ~= "table" then errors.usage("%s must be a list, not %s", what, type(list)) end
  local entries = {}
  for i, value in ipairs(list) do
    entries[i] = { value = value }
  end
  for key in pairs(list) do
    if type(key) ~= "string" and not entries[key] then
      errors.usage("%s has a gap: entry %d is nil", what, #entries + 1)
    end
  end
  for _, name in ipairs(lists.names(list)) do
    entries[#entries + 1] = { name = name, value = list[name] }
  end
  if not entries[1] then errors.usage("%s is empty", what) end
  return entries
end

--- A new table with the fields of all; later ones win.
---@param ... table
---@return table
function lists.merge(...)
  local merged = {}
  for _, source in ipairs { ... } do
    for key, value in pairs(source) do
      merged[key] = value
    end
  end
  return merged
end

--- Makes a text field unique among the items, by numbering its repeats.
---@param items table[]
---@param field string
---@param format string takes the text and a number
function lists.distinguish(items, field, format)
  local taken = {}
  for _, item in ipairs(items) do
    local text = item[field]
    while taken[item[field]] do
      taken[text] = taken[text] + 1
      item[field] = format:format(text, taken[text])
    end
    taken[item[field]] = 1
  end
end

return lists
