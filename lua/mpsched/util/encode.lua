--- Lua values as JSON: integers exactly, floats so that they read back the same, keys in order, in any locale.
local core = require "mpsched.core"
local decimal = require "mpsched.util.decimal"
local escape = require "mpsched.util.escape"

local encode = {}

local MOST_DEPTH = 100

local plain = core.encode_plain

local ESCAPES = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n", ["\r"] = "\\r", ["\t"] = "\\t" }
for byte = 0, 31 do
  ESCAPES[string.char(byte)] = ESCAPES[string.char(byte)] or ("\\u%04x"):format(byte)
end

---@param text string
---@return string
function encode.string(text) return plain(text) or '"' .. escape.utf8(text):gsub('[\0-\31"\\]', ESCAPES) .. '"' end

--- A float keeps its point, so that it reads back as one. JSON has no infinity and no NaN: they become null.
---@param number number
---@return string
function encode.number(number) return plain(number) end

--- A time with every digit. `units` of 10^-`scale` hold it exactly, unless a script has changed or moved it.
---@param value number
---@param units? integer
---@param scale integer
---@return string
function encode.time(value, units, scale)
  if math.type(value) == "float" and units and decimal.to_number(units, scale) == value then
    return decimal.format(units, scale)
  end
  return encode.number(value)
end

--- The names of an object's members: those of `first`, then the rest, sorted. Keys that are no strings become such.
---@param object table
---@param first? string[]
---@return table object
---@return string[] names
local function members_of(object, first)
  local named, rest = {}, {}
  for key, value in pairs(object) do
    named[type(key) == "string" and key or tostring(key)] = value
  end
  first = first or {}
  local names, listed = table.move(first, 1, #first, 1, {}), {}
  for i = 1, #first do
    listed[first[i]] = true
  end
  for name in pairs(named) do
    if not listed[name] then rest[#rest + 1] = name end
  end
  table.sort(rest)
  return named, table.move(rest, 1, #rest, #names + 1, names)
end

---@param value table
---@return boolean
local function is_list(value)
  local count = 0
  for key in pairs(value) do
    if math.type(key) ~= "integer" or key < 1 then return false end
    count = count + 1
  end
  return count == #value
end

---@param value any
---@param first? string[]
---@param depth integer
---@return string
local function text_of(value, first, depth)
  local text = plain(value)
  if text then return text end
  local kind = type(value)
  if kind == "string" then return encode.string(value) end
  if kind ~= "table" or depth > MOST_DEPTH then return "null" end
  if not first and is_list(value) then
    local parts = {}
    for i = 1, #value do
      parts[i] = text_of(value[i], nil, depth + 1)
    end
    return "[" .. table.concat(parts, ", ") .. "]"
  end
  local object, names = members_of(value, first)
  return "{"
    .. core.encode_members(object, names, ", ", function(inner) return text_of(inner, nil, depth + 1) end)
    .. "}"
end

--- Any value, on one line. An empty table is a list, and what JSON cannot hold is null.
---@param value any
---@param first? string[] makes the value an object, with these keys in front
---@return string
function encode.value(value, first) return text_of(value, first, 1) end

--- A list of texts. They seldom need an escape, so one look at them all is quicker than `value`.
---@param texts string[]
---@return string
function encode.strings(texts)
  if not (texts[1] and plain(table.concat(texts))) then return encode.value(texts) end
  return '["' .. table.concat(texts, '", "') .. '"]'
end

--- Only these members of an object, without its braces.
---@param object table
---@param names string[]
---@param separator string
---@return string
function encode.members(object, names, separator) return core.encode_members(object, names, separator, encode.value) end

--- A list of task indices, or the two lists of a pair.
---@param list mpsched.OrderList
---@return string json
function encode.order(list)
  if type(list[1]) ~= "table" then return core.encode_numbers(list, ", ") end
  return ("[%s, %s]"):format(core.encode_numbers(list[1], ", "), core.encode_numbers(list[2], ", "))
end

return encode
