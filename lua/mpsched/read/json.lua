--- JSON to Lua values. Whole numbers are exact Lua integers; a member that is null is left out.
local core = require "mpsched.core"
local decimal = require "mpsched.util.decimal"
local errors = require "mpsched.util.errors"

local json = {}

--- Stands for null in a list.
local NULL = setmetatable({}, { __tostring = function() return "null" end })

--- A number with a fraction or an exponent, or too large for an integer, as it was written.
---@class mpsched.JsonNumber
---@field text string
local Number = { __tostring = function(number) return number.text end }

--- A fault is an input error at `name`. `each[key]` is called for each item of the top object's list of that key,
--- and `each[1]` for each item of a list at the top; the list keeps only what they return. Where `each[key]` is a
--- table, it is the `each` of the object of that key.
---@param text string
---@param name string
---@param each table<string|1, table|fun(item: any, index: integer, line: integer): any>
---@param most integer millions of values that may be held at once
---@return any value with an mpsched.JsonNumber in place of each float
function json.decode(text, name, each, most)
  local value, fault, line = core.parse_json(text, each, NULL, Number, most * 1000000)
  if fault == "values" then fault = ("the JSON is past the limit of %d million values"):format(most) end
  if fault then errors.raise("input", "%s:%d: %s", name, line, fault) end
  return value
end

---@param text string a number as JSON has it
---@return mpsched.JsonNumber
function json.written(text) return setmetatable({ text = text }, Number) end

--- The text of an mpsched.JsonNumber.
---@param value any
---@return string? nil for any other value
function json.digits(value) return getmetatable(value) == Number and value.text or nil end

--- Any parsed number, zero or more, as an exact decimal.
---@param value any
---@return integer? units nil if it is no such number
---@return integer|"syntax"|"range" scale or why not
function json.decimal(value)
  if math.type(value) then return decimal.from_number(value) end
  return decimal.parse(json.digits(value) or "")
end

--- Any parsed number as a Lua number, which may round it.
---@param value any
---@return number? nil if it is no number
function json.number(value) return math.type(value) and value or tonumber(json.digits(value) or "") end

--- A parsed value with each mpsched.JsonNumber as its text, and false for null. Its tables are changed.
---@param value any
---@return any
function json.exact(value)
  if type(value) ~= "table" then return value end
  if getmetatable(value) then return json.digits(value) or false end
  for key, item in pairs(value) do
    if type(item) == "table" then value[key] = json.exact(item) end
  end
  return value
end

--- A parsed value with Lua's own numbers.
---@param value any
---@return any
function json.plain(value)
  if type(value) ~= "table" then return value end
  if getmetatable(value) then return json.number(value) or false end
  local copy = {}
  for key, item in pairs(value) do
    copy[key] = json.plain(item)
  end
  return copy
end

return json
