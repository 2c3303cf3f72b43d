--- Single-mode projects of PSPLIB (.sm): a head of counts, then tables of successors, of requests and of resources.
local project = require "mpsched.read.project"
local source = require "mpsched.read.source"

local psplib = {}

local whole = project.whole

---@class mpsched.PsplibFile
---@field counts table<string, integer> those of the head, by the first word of their line
---@field jobs mpsched.ProjectJob[]
---@field timed integer how many jobs have their duration
---@field available? integer[]
---@field release integer

---@param input mpsched.Source
---@return boolean
function psplib.matches(input)
  local start = "\n" .. input.text:sub(1, 4096)
  return start:find "[\r\n][ \t]*jobs %(incl%. supersource/sink ?%)[ \t]*:" ~= nil
    or start:find "[\r\n]PRECEDENCE RELATIONS:[ \t]*[\r\n]+jobnr" ~= nil
end

---@param tasks mpsched.Builder
---@param cells string[]
---@param expected integer
local function check_number(tasks, cells, expected)
  if whole(tasks, cells[1], "the job's number") ~= expected then
    tasks:fail("expected job %d, not %s", expected, cells[1])
  end
end

--- The renewable resources, and all of them.
---@param tasks mpsched.Builder
---@param file mpsched.PsplibFile
---@return integer, integer
local function resources_of(tasks, file)
  local counts = file.counts
  if not (counts.jobs and counts.renewable) then tasks:fail "the head does not count the jobs and the resources" end
  project.check_counts(tasks, counts.jobs, counts.renewable)
  return counts.renewable, counts.renewable + (counts.nonrenewable or 0) + (counts.doubly or 0)
end

--- What reads a row of each table, by the table's title.
---@type table<string, fun(tasks: mpsched.Builder, file: mpsched.PsplibFile, cells: string[], count: integer)>
local ROWS = {}

function ROWS.PROJECTINFORMATION(tasks, file, cells, count)
  if cells[1] ~= "1" then tasks:fail "the file has several projects, and mpsched reads one" end
  file.release = whole(tasks, count >= 3 and cells[3] or nil, "the release date")
end

function ROWS.PRECEDENCERELATIONS(tasks, file, cells, count)
  local number, successors = #file.jobs + 1, {}
  check_number(tasks, cells, number)
  if count < 3 then tasks:fail "expected a job, its modes and its count of successors; is the file cut off?" end
  if whole(tasks, cells[2], "the count of modes") ~= 1 then
    tasks:fail("job %d has %s modes, and mpsched reads single-mode projects (.sm) only", number, cells[2])
  elseif whole(tasks, cells[3], "the count of successors") ~= count - 3 then
    tasks:fail("job %d is said to have %s successors, and the line lists %d", number, cells[3], count - 3)
  end
  for i = 4, count do
    successors[i - 3] = whole(tasks, cells[i], "a successor")
  end
  file.jobs[number] = { successors = successors, successors_line = tasks.place, requests = {}, duration = 0, line = 0 }
end

ROWS["REQUESTS/DURATIONS"] = function(tasks, file, cells, count)
  local renewable, all = resources_of(tasks, file)
  local job = file.jobs[file.timed + 1] or tasks:fail("job %s is not among the precedence relations", cells[1])
  check_number(tasks, cells, file.timed + 1)
  if count ~= 3 + all then
    tasks:fail("expected a job, its mode, its duration and %s", source.counted(all, "request"))
  end
  file.timed, job.line, job.duration = file.timed + 1, tasks.place, whole(tasks, cells[3], "the duration")
  for i = 1, all do
    job.requests[i] = whole(tasks, cells[3 + i], "a request")
    if i > renewable and job.requests[i] > 0 then
      tasks:fail("job %d uses up a resource, and mpsched has only renewable ones", file.timed)
    end
  end
end

function ROWS.RESOURCEAVAILABILITIES(tasks, file, cells, count)
  local renewable, all = resources_of(tasks, file)
  if count ~= all or file.available then tasks:fail("expected one line with the amounts of %d resources", all) end
  file.available = {}
  for i = 1, renewable do
    file.available[i] = whole(tasks, cells[i], "an amount")
  end
end

---@param input mpsched.Source
---@return string format
---@return string details
function psplib.read(input)
  local tasks, file, read_row = input.tasks, { counts = {}, jobs = {}, timed = 0, release = 0 }, nil
  for cells, count in input:records(math.maxinteger, " ") do
    if read_row and cells[1]:find "^%d" then
      read_row(tasks, file, cells, count)
    else
      local line = table.concat(cells, " ", 1, count)
      local name, value = line:match "^[- ]*(%l+)%f[%L][^:]*: ?(%d+)"
      if name and not read_row then file.counts[name] = whole(tasks, value, "the count") end
      read_row = ROWS[line:gsub("[ :]", "")] or read_row
    end
  end
  resources_of(tasks, file)
  if #file.jobs ~= file.counts.jobs or file.timed ~= #file.jobs then
    local text = "the head promises %d jobs, and %d have successors and %d a duration; is the file cut off?"
    tasks:fail(text, file.counts.jobs, #file.jobs, file.timed)
  end
  if not file.available then tasks:fail "RESOURCEAVAILABILITIES has no amounts; is the file cut off?" end
  if input.text:sub(-1):find "%d" then
    input:note "the file ends in a number, with no closing line, and may be cut off"
  end
  return "PSPLIB project", project.add(input, file.jobs, file.available, file.release)
end

return psplib
