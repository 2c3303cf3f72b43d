--- Slurm's accounting, as `sacct -P` and `sacct -p` print it. Jobs are tasks; their steps are not.
local columns = require "mpsched.read.columns"
local command = require "mpsched.read.sacct.command"
local errors = require "mpsched.util.errors"
local options = require "mpsched.options"
local records = require "mpsched.read.sacct.records"
local source = require "mpsched.read.source"

---@type mpsched.Dialect
local sacct = {
  label = "sacct output",
  advice = "make the file with: "
    .. "sacct -X -P --noconvert --format=JobID,NNodes,Elapsed,Timelimit,State,JobName,WorkDir,SubmitLine",
  bare_records = records.each,
  names = columns.names {
    size = { "nnodes", "allocnodes", "reqnodes", "ncpus", "alloccpus", "reqcpus" },
    duration = { "elapsedraw", "elapsed", "timelimit", "timelimitraw" },
    id = { "jobid", "jobidraw", "jobname" },
    command = { "command", "submitline" },
  },
}

local NO_TIME = { [""] = true, unlimited = true, partition_limit = true, invalid = true, unknown = true, none = true }
local STEP_NAMES = { batch = true, extern = true, interactive = true }
local CUT_SHORT = { RUNNING = true, SUSPENDED = true, TIMEOUT = true }
local FACTORS = { K = 1 << 10, M = 1 << 20, G = 1 << 30 }

---@param keys table<string, integer>
---@param delimiter string
---@return boolean
function sacct.matches(keys, delimiter)
  local has_id, has_size = keys.jobid or keys.jobidraw, false
  for name in pairs(sacct.names.size) do
    has_size = has_size or keys[name] ~= nil
  end
  local has_time = keys.elapsedraw or keys.elapsed or keys.timelimit or keys.timelimitraw
  if keys.size or keys.duration or keys.count then return false end
  if delimiter == "|" and has_id and not (keys.nodes or keys.cores or keys.procs) then return true end
  return (has_size and (has_time or keys.exitcode) and (has_id or delimiter == "|") or keys.timelimitraw) and true
    or false
end

--- Slurm's default layout cuts ids and names short, so it is refused whatever its columns.
---@param input mpsched.Source
function sacct.refuse_fixed_width(input)
  local names = ("\n" .. input.text:sub(1, 8192)):match "[\r\n]([%w ]+)\r?[\r\n]%-%-%-+ %-%-%-"
  if not names or not (names:find "JobID" or names:find "JobName" or names:find "NNodes") then return end
  local has_time = names:find "Elapsed" or names:find "Timelimit"
  local fault = has_time and "cuts long ids and names short" or "has no duration"
  input.tasks:fail("this is sacct's fixed-width table, which %s; %s", fault, sacct.advice)
end

--- A count such as 4 or 1.50K. Slurm rounds the latter to two decimals.
---@param input mpsched.Source
---@param cell string
---@return number|string
local function read_size(input, cell)
  local whole, fraction, suffix = cell:match "^(%d%d?%d?%d?)[.,]?(%d?%d?)([KMG])$"
  if not whole then return source.number(cell) end
  local hundredths = (tonumber(whole) * 100 + tonumber((fraction .. "00"):sub(1, 2))) * FACTORS[suffix]
  if hundredths % 100 ~= 0 then
    input:note "sacct rounded the size of {job}; its --noconvert option keeps them exact"
  end
  return (hundredths + 50) // 100
end

--- Calls `add` with each id of a job: a waiting array such as 7_[1-9:2,20%4] stands for several.
---@param tasks mpsched.Builder
---@param id? string
---@param add fun(id?: string)
local function each_id(tasks, id, add)
  local job, list = (id or ""):match "^(%d+)_%[(.*)$"
  if not job then return add(id) end
  for range in ((list:match "^([^%%]+)%%?%d*%]$" or "?") .. ","):gmatch "([^,]*)," do
    local first, last, step = range:match "^(%d%d?%d?%d?%d?%d?%d?)%f[%D]%-?(%d*):?(%d*)$"
    first, last, step = tonumber(first or ""), math.tointeger(tonumber(last or "")), tonumber(step or "") or 1
    if not first or (last or first) < first or math.type(step) ~= "integer" or step < 1 then
      tasks:fail("the array %s is cut short or malformed; sacct --array lists its jobs one by one", errors.show(id))
    end
    for index = first, last or first, step do
      add(("%s_%d"):format(job, index))
    end
  end
end

--- A function that says whether a row is a step of a job.
---@param input mpsched.Source
---@param header mpsched.Header
---@return fun(cells: string[]): boolean
local function step_finder(input, header)
  local id, name = header.keys.jobid or header.keys.jobidraw, header.keys.jobname
  if id then
    return function(cells) return cells[id]:find "^%d[%d_+]*%.." ~= nil end
  end
  input.tasks.place = header.line
  input:note "with no JobID column, steps count as jobs unless sacct had the option -X"
  return function(cells)
    if STEP_NAMES[cells[name]] then
      input.tasks:fail("without JobID, steps cannot be told from jobs; %s", sacct.advice)
    end
    return false
  end
end

--- The commands of a row's jobs, by id, where they come from its SubmitLine.
---@param input mpsched.Source
---@param keys table<string, integer>
---@param cells string[]
---@return (fun(id?: string): string)?
local function submitted(input, keys, cells)
  local command_for, doubtful = command.of {
    line = cells[keys.submitline],
    folder = cells[keys.workdir],
    name = cells[keys.jobname],
    id = cells[keys.jobid],
  }
  if doubtful then input:note "{job} may have sbatch's options after --wrap; they were kept as part of the command" end
  return command_for
end

---@param input mpsched.Source
---@param header mpsched.Header
---@return fun(cells: string[])
function sacct.rows(input, header)
  local tasks, choice = input.tasks, header.choice
  local is_step = step_finder(input, header)
  local key = columns.key(header.names[choice.duration])
  choice.unit = key == "timelimitraw" and columns.UNITS.minutes or columns.UNITS.seconds
  local unit = { milliseconds = choice.unit.milliseconds, two_parts = "m:s" }
  local no_time = "skipped {job} with no size or run time"
  if key:find "^timelimit" then
    no_time = "skipped {job} with no size or time limit"
  elseif header.keys.timelimit or header.keys.timelimitraw then
    local limit = header.names[header.keys.timelimit or header.keys.timelimitraw]
    no_time = ("%s; set %s to %s to plan by the limits"):format(no_time, options.spelling "duration_column", limit)
  end
  local job_id, state = header.keys.jobid, key:find "^elapsed" and header.keys.state
  local is_submitted = choice.command and choice.command == header.keys.submitline
  return function(cells)
    if is_step(cells) then return end
    local size, time = read_size(input, cells[choice.size]), cells[choice.duration]
    if size == 0 or size == "" or NO_TIME[time:lower()] or time:find "^[0:.-]+$" then return input:note(no_time) end
    local units, scale = input:duration(time, unit)
    local copies = choice.count and source.number(cells[choice.count])
    if CUT_SHORT[cells[state]] then input:note "{job} timed out or had not ended, and may need longer" end
    local command_for = is_submitted and submitted(input, header.keys, cells)
    each_id(tasks, cells[job_id], function(id)
      local text = command_for and command_for(id) or not is_submitted and cells[choice.command] or nil
      tasks:add(size, units, scale, choice.id == job_id and id or cells[choice.id], copies, text)
    end)
  end
end

return sacct
