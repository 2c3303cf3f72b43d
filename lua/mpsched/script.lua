--- Runs a user's script as lua5.4 would, for `mpsched run` and for C hosts.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local lfs = require "lfs"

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
---@param folder string
local function add_folder(folder)
  require "lpeg" -- Lua files are searched for before C modules, wherever they are
  folder = core.real_path(folder) or folder
  package.path = ("%s;%s/?.lua;%s/?/init.lua"):format(base_path, folder, folder)
end

---@param path string a file, or "-" for standard input
---@param arguments string[] they become `arg` and `...`; negative indices are kept
---@return any returned what the script returns
function script.run(path, arguments)
  local chunk = compile(path)
  if path ~= "-" then
    local folder = path:match "^(.*)/" or "."
    add_folder(folder)
    require("mpsched.policy.find").script_folder = folder
  end
  arguments[0] = path
  _G.arg = arguments
  return (chunk(table.unpack(arguments)))
end

return script
