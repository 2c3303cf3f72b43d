--- Finds the data files that a path, a glob or a folder stands for.
local errors = require "mpsched.util.errors"
local files = require "mpsched.util.files"
local lfs = require "mpsched.util.lfs"
local lists = require "mpsched.util.lists"

local glob = {}

--- The Lua pattern for one part of a glob, with *, ? and [...].
---@param part string
---@return string
local function pattern_of(part)
  local pieces, at = {}, 1
  while at <= #part do
    local negated, set, after = part:match("^%[([!^]?)([^]]+)%]()", at)
    local character = part:sub(at, at)
    pieces[#pieces + 1] = set and ("[%s%s]"):format(negated == "" and "" or "^", (set:gsub("[%%^]", "%%%0")))
      or character == "*" and ".*"
      or character == "?" and "[^\x80-\xBF][\x80-\xBF]*"
      or character:gsub("%p", "%%%0")
    at = after or at + 1
  end
  return "^" .. table.concat(pieces) .. "$"
end

--- The paths in a folder whose names match, but for hidden ones.
---@param folder string with its closing slash, or ""
---@param pattern string
---@return string[]
local function matches_in(folder, pattern)
  local names, fault = files.list(folder .. ".", pattern)
  if fault then errors.raise("input", "%s", fault) end
  return lists.map(names, function(name) return name:sub(1, 1) ~= "." and folder .. name or nil end)
end

--- Adds the files that a glob matches below a folder. `**` is any number of folders, and follows no link.
---@param folder string with its closing slash, or ""
---@param wanted string
---@param paths string[]
---@return string[] paths
local function expand(folder, wanted, paths)
  local part, rest = wanted:match "^([^/]*)/?(.*)$"
  if part == "**" then
    expand(folder, rest == "" and "*" or rest, paths)
    for _, path in ipairs(matches_in(folder, "")) do
      if lfs.symlinkattributes(path, "mode") == "directory" then expand(path .. "/", wanted, paths) end
    end
    return paths
  end
  for _, path in ipairs(part:find "[*?[]" and matches_in(folder, pattern_of(part)) or { folder .. part }) do
    if rest ~= "" then
      expand(path .. "/", rest, paths)
    elseif lfs.attributes(path, "mode") == "file" then
      paths[#paths + 1] = path
    end
  end
  return paths
end

--- Notes and scripts in a folder are no data.
---@param path string
---@return boolean
local function is_data(path)
  return not (path:find "/README[^/]*$" or path:find "/LICENSE[^/]*$" or path:find "%.md$" or path:find "%.lua$")
end

---@param source string a path, a glob or a folder
---@return string[]
function glob.paths(source)
  local mode = lfs.attributes(source, "mode")
  if mode ~= "directory" and (mode or not source:find "[*?[]") then return { source } end
  local paths = mode and lists.filter(expand(source:gsub("/*$", "", 1) .. "/", "*", {}), is_data)
    or expand("", source, {})
  if not paths[1] then errors.usage(mode and "the folder %s holds no data file" or "no file matches %s", source) end
  return paths
end

return glob
