--- What a function's compiled code, as Lua 5.4 dumps it, shows about it.
local errors = require "mpsched.util.errors"

local bytecode = {}

local HEADER_BYTES = 32
local EQUALS_VALUE, EQUALS_CONSTANT, EQUALS_SMALL_NUMBER = 57, 60, 61 -- opcodes
local WRITES_OR_CALLS = { [16] = true, [17] = true, [18] = true, [68] = true, [69] = true, [76] = true }
local INTEGER, FLOAT, SHORT_STRING, LONG_STRING = 3, 19, 4, 20 -- tags of constants

---@param fn function
---@return integer[] instructions
---@return table<integer, boolean> numbers whether each constant, from 0, is one
local function read(fn)
  local dump, at = string.dump(fn, true), HEADER_BYTES + 1

  local function size()
    local value = 0
    repeat
      local byte = dump:byte(at)
      value, at = value << 7 | byte & 127, at + 1
    until byte > 127
    return value
  end

  size() -- the source, which is stripped
  size() -- the first line
  size() -- the last line
  at = at + 3
  local instructions, numbers = {}, {}
  for i = 1, size() do
    instructions[i], at = ("I4"):unpack(dump, at)
  end
  for constant = 0, size() - 1 do
    local tag = dump:byte(at)
    numbers[constant] = tag == INTEGER or tag == FLOAT
    at = at + (numbers[constant] and 9 or 1)
    local length = (tag == SHORT_STRING or tag == LONG_STRING) and size() - 1 or 0
    at = at + length
  end
  return instructions, numbers
end

--- Whether the function's own code tests for equality with anything but a literal string, boolean or nil.
---@param fn function
---@return boolean
local function tests(fn)
  local instructions, numbers = read(fn)
  for _, instruction in ipairs(instructions) do
    local opcode = instruction & 127
    if opcode == EQUALS_VALUE or opcode == EQUALS_SMALL_NUMBER then return true end
    if opcode == EQUALS_CONSTANT and numbers[instruction >> 16 & 255] then return true end
  end
  return false
end

--- "file:line" of the first function that tests for equality, among this one and the local functions that it uses.
--- Lua tells a symbol of `<` and `<=`, but `p.size == 8` is false without a word, and samples would seldom hit the 8.
---@param fn any
---@param seen? table<function, true>
---@return string?
function bytecode.find_equality(fn, seen)
  seen = seen or {}
  if type(fn) ~= "function" or seen[fn] then return nil end
  seen[fn] = true
  local info = debug.getinfo(fn, "Su")
  local file = errors.file_of(info)
  if info.what == "C" or file:sub(1, #errors.library) == errors.library then return nil end
  if tests(fn) then return ("%s:%d"):format(file, info.linedefined) end
  for i = 1, info.nups do
    local found = bytecode.find_equality(select(2, debug.getupvalue(fn, i)), seen)
    if found then return found end
  end
  return nil
end

--- Whether a function is sure to keep no state and to change nothing: it has one parameter, uses no variable from
--- outside, calls nothing and writes to no table.
---@param fn function
---@return boolean
function bytecode.is_pure(fn)
  local info = debug.getinfo(fn, "Su")
  if info.what == "C" or info.nups > 0 or info.nparams > 1 or info.isvararg then return false end
  for _, instruction in ipairs((read(fn))) do
    if WRITES_OR_CALLS[instruction & 127] then return false end
  end
  return true
end

return bytecode
