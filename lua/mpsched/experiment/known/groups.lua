--- Sorts an experiment's instances into groups.
local errors = require "mpsched.util.errors"
local lfs = require "mpsched.util.lfs" --[[@as any]]
local lists = require "mpsched.util.lists"

local groups = {}

--- The folder of a file, as an absolute path with no . or .. in it.
---@param path string
---@return string
local function folder_of(path)
  local parts = {}
  for part in (path:find "^/" and path or (lfs.currentdir() or "") .. "/" .. path):gmatch "([^/]+)/" do
    if part == ".." then
      table.remove(parts)
    elseif part ~= "." then
      parts[#parts + 1] = part
    end
  end
  return "/" .. table.concat(parts, "/")
end

--- By the key of their entry, or else by their folder, if there are several. Folders of one name go by their paths.
---@param instances mpsched.PlannedInstance[]
local function by_origin(instances)
  local folders, count, namesakes = {}, 0, {}
  for _, item in ipairs(instances) do
    local folder = item.path and folder_of(item.path)
    if folder and not folders[folder] then
      local name = folder:match "[^/]+$" or folder
      folders[folder], count = { name = name, path = item.path:match "^(.+)/" or name }, count + 1
      namesakes[name] = (namesakes[name] or 0) + 1
    end
  end
  for _, item in ipairs(instances) do
    local folder = count > 1 and item.path and folders[folder_of(item.path)]
    item.group = item.set or folder and (namesakes[folder.name] > 1 and folder.path or folder.name) or nil
  end
end

---@param pattern string
---@return fun(name: string, tasks: mpsched.Instance): string?
local function by_pattern(pattern)
  return function(name)
    local found = { pcall(string.match, name, pattern) }
    if not found[1] then errors.usage("group %s is no Lua pattern: %s", errors.show(pattern), found[2]) end
    return found[2] and table.concat(found, " ", 2)
  end
end

--- Sets each instance's `group`.
---@param instances mpsched.PlannedInstance[]
---@param rule any the field `group`
function groups.assign(instances, rule)
  if rule == nil then return by_origin(instances) end
  if rule == false then return end
  local group_of = type(rule) == "string" and by_pattern(rule) or rule
  if type(group_of) ~= "function" then
    errors.usage("group must be a function, a Lua pattern or false, not %s", errors.show(rule))
  end
  for _, item in ipairs(instances) do
    -- A path that only tells two instances apart is not their name.
    local name = item.name == item.path and item.tasks.name or item.name
    local group = group_of(name, item.tasks)
    if group and type(group) ~= "string" and not math.type(group) then
      errors.usage("group returned a %s for %s; return a name, or nil", type(group), errors.show(name))
    end
    item.group = group and group ~= "" and tostring(group) or nil
  end
  if not lists.find(instances, function(item) return item.group end) then
    errors.warn(
      "%sgroup puts no instance into a group; one is named %s",
      errors.caller(),
      errors.show(instances[1].name)
    )
  end
end

return groups
