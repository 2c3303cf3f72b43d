--- What a key or a formula is given, and what it must give back.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"

local fields = {}

--- A position where the task fits. Every field is a float, so that no arithmetic wraps round.
---@class mpsched.Position
---@field x number the first machine, from 0
---@field y number the start, in the user's unit
---@field size number
---@field duration number
---@field step number the task's place in the order, from 1
---@field steps number the count of tasks
---@field machines number of the schedule with the task placed here
---@field makespan number likewise

--- Begins the message about a field that does not exist.
fields.UNKNOWN = "a position has no field"

local Position = {}

function Position.__index(_, name)
  local hint = errors.suggestion(name, core.formula.inputs)
  if hint == "" then hint = "; it has " .. table.concat(core.formula.inputs, ", ") end
  errors.raise("script", '%s%s "%s"%s', errors.caller(), fields.UNKNOWN, tostring(name), hint)
end

--- An empty position.
---@return table
function fields.new() return setmetatable({}, Position) end

--- A key's position. The engine fills in only the fields that have been asked for, which saves most keys a third
--- of their time.
---@param ask fun(slot: integer): number gives a field's value now, and has it filled in from then on
---@return table
function fields.on_demand(ask)
  local slots, meta = {}, {}
  for slot, name in ipairs(core.formula.inputs) do
    slots[name] = slot
  end
  function meta.__index(p, name) return (slots[name] and ask(slots[name]) or Position.__index(p, name)) end
  function meta.__newindex(p, name, value)
    if slots[name] then ask(slots[name]) end
    rawset(p, name, value)
  end
  function meta.__pairs(p)
    for _, name in ipairs(core.formula.inputs) do
      rawset(p, name, p[name])
    end
    return next, p
  end
  return setmetatable({}, meta)
end

--- Splits an error of the user's function. One that names no line, or one of ours, is put at `place`.
---@param caught any
---@param place string
---@return string? place nil for an interrupt, or an error that is no string
---@return string? cause
function fields.locate(caught, place)
  if type(caught) ~= "string" or core.interrupted() then return nil end
  local named, cause = caught:match "^(.-:%d+): (.*)"
  local ours = named and (named:find "policy/position/%a+%.lua:" or named:find(errors.library, 1, true) == 1)
  return not ours and named or place, cause or caught
end

--- What is wrong with the values returned, and the cure; nil if they are sound.
---@param also_sound? fun(value: any): boolean
---@param ... any
---@return string?
function fields.fault(also_sound, ...)
  local count, most = select("#", ...), core.formula.max_keys
  if count > most then return ("%d values; return at most %d"):format(count, most) end
  if count == 0 then return "nothing; return a number, and the position with the lowest is taken" end
  for i = 1, count do
    local value, which = select(i, ...), count > 1 and (" as value %d"):format(i) or ""
    if value ~= value then return ("NaN%s; look for 0/0, or infinity minus infinity or times 0"):format(which) end
    if type(value) ~= "number" and not (also_sound and also_sound(value)) then
      local what = value == nil and "nil" or "a " .. type(value)
      return ("%s%s; return a number, and the position with the lowest is taken"):format(what, which)
    end
  end
  return nil
end

return fields
