--- Time and memory to load a large file of each format, each in a process of its own.
--- Usage: mpsched run scripts/bench/load.lua [TASKS]      (default: 1000000; the peak memory needs Linux)
local mp = require "mpsched"

local SLURM_HEADER = "JobID|NNodes|Elapsed|State|JobName|WorkDir|SubmitLine\n"
local CAPACITY = "cores=128,gpus=4,memory=256G"

---@param seconds integer
---@return string
local function clock(seconds) return ("%02d:%02d:%02d"):format(seconds // 3600, seconds // 60 % 60, seconds % 60) end

--- Three of the tasks before this one.
---@param i integer
---@param format string
---@param separator string
---@return string
local function earlier(i, format, separator)
  return i < 4 and "" or format:rep(3, separator):format(i - 1, i // 2, i // 4)
end

---@class LoadCase
---@field name string
---@field head string with {n} for the task count
---@field row fun(i: integer, size: integer, time: integer): string
---@field tail? string
---@field gzip? boolean
---@field capacity? string

---@type LoadCase[]
-- stylua: ignore
local CASES = {
  { name = "CSV", head = "size,duration\n", row = function(_, size, time) return ("%d,%d\n"):format(size, time) end },
  { name = "CSV, gzip", head = "id,size,duration\n", gzip = true,
    row = function(i, size, time) return ("job-%d,%d,%d\n"):format(i, size, time) end },
  { name = "CSV, clock times and commands", head = "name,nodes,walltime,command\r\n",
    row = function(i, size, time) return ('job-%d,%d,%s,"./run %d, fast"\r\n'):format(i, size, clock(time), i) end },
  { name = "CSV, decimal commas", head = "name;nodes;time\n",
    row = function(i, size, time) return ("job-%d;%d;%d,%03d\n"):format(i, size, time // 100 + 1, i % 1000) end },
  { name = "sacct with SubmitLine", head = SLURM_HEADER,
    row = function(i, size, time)
      return ("%d|%d|%s|COMPLETED|run|/home/a|sbatch -N %d run.sh %d\n"):format(i, size, clock(time), size, i)
    end },
  { name = "SWF", head = "; Version: 2.2\n",
    row = function(i, size, time) return ("%d 0 0 %d %d%s\n"):format(i, time, size, (" -1"):rep(13)) end },
  { name = "strip packing", head = "{n}\n128\n", row = function(_, size, time) return size .. " " .. time .. "\n" end },
  { name = "JSON", head = "[", tail = "]",
    row = function(i, size, time)
      return ('%s{"id":"job-%d","size":%d,"duration":%d}\n'):format(i > 1 and "," or "", i, size, time)
    end },
  { name = "CSV, three dependencies each", head = "id,size,duration,after\n",
    row = function(i, size, time) return ("job-%d,%d,%d,%s\n"):format(i, size, time, earlier(i, "job-%d", " ")) end },
  { name = "CSV, three needs each", head = "id,duration,cores,gpus,memory\n", capacity = CAPACITY,
    row = function(i, size, time) return ("job-%d,%d,%d,%d,%dG\n"):format(i, time, size, i % 3, time % 200) end },
  { name = "JSON, three dependencies each", head = "[", tail = "]",
    row = function(i, size, time)
      local task = '%s{"id":"job-%d","size":%d,"duration":%d,"after":[%s]}\n'
      return task:format(i > 1 and "," or "", i, size, time, earlier(i, '"job-%d"', ","))
    end },
  { name = "JSON, three needs each", head = "[", tail = "]", capacity = CAPACITY,
    row = function(i, size, time)
      local task = '%s{"id":"job-%d","duration":%d,"needs":{"cores":%d,"gpus":%d,"memory":"%dG"}}\n'
      return task:format(i > 1 and "," or "", i, time, size, i % 3, time % 200)
    end },
}

---@param word string
---@return string
local function quote(word) return "'" .. word:gsub("'", [['\'']]) .. "'" end

--- Loads one file, and prints the task count, the processor time and the peak memory in MB.
---@param path string
---@param capacity? string
local function measure(path, capacity)
  local tasks = mp.load(path, { capacity = capacity })
  local status <close> = io.open "/proc/self/status"
  local peak = status and status:read("a"):match "VmHWM:%s*(%d+)"
  print(#tasks, os.clock(), (peak or 0) * 1024 / 1e6)
end

---@param case LoadCase
---@param count integer
---@param path string
local function write(case, count, path)
  local file <close> = assert(case.gzip and io.popen("gzip -1 >" .. quote(path), "w") or io.open(path, "wb"))
  local rng = mp.rng(1)
  file:write((case.head:gsub("{n}", count)))
  for i = 1, count do
    file:write(case.row(i, rng:int(1, 128), rng:int(1, 86400)))
  end
  assert(file:write(case.tail or ""))
end

if arg[1] == "--measure" then return measure(arg[2], arg[3]) end

local count = assert(math.tointeger(tonumber(arg[1] or "1000000")), "the task count is a whole number")
local path = os.tmpname()
local _ <close> = setmetatable({}, { __close = function() os.remove(path) end })
print(("%-32s %9s %8s %8s"):format("format", "tasks", "CPU s", "peak MB"))
for _, case in ipairs(CASES) do
  write(case, count, path)
  local command = ("%s run %s --measure %s %s"):format(quote(arg[-2]), quote(arg[0]), quote(path), case.capacity or "")
  local child <close> = assert(io.popen(command))
  local loaded, seconds, megabytes = child:read("n", "n", "n")
  assert(loaded == count, case.name .. " did not load")
  print(("%-32s %9d %8.2f %8.0f"):format(case.name, loaded, seconds, megabytes))
end
