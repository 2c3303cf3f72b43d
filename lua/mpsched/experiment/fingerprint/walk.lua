--- Writes down a value and all that it leads to. A function leads to its upvalues and to the globals that it names.
local arguments = require "mpsched.options.arguments"
local bytecode = require "mpsched.util.bytecode"
local core = require "mpsched.core"
local files = require "mpsched.util.files"
local library = require "mpsched.experiment.fingerprint.library"
local lists = require "mpsched.util.lists"
local objects = require "mpsched.experiment.fingerprint.objects"

---@class mpsched.Walk
---@field parts string[]
---@field seen table<any, integer> a number for each object and each variable that was met
---@field count integer of those numbers
---@field waiting { owner: integer, key: any, value: any }[] fields whose keys are objects
---@field opaque? string the first thing met whose state cannot be read
---@field replace? fun(func: function): function? what to put in the place of a C function
local Walk = {}
Walk.__index = Walk

---@type table<function, mpsched.Code>
local code_of = setmetatable({}, { __mode = "k" })

--- Of the files that hold C functions, by path.
---@type table<string, string>
local binaries = {}

--- The text of a number, a string, a boolean or nil.
---@param value any
---@return string?
local function plain(value)
  local kind = type(value)
  if kind == "string" then return "s" .. value end
  if kind == "number" then return math.type(value) == "float" and ("<c1d"):pack("f", value) or "i" .. value end
  return (kind == "boolean" or kind == "nil") and "b" .. tostring(value) or nil
end

---@param tag string
---@param text string|integer
function Walk:note(tag, text) self.parts[#self.parts + 1] = ("<zs4"):pack(tag, text) end

--- Notes an object or a variable that was met before, and numbers any other.
---@param thing any
---@return boolean
function Walk:is_new(thing)
  if self.seen[thing] then
    self:note("seen", self.seen[thing])
    return false
  end
  self.count = self.count + 1
  self.seen[thing] = self.count
  return true
end

---@param value any
---@return function?
function Walk:replacement(value) return self.replace and type(value) == "function" and self.replace(value) or nil end

--- Some fields of a table, sorted, since `next` has no fixed order.
---@param source table
---@param keys any[]
function Walk:fields(source, keys)
  local texts, values = {}, {}
  for _, key in ipairs(keys) do
    local text, value = plain(key), rawget(source, key)
    if self:replacement(value) then rawset(source, key, self:replacement(value)) end
    if text then
      texts[#texts + 1], values[text] = text, value
    else
      table.insert(self.waiting, { owner = self.seen[source], key = key, value = value })
    end
  end
  table.sort(texts)
  self:note("fields", #texts)
  for _, text in ipairs(texts) do
    self:note("key", text)
    self:value(values[text])
  end
end

--- Among all the globals or all the modules, those that come and go with no bearing on a run are left out.
---@param source table
---@param key any
---@return boolean
local function counts(source, key)
  if rawequal(source, _G) then return key ~= "arg" end
  return not (rawequal(source, package.loaded) and (key == "_G" or tostring(key):find "^mpsched%."))
end

---@param source table
function Walk:table(source)
  local name, content = library.module_name(source), objects.of_table(source)
  self:note("table", name or content and "object" or "")
  if name then return self:fields(source, library.additions(source, name)) end
  if content then return self:value(content) end
  if rawequal(source, rawget(_G, "arg")) then source = select(2, arguments.launching()) end
  local keys = {}
  for key in next, source do
    if counts(source, key) then keys[#keys + 1] = key end
  end
  self:fields(source, keys)
  self:value(debug.getmetatable(source))
end

--- The fields of a table that a function reads, where that can be told; otherwise all of it.
---@param value any
---@param use mpsched.UpvalueUse
---@param code mpsched.Code
function Walk:upvalue(value, use, code)
  local is_globals = rawequal(value, _G)
  if type(value) ~= "table" or use.whole and not is_globals then return self:value(value) end
  local names = use.whole and code.strings or lists.names(use.fields)
  self:fields(value, names)
  local reaches_metatable = debug.getmetatable(value)
    and lists.find(names, function(name) return rawget(value, name) == nil end)
  if use.whole or reaches_metatable and not is_globals then return self:value(value) end
  if reaches_metatable then self:value(debug.getmetatable(value)) end
end

---@param func function
---@param index integer
---@return any
function Walk:variable(func, index)
  local _, value = debug.getupvalue(func, index)
  if self:replacement(value) then debug.setupvalue(func, index, self:replacement(value)) end
  return value
end

---@param func function
function Walk:users_function(func)
  local code = code_of[func] or bytecode.code(func)
  code_of[func] = code
  self:note("code", code.text)
  for i, use in ipairs(code.uses) do
    local value = self:variable(func, i)
    -- Two functions that share a variable differ from two that have one each.
    if not rawequal(value, _G) then self:is_new(debug.upvalueid(func, i)) end
    self:upvalue(value, use, code)
  end
  if code.names.loaded then self:value(self.seen[package] and package.loaded) end
  self:fields(string, library.string_methods(code))
end

---@param func function
function Walk:our_function(func)
  local info = debug.getinfo(func, "S")
  self:note("ours", ("%s:%d"):format(info.source:match "[^/]*/?[^/]*$", info.linedefined))
  for i, is_captured in ipairs(library.captures(func)) do
    if is_captured then self:value(self:variable(func, i)) end
  end
end

---@param func function
function Walk:c_function(func)
  local path, offset = core.native_place(func)
  if path then binaries[path] = binaries[path] or core.hash(files.read(path) or "") end
  self:note("C", path and binaries[path] .. offset or "")
  for i = 1, debug.getinfo(func, "u").nups do
    self:value(self:variable(func, i))
  end
end

local BY_AUTHOR = { user = Walk.users_function, ours = Walk.our_function, C = Walk.c_function }

---@param value any
function Walk:value(value)
  local text = plain(value) or library.function_name(value)
  if text then return self:note(type(value), text) end
  if not self:is_new(value) then return end
  if type(value) == "table" then return self:table(value) end
  if type(value) == "function" then return BY_AUTHOR[library.author(value)](self, value) end
  local content, noun = objects.of_handle(value)
  self:note("handle", content or "")
  self.opaque = self.opaque or noun
end

--- Fields whose keys are objects have no order of their own. So they wait until all else has its number, and are then
--- sorted by what each would add.
function Walk:finish()
  while self.waiting[1] do
    local batch, texts, is_partial = self.waiting, {}, {}
    self.waiting = {}
    for _, field in ipairs(batch) do
      local seen = setmetatable({}, { __index = self.seen })
      local trial = setmetatable({ parts = {}, seen = seen, count = self.count, waiting = {} }, Walk)
      trial:value { field.owner, field.key, field.value }
      texts[field], is_partial[field] = table.concat(trial.parts), trial.waiting[1] ~= nil
    end
    table.sort(batch, function(a, b) return texts[a] < texts[b] end)
    for i = 2, #batch do
      if is_partial[batch[i]] and texts[batch[i]] == texts[batch[i - 1]] then
        self.opaque = self.opaque or "a table whose keys cannot be told apart"
        return
      end
    end
    for _, field in ipairs(batch) do
      self:value { field.owner, field.key, field.value }
    end
  end
end

---@param value any
---@param replace? fun(func: function): function?
---@return string text
---@return string? opaque
return function(value, replace)
  local walk = setmetatable({ parts = {}, seen = {}, count = 0, waiting = {}, replace = replace }, Walk)
  walk:value(value)
  walk:finish()
  return table.concat(walk.parts), walk.opaque
end
