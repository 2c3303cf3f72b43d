--- Tells the parts of Lua and of mpsched, which count by their names, from those of the user.
local bytecode = require "mpsched.util.bytecode"
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local lfs = require "mpsched.util.lfs" --[[@as table]]
local lists = require "mpsched.util.lists"

local library = {}

local MODULES =
  { "coroutine", "debug", "io", "lfs", "lpeg", "math", "mpsched", "os", "package", "string", "table", "utf8" }

--- By what core.native gives. Some functions have two names.
---@type table<function, string>
local NAMES = {}
local functions = core.standard_functions()
functions["core.read_bytes"] = core.native(core.read_bytes)
for name, value in pairs(lfs) do
  functions["lfs." .. name] = core.native(value)
end
for _, name in ipairs(lists.names(functions)) do
  NAMES[functions[name]] = NAMES[functions[name]] or name
end

--- A name such as "io.open", whatever the script calls the function.
---@param value any
---@return string?
function library.function_name(value) return NAMES[core.native(value) or false] end

--- Plug-ins are code like the user's, wherever they are installed.
---@param info { source: string }
---@return boolean
function library.is_our_source(info)
  return errors.is_ours(info) and not info.source:find("/strategies/", #errors.library, true)
end

---@type table<function, "C"|"ours"|"user">
local authors = setmetatable({}, { __mode = "k" })

---@param func function
---@return "C"|"ours"|"user"
function library.author(func)
  if not authors[func] then
    local info = debug.getinfo(func, "S")
    authors[func] = info.what == "C" and "C" or library.is_our_source(info) and "ours" or "user"
  end
  return authors[func]
end

---@param module table
---@return string? name if it is one of Lua's libraries, or a module that comes with mpsched
function library.module_name(module)
  local loaded = package.loaded
  for i = 1, #MODULES do
    if rawequal(loaded[MODULES[i]], module) then return MODULES[i] end
  end
  return nil
end

--- The fields that a script has put into a library.
---@param module table
---@param name string
---@return any[] keys
function library.additions(module, name)
  local keys = {}
  for key, value in next, module do
    local is_own = name == "package"
    if type(value) == "function" then
      local standard = library.function_name(value)
      is_own = library.author(value) ~= "user" and (not standard or standard == ("%s.%s"):format(name, key))
    end
    if not is_own then keys[#keys + 1] = key end
  end
  return keys
end

--- The methods of strings that some code may call. It reaches them without a global, and a script can change them.
---@param code mpsched.Code
---@return string[]
function library.string_methods(code)
  return lists.filter(code.strings, function(name) return rawget(string, name) end)
end

--- Looks for a function among those inside another.
---@param outer mpsched.Prototype
---@param wanted mpsched.Prototype
---@param from_calls? boolean[] for each upvalue of `outer`; absent if that is the whole file
---@return boolean[]? from_calls for each upvalue of the function
local function search(outer, wanted, from_calls)
  for _, nested in ipairs(outer.nested) do
    local own = {}
    for i = 1, #nested.upvalues // 3 do
      local is_local, number = nested.upvalues:byte(3 * i - 2, 3 * i - 1)
      own[i] = from_calls ~= nil and (is_local == 1 or from_calls[number + 1])
    end
    local found = nested.text == wanted.text and nested.upvalues == wanted.upvalues and own
      or search(nested, wanted, own)
    if found then return found end
  end
  return nil
end

---@type table<function, boolean[]>
local captures = setmetatable({}, { __mode = "k" })

--- For each upvalue of a function of ours, whether it is a variable of some call, and so may hold the user's data.
--- The others are its file's, for which the build stands.
---@param func function
---@return boolean[]
function library.captures(func)
  if not captures[func] then
    local info = debug.getinfo(func, "Su")
    local chunk = info.nups > 0 and loadfile(errors.file_of(info))
    captures[func] = chunk and search(bytecode.prototype(chunk), bytecode.prototype(func)) or {}
  end
  return captures[func]
end

return library
