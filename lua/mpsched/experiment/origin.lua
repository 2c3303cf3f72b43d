--- What made the runs of a log: the machine and the build. It is kept in origins/, so that logs/ holds only runs.
local build = require "mpsched.experiment.build"
local core = require "mpsched.core"
local encode = require "mpsched.util.encode"
local files = require "mpsched.util.files"

local origin = {}

---@class mpsched.Origin
---@field host? string
---@field processor? string
---@field cores? integer those that the process could use
---@field memory? integer of the machine, in bytes
---@field system? string the operating system and its kernel
---@field jobs? integer how many runs the process made at a time
---@field version? string
---@field build? string a short digest
---@field compiler? string
---@field started? string in UTC, as 2025-01-31T12:00:00Z

local NAMES = { "host", "processor", "cores", "memory", "system", "jobs", "version", "build", "compiler", "started" }
local COUNTS = { cores = true, memory = true, jobs = true }
--- Of a file of the system's: the list of processors is long on a large machine, and slow to read.
local MOST_BYTES = 4096

---@param path string
---@param pattern string
---@return string?
local function look_up(path, pattern)
  local file <close> = io.open(path, "rb")
  return ("\n" .. (file and file:read(MOST_BYTES) or "")):match(pattern)
end

---@return string?
local function system()
  local name = look_up("/etc/os-release", '\nPRETTY_NAME="?([^"\n]+)')
  local kernel = look_up("/proc/sys/kernel/osrelease", "%S+")
  kernel = kernel and "Linux " .. kernel
  return name and kernel and name .. ", " .. kernel or name or kernel
end

--- That of this process.
---@param jobs integer
---@return mpsched.Origin
function origin.here(jobs)
  local kibibytes = math.tointeger(tonumber(look_up("/proc/meminfo", "\nMemTotal:%s*(%d+) kB") or ""))
  return {
    host = core.process_name():match "^(.+)%-%d+$",
    processor = look_up("/proc/cpuinfo", "\nmodel name%s*: ([^\n]+)"),
    cores = core.cores(),
    memory = kibibytes and kibibytes * 1024,
    system = system(),
    jobs = jobs,
    version = core.version,
    build = build.digest(),
    compiler = core.compiler,
    started = tostring(os.date "!%Y-%m-%dT%H:%M:%SZ"),
  }
end

---@param log_path string
---@return string
local function path_for(log_path) return (log_path:gsub("/logs/([^/]*)%.jsonl$", "/origins/%1.json")) end

---@param log_path string
---@param self mpsched.Origin
function origin.save(log_path, self)
  local path = path_for(log_path)
  files.make_folder(path:match "^(.*)/")
  files.replace(path, encode.value(self, NAMES) .. "\n")
end

--- A field that is damaged is left out.
---@param log_path string
---@return mpsched.Origin? nil if the log has none, as those of release 1.0.0
function origin.load(log_path)
  local text, wanted = files.read(path_for(log_path)), {}
  if not (text and text:find "}%s*$") then return nil end
  for _, name in ipairs(NAMES) do
    wanted[name] = true
  end
  local self = core.json_head(text, 1, wanted)
  for name, value in pairs(self) do
    if (math.type(value) or type(value)) ~= (COUNTS[name] and "integer" or "string") then self[name] = nil end
  end
  return next(self) and self or nil
end

return origin
