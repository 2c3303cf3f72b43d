--- The order of the folders, and a check of a source tree against it. docs/architecture.md explains the layers.
local lpeg = require "lpeg"
local sorted_keys = require("mpsched.util.lists").names

local rules = {}

-- Each layer uses only those before it. The names of one entry share a place in the order.
local ENGINE = {
  "core/util",
  "core/model",
  "core/check",
  "core/space",
  "core/formula",
  "core/decode",
  "core/bounds",
  "core/search core/exact",
  "text system",
  "binding",
  "include",
  "api",
  "main",
}

-- "." is the loose files of lua/mpsched/.
local LUA = {
  "util",
  "options",
  "model",
  "policy",
  "search",
  "solver",
  "read",
  "chart",
  "cluster",
  "write",
  "experiment",
  ". cli",
}

local MOST_LOOSE_FILES = 5
local LUA_HEADERS = { ["lua.h"] = true, ["lauxlib.h"] = true, ["lualib.h"] = true, ["luaconf.h"] = true }

--- A rank for each layer, by its folder.
local RANKS = {}
for root, order in pairs { engine = ENGINE, ["lua/mpsched"] = LUA } do
  for rank, names in ipairs(order) do
    for name in names:gmatch "%S+" do
      RANKS[name == "." and root or root .. "/" .. name] = rank
    end
  end
end

