--- Tells one build of mpsched from another.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local files = require "mpsched.util.files"

local build = {}

local DIGITS = 12

--- Only an installed library has these. The shipped plug-ins count one by one, for the runs that use them.
local LEFT_OUT = { ["strategies"] = true, ["options/definitions.lua"] = true }

---@type string?
local digest

---@param folder string within the library, empty or with its closing slash
---@param parts string[]
local function gather(folder, parts)
  for _, name in ipairs((files.list(errors.library .. folder, "^[%w_]"))) do
    local path = folder .. name
    if not LEFT_OUT[path] and name:find "%.lua$" then
      parts[#parts + 1] = path .. core.hash(files.read(errors.library .. path) or "")
    elseif not LEFT_OUT[path] then
      gather(path .. "/", parts)
    end
  end
end

--- A digest of the engine's source, its compiler and flags, and the library's Lua files as this process first saw them.
---@return string
function build.digest()
  if not digest then
    local parts = { core.build }
    gather("", parts)
    digest = core.hash(table.concat(parts)):sub(1, DIGITS)
  end
  return digest
end

return build
