--- Follows the user's code an instruction at a time, through a debug hook. Lua does not tell a hook which instruction
--- is next, so each one's successor is worked out from the bytecode and the registers.
local bytecode = require "mpsched.util.bytecode"
local errors = require "mpsched.util.errors"

local stepper = {}

--- An instruction that is about to run.
---@class mpsched.Step
---@field name string Lua's name for its opcode
---@field instruction mpsched.Instruction
---@field func function
---@field prototype mpsched.Prototype
---@field pc integer the instruction's place, from 1
---@field a any what the registers that it may name hold
---@field b any
---@field c any
---@field stores_local boolean for a write: whether its value is in a variable, and not in a temporary

--- It is told nothing of what the library's own functions do. Each method gives true to end the watch.
---@class mpsched.Observer
---@field step fun(self: mpsched.Observer, step: mpsched.Step): boolean?
---@field call fun(self: mpsched.Observer, func: function, arguments: table): boolean? of a C function; they are packed
---@field result fun(self: mpsched.Observer, func: function, first: any): boolean? likewise

local NAMES = {}
for name in
  ([[MOVE LOADI LOADF LOADK LOADKX LOADFALSE LFALSESKIP LOADTRUE LOADNIL GETUPVAL SETUPVAL GETTABUP GETTABLE GETI
  GETFIELD SETTABUP SETTABLE SETI SETFIELD NEWTABLE SELF ADDI ADDK SUBK MULK MODK POWK DIVK IDIVK BANDK BORK BXORK SHRI
  SHLI ADD SUB MUL MOD POW DIV IDIV BAND BOR BXOR SHL SHR MMBIN MMBINI MMBINK UNM BNOT NOT LEN CONCAT CLOSE TBC JMP EQ
  LT LE EQK EQI LTI LEI GTI GEI TEST TESTSET CALL TAILCALL RETURN RETURN0 RETURN1 FORLOOP FORPREP TFORPREP TFORCALL
  TFORLOOP SETLIST CLOSURE VARARG VARARGPREP EXTRAARG]]):gmatch "%S+"
