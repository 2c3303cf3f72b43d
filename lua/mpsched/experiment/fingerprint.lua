--- Texts that change whenever a value's behaviour may have: they decide whether a stored run is reused.
--- A function counts with its code, its upvalues and the globals it reads, and so on from those.
local arguments = require "mpsched.options.arguments"
local bytecode = require "mpsched.util.bytecode"
local errors = require "mpsched.util.errors"
local files = require "mpsched.util.files"
local instance = require "mpsched.model.instance"
local lists = require "mpsched.util.lists"

local fingerprint = {}

--- Modules that count by name alone; the program's version stands for their code.
local LIBRARIES =
  { "coroutine", "debug", "io", "lfs", "lpeg", "math", "mpsched", "os", "package", "string", "table", "utf8" }

---@type table<function, mpsched.Code>
local code_of = setmetatable({}, { __mode = "k" })

--- Everything of an instance that reaches a result.
---@param tasks mpsched.Instance
---@return string
function fingerprint.instance(tasks)
  local columns = instance.columns(tasks)
  local parts = { ("%d %d %s\n"):format(columns.scale, columns.machines or 0, columns.time_unit or "") }
  for i = 1, columns.count do
    parts[i + 1] =
      string.pack("<i8i8s4s4", columns.sizes[i], columns.durations[i], columns.ids[i], columns.commands[i] or "")
  end
  return table.concat(parts)
end

--- A file's content, or nothing if it cannot be read.
---@param path? string
---@return string
function fingerprint.file(path) return path and files.read(path) or "" end

---@class mpsched.Walk
---@field parts string[]
---@field seen table<any, integer|string> what stands for each table and function that was met before
---@field libraries table<table, true> those that were met before
---@field opaque boolean it met state that cannot be read
local Walk = {}
Walk.__index = Walk

---@param tag string
---@param text any
function Walk:note(tag, text) self.parts[#self.parts + 1] = string.pack("zs4", tag, tostring(text)) end

--- The text of a number, a string, a boolean or nil.
---@param value any
---@return string?
local function plain(value)
  local kind = type(value)
  if kind == "number" then
    return math.type(value) .. string.pack(math.type(value) == "float" and "<d" or "<i8", value)
  end
  return (kind == "string" or kind == "boolean" or kind == "nil") and kind .. tostring(value) or nil
end

--- Whether a value is a function, and neither ours nor one in C.
---@param value any
---@return boolean
local function is_users(value)
  local info = type(value) == "function" and debug.getinfo(value, "S")
  if not info or info.what == "C" then return false end
  return not errors.is_ours(info) or info.source:find "/strategies/" ~= nil
end

--- Fields are sorted, since `next` has no fixed order. Those whose keys are objects cannot be.
---@param source table
function Walk:table(source)
  local keys, values = {}, {}
  for key, value in next, source do
    local text = plain(key)
    if text then
      keys[#keys + 1], values[text] = text, value
    end
    self.opaque = self.opaque or not text
  end
  table.sort(keys)
  self:note("table", #keys)
  for _, key in ipairs(keys) do
    self:note("key", key)
    self:value(values[key])
  end
  self:value(debug.getmetatable(source))
end

--- The fields of a table that a function reads, where that can be told; otherwise all of it.
---@param value any
---@param use mpsched.UpvalueUse
---@param code mpsched.Code
function Walk:upvalue(value, use, code)
  local globals = rawequal(value, _G)
  if not globals and (use.whole or type(value) ~= "table" or debug.getmetatable(value)) then
    return self:value(value)
  end
  for _, name in ipairs(use.whole and code.strings or lists.names(use.fields)) do
    self:note("field", name)
    self:value(rawget(value, name))
    if rawequal(rawget(value, name), require) or name == "dofile" or name == "loadfile" then self:loaded_by(code) end
  end
end

--- The Lua files that a function names, for one that loads them only when it is called.
---@param code mpsched.Code
function Walk:loaded_by(code)
  for _, name in ipairs(code.strings) do
    local path = name:find "%.lua$" and name
      or not name:find "^mpsched%f[.\0]" and package.searchpath(name, package.path)
    if path then
      self:note("file", fingerprint.file(path))
      self:value(package.loaded[name])
    end
  end
end

---@param func function
Walk["function"] = function(self, func)
  if not is_users(func) then return self:note("library function", debug.getinfo(func, "S").linedefined) end
  local code = code_of[func] or bytecode.code(func)
  code_of[func] = code
  self:note("code", code.text)
  for i, use in ipairs(code.uses) do
    self:upvalue(select(2, debug.getupvalue(func, i)), use, code)
  end
end

--- A library counts by its name, and by the Lua functions that a script has put into it.
---@param library table
function Walk:library(library)
  self:note("seen", self.seen[library])
  if rawequal(library, _G) or self.libraries[library] then return end
  self.libraries[library] = true
  for _, name in ipairs(lists.names(library)) do
    if is_users(library[name]) then
      self:note("key", name)
      self:value(library[name])
    end
  end
end

---@param value any
function Walk:value(value)
  local kind = type(value)
  if plain(value) then return self:note("plain", plain(value)) end
  if kind == "table" and type(self.seen[value]) == "string" then return self:library(value) end
  if self.seen[value] then return self:note("seen", self.seen[value]) end
  self.seen[value] = #self.parts
  if instance.is(value) then return self:note("instance", fingerprint.instance(value)) end
  if rawequal(value, arg) then return self:table((select(2, arguments.launching()))) end
  if kind == "table" or kind == "function" then return self[kind](self, value) end
  self:note(kind, "")
  self.opaque = self.opaque or not io.type(value)
end

---@type table<any, string>
local library_names = { [_G] = "_G" }

--- The libraries that are loaded so far and their functions, so that math.sin differs from math.cos.
---@return table<any, string>
local function libraries()
  for _, name in ipairs(LIBRARIES) do
    local library = package.loaded[name]
    if library and not library_names[library] then
      library_names[library] = name
      for _, field in ipairs(lists.names(library)) do
        local value = library[field]
        if type(value) == "function" and not is_users(value) then library_names[value] = name .. "." .. field end
      end
    end
  end
  return library_names
end

--- Where some state cannot be read, as that of a coroutine or a generator, the script and its arguments stand in.
---@param value any
---@return string text
---@return boolean opaque
function fingerprint.value(value)
  local seen = setmetatable({}, { __index = libraries() })
  local walk = setmetatable({ parts = {}, seen = seen, libraries = {}, opaque = false }, Walk)
  walk:value(value)
  if walk.opaque then
    walk:note("script", fingerprint.file(arguments.script()))
    walk:value(arg)
  end
  return table.concat(walk.parts), walk.opaque
end

return fingerprint
