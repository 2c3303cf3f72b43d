--- Lists and plain tables.
local errors = require "mpsched.util.errors"

local lists = {}

--- What a function gives for each item, in order. Where it gives nil, the item is left out.
---@generic T, U
---@param list T[]
---@param convert fun(item: T): U?
---@return U[]
function lists.map(list, convert)
  local converted = {}
  for _, item in ipairs(list) do
    converted[#converted + 1] = convert(item)
  end
  return converted
end

--- One field of each row. Where a row lacks it, the row is left out.
---@param rows table[]
---@param field any
---@return any[]
function lists.column(rows, field)
  local column = {}
  for i = 1, #rows do
    column[#column + 1] = rows[i][field]
  end
  return column
end

--- The items that pass a test, in order.
---@generic T
---@param list T[]
---@param passes fun(item: T): any
---@return T[]
function lists.filter(list, passes)
  return lists.map(list, function(item)
    if passes(item) then return item end
  end)
end

--- The first of each set of equal items, in order.
---@generic T
---@param list T[]
---@return T[]
function lists.distinct(list)
  local distinct, seen = {}, {}
  for _, item in ipairs(list) do
    if not seen[item] then
      distinct[#distinct + 1], seen[item] = item, true
    end
  end
  return distinct
end

--- At most `most` of the items, spread evenly, with both ends.
---@generic T
---@param list T[]
---@param most integer
---@param last? integer leaves out the items after this one
---@return T[]
function lists.thinned(list, most, last)
  last = last or #list
  local kept, count = {}, math.min(last, most)
  local gaps = math.max(1, count - 1)
  for i = 1, count do
    kept[i] = list[1 + (i - 1) * (last - 1) // gaps]
  end
  return kept
end

--- The first item that passes a test.
---@generic T
---@param list T[]
---@param passes fun(item: T): any
---@return T?
function lists.find(list, passes)
  for _, item in ipairs(list) do
    if passes(item) then return item end
  end
  return nil
end

--- A new table with only these fields of the source.
---@param source table
---@param names string[]
---@return table
function lists.pick(source, names)
  local picked = {}
  for _, name in ipairs(names) do
    picked[name] = source[name]
  end
  return picked
end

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

--- Of a user's list such as { "geometric", mine = f }: the entries without a name in order, then the others by name.
---@param list any
---@param what string names the list in messages
---@return { name?: string, value: any }[]
function lists.entries(list, what)
  if type(list) ~= "table" then errors.usage("%s must be a list, not %s", what, type(list)) end
  local entries = lists.map(list, function(value) return { value = value } end)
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
