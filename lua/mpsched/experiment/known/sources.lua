--- The sources of known values and published results, as a script gives them.
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"
local sheet = require "mpsched.experiment.known.sheet"

local sources = {}

---@class mpsched.ValueSource
---@field label string for messages
---@field name? string its column's, or the key that the script gave it
---@field values table<string, number> by the name of an instance or a group

local FIELDS = {
  { name = "column", type = "string", help = "the column of the values" },
  { name = "key", type = "any", help = "the column of the names, or a list of columns" },
}
local READING = lists.filter(
  require "mpsched.options.input",
  function(option) return option.name == "encoding" or option.name == "decimal_mark" end
)

---@param value any
---@return boolean
function sources.is_value(value) return math.type(value) ~= nil and math.abs(value) < math.huge end

---@param given table a path, and the fields that say how to read it
---@param what string
---@return mpsched.ValueSource
local function from_file(given, what)
  if given[2] ~= nil then errors.usage('%s takes one path, as in { "known.csv", column = "best" }', what) end
  local fields = lists.merge(given)
  fields[1] = nil
  local wanted = options.check(fields, FIELDS, READING)
  local key = type(wanted.key) == "table" and wanted.key or { wanted.key }
  if wanted.key ~= nil and (not key[1] or lists.find(key, function(name) return type(name) ~= "string" end) ~= nil) then
    errors.usage("the key of %s must be a column's name, or a list of such names", what)
  end
  wanted.key = key[1] and key
  local values, column = sheet.read(given[1], wanted)
  return { label = ("%s, column %s,"):format(given[1], errors.show(column)), name = column, values = values }
end

---@param given any a path, a path with its fields, or values by name
---@param what string names it in messages
---@return mpsched.ValueSource
function sources.open(given, what)
  if type(given) == "string" then given = { given } end
  if type(given) == "table" and type(given[1]) == "string" then return from_file(given, what) end
  local form = "%s must be the path of a table, or values by name, as in { beng01 = 30 }"
  if type(given) ~= "table" then errors.usage(form, what) end
  for name in pairs(given) do
    if type(name) ~= "string" then errors.usage(form, what) end
  end
  for _, name in ipairs(lists.names(given)) do
    if not sources.is_value(given[name]) then
      errors.usage("in %s, %s is %s; it must be a finite number", what, errors.show(name), errors.show(given[name]))
    end
  end
  return { label = what, values = given }
end

--- The field `published`: sources by name, or files that are named after their columns.
---@param given any
---@return mpsched.ValueSource[]
function sources.published(given)
  if not given or type(given) == "table" and next(given) == nil then return {} end
  local is_one = type(given) == "string" or type(given) == "table" and given[1] and (given.column or given.key)
  local opened, taken = {}, {}
  for i, entry in ipairs(lists.entries(is_one and { given } or given, "published")) do
    opened[i] = sources.open(entry.value, entry.name and "published." .. entry.name or ("published[%d]"):format(i))
    local name = entry.name or opened[i].name
    if not name or taken[name] then
      errors.usage("give each entry of published a name of its own, as in published = { ISH = ... }")
    else
      opened[i].name, taken[name] = name, true
    end
  end
  return opened
end

return sources
