--- Runs a user's script as lua5.4 would, for `mpsched run` and for C hosts.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local lfs = require "mpsched.util.lfs"

local script = {}

local base_path = package.path

---@param path string
---@return function
local function compile(path)
  if lfs.attributes(path, "mode") == "directory" then errors.raise("input", "%s: is a folder, not a script", path) end
  local chunk, fault = loadfile(path ~= "-" and path or nil, "t")
  return chunk or errors.unloadable(path, fault)
end

--- Lets the script require the modules beside it. They come last, so that none can stand in for one of ours.
---@param folders string[]
local function add_folders(folders)
  require "lpeg" -- Lua files are searched for before C modules, wherever they are
  package.path = base_path
  for _, folder in ipairs(folders) do
    folder = core.real_path(folder) or folder
    package.path = ("%s;%s/?.lua;%s/?/init.lua"):format(package.path, folder, folder)
  end
end

---@param path string a file, or "-" for standard input
---@param arguments string[] they become `arg` and `...`; negative indices are kept
---@return any returned what the script returns
function script.run(path, arguments)
  local chunk = compile(path)
  if path ~= "-" then
    local find = require "mpsched.policy.find"
    find.script_folders = find.folders_of(path)
    add_folders(find.script_folders)
  end
  arguments[0] = path
  _G.arg = arguments
  return (chunk(table.unpack(arguments)))
end

return script
