--- LuaFileSystem, without the global that loading it sets. A script's own `require "lfs"` still sets that.
if package.loaded.lfs then return package.loaded.lfs end

local global = rawget(_G, "lfs")
rawset(_G, "lfs", false) -- so that a script's guard against new globals does not see it
local loaded, lfs = pcall(require, "lfs")
rawset(_G, "lfs", global)
package.loaded.lfs = nil
return loaded and lfs or error(lfs, 0)
