--- What specs share: the build under test, temporary folders, files, and running programs.
local lfs = require "lfs"

local support = {}

--- The checkout, the build folder and the program, as absolute paths.
support.root = lfs.currentdir()
support.build = os.getenv "MPSCHED_BUILD" or support.root .. "/build"
support.program = support.build .. "/mpsched"

--- The sanitizers of the build under test, or nil. Such a build is slow, and cannot run under a memory cap.
support.sanitizer = os.getenv "MPSCHED_SANITIZER"

--- A word for the shell.
function support.quote(word) return "'" .. tostring(word):gsub("'", [['\'']]) .. "'" end

function support.read(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read "a"
end

function support.exists(path) return lfs.attributes(path) ~= nil end

local function make_folder(path)
  if not path or path == "" or support.exists(path) then return end
  make_folder(path:match "^(.*)/")
  assert(lfs.mkdir(path))
end

--- Writes a file, and the folders above it. Returns the path.
function support.write(path, text)
  make_folder(path:match "^(.*)/")
  local file <close> = assert(io.open(path, "wb"))
  assert(file:write(text))
  return path
end

--- The names in a folder that match a Lua pattern, sorted.
function support.list(folder, pattern)
  local names = {}
  for name in lfs.dir(folder) do
    if name ~= "." and name ~= ".." and name:find(pattern or "") then names[#names + 1] = name end
  end
  table.sort(names)
  return names
end

--- A new folder that holds `files` (path -> text). scripts/test removes it, with the rest of its TMPDIR.
function support.folder(files)
  local pipe <close> = assert(io.popen "mktemp -d")
  local folder = assert(pipe:read "l")
  for path, text in pairs(files or {}) do
    support.write(folder .. "/" .. path, text)
  end
  return folder
end

local streams

--- Runs a shell command with mpsched on PATH and none of the Lua paths of the specs.
--- options: cwd, env (name -> value), stdin (text), timeout (seconds). Returns { status, stdout, stderr }.
function support.shell(command, options)
  options = options or {}
  streams = streams or support.folder()
  local quote = support.quote
  local words = { "cd", quote(options.cwd or support.root), "&& env -u LUA_PATH -u LUA_CPATH" }
  words[#words + 1] = "PATH=" .. quote(support.build) .. ':"$PATH"'
  for name, value in pairs(options.env or {}) do
    words[#words + 1] = quote(name .. "=" .. value)
  end
  words[#words + 1] = ("timeout -s KILL %d bash -c %s"):format(options.timeout or 120, quote(command))
  support.write(streams .. "/in", options.stdin or "")
  words[#words + 1] = ("<%s/in >%s/out 2>%s/err"):format(quote(streams), quote(streams), quote(streams))
  local _, how, code = os.execute(table.concat(words, " "))
  return {
    status = how == "signal" and 128 + code or code,
    stdout = support.read(streams .. "/out"),
    stderr = support.read(streams .. "/err"),
  }
end

--- Runs mpsched with a list of arguments; otherwise as support.shell.
function support.run(arguments, options)
  local words = { support.quote(support.program) }
  for i, argument in ipairs(arguments) do
    words[i + 1] = support.quote(argument)
  end
  return support.shell(table.concat(words, " "), options)
end

--- Whether a program is on PATH.
function support.has(program) return support.shell("command -v " .. support.quote(program)).status == 0 end

--- The path of a file of the public benchmark data (MPSCHED_DATA, or ../shared/data), or nil if it is absent.
function support.data(path)
  path = (os.getenv "MPSCHED_DATA" or support.root .. "/../shared/data") .. "/" .. (path or "")
  return support.exists(path) and path or nil
end

local comma_locale

--- The environment that selects a locale with decimal commas, or nil if none can be compiled.
function support.comma_locale()
  if comma_locale == nil then
    local folder = support.folder()
    local made = support.shell("localedef -i de_DE -f ISO-8859-1 ./de_DE", { cwd = folder }).status == 0
    comma_locale = made and { LOCPATH = folder, LC_ALL = "de_DE" }
  end
  return comma_locale or nil
end

--- How many rounds a fuzz spec makes.
function support.fuzz_rounds(quick) return math.tointeger(tonumber(os.getenv "MPSCHED_FUZZ_ROUNDS" or "")) or quick end

--- How many cases to compare with a reference in Lua. A sanitizer slows the reference down, and learns nothing from it.
function support.cases(quick) return support.fuzz_rounds(support.sanitizer and -(-quick // 8) or quick) end

return support
