--- The text form of policies, as the command line takes them and a result records them: `swap,block=2:length=4`.
local notation = {}

--- Splits `reheat:period=50:share=1` into the name and its parameters, which go into `given`.
---@param text string
---@param given table
---@return string name
function notation.split_params(text, given)
  local name, key, value = text:match "^(.+):([%a_][%w_]*)=([^:]*)$"
  if not name then return text end
  given[key] = tonumber(value) or value
  if value == "true" or value == "false" then given[key] = value == "true" end
  return notation.split_params(name, given)
end

--- An operator's text as a table, if it has a weight. A path may hold `=` too.
---@param text string
---@return string|table
function notation.split_weight(text)
  local name, weight, rest = text:match "^([^:]+)=([^:=]*)(.*)$"
  if not name or weight:find "%.lua$" then return text end
  return { name .. rest, weight = tonumber(weight) or weight }
end

--- The items between commas, without the spaces around them.
---@param text string
---@return string[]
function notation.split_list(text)
  local list = {}
  for item in text:gmatch "%s*([^,]*[^,%s])" do
    list[#list + 1] = item
  end
  return list
end

--- With a decimal point in every locale.
---@param number number
---@return string
local function number_text(number) return (tostring(number):gsub(",", ".")) end

---@param resolved mpsched.Plugin
---@return string
function notation.describe(resolved)
  local parts = {}
  for name, value in pairs(resolved.params) do
    local plain = type(value) == "number" or type(value) == "string" or type(value) == "boolean"
    if plain then parts[#parts + 1] = (":%s=%s"):format(name, math.type(value) and number_text(value) or value) end
  end
  table.sort(parts)
  return resolved.name .. (resolved.weight ~= 1 and "=" .. number_text(resolved.weight) or "") .. table.concat(parts)
end

return notation
