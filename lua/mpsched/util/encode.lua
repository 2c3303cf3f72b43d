--- Lua values as JSON: integers exactly, floats so that they read back the same, keys in order, in any locale.
local decimal = require "mpsched.util.decimal"
local escape = require "mpsched.util.escape"

local encode = {}

local MOST_DEPTH = 100

local ESCAPES = { ['"'] = '\\"', ["\\"] = "\\\\", ["\n"] = "\\n", ["\r"] = "\\r", ["\t"] = "\\t" }
for byte = 0, 31 do
  ESCAPES[string.char(byte)] = ESCAPES[string.char(byte)] or ("\\u%04x"):format(byte)
end

---@param text string
---@return string
function encode.string(text)
  if not text:find "^[_-~#-Z !]*$" then text = escape.utf8(text):gsub('[\0-\31"\\]', ESCAPES) end
  return '"' .. text .. '"'
end

--- A float keeps its point, so that it reads back as one. JSON has no infinity and no NaN: they become null.
---@param number number
---@return string
function encode.number(number)
  if math.type(number) == "integer" then return ("%d"):format(number) end
  if number ~= number or math.abs(number) == math.huge then return "null" end
  local text
  for _, format in ipairs { "%.15g", "%.16g", "%.17g" } do
    text = format:format(number)
    if tonumber(text) == number then break end
  end
  return text:find "^[-0-9]+$" and text .. ".0" or (text:gsub("[^-+0-9e]+", "."))
end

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

--- The keys of an object: those of `first` that it has, then the rest, sorted.
---@param object table
---@param first? string[]
---@return any[]
local function keys_of(object, first)
  local keys, listed, rest = {}, {}, {}
  for _, key in ipairs(first or {}) do
    listed[key] = true
    if object[key] ~= nil then keys[#keys + 1] = key end
  end
  for key in pairs(object) do
    if not listed[key] then rest[#rest + 1] = key end
  end
  table.sort(rest, function(a, b) return tostring(a) < tostring(b) end)
  return table.move(rest, 1, #rest, #keys + 1, keys)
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
  local kind = type(value)
  if kind == "string" then return encode.string(value) end
  if kind == "number" then return encode.number(value) end
  if kind == "boolean" then return tostring(value) end
  if kind ~= "table" or depth > MOST_DEPTH then return "null" end
  local parts = {}
  if not first and is_list(value) then
    for i = 1, #value do
      parts[i] = text_of(value[i], nil, depth + 1)
    end
    return "[" .. table.concat(parts, ", ") .. "]"
  end
  for i, key in ipairs(keys_of(value, first)) do
    parts[i] = encode.string(tostring(key)) .. ": " .. text_of(value[key], nil, depth + 1)
  end
  return "{" .. table.concat(parts, ", ") .. "}"
end

--- Any value, on one line. An empty table is a list, and what JSON cannot hold is null.
---@param value any
---@param first? string[] makes the value an object, with these keys in front
---@return string
function encode.value(value, first) return text_of(value, first, 1) end

return encode
