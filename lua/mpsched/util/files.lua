--- Files and folders. A file is replaced whole or not at all.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local lfs = require "mpsched.util.lfs"

local files = {}

local ENOENT, EEXIST = 2, 17

---@param path string
---@param reason string
local function refuse(path, reason) errors.raise("input", "%s: cannot be written: %s", path, reason) end

--- The file that a write to `path` reaches, and whether it is a device or a pipe, which cannot be replaced.
---@param path string
---@return string target
---@return boolean is_stream
local function resolve(path)
  if path:find("\0", 1, true) then refuse((path:gsub("\0", "?")), "its name holds a zero byte") end
  local mode = lfs.attributes(path, "mode")
  if mode == "directory" or path:find "/$" then refuse(path, "it is a folder; name a file") end
  local target, reason, code = core.writable_path(path)
  if not target and code ~= ENOENT then refuse(path, reason) end
  return target or path, mode ~= nil and mode ~= "file"
end

--- A file on its way to its place. Closing it removes whatever did not get there.
---@class mpsched.Draft
---@field file file*
---@field name? string
local Draft = {}

function Draft:__close()
  if io.type(self.file) == "file" then self.file:close() end
  if self.name then os.remove(self.name) end
end

--- Opens a draft in the target's folder, since a rename is atomic only within one file system.
---@param draft mpsched.Draft
---@param path string
---@param target string
local function open_beside(draft, path, target)
  local folder = target:match "^.*/" or ""
  for attempt = 1, math.maxinteger do
    local name = ("%s.mpsched-%d.tmp"):format(folder, attempt)
    local file, reason, code = core.create_file(name, target)
    if file then
      draft.file, draft.name = file, name
      return
    end
    if code == ENOENT and not lfs.attributes(folder .. ".") then
      refuse(path, ("there is no folder %s; make it first"):format(folder))
    end
    if code ~= EEXIST then refuse(path, reason) end
  end
end

--- Raises now what `replace` would raise about the path later. It leaves nothing behind.
---@param path string
function files.check_writable(path)
  local target, is_stream = resolve(path)
  local draft <close> = setmetatable({}, Draft)
  if not is_stream then open_beside(draft, path, target) end
end

--- Gives a file new content. After any failure, the old content is still there.
---@param path string
---@param content string|fun(file: file*) the text, or a function that writes it and need not check its writes
---@param is_derived? boolean it can be made again, so no time is spent on making it outlive a power cut
function files.replace(path, content, is_derived)
  local function need(done, reason) return done or refuse(path, reason) end
  local target, is_stream = resolve(path)
  local draft <close> = setmetatable({}, Draft)
  if is_stream then
    draft.file = need(io.open(target, "wb"))
  else
    open_beside(draft, path, target)
  end
  if type(content) == "string" then
    need(draft.file:write(content))
  else
    content(draft.file)
  end
  need(core.sync_file(draft.file, is_derived))
  need(draft.file:close())
  if draft.name then need(os.rename(draft.name, target)) end
  draft.name = nil
end

--- A file's content, or nil and why it cannot be opened.
---@param path string
---@return string?
---@return string? reason
function files.read(path)
  local file <close>, reason = io.open(path, "rb")
  return file and (file:read "a" or ""), reason
end

--- The names in a folder that match a pattern, sorted. What is no folder has none.
---@param folder string
---@param pattern string
---@return string[] names
---@return string? fault why the folder cannot be read
function files.list(folder, pattern)
  if lfs.attributes(folder, "mode") ~= "directory" then return {} end
  local readable, next_name, listing = pcall(lfs.dir, folder)
  if not readable then return {}, next_name end
  local names = {}
  for name in next_name, listing do
    if name:find(pattern) then names[#names + 1] = name end
  end
  table.sort(names)
  return names
end

--- Whether two paths lead to one existing file.
---@param a string
---@param b string
---@return boolean
function files.same(a, b)
  local one, other = lfs.attributes(a), lfs.attributes(b)
  return one ~= nil and other ~= nil and one.dev == other.dev and one.ino == other.ino
end

--- Makes a folder and those above it. Several processes may do so at once.
---@param path string
function files.make_folder(path)
  if lfs.attributes(path, "mode") == "directory" then return end
  local parent = path:match "^(.*[^/])/+[^/]"
  if parent then files.make_folder(parent) end
  local made, reason = lfs.mkdir(path)
  if not made and lfs.attributes(path, "mode") ~= "directory" then
    errors.raise("input", "%s: cannot make this folder: %s", path, reason)
  end
end

return files
