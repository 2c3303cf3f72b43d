--- Checks options against their tables, which serve the Lua API and the command line alike.
local errors = require "mpsched.util.errors"

local options = {}

---@alias mpsched.OptionType
---| "integer"|"number"|"boolean"|"string"|"choice"|"time"|"policy"|"policies"|"function"|"order"|"result"|"any"
---| "amounts"

---@class mpsched.Option
---@field name string as in Lua; the flag has `-` for `_`
---@field type mpsched.OptionType
---@field help string
---@field default? any
---@field min? number
---@field max? number
---@field above? number a bound that the value must exceed
---@field below? number one that it must stay under, beside `min` or `above`
---@field choices? string[]
---@field also? string a word that may stand in place of a value of the type
---@field limit? boolean math.huge or math.maxinteger means that there is none
---@field metavar? string
---@field lua_only? boolean it has no flag

---@param option mpsched.Option
---@return string
local function range_of(option)
  if option.below then
    return ("%s and below %s"):format(range_of { min = option.min, above = option.above }, option.below)
  end
  if option.min and option.max then return (" from %s to %s"):format(option.min, option.max) end
  if option.min then return (", %s or more"):format(option.min) end
  return option.above and (" above %s"):format(option.above) or ""
end

---@param option mpsched.Option
---@param value any
---@return boolean
local function in_range(option, value)
  return math.type(value) ~= nil
    and value > (option.above or -math.huge)
    and value < (option.below or math.huge)
    and value >= (option.min or value)
    and value <= (option.max or value)
end

--- For each type: the value to use, or nil, and what is expected.
---@type table<string, fun(option: mpsched.Option, value: any): any, string>
local readers = {
  integer = function(option, value)
    return in_range(option, value) and math.tointeger(value) or nil, "a whole number" .. range_of(option)
  end,
  number = function(option, value) return in_range(option, value) and value or nil, "a number" .. range_of(option) end,
  time = function(_, value)
    local valid = type(value) == "string" or in_range({ above = 0 }, value)
    return valid and value or nil, "a time above 0, such as 90, 1.5 or 01:30:00"
  end,
  order = function(_, value)
    return (type(value) == "table" or type(value) == "userdata") and value or nil, "a Lua list of task indices"
  end,
  result = function(_, value)
    return (type(value) == "table" or type(value) == "string") and value or nil, "a result or the path of one"
  end,
  choice = function(option, value)
    for _, choice in ipairs(option.choices) do
      if value == choice then return value, "" end
    end
    return nil, "one of " .. table.concat(option.choices, ", ")
  end,
}

for _, name in ipairs { "boolean", "string", "function" } do
  readers[name] = function(_, value)
    if type(value) == name then return value, "" end
    return nil, name == "boolean" and "true or false" or "a " .. name
  end
end

--- An option as its user wrote it: `max_machines` in a script, `--max-machines` on the command line.
---@param name string
---@return string
function options.spelling(name) return errors.caller() == "" and "--" .. name:gsub("_", "-") or name end

---@param option mpsched.Option
---@param value any
---@return any
local function read(option, value)
  if option.limit and (value == math.huge or value == math.maxinteger) then return nil end
  if not readers[option.type] or value == option.also then return value end
  local accepted, expected = readers[option.type](option, value)
  if accepted ~= nil then return accepted end
  errors.usage(
    "%s must be %s%s, not %s",
    options.spelling(option.name),
    expected,
    option.also and (' or "%s"'):format(option.also) or "",
    type(value) == "string" and ('"%s"'):format(value) or tostring(value)
  )
end

--- A copy of `given` with the defaults filled in. Raises on an unknown name or a wrong value.
---@param given? table
---@param ... mpsched.Option[] the tables of the options that are allowed
---@return table
function options.check(given, ...)
  if given == nil then given = {} end
  if type(given) ~= "table" then errors.usage("options must be a table, not a %s", type(given)) end
  local checked, names, known = {}, {}, {}
  for _, group in ipairs { ... } do
    for _, option in ipairs(group) do
      names[#names + 1], known[option.name] = option.name, true
      checked[option.name] = option.default
      if given[option.name] ~= nil then checked[option.name] = read(option, given[option.name]) end
    end
  end
  local unknown = {}
  for name in pairs(given) do
    if not known[name] then unknown[#unknown + 1] = tostring(name) end
  end
  table.sort(unknown)
  if unknown[1] then errors.usage('unknown option "%s"%s', unknown[1], errors.suggestion(unknown[1], names)) end
  return checked
end

return options
