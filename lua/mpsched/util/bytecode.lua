--- What a Lua 5.4 function does and what it reads, from its bytecode. Even a stripped dump holds line numbers
--- and the places of the enclosing function's locals, so the dump is parsed and those are left out.
local bytecode = {}

local HEADER_SIZE = 16 + string.packsize "j" + string.packsize "n"
local GETUPVAL, GETTABUP, SETTABUP, EQ, EQK, EQI = 9, 11, 15, 57, 60, 61 -- opcodes
local WRITES_OR_CALLS = { [16] = true, [17] = true, [18] = true, [68] = true, [69] = true, [76] = true }
local NUMBER_FORMATS = { [3] = "j", [19] = "n" } -- by a constant's tag
local STRING_TAGS = { [4] = true, [20] = true }
local BOOLEANS = { [1] = false, [17] = true }

---@alias mpsched.Instruction { word: integer, opcode: integer, a: integer, b: integer, c: integer, k: boolean }

---@class mpsched.Prototype
---@field instructions mpsched.Instruction[]
---@field constants table<integer, string|number|boolean> by their place from 0
---@field text string all that decides its behaviour, but for nested functions and the sources of upvalues
---@field upvalues string for each: whether it is a local of the parent, its number there, its kind
---@field nested mpsched.Prototype[]

---@param func function written in Lua
---@return mpsched.Prototype
local function parse(func)
  local dump, at = string.dump(func, true), HEADER_SIZE + 1

  local function take(size)
    at = at + size
    return dump:sub(at - size, at - 1)
  end

  local function count()
    local value = 0
    repeat
      local byte = take(1):byte()
      value = value << 7 | byte & 0x7f
    until byte >= 0x80
    return value
  end

  local function prototype()
    local _, _, _ = count(), count(), count() -- no source; the first and last lines
    local start, self = at, { instructions = {}, constants = {}, nested = {} }
    take(3)
    for i = 1, count() do
      local word = string.unpack("I4", take(4))
      self.instructions[i] = { opcode = word & 0x7f, a = word >> 7 & 0xff, b = word >> 16 & 0xff, c = word >> 24 }
      self.instructions[i].word, self.instructions[i].k = word, word & 0x8000 ~= 0
    end
    for place = 0, count() - 1 do
      local tag = take(1):byte()
      local format = NUMBER_FORMATS[tag]
      if format then self.constants[place] = format:unpack(take(format:packsize())) end
      if BOOLEANS[tag] ~= nil then self.constants[place] = BOOLEANS[tag] end
      if STRING_TAGS[tag] then self.constants[place] = take(count() - 1) end
    end
    self.text = dump:sub(start, at - 1)
    self.upvalues = take(3 * count())
    for i = 1, count() do
      self.nested[i] = prototype()
    end
    take(4) -- four empty lists of debugging data
    return self
  end

  return prototype()
end

bytecode.prototype = parse

--- Whether the function's own code tests for equality with anything but a literal string, boolean or nil.
---@param func function written in Lua
---@return boolean
function bytecode.tests_equality(func)
  local prototype = parse(func)
  for _, instruction in ipairs(prototype.instructions) do
    if instruction.opcode == EQ or instruction.opcode == EQI then return true end
    if instruction.opcode == EQK and type(prototype.constants[instruction.b]) == "number" then return true end
  end
  return false
end

--- Whether a function is sure to keep no state and to change nothing: it has one parameter, uses no variable from
--- outside, calls nothing and writes to no table.
---@param func function
---@return boolean
function bytecode.is_pure(func)
  local info = debug.getinfo(func, "Su")
  if info.what == "C" or info.nups > 0 or info.nparams > 1 or info.isvararg then return false end
  for _, instruction in ipairs(parse(func).instructions) do
    if WRITES_OR_CALLS[instruction.opcode] then return false end
  end
  return true
end

--- How a function, with those nested in it, uses one of its upvalues.
---@class mpsched.UpvalueUse
---@field whole? boolean it takes the value itself
---@field fields table<string, true> it reads or sets these fields of it; of _ENV, these globals

---@class mpsched.Code
---@field text string equal for functions that differ only in layout, comments, names of locals and place
---@field uses mpsched.UpvalueUse[] one for each upvalue
---@field strings string[] every string constant
---@field names table<string, true> the same, as a set

---@param prototype mpsched.Prototype
---@param uses table<integer, mpsched.UpvalueUse> for those of its upvalues that are the outermost function's
---@param texts string[]
---@param strings string[]
local function gather(prototype, uses, texts, strings)
  texts[#texts + 1] = string.pack("s4j", prototype.text, #prototype.nested)
  for _, constant in pairs(prototype.constants) do
    if type(constant) == "string" then strings[#strings + 1] = constant end
  end
  for _, instruction in ipairs(prototype.instructions) do
    local opcode, source, target = instruction.opcode, uses[instruction.b + 1], uses[instruction.a + 1]
    if source and opcode == GETUPVAL then source.whole = true end
    if source and opcode == GETTABUP then source.fields[prototype.constants[instruction.c]] = true end
    if target and opcode == SETTABUP then target.fields[prototype.constants[instruction.b]] = true end
  end
  for _, nested in ipairs(prototype.nested) do
    local inherited = {}
    for i = 1, #nested.upvalues // 3 do
      local is_local, number = nested.upvalues:byte(3 * i - 2, 3 * i - 1)
      inherited[i] = is_local == 0 and uses[number + 1] or nil
    end
    texts[#texts + 1] = nested.upvalues
    gather(nested, inherited, texts, strings)
  end
end

---@param func function written in Lua
---@return mpsched.Code
function bytecode.code(func)
  local prototype, uses, texts, strings = parse(func), {}, {}, {}
  for i = 1, #prototype.upvalues // 3 do
    uses[i] = { fields = {} }
  end
  gather(prototype, uses, texts, strings)
  table.sort(strings)
  local names = {}
  for _, text in ipairs(strings) do
    names[text] = true
  end
  return { text = table.concat(texts), uses = uses, strings = strings, names = names }
end

return bytecode
