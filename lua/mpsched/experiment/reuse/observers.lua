--- What a call of each function that can read from outside means to a run, by the function's name. An observer is
--- called before the function, with any arguments, and must not raise.
local bytecode = require "mpsched.util.bytecode"
local inputs = require "mpsched.experiment.reuse.inputs"
local lfs = require "mpsched.util.lfs" --[[@as table]]
local library = require "mpsched.experiment.fingerprint.library"

---@type table<string, fun(recorder: mpsched.Recorder, ...: any)>
local observers = {}

local STANDARD_SEARCHERS = 4

--- Lua's functions take a number for a string.
---@param value any
---@return string?
local function text(value)
  return (type(value) == "string" or math.type(value)) and tostring(value):match "^[^\0]*" or nil
end

---@param recorder mpsched.Recorder
---@param given any a path; nil for standard input
local function read_file(recorder, given)
  local path = text(given)
  if given == nil then return recorder:doubt "reads standard input" end
  if not path or recorder.covered[path] or path == "/dev/null" then return end
  local mode = lfs.attributes(path, "mode")
  if
    mode and mode ~= "file" and mode ~= "directory"
    or path:find "^/proc/"
    or path:find "^/dev/std"
    or path:find "^/dev/fd/"
  then
    return recorder:doubt("reads " .. path)
  end
  recorder:note("file", path)
end

--- A chunk that is loaded in a run sees the script's globals.
---@param recorder mpsched.Recorder
---@param chunk? function
local function read_globals(recorder, chunk)
  local code = chunk and bytecode.code(chunk)
  if not (code and code.uses[1]) then return end
  if library.string_methods(code)[1] then recorder:note("global", "string") end
  for name in pairs(code.uses[1].fields) do
    recorder:note("global", name)
  end
  if code.uses[1].whole then recorder:note("global", "_G") end
  if code.uses[1].fields.package and code.names.loaded then recorder:note("global", "package.loaded") end
end

---@param recorder mpsched.Recorder
---@param given any
local function load_file(recorder, given)
  local path = text(given)
  read_file(recorder, given)
  if path and lfs.attributes(path, "mode") == "file" then read_globals(recorder, (loadfile(path))) end
end

--- The files that a search of a path tries, up to the one that it finds.
---@param name string
---@param path string
---@return string[]
local function tried(name, path)
  local paths, stem = {}, name:gsub("%.", "/")
  for template in path:gmatch "[^;]+" do
    paths[#paths + 1] = template:gsub("%?", function() return stem end)
    if lfs.attributes(paths[#paths], "mode") then break end
  end
  return paths
end

observers["_G.require"] = function(recorder, given)
  local name = text(given)
  if not name or name:find "^mpsched%." then return end
  local searches_otherwise = recorder:searches_otherwise(name)
  recorder:note("module", name, searches_otherwise)
  if package.loaded[name] or package.preload[name] then return end
  local path = inputs.module_file(name)
  if searches_otherwise then
    for _, other in ipairs(tried(name, package.path .. ";" .. package.cpath)) do
      read_file(recorder, other)
    end
  end
  if path then
    read_globals(recorder, (loadfile(path)))
  elseif #package.searchers > STANDARD_SEARCHERS then
    recorder:doubt(("asks a searcher of its own for the module %s"):format(name))
  end
end

observers["package.searchpath"] = function(recorder, name, path)
  for _, other in ipairs(tried(text(name) or "", text(path) or "")) do
    recorder:note("attributes", "attributes mode " .. other)
  end
end

observers["_G.load"] = function(recorder, source)
  if type(source) == "string" then return read_globals(recorder, (load(source))) end
  recorder:note("global", "_G")
end

observers["_G.dofile"], observers["_G.loadfile"] = load_file, load_file
observers["package.loadlib"], observers["core.read_bytes"] = read_file, read_file

-- What a run reads back from a file that it has emptied is its own work.
observers["io.open"] = function(recorder, path, mode)
  if not text(path) or mode == "a" or mode == "ab" then return end
  if not (text(mode) or ""):find "^w" then return read_file(recorder, path) end
  recorder.covered[text(path)] = true
end

observers["io.output"] = function(recorder, path) observers["io.open"](recorder, path, "w") end

observers["io.input"] = function(recorder, path)
  if text(path) then read_file(recorder, path) end
end

observers["file.read"] = function(recorder, file)
  if file == io.stdin then return read_file(recorder, nil) end
  if file == recorder.first_input then recorder:doubt "reads a file that the script has opened" end
end

observers["file.lines"] = observers["file.read"]
observers["io.read"] = function(recorder) observers["file.read"](recorder, io.input()) end

observers["io.lines"] = function(recorder, path)
  if path == nil then return observers["io.read"](recorder) end
  read_file(recorder, path)
end

observers["io.popen"] = function(recorder) recorder:doubt "runs a command with io.popen" end

observers["os.execute"] = function(recorder, command)
  if command then recorder:doubt "runs a command with os.execute (even if only for its side effect)" end
end

observers["os.getenv"] = function(recorder, name)
  if text(name) then recorder:note("variable", text(name)) end
end

for _, ask in ipairs { "attributes", "symlinkattributes" } do
  observers["lfs." .. ask] = function(recorder, path, field)
    if not text(path) or recorder.covered[text(path)] then return end
    field = type(field) == "string" and field:match "^%a+$" or "*"
    recorder:note("attributes", ("%s %s %s"):format(ask, field, text(path)))
  end
end

-- Renaming a file to itself is a way to ask whether it is there.
observers["os.rename"] = function(recorder, from, to)
  if from == to then observers["lfs.attributes"](recorder, from, "mode") end
end

observers["lfs.dir"] = function(recorder, path)
  if text(path) then recorder:note("folder", text(path)) end
end

observers["lfs.currentdir"] = function(recorder) recorder:note("current_folder", "") end
observers["lfs.chdir"] = function(recorder) recorder:doubt "changes the current folder" end

return observers
