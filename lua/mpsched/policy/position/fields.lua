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
---@field step number the tasks placed so far, plus 1
---@field steps number the count of tasks
---@field machines number of the schedule with the task placed here
---@field makespan number likewise
---@field rank number the task's place in the order, from 1
---@field free_size number the free machines here; on the skyline, the gap's width
---@field contact number the length of the task's outline that would touch other tasks or the box
---@field left_wall number on the skyline: how far the gap's lower neighbour rises above it; math.huge at the box's side
---@field right_wall number likewise, at the gap's higher end
---@field waste number on the skyline: the area beside the task that no other waiting task could use
---@field head number on the serial decoder: the longest path that leads to the task, with the releases
---@field tail number likewise: the longest path that follows it
---@field ready number likewise: when the last task that it waits for ends, or its release if that is later
---@field followers number likewise: how many tasks wait for it directly
---@field share number likewise: the greatest share that it takes of a machine's resources; 1 for a whole machine

--- Begins the message about a field that does not exist.
fields.UNKNOWN = "a position has no field"

local INPUTS, SLOTS = core.formula.inputs, {}
for slot, name in ipairs(INPUTS) do
  SLOTS[name] = slot
end

--- The names of the inputs in runs of slots, given by their first and last.
---@param ... string
---@return string[] names each of them is a key too
local function inputs_in(...)
  local names, ends = {}, { ... }
  for i = 1, #ends, 2 do
    for slot = SLOTS[ends[i]], SLOTS[ends[i + 1]] do
      names[#names + 1], names[INPUTS[slot]] = INPUTS[slot], true
    end
  end
  return names
end

--- The inputs that each decoder has, and those that belong to it outright. The names of the rest were free in release
--- 1.0.0, so a key that sets one before it reads it keeps it for its own use.
local DECODERS = {
  corner = { has = inputs_in("x", INPUTS[core.formula.corner_inputs]), owns = inputs_in("x", "steps") },
  skyline = { has = inputs_in("x", "waste"), owns = inputs_in("x", "waste") },
  serial = { has = inputs_in("x", "rank", "head", "share"), owns = inputs_in("x", "rank", "head", "share") },
}

---@param name any
---@param decoder string
local function refuse(name, decoder)
  local known, other = DECODERS[decoder].has, DECODERS.skyline.has[name] and "skyline" or "serial"
  local hint = SLOTS[name] and (' on the %s decoder; use decoder = "%s" (--decoder %s)'):format(decoder, other, other)
    or errors.suggestion(name, known)
  if hint == "" then hint = "; it has " .. table.concat(known, ", ") end
  errors.raise("script", '%s%s "%s"%s', errors.caller(), fields.UNKNOWN, tostring(name), hint)
end

--- A position that is empty at first. The engine fills in only the fields that a key has asked for, and computes no
--- others.
---@param decoder string
---@param ask fun(slot: integer): any gives a field's value now, and has it filled in from then on
---@return table
function fields.on_demand(decoder, ask)
  local has, owns, meta = DECODERS[decoder].has, DECODERS[decoder].owns, {}
  function meta.__index(_, name)
    local slot = SLOTS[name]
    if not (slot and has[name]) then refuse(name, decoder) end
    return ask(slot)
  end
  function meta.__newindex(p, name, value)
    if SLOTS[name] and owns[name] then ask(SLOTS[name]) end
    rawset(p, name, value)
  end
  function meta.__pairs(p)
    for _, name in ipairs(owns) do
      rawset(p, name, p[name])
    end
    return next, p
  end
  return setmetatable({}, meta)
end

--- A position with these values.
---@param decoder string
---@param inputs any[] by slot
---@return table
function fields.new(decoder, inputs)
  local p = fields.on_demand(decoder, function(slot) return inputs[slot] end)
  for _, name in ipairs(DECODERS[decoder].owns) do
    rawset(p, name, inputs[SLOTS[name]])
  end
  return p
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
