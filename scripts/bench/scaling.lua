--- How time and memory grow with the number of tasks and with their magnitudes, and how well `time` is kept.
--- Each row is a process of its own.
--- Usage: mpsched run scripts/bench/scaling.lua [growth|magnitude|million|time|batches ...]
--- The peak memory needs Linux.
local mp = require "mpsched"

local MODELS = { "contiguous", "any" }
local MILLION = 1000000

---@return number megabytes
local function peak_memory()
  local status <close> = io.open "/proc/self/status"
  return (status and status:read("a"):match "VmHWM:%s*(%d+)" or 0) * 1024 / 1e6
end

--- What a child process does with a file; each gives two figures.
---@type table<string, fun(path: string, model: string, time?: number): number, number>
local MEASURES = {}

--- The least processor time of a few first checked schedules, and the peak memory after one.
function MEASURES.first(path, model)
  local tasks, least, memory = mp.load(path), math.huge, nil
  for _ = 1, 3 + 20000 // #tasks do
    local began = os.clock()
    mp.solve(tasks, { model = model, time = 0 })
    least, memory = math.min(least, os.clock() - began), memory or peak_memory()
    collectgarbage()
  end
  return least, memory
end

--- The processor time, on all threads, and the peak memory of loading, a default run, the check and saving.
function MEASURES.whole(path, model)
  mp.solve(mp.load(path), { model = model, threads = 2 }):save(path .. ".json")
  os.remove(path .. ".json")
  return os.clock(), peak_memory()
end

--- When the first schedule came, and when the search ended.
function MEASURES.time(path, model, time)
  local result = mp.solve(mp.load(path), { model = model, threads = 2, time = time, trace = true })
  return result.trace[1].seconds, result.seconds
end

local CAPACITY = "cores=32,gpus=4,memory=262144"

--- The time on the clock and the peak memory of loading a batch, and a first checked schedule on 1,000 machines.
function MEASURES.batch(path, model)
  local began, header <close> = require("mpsched.core").now(), assert(io.open(path))
  local tasks = mp.load(path, { capacity = header:read():find "cores" and CAPACITY or nil })
  mp.solve(tasks, { model = model, machines = 1000, time = 0 })
  return require("mpsched.core").now() - began, peak_memory()
end

if arg[1] == "--measure" then return print(MEASURES[arg[2]](arg[3], arg[4], tonumber(arg[5]))) end

local path = os.tmpname()
local _ <close> = setmetatable({}, { __close = function() os.remove(path) end })

---@param count integer
---@param size? integer the greatest
---@param duration? integer the greatest
local function write_tasks(count, size, duration)
  local file <close> = assert(io.open(path, "wb"))
  local rng = mp.rng(count)
  file:write "size,duration\n"
  for _ = 1, count do
    assert(file:write(rng:int(1, size or 1000), ",", rng:int(1, duration or 86400), "\n"))
  end
end

--- Tasks on up to 32 machines that each wait for three earlier ones, or tasks on up to 4 with three needs.
---@param count integer
---@param kind "after"|"needs"
local function write_batch(count, kind)
  local file <close> = assert(io.open(path, "wb"))
  local rng = mp.rng(count)
  file:write(kind == "after" and "id,size,duration,after\n" or "id,size,duration,cores,gpus,memory\n")
  for i = 1, count do
    local more = kind == "needs" and ("%d,%d,%d"):format(rng:int(32), rng:int(0, 4) // 3 * rng:int(4), rng:int(200000))
      or i > 1 and ("t%d t%d t%d"):format(rng:int(i - 1), rng:int(i - 1), rng:int(i - 1))
    assert(file:write("t", i, ",", rng:int(kind == "after" and 32 or 4), ",", rng:int(3600), ",", more or "", "\n"))
  end
end

---@param name string of one of MEASURES
---@param ... string|number its arguments after the path
---@return number, number
local function measure(name, ...)
  local words = { arg[-2], "run", arg[0], "--measure", name, path, ... }
  for i, word in ipairs(words) do
    words[i] = "'" .. tostring(word):gsub("'", [['\'']]) .. "'"
  end
  local child <close> = assert(io.popen(table.concat(words, " ")))
  local first, second = child:read("n", "n")
  return first, (assert(second, "a measurement failed"))
end

---@param format string
local function row(format, ...) print(format:format(...)) end

local TABLES = {}

function TABLES.growth()
  row("%-11s %9s %10s %7s %8s %7s", "model", "tasks", "first ms", "growth", "peak MB", "growth")
  for _, model in ipairs(MODELS) do
    local last_seconds, last_memory
    for _, count in ipairs { 1000, 10000, 100000 } do
      write_tasks(count)
      local seconds, memory = measure("first", model)
      local slower = last_seconds and ("%.1f"):format(seconds / last_seconds) or ""
      local larger = last_memory and ("%.1f"):format(memory / last_memory) or ""
      row("%-11s %9d %10.1f %7s %8.1f %7s", model, count, seconds * 1000, slower, memory, larger)
      last_seconds, last_memory = seconds, memory
    end
  end
end

function TABLES.magnitude()
  row("%-11s %9s %10s %14s %10s %8s", "model", "tasks", "sizes to", "durations to", "first ms", "peak MB")
  for _, most in ipairs { { 1000, 1000 }, { 10000000, 1000000 }, { 50, 1000000000000 } } do
    write_tasks(100000, most[1], most[2])
    for _, model in ipairs(MODELS) do
      local seconds, memory = measure("first", model)
      row("%-11s %9d %10d %14d %10.1f %8.1f", model, 100000, most[1], most[2], seconds * 1000, memory)
    end
  end
end

function TABLES.million()
  row("%-11s %9s %26s %8s", "model", "tasks", "load, solve, save: CPU s", "peak MB")
  write_tasks(MILLION)
  for _, model in ipairs(MODELS) do
    row("%-11s %9d %26.1f %8.0f", model, MILLION, measure("whole", model))
  end
end

function TABLES.time()
  row("%-11s %9s %7s %8s %8s %7s", "model", "tasks", "time s", "first s", "ended s", "late s")
  for _, case in ipairs { { 1000, 0.3 }, { 10000, 0.3 }, { 100000, 0.5 }, { MILLION, 4 } } do
    local count, time = table.unpack(case)
    write_tasks(count)
    for _, model in ipairs(MODELS) do
      local first, ended = measure("time", model, time)
      row("%-11s %9d %7.1f %8.2f %8.2f %7.2f", model, count, time, first, ended, ended - math.max(time, first))
    end
  end
end

function TABLES.batches()
  row("%-11s %-6s %9s %22s %8s", "model", "with", "tasks", "load and solve: s", "peak MB")
  for _, kind in ipairs { "after", "needs" } do
    for _, count in ipairs { 10000, 100000, MILLION } do
      write_batch(count, kind)
      for _, model in ipairs(MODELS) do
        row("%-11s %-6s %9d %22.2f %8.0f", model, kind, count, measure("batch", model))
      end
    end
  end
end

for i, name in ipairs(arg[1] and arg or { "growth", "magnitude", "million", "time", "batches" }) do
  if i > 1 then print() end
  assert(TABLES[name], "the tables are growth, magnitude, million, time and batches")()
end
