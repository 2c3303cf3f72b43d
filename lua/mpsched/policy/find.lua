--- Finds and loads plug-in files. The current folder is searched only for a path that the user gave.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local files = require "mpsched.util.files"
local lfs = require "mpsched.util.lfs"
local lists = require "mpsched.util.lists"

local find = {}

---@param path string
---@return boolean
local function is_file(path) return lfs.attributes(path, "mode") == "file" end

--- Installed, the shipped plug-ins are inside the library. In the source tree, to which a build folder links, they
--- are beside lua/.
---@return string
local function shipped_folder()
  local library = errors.library:gsub("/$", "")
  if lfs.attributes(library .. "/strategies", "mode") then return library .. "/strategies" end
  local beside = library .. "/../../strategies"
  return core.real_path(beside) or beside
end

find.SHIPPED = shipped_folder()

--- The folder of a script, and then that of the real file if the script is a symbolic link into another.
---@param path string
---@return string[]
function find.folders_of(path)
  local folder, real = path:match "^(.*)/" or ".", (core.real_path(path) or ""):match "^(.*)/"
  return { folder, real ~= core.real_path(folder) and real or nil }
end

--- Those of the script that a stock interpreter runs, if it runs one.
---@return string[]
local function interpreted_folders()
  local arguments = rawget(_G, "arg")
  local path = type(arguments) == "table" and arguments[-1] and arguments[0]
  return type(path) == "string" and is_file(path) and find.folders_of(path) or {}
end

--- The folders of the running script, whose strategies/ are searched first.
find.script_folders = interpreted_folders()

--- The folders that hold a kind's files, the first to be searched first.
---@param kind string
---@return string[]
local function folders(kind)
  local list = lists.map(find.script_folders, function(folder) return ("%s/strategies/%s"):format(folder, kind) end)
  for folder in (os.getenv "MPSCHED_PATH" or ""):gmatch "[^:;]+" do
    list[#list + 1] = ("%s/%s"):format(folder, kind)
  end
  list[#list + 1] = ("%s/%s"):format(find.SHIPPED, kind)
  return list
end

--- Every name of a kind, sorted, and the file that each stands for.
---@param kind string
---@return string[] names
---@return table<string, string> paths
function find.all(kind)
  local names, paths = {}, {}
  for _, folder in ipairs(folders(kind)) do
    for _, entry in ipairs((files.list(folder, "^[^.].*%.lua$"))) do
      local name, path = entry:sub(1, -#".lua" - 1), folder .. "/" .. entry
      if not paths[name] and is_file(path) then
        names[#names + 1], paths[name] = name, path
      end
    end
  end
  table.sort(names)
  return names, paths
end

--- The file of a name, or of a path: that is taken from the current folder, or else from the script's.
---@param kind string
---@param name string
---@return string? path
function find.file(kind, name)
  if name:find "%.lua$" then
    if is_file(name) then return name end
    local beside = lists.map(find.script_folders, function(folder) return folder .. "/" .. name end)
    return name:sub(1, 1) ~= "/" and lists.find(beside, is_file) or nil
  end
  for _, folder in ipairs(folders(kind)) do
    local path = ("%s/%s.lua"):format(folder, name)
    if is_file(path) then return path end
  end
  return nil
end

--- Runs a plug-in file and gives what it returns.
---@param path string
---@return any
function find.load(path)
  local chunk, fault = loadfile(path, "t")
  if chunk then return (chunk()) end
  errors.unloadable(path, fault)
end

return find
