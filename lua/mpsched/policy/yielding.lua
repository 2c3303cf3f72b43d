--- The engine calls policies from C, where Lua cannot yield and says so with no place. This adds one, and the cure.
local errors = require "mpsched.util.errors"

local yielding = {}

local MESSAGE = "%s%s cannot yield, since the engine waits for its answer; keep its state in local variables, "
  .. "or resume a coroutine of its own with coroutine.wrap"

--- The function that each guard stands for.
---@type table<function, function>
yielding.guarded = setmetatable({}, { __mode = "k" })

--- Whether a value leads to coroutine.yield: through upvalues, and through the fields that a function names.
---@param value any
---@param names string[]
---@param seen table<any, any>
---@return boolean
local function leads_to_yield(value, names, seen)
  if rawequal(value, coroutine.yield) then return true end
  if type(value) == "table" and seen[value] ~= names then
    seen[value] = names
    for _, name in ipairs(names) do
      if leads_to_yield(rawget(value, name), names, seen) then return true end
    end
  elseif type(value) == "function" and not seen[value] then
    seen[value] = true
    local info = debug.getinfo(value, "Su")
    if info.what == "C" or info.nups == 0 or errors.is_ours(info) then return false end
    names = require("mpsched.util.bytecode").code(value).strings
    for i = 1, info.nups do
      if leads_to_yield(select(2, debug.getupvalue(value, i)), names, seen) then return true end
    end
  end
  return false
end

---@param fn any
---@return boolean
function yielding.is_possible(fn) return type(fn) == "function" and leads_to_yield(fn, {}, {}) end

---@param done boolean
---@param ... any
---@return any ...
local function pass_on(done, ...)
  if not done then error(..., 0) end
  return ...
end

--- The function itself if nothing suggests that it yields, so that others pay nothing for the guard.
---@param fn function
---@param name string what it is to the user, such as "move"
---@return function
function yielding.guard(fn, name)
  if not yielding.is_possible(fn) then return fn end
  local function explain(caught)
    local yielded = type(caught) == "string" and caught:find "^attempt to yield"
    return yielded and MESSAGE:format(errors.caller(), name) or caught
  end
  local function guard(...) return pass_on(xpcall(fn, explain, ...)) end
  yielding.guarded[guard] = fn
  return guard
end

return yielding