do
  NAMES[#NAMES + 1] = name
end

local IMMEDIATE_BIAS, JUMP_BIAS = 127, (1 << 24) - 1

--- What each test compares. It takes the jump that follows it if that equals its `k`.
---@type table<string, fun(step: mpsched.Step, immediate: integer): any>
local TESTS = {
  EQ = function(step) return step.a == step.b end,
  LT = function(step) return step.a < step.b end,
  LE = function(step) return step.a <= step.b end,
  EQK = function(step) return rawequal(step.a, step.prototype.constants[step.instruction.b]) end,
  EQI = function(step, immediate) return step.a == immediate end,
  LTI = function(step, immediate) return step.a < immediate end,
  LEI = function(step, immediate) return step.a <= immediate end,
  GTI = function(step, immediate) return step.a > immediate end,
  GEI = function(step, immediate) return step.a >= immediate end,
  TEST = function(step) return step.a end,
  TESTSET = function(step) return step.b end,
}

---@param prototype mpsched.Prototype
---@param pc integer
---@return string?
local function name_at(prototype, pc)
  local instruction = prototype.instructions[pc]
  return instruction and NAMES[instruction.opcode + 1]
end

---@param prototype mpsched.Prototype
---@param pc integer of a JMP
---@return integer
local function jump(prototype, pc) return pc + 1 + (prototype.instructions[pc].word >> 7) - JUMP_BIAS end

--- Whether a numeric loop enters its body.
---@param step mpsched.Step
---@param limit any the register after `a`; in a running loop on integers, the count of the rounds left
---@param stride any the next
---@return boolean
local function loops(step, limit, stride)
  if step.name == "FORLOOP" and math.type(stride) == "integer" then return limit ~= 0 end
  local index = step.name == "FORLOOP" and step.a + stride or step.a
  return stride > 0 and index <= limit or stride < 0 and index >= limit
end

--- The place of the next instruction that a hook will see; or of a TFORLOOP, which runs unseen.
---@param step mpsched.Step
---@param limit any as for `loops`
---@param stride any
---@return integer
local function successor(step, limit, stride)
  local name, pc, prototype, instruction = step.name, step.pc, step.prototype, step.instruction
  local distance, following = instruction.word >> 15, name_at(prototype, pc + 1)
  if TESTS[name] then
    local holds = TESTS[name](step, instruction.b - IMMEDIATE_BIAS) and true or false
    return holds == instruction.k and jump(prototype, pc + 1) or pc + 2
  end
  if name == "JMP" then return jump(prototype, pc) end
  if name == "FORLOOP" then return loops(step, limit, stride) and pc + 1 - distance or pc + 1 end
  if name == "FORPREP" then return loops(step, limit, stride) and pc + 1 or pc + 2 + distance end
  if name == "TFORPREP" then return pc + 2 + distance end
  if name == "LFALSESKIP" or following == "EXTRAARG" then return pc + 2 end
  -- Arithmetic on numbers skips the call of a metamethod.
  if following == "MMBIN" then return math.type(step.b) and math.type(step.c) and pc + 2 or pc + 1 end
  if following == "MMBINI" or following == "MMBINK" then return math.type(step.b) and pc + 2 or pc + 1 end
  return pc + 1
end

--- A call in progress. One of the user's Lua functions has a prototype.
---@class mpsched.Frame
---@field func function
---@field ours boolean it is the library's, or a C function that the library called
---@field prototype? mpsched.Prototype
---@field pc? integer

--- The level of the hooked function, from the functions below that the hook calls.
local LEVEL = 3

---@param frame mpsched.Frame
---@param observer mpsched.Observer
---@return boolean? over
local function on_instruction(frame, observer)
  local prototype, pc = assert(frame.prototype), assert(frame.pc)
  local instruction = prototype.instructions[pc]
  if name_at(prototype, pc) == "TFORLOOP" then
    local _, control = debug.getlocal(LEVEL, instruction.a + 5)
    pc = control == nil and pc + 1 or pc + 1 - (instruction.word >> 15)
    instruction = prototype.instructions[pc]
  end
  local name = NAMES[instruction.opcode + 1]
  local variable = debug.getlocal(LEVEL, (name == "SETUPVAL" and instruction.a or instruction.c) + 1)
  ---@type mpsched.Step
  local step = {
    name = name,
    instruction = instruction,
    func = frame.func,
    prototype = prototype,
    pc = pc,
    a = select(2, debug.getlocal(LEVEL, instruction.a + 1)),
    b = select(2, debug.getlocal(LEVEL, instruction.b + 1)),
    c = select(2, debug.getlocal(LEVEL, instruction.c + 1)),
    stores_local = variable ~= nil and variable:sub(1, 1) ~= "(",
  }
  if observer:step(step) then return true end
  local _, limit = debug.getlocal(LEVEL, instruction.a + 2)
  local _, stride = debug.getlocal(LEVEL, instruction.a + 3)
  frame.pc = successor(step, limit, stride)
  return false
end

--- The arguments of the hooked call, or the results of the hooked return.
---@return table packed
local function transferred()
  local info = debug.getinfo(LEVEL, "r")
  local values = { n = info.ntransfer }
  for i = 1, info.ntransfer do
    values[i] = select(2, debug.getlocal(LEVEL, info.ftransfer + i - 1))
  end
  return values
end

--- What each function that has been called is: "C", "ours", or the prototype of one of the user's.
---@type table<function, "C"|"ours"|mpsched.Prototype>
local kinds = setmetatable({}, { __mode = "k" })

---@param func function
---@param caller? mpsched.Frame
---@return mpsched.Frame
local function new_frame(func, caller)
  if not kinds[func] then
    local info = debug.getinfo(func, "S")
    kinds[func] = info.what == "C" and "C" or errors.is_ours(info) and "ours" or bytecode.prototype(func)
  end
  local kind = kinds[func]
  if type(kind) == "string" then return { func = func, ours = kind == "ours" or caller ~= nil and caller.ours } end
  return { func = func, ours = false, prototype = kind, pc = name_at(kind, 1) == "VARARGPREP" and 2 or 1 }
end

--- Counts calls and returns until the present call is over, which is far quicker than following it, and then puts
--- the hook back.
---@param hook function
local function skip(hook)
  local depth = 1
  debug.sethook(function(event)
    depth = depth + (event == "call" and 1 or event == "return" and -1 or 0)
    if depth == 0 then debug.sethook(hook, "cr", 1) end
  end, "cr")
end

--- Reports to the observer what a new coroutine does. It loses its way where an error is caught, so the observer must
--- end the watch there.
---@param thread thread
---@param observer mpsched.Observer
---@param leaves table<function, true> functions of the library that call none of the user's and catch no error
function stepper.watch(thread, observer, leaves)
  local frames, catching = {}, false ---@type mpsched.Frame[], boolean
  local function hook(event)
    local frame = frames[#frames]
    local func = event ~= "count" and debug.getinfo(2, "f").func
    local over
    if not func then
      over = frame and frame.pc and on_instruction(frame, observer)
    elseif event == "return" then
      frames[#frames] = nil
      over = kinds[func] == "C" and not (frame.ours and frame.func == func) and observer:result(func, transferred()[1])
    else
      if event == "tail call" then frames[#frames] = nil end
      if leaves[func] and not catching then return skip(hook) end
      frame, catching = new_frame(func, frame), catching or func == pcall or func == xpcall
      frames[#frames + 1] = frame
      over = not frame.ours and not frame.prototype and observer:call(func, transferred())
    end
    if over then debug.sethook() end
  end
  debug.sethook(thread, hook, "cr", 1)
end

return stepper
