--- In a worker: records what each run reads, and tells whether it left anything behind. Functions that can read are
--- replaced by stand-ins, in the libraries and wherever the run's code has kept them. The worker is a fork, so the
--- script's own process stays as it is.
local core = require "mpsched.core"
local find = require "mpsched.policy.find"
local fingerprint = require "mpsched.experiment.fingerprint"
local inputs = require "mpsched.experiment.reuse.inputs"
local lfs = require "mpsched.util.lfs"
local library = require "mpsched.experiment.fingerprint.library"
local lists = require "mpsched.util.lists"
local observers = require "mpsched.experiment.reuse.observers"

local recorder = {}

--- The library's own calls count only where it reads a file for a policy.
local COUNTS_FOR_US = { ["_G.loadfile"] = true, ["io.open"] = true, ["core.read_bytes"] = true }
local READ = "<s4s4s4"

--- A value of the script's that a run may change.
---@alias mpsched.Watched { value: any, text: string }

---@class mpsched.Recorder
---@field modules table<string, any> package.loaded, as the script left it
---@field search string its paths for modules
---@field first_input file* its default input
---@field replace fun(func: function): function? gives the stand-in
---@field watched table<any, mpsched.Watched> by variant, or by input
---@field active boolean a run is going on, and no observer is at work
---@field run mpsched.Run this and the rest are of the present run
---@field reads table<string, string> packed, by input
---@field reached mpsched.Watched[]
---@field required string[]
---@field covered table<string, true> paths that need no input of their own
---@field doubted? string what it did that cannot be compared
local Recorder = {}
Recorder.__index = Recorder

---@return string
local function search_paths() return ("%s\0%s"):format(package.path, package.cpath) end

--- Whether `require` would look for a module otherwise than in the script.
---@param name string
---@return boolean
function Recorder:searches_otherwise(name) return self.modules[name] ~= nil or search_paths() ~= self.search end

---@param deed string what the variant does
function Recorder:doubt(deed) self.doubted = self.doubted or deed end

--- The run has come to a value of the script's.
---@param id any
---@param value any
function Recorder:reach(id, value)
  self.watched[id] = self.watched[id] or { value = value, text = fingerprint.value(value, self.replace) }
  table.insert(self.reached, self.watched[id])
end

---@param kind string one of inputs.KINDS, or "instance"
---@param name any a string
---@param unstamped? boolean other inputs stand for its files
function Recorder:note(kind, name, unstamped)
  local id = kind .. " " .. name
  if self.reads[id] then return end
  local stamp = not unstamped and inputs.KINDS[kind] and inputs.KINDS[kind].stamp
  self.reads[id] = READ:pack(kind, name, stamp and stamp(name) or "")
  if kind == "global" then self:reach(id, inputs.global(name)) end
  if kind ~= "module" then return end
  table.insert(self.required, name)
  local value = self.modules[name] or package.preload[name]
  if value then self:reach(id, { value }) end
end

--- Calls a function, and records nothing of what that reads.
---@param action function
---@param ... any
---@return any
function Recorder:unobserved(action, ...)
  self.active = false
  local done, outcome = pcall(action, ...)
  self.active = true
  if not done then error(outcome, 0) end
  return outcome
end

---@param self mpsched.Recorder
---@return fun(func: function): function?
local function stand_ins(self)
  local made = {}
  return function(func)
    local name = library.function_name(func) or ""
    if not observers[name] or made[name] == func then return nil end
    made[name] = made[name]
      or core.observed(func, function(...)
        if not self.active then return end
        local caller = not COUNTS_FOR_US[name] and debug.getinfo(3, "S")
        if not (caller and library.is_our_source(caller)) then self:unobserved(observers[name], self, ...) end
      end)
    return made[name]
  end
end

--- A plug-in counts by its name, so that a file that comes to stand in front of it is noticed too. Those of the variant
--- that are shipped need no record: they are run from the very text that is in its key.
---@param self mpsched.Recorder
local function observe_plugins(self)
  local find_file, load_file, paths, chunks = find.file, find.load, {}, {}
  local function shipped_text(path)
    local file = self.run.variant.files[path]
    return file and file.shipped and file.content
  end
  rawset(find, "file", function(kind, name)
    local id = kind .. " " .. name
    if not self.active then return find_file(kind, name) end
    if not shipped_text(paths[id]) then paths[id] = self:unobserved(find_file, kind, name) end
    if shipped_text(paths[id]) then return paths[id] end
    self:unobserved(self.note, self, "plugin", id)
    if paths[id] then self.covered[paths[id]] = true end
    return paths[id]
  end)
  rawset(find, "load", function(path)
    local text = shipped_text(path)
    if text and not chunks[path] then chunks[path] = load(text, "@" .. path, "t") end
    return text and chunks[path] and (chunks[path]()) or load_file(path)
  end)
end

--- An instance's name is no part of a run's key.
---@param self mpsched.Recorder
---@param metatable table of instances
local function observe_names(self, metatable)
  local index = metatable.__index
  function metatable.__index(tasks, key)
    local is_asked = key == "name" and self.active and rawequal(tasks, self.run.instance.tasks)
    if is_asked and not library.is_our_source(debug.getinfo(2, "S")) then
      self:note("instance", self.run.instance.key)
    end
    return index(tasks, key)
  end
end

---@param run mpsched.Run
function Recorder:begin(run)
  self.run, self.reads, self.reached, self.required, self.covered, self.doubted = run, {}, {}, {}, {}, nil
  if run.variant.own then self:reach(run.variant, run.variant.own) end
  self.active = true
end

--- Modules that the run has loaded are forgotten, so that the next one loads them, and reads what they read, itself.
---@return string reads for recorder.unpack
---@return boolean spoilt whether the next run would find anything changed
function Recorder:finish()
  self.active = false
  for _, name in ipairs(self.required) do
    package.loaded[name] = self.modules[name]
  end
  local packed = lists.map(lists.names(self.reads), function(id) return self.reads[id] end)
  local changed = lists.find(self.reached, function(watched)
    local text, opaque = fingerprint.value(watched.value)
    return opaque or text ~= watched.text
  end)
  local spoilt = changed or self.doubted or search_paths() ~= self.search or io.input() ~= self.first_input
  return ("<s4"):pack(self.doubted or "") .. table.concat(packed), not not spoilt
end

--- Takes over this process for good.
---@param tasks mpsched.Instance any
---@return mpsched.Recorder
function recorder.install(tasks)
  local self = { modules = lists.merge(package.loaded), search = search_paths(), first_input = io.input() }
  self.watched, self.active, self.replace = {}, false, stand_ins(self)
  for _, module in ipairs { _G, io, os, package, core, lfs, getmetatable(io.stdin).__index, package.loaded.lfs } do
    for key, value in next, module do
      if type(value) == "function" then rawset(module, key, self.replace(value) or value) end
    end
  end
  -- Loading it anew would give the functions themselves.
  function package.preload.lfs()
    rawset(_G, "lfs", lfs)
    return lfs
  end
  observe_plugins(self)
  observe_names(self, debug.getmetatable(tasks))
  return setmetatable(self, Recorder)
end

---@alias mpsched.Read { kind: string, name: string, stamp: string }

---@param packed string what Recorder:finish gave
---@return mpsched.Read[]
---@return string? deed what the variant did that cannot be compared
function recorder.unpack(packed)
  local reads, deed, at = {}, ("<s4"):unpack(packed)
  while at <= #packed do
    local read = {}
    read.kind, read.name, read.stamp, at = READ:unpack(packed, at)
    reads[#reads + 1] = read
  end
  return reads, deed ~= "" and deed or nil
end

return recorder
