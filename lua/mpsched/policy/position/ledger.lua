--- Finds the state that one call of a function depends on and changes: what it reads first, and then sets to another
--- value. A plain count, as in `calls = calls + 1`, does not depend on it unless something else reads that too.
local ledger = {}

--- One field of a table, or an upvalue.
---@class mpsched.Account
---@field func function keeps an upvalue's identity from being used again
---@field reads integer less those that only served a count
---@field read_at? integer the instruction of the last
---@field inherited? boolean it was read before it was set
---@field changed_at? string "file:line"

---@class mpsched.Ledger
---@field accounts table<any, table<any, mpsched.Account>> by the table and the key; an upvalue has one key
---@field shown table<table, true> the tables that a C function was given, and may have read in full
---@field holders any[] the tables and upvalues, in order of first use
local Ledger = {}
Ledger.__index = Ledger

--- The key that stands for a table's length, and for an upvalue's value.
local WHOLE = {}

---@return mpsched.Ledger
function ledger.new() return setmetatable({ accounts = {}, shown = {}, holders = {} }, Ledger) end

---@param step mpsched.Step
---@param index integer from 0
---@return any
local function upvalue(step, index) return (select(2, debug.getupvalue(step.func, index + 1))) end

--- The table or the upvalue that each instruction reads, and the key.
---@type table<string, fun(s: mpsched.Step, i: mpsched.Instruction, constants: table): any, any>
local READS = {
  GETUPVAL = function(s, i) return debug.upvalueid(s.func, i.b + 1), WHOLE end,
  GETTABUP = function(s, i, constants) return upvalue(s, i.b), constants[i.c] end,
  GETTABLE = function(s) return s.b, s.c end,
  GETI = function(s, i) return s.b, i.c end,
  GETFIELD = function(s, i, constants) return s.b, constants[i.c] end,
  LEN = function(s) return s.b, WHOLE end,
}

--- Likewise, those that it sets.
---@type table<string, fun(s: mpsched.Step, i: mpsched.Instruction, constants: table): any, any>
local WRITES = {
  SETUPVAL = READS.GETUPVAL,
  SETTABUP = function(s, i, constants) return upvalue(s, i.a), constants[i.b] end,
  SETTABLE = function(s) return s.a, s.b end,
  SETI = function(s, i) return s.a, i.b end,
  SETFIELD = function(s, i, constants) return s.a, constants[i.b] end,
}

--- The instructions from a count's read to its write: the sum, and the call of a metamethod that Lua skips.
local COUNT_LENGTH, ADDI = 3, 21

---@param holder any
---@param key any
---@param func function
---@return mpsched.Account
function Ledger:account(holder, key, func)
  if not self.accounts[holder] then
    self.accounts[holder], self.holders[#self.holders + 1] = {}, holder
  end
  local accounts = self.accounts[holder]
  accounts[key] = accounts[key] or { func = func, reads = 0 }
  return accounts[key]
end

--- Whether a write is of what the instructions just before it read and added a number to, in one temporary.
---@param step mpsched.Step
---@param account mpsched.Account
---@return boolean
local function only_counts(step, account)
  if account.read_at ~= step.pc - COUNT_LENGTH then return false end
  local read, sum = table.unpack(step.prototype.instructions, account.read_at, account.read_at + 1)
  local written = step.name == "SETUPVAL" and step.instruction.a or step.instruction.c
  return sum.opcode == ADDI and sum.a == read.a and sum.b == read.a and written == read.a and not step.stores_local
end

---@param step mpsched.Step
---@param holder any
---@param key any
---@param place fun(): string
function Ledger:write(step, holder, key, place)
  local instruction, account = step.instruction, self:account(holder, key, step.func)
  local old, new = upvalue(step, instruction.b), step.a
  if step.name ~= "SETUPVAL" then
    old, new = rawget(holder, key), step.c
    if instruction.k then new = step.prototype.constants[instruction.c] end
  end
  if self.shown[holder] then account.reads = account.reads + 1 end
  if account.inherited == nil then account.inherited = self.shown[holder] or false end
  if only_counts(step, account) then account.reads = account.reads - 1 end
  if rawequal(old, new) then return end
  account.changed_at = account.changed_at or place()
  if step.name ~= "SETUPVAL" and math.type(key) and (old == nil or new == nil) then
    local length = self:account(holder, WHOLE, step.func)
    length.changed_at = length.changed_at or place()
  end
end

---@param step mpsched.Step
---@param place fun(): string gives its "file:line"
function Ledger:note(step, place)
  local locate = READS[step.name] or WRITES[step.name]
  if not locate then return end
  local holder, key = locate(step, step.instruction, step.prototype.constants)
  if key == nil or key ~= key or type(holder) ~= "table" and not step.name:find "UPVAL" then return end
  if WRITES[step.name] then return self:write(step, holder, key, place) end
  local account = self:account(holder, key, step.func)
  account.reads, account.read_at = account.reads + 1, step.pc
  if account.inherited == nil then account.inherited = true end
end

---@param holder table that a C function is given
function Ledger:show(holder) self.shown[holder] = true end

--- Notes that a C function has changed a table, in a way that depends on what it held.
---@param holder table
---@param func function
---@param place string
function Ledger:rework(holder, func, place)
  local account = self:account(holder, func, func)
  account.reads, account.inherited, account.changed_at = 1, true, place
end

--- Where the call changed a table or an upvalue that it depended on, if it did.
---@param holder any
---@return string?
function Ledger:change_of(holder)
  local first
  for _, account in pairs(self.accounts[holder] or {}) do
    local place = account.inherited and account.reads > 0 and account.changed_at
    if place and (not first or place < first) then first = place end
  end
  return first
end

--- The same, for all that this call and an earlier one both changed so. That leaves out what a call makes for itself.
---@param earlier? mpsched.Ledger without it, all counts
---@return string?
function Ledger:state(earlier)
  for _, holder in ipairs(self.holders) do
    local place = (not earlier or earlier:change_of(holder)) and self:change_of(holder)
    if place then return place end
  end
  return nil
end

return ledger
