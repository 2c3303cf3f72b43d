--- The kinds of thing that a run can read, and what each is now. All of this runs in the script's process, which no
--- run has changed; a worker asks only for stamps.
local build = require "mpsched.experiment.build"
local core = require "mpsched.core"
local files = require "mpsched.util.files"
local find = require "mpsched.policy.find"
local fingerprint = require "mpsched.experiment.fingerprint"
local lfs = require "mpsched.util.lfs" --[[@as table]]

local inputs = {}

local PIECE_BYTES = 1 << 20
local ABSENT = "none"

---@class mpsched.InputKind
---@field digest fun(name: string): string, string? and what it holds that cannot be compared
---@field title fun(name: string): string
---@field stamp? fun(name: string): string? cheap, and changed by any edit; absent if nothing can edit it

--- A path as short as the current folder allows.
---@param path string
---@return string
local function shown(path)
  local folder = (lfs.currentdir() or "") .. "/"
  return path:sub(1, #folder) == folder and path:sub(#folder + 1) or (path:gsub("^%./", ""))
end

---@param path? string
---@return string
local function stamp(path) return path and core.file_stamp(path) or ABSENT end

--- Only a plain file is opened: reading a pipe would take its content away.
---@param path? string
---@return string
local function content(path)
  local mode = path and lfs.attributes(path, "mode")
  if not path or mode ~= "file" then return mode or ABSENT end
  local file <close>, digest = io.open(path, "rb"), ""
  if not file then return "unreadable" end
  for piece in function() return file:read(PIECE_BYTES) end do
    digest = core.hash(digest .. core.hash(piece))
  end
  return digest
end

---@param value any
---@return string digest
---@return string? opaque
local function of_value(value)
  local text, opaque = fingerprint.value(value)
  return core.hash(text), opaque
end

--- The file that `require` would load.
---@param name string
---@return string?
function inputs.module_file(name)
  return package.searchpath(name, package.path)
    or package.searchpath(name, package.cpath)
    or package.searchpath(name:match "^[^.]*", package.cpath)
end

--- What reading a global variable leads to.
---@param name string
---@return table
function inputs.global(name)
  local value = rawget(_G, name)
  if name == "package.loaded" then value = package.loaded end
  return { value, value == nil and debug.getmetatable(_G) or nil }
end

---@param name string the kind of plug-in, a space, and the name that was given
---@return string?
local function plugin_file(name) return find.file(name:match "^(%S+) (.*)$") end

---@param name string the function of lfs, the attribute or `*`, and the path, with spaces between
---@return string
local function attributes(name)
  local ask, field, path = name:match "^(%S+) (%S+) (.*)$"
  local found = lfs[ask](path)
  if not found then return ABSENT end
  if field ~= "*" then return tostring(found[field]) end
  return ("%s %s %d %d"):format(found.mode, found.permissions, found.size, found.modification)
end

---@param path string
---@return string
local function listing(path) return core.hash(content(path) .. table.concat(files.list(path, ""), "/")) end

---@type table<string, mpsched.InputKind>
inputs.KINDS = {
  build = { digest = build.digest, title = function() return "mpsched's build" end },
  file = { digest = content, stamp = stamp, title = shown },
  folder = { digest = listing, stamp = listing, title = function(path) return "the folder " .. shown(path) end },
  attributes = {
    digest = attributes,
    stamp = attributes,
    title = function(name) return shown(name:match "^%S+ %S+ (.*)$") end,
  },
  current_folder = {
    digest = function() return core.hash(lfs.currentdir() or "") end,
    title = function() return "the current folder" end,
  },
  variable = {
    digest = function(name) return os.getenv(name) and core.hash(name .. "=" .. os.getenv(name)) or ABSENT end,
    title = function(name) return "the environment variable " .. name end,
  },
  global = {
    digest = function(name) return of_value(inputs.global(name)) end,
    title = function(name) return "the global variable " .. name end,
  },
  -- A module that the script has loaded counts as it is, which covers all that its loading read.
  module = {
    digest = function(name)
      if package.loaded[name] or package.preload[name] then
        return of_value { package.loaded[name] or package.preload[name] }
      end
      return content(inputs.module_file(name))
    end,
    stamp = function(name) return not package.loaded[name] and stamp(inputs.module_file(name)) or nil end,
    title = function(name)
      local path = inputs.module_file(name)
      if not path then return "the module " .. name end
      return package.loaded[name] and ("the module %s of %s"):format(name, shown(path)) or shown(path)
    end,
  },
  plugin = {
    digest = function(name) return content(plugin_file(name)) end,
    stamp = function(name) return stamp(plugin_file(name)) end,
    title = function(name) return shown(plugin_file(name) or ("the plug-in %s"):format(name:match " (.*)")) end,
  },
}

return inputs
