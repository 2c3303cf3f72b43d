--- Amounts of resources, and the option `capacity`, which says how much of each a machine has.
local decimal = require "mpsched.util.decimal"
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"

local capacity = {}

--- An amount is kept as a whole number of millionths.
capacity.SCALE = 6
capacity.ONE = decimal.POWERS[capacity.SCALE]

capacity.MOST_RESOURCES = 63

local MOST, MOST_RESOURCES = 1000000000000000000, capacity.MOST_RESOURCES
local ONE = capacity.ONE
--- As in Slurm, memory counts in megabytes, and the prefixes are powers of two.
local SHIFTS = { k = -10, m = 0, g = 10, t = 20, p = 30 }

--- What each machine has, by the name of the resource, in millionths.
---@alias mpsched.Capacity table<string, integer>

--- Reads `4`, `0.5` or `256G`. What is finer than a millionth is rounded up.
---@param value any
---@return integer? amount
---@return boolean|string prefixed whether it was written with a prefix; or else what is wrong, to follow the value
function capacity.amount(value)
  local whole = type(value) == "string" and #value < 12 and value:find "^%d+$" and tonumber(value) or value
  if math.type(whole) == "integer" and whole >= 0 and whole <= MOST // ONE then return whole * ONE, false end
  local units, scale, shift = nil, "syntax", nil ---@type integer?, integer|string, integer?
  if math.type(value) then
    units, scale = decimal.from_number(value)
  elseif type(value) == "string" and #value <= 100 then
    local number, prefix = value:match "^%s*(.-)%s*([kKmMgGtTpP])i?[bB]?%s*$"
    shift = prefix and SHIFTS[string.char(prefix:byte() | 32)]
    units, scale = decimal.parse(number or value:match "^%s*(.-)%s*$")
  end
  if scale == "syntax" then return nil, "is not an amount such as 4, 0.5 or 16G" end
  local amount = units and decimal.rescale(units, scale --[[@as integer]], capacity.SCALE)
  if
    amount and decimal.rescale(amount, capacity.SCALE, scale --[[@as integer]]) ~= units
  then
    amount = amount + 1
  end
  local up = math.max(shift or 0, 0)
  if not amount or amount > MOST >> up then return nil, "is past the limit of 10^12" end
  return shift == SHIFTS.k and -(-amount // 1024) or amount << up, shift ~= nil
end

--- An amount as users see it.
---@param amount integer
---@return number
function capacity.number(amount) return decimal.to_number(amount, capacity.SCALE) end

--- Each amount of a table as users see it.
---@param amounts table<string, integer>
---@return table<string, number>
function capacity.shown(amounts)
  local shown = {}
  for name, amount in pairs(amounts) do
    shown[name] = capacity.number(amount)
  end
  return shown
end

---@param format string
---@param ... any
local function refuse(format, ...) errors.usage("%s %s", options.spelling "capacity", format:format(...)) end

--- Parts text such as `cores=32,memory=256G`.
---@param text string
---@return table<string, string>? values by name
---@return string? fault
function capacity.split(text)
  local given = {}
  for item in text:gmatch "[^,]+" do
    local name, value = item:match "^([^=]*)=(.*)$"
    if not name then return nil, ("%s has no ="):format(errors.show(item)) end
    name = (name:match "^.*%S" or ""):match "%S.*" or ""
    if given[name] then return nil, ("%s comes twice"):format(errors.show(name)) end
    given[name] = value
  end
  return given
end

---@param name any
---@return boolean
function capacity.is_bad_name(name)
  return type(name) ~= "string" or name == "" or not utf8.len(name) or name:find "[%c=,]" ~= nil
end

--- Reads the option: text such as `cores=32,memory=256G`, or a table by name.
---@param option any
---@return mpsched.Capacity? capacity nil if the option is absent
---@return table<string, boolean> prefixed whether each was written with a prefix
function capacity.parse(option)
  if option == nil then return nil, {} end
  local given, fault, amounts, prefixed = option, nil, {}, {}
  if type(option) == "string" then
    given, fault = capacity.split(option)
  end
  if fault then refuse("must be a list such as cores=32,memory=256G, and %s", fault) end
  if type(given) ~= "table" or next(given) == nil then refuse "must be a list such as cores=32,memory=256G" end
  for name in pairs(given) do
    if capacity.is_bad_name(name) then
      refuse("has the name %s; a resource's name is text with no comma and no =", errors.show(name))
    end
  end
  local names = lists.names(given)
  if #names > MOST_RESOURCES then refuse("names %d resources, and the limit is %d", #names, MOST_RESOURCES) end
  for _, name in ipairs(names) do
    local amount, note = capacity.amount(given[name])
    if not amount then refuse("gives %s as %s, which %s", name, errors.show(given[name]), note) end
    amounts[name], prefixed[name] = amount, note
  end
  return amounts, prefixed
end

return capacity