--- The folder of a file's layer, or nil if it is in none.
local function layer_of(path)
  if path:find "^lua/mpsched/[^/]+$" then return "lua/mpsched" end
  for folder in pairs(RANKS) do
    if folder ~= "lua/mpsched" and path:sub(1, #folder + 1) == folder .. "/" then return folder end
  end
end

local function may_use(user, used)
  if user == used then return true end
  if user == "engine/main" then return used == "engine/include" end
  if user == "engine/include" then return false end
  if used == "engine/core/check" and user:find "^engine/core/" then return false end
  if RANKS[user] == RANKS[used] then return not user:find "^engine/core/" end
  return RANKS[used] < RANKS[user]
end

local function without_c_comments(text) return (text:gsub("/%*.-%*/", ""):gsub("//[^\n]*", "")) end

local function normalised(path)
  local count
  repeat
    path, count = path:gsub("/%./", "/"):gsub("/[^/.]+/%.%./", "/", 1)
  until count == 0
  return path
end

--- The set of the files that a C file includes, and whether it includes Lua.
local function includes_of(path, files)
  local used, has_lua = {}, false
  for name in ("\n" .. files[path]):gmatch '\n%s*#%s*include%s*["<]([^">]+)' do
    has_lua = has_lua or LUA_HEADERS[name:match "[^/]*$"]
    for _, folder in ipairs { path:match "^(.*)/", "engine", "engine/include" } do
      local target = normalised(folder .. "/" .. name)
      if files[target] then
        used[target] = true
        break
      end
    end
  end
  return used, has_lua
end

--- Matches Lua source, and gives the contents of its strings; those that follow `require` have that word in front.
local STRINGS
do
  local P, C = lpeg.P, lpeg.C
  local long = lpeg.Cmt("[" * C(P "=" ^ 0) * "[", function(source, from, level)
    local first, last = source:find("]" .. level .. "]", from, true)
    return last + 1, source:sub(from, first - 1)
  end)
  local function quoted(mark) return mark * C(("\\" * P(1) + (1 - P(mark))) ^ 0) * mark end
  local text = long + quoted '"' + quoted "'"
  local comment = "--" * (long / 0 + (1 - P "\n") ^ 0)
  STRINGS = lpeg.Ct((comment + "require" * lpeg.S " (\n" ^ 0 * (text / "require %1") + text + 1) ^ 0)
end

--- The set of the files that a Lua file can load. Any string that names a module counts, wherever it stands, and so
--- does a require in a string of code. The start of a name, as in `"mpsched.cli." .. name`, counts for all its ends.
local function requires_of(path, files)
  local used = {}
  local function add(name)
    local stem = "lua/" .. name:gsub("%.", "/")
    for _, ending in ipairs { ".lua", "/init.lua" } do
      used[stem .. ending] = files[stem .. ending] and true
    end
    for target in pairs(name:find "%.$" and files or {}) do
      if target:sub(1, #stem) == stem then used[target] = true end
    end
  end
  for _, text in ipairs(STRINGS:match(files[path])) do
    local name = text:match "^mpsched%.[%w_.]*"
    if name then add(name) end
    for required in text:gmatch "require[%s(\"']+(mpsched[%w_.]*)" do
      add(required)
    end
  end
  return used
end

--- Where two paths part: the entry of their common folder that holds each. A folder's name ends with a slash.
local function parting(a, b)
  for slash in a:gmatch "()/" do
    if a:sub(1, slash) ~= b:sub(1, slash) then break end
    local ours, theirs = a:match("^[^/]*/?", slash + 1), b:match("^[^/]*/?", slash + 1)
    if ours ~= theirs then return a:sub(1, slash) .. ours, a:sub(1, slash) .. theirs end
  end
end

--- The shortest way from `first` back to itself, as the uses that make its steps, or nil.
local function cycle_through(first, graph)
  local queue, seen = { { node = first } }, {}
  for _, at in ipairs(queue) do
    for _, node in ipairs(sorted_keys(graph[at.node] or {})) do
      local way = (at.way and at.way .. "; " or "") .. graph[at.node][node]
      if node == first then return way end
      if not seen[node] then
        seen[node], queue[#queue + 1] = true, { node = node, way = way }
      end
    end
  end
end

--- Checks the uses of each file. Within any folder, no subfolder may lead back to itself through the other subfolders
--- and files there.
local function check_uses(files, fault)
  local graph = {}
  for _, path in ipairs(sorted_keys(files)) do
    local layer = layer_of(path)
    local used, has_lua = (path:find "^engine/" and includes_of or requires_of)(path, files)
    if layer and has_lua and layer ~= "engine/binding" and layer ~= "engine/api" then fault("%s includes Lua", path) end
    for _, target in ipairs(layer and sorted_keys(used) or {}) do
      if layer_of(target) and not may_use(layer, layer_of(target)) then
        fault("%s may not use %s", path, target)
      elseif target ~= path then
        local from, to = parting(path, target)
        graph[from] = graph[from] or {}
        graph[from][to] = graph[from][to] or ("%s uses %s"):format(path, target)
      end
    end
  end
  for _, node in ipairs(sorted_keys(graph)) do
    local way = node:find "/$" and cycle_through(node, graph)
    if way then fault("%s is in a cycle: %s", node, way) end
  end
end

local function check_places(files, fault)
  local loose, headers = 0, {}
  for _, path in ipairs(sorted_keys(files)) do
    local layer, header = layer_of(path), path:match "^engine/.-([^/]+%.h)$"
    if not layer then fault("%s is in no known layer", path) end
    if layer == "lua/mpsched" then loose = loose + 1 end
    if header then
      if headers[header] then fault("%s has the name of %s", path, headers[header]) end
      headers[header] = path
    end
    local is_binding_source = layer == "engine/binding" and path:find "%.c$"
    if is_binding_source and not without_c_comments(files[path]):find "%f[%w_]luaL?_[%w_]+%s*%(" then
      fault("%s is no binding: it makes no call to Lua", path)
    end
  end
  if loose > MOST_LOOSE_FILES then fault("lua/mpsched/ has %d loose files; the most is %d", loose, MOST_LOOSE_FILES) end
end

--- What is wrong with a tree, a sentence for each fault. `files` has the text of each source file, by its path.
function rules.faults(files)
  local faults = {}
  local function fault(format, ...) faults[#faults + 1] = format:format(...) end
  check_places(files, fault)
  check_uses(files, fault)
  return faults
end

return rules
