--- Builds and runs other programs, in a scratch folder.
local core = require "mpsched.core"

local programs = {}

--- The folder of the peers' sources, with its closing slash.
programs.SOURCES = debug.getinfo(1, "S").source:match "^@(.*/)"

---@param word any
---@return string
function programs.quote(word) return "'" .. tostring(word):gsub("'", [['\'']]) .. "'" end

--- A shell command's output, or nil if it fails.
---@param command string
---@return string?
function programs.output(command)
  local pipe = assert(io.popen(command))
  local text = pipe:read "a"
  return pipe:close() and text or nil
end

---@param path string
---@return string
local function read(path)
  local file <close> = assert(io.open(path))
  return file:read "a"
end

---@return string
function programs.hardware()
  local cpuinfo <close> = io.open "/proc/cpuinfo"
  local name = cpuinfo and cpuinfo:read("a"):match "model name%s*: ([^\n]+)" or "unknown processor"
  local isas = core.formula.isas
  return ("%s (%s), %s cores"):format(name, isas[#isas], core.cores())
end

--- A temporary folder, removed when it is closed.
---@class mpsched.bench.Scratch
---@field path string
---@field files integer
local Scratch = {}
Scratch.__index = Scratch

---@return mpsched.bench.Scratch
function programs.scratch()
  return setmetatable({ path = assert(programs.output "mktemp -d"):match "[^\n]+", files = 0 }, Scratch)
end

function Scratch:__close() os.execute("rm -r " .. programs.quote(self.path)) end

---@param text string
---@param extension? string
---@return string path of a new file
function Scratch:write(text, extension)
  self.files = self.files + 1
  local path = ("%s/%d.%s"):format(self.path, self.files, extension or "txt")
  local file <close> = assert(io.open(path, "w"))
  assert(file:write(text))
  return path
end

--- Compiles NAME.c for this processor.
---@param name string
---@param libraries? string
---@return string? program as a word for the shell; nil if it does not compile
function Scratch:compile(name, libraries)
  local program, source = programs.quote(self.path .. "/" .. name), programs.quote(programs.SOURCES .. name .. ".c")
  local command = ("${CC:-cc} -O3 -march=native %s -o %s %s"):format(source, program, libraries or "")
  return programs.output(command) and program
end

--- Runs shell commands, `at_once` at a time, and hands each one's output to its `done`. They are awaited in
--- order, so neighbours should take about as long as each other.
---@param jobs { command: string, done: fun(output: string) }[]
---@param at_once integer
function Scratch:run(jobs, at_once)
  local running = {}
  for i = 1, #jobs + at_once do
    local oldest, job = running[i - at_once], jobs[i - at_once]
    if oldest then
      local done = oldest.pipe:close()
      if not done then error(("%s failed:\n%s%s"):format(job.command, read(oldest.errors), read(oldest.output)), 0) end
      job.done(read(oldest.output))
    end
    if jobs[i] then
      local output, errors = self:write "", self:write ""
      local command = ("%s >%s 2>%s"):format(jobs[i].command, programs.quote(output), programs.quote(errors))
      running[i] = { output = output, errors = errors, pipe = assert(io.popen(command)) }
    end
  end
end

return programs
