--- Slurm's accounting, as `sacct -P` and `sacct -p` print it. Jobs are tasks; their steps are not.
local columns = require "mpsched.read.columns"
local command = require "mpsched.read.sacct.command"
local errors = require "mpsched.util.errors"
local feature_cells = require "mpsched.read.feature_cells"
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
local NONE = {}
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

--- The options of a row's SubmitLine, and the commands of its jobs, by id, if they are to come from it.
---@param input mpsched.Source
---@param keys table<string, integer>
---@param cells string[]
---@param wants_command? boolean
---@return table<string, string> given
---@return (fun(id?: string): string)?
local function submitted(input, keys, cells, wants_command)
  local job =
    { line = cells[keys.submitline], folder = cells[keys.workdir], name = cells[keys.jobname], id = cells[keys.jobid] }
  if not job.line then return {} end
  local given, rest = command.parse(job)
  if not wants_command then return given end
  local command_for, doubtful = command.of(job, given, rest)
  if doubtful then input:note "{job} may have sbatch's options after --wrap; they were kept as part of the command" end
  return given, command_for
end

--- The warning about jobs that are left out.
---@param header mpsched.Header
---@param key string of the duration's column
---@return string
local function skip_note(header, key)
  local limit, note = header.keys.timelimit or header.keys.timelimitraw, "skipped {job} with no size or run time"
  if key:find "^timelimit" then return "skipped {job} with no size or time limit" end
  if not limit then return note end
  return ("%s; set %s to %s to plan by the limits"):format(
    note,
    options.spelling "duration_column",
    header.names[limit]
  )
end

--- What finds the jobs' dependencies and needs, where the file and the options call for them.
---@param input mpsched.Source
---@param header mpsched.Header
---@return mpsched.JobLinks?
---@return mpsched.JobNeeds?
local function derive(input, header)
  local links = require("mpsched.read.sacct.dependencies").new(input, header)
  local job_needs = require("mpsched.read.sacct.needs").new(input, header)
  if job_needs then header.choice.implied_size = "size from the nodes of each job" end
  function header.derived()
    return (links and links.found and ", after from the submit line" or "") .. (job_needs and job_needs.details or "")
  end
  return links, job_needs
end

---@param input mpsched.Source
---@param header mpsched.Header
---@return fun(cells: string[])
function sacct.rows(input, header)
  local tasks, choice, keys = input.tasks, header.choice, header.keys
  local is_step = step_finder(input, header)
  local key = columns.key(header.names[choice.duration])
  choice.unit = key == "timelimitraw" and columns.UNITS.minutes or columns.UNITS.seconds
  local unit, no_time = { milliseconds = choice.unit.milliseconds, two_parts = "m:s" }, skip_note(header, key)
  local job_id, state = keys.jobid, key:find "^elapsed" and keys.state
  local is_submitted = choice.command and choice.command == keys.submitline
  local add_features, skip_features = feature_cells.readers(input, header)
  local links, job_needs = derive(input, header)

  local function skip(cells)
    input:note(no_time)
    if skip_features then skip_features(cells) end
    if not links then return end
    -- An array that never ran counts as one job.
    tasks:extras().links:skip(cells[job_id])
    links:add(cells, cells[job_id], (submitted(input, keys, cells)))
  end

  return function(cells)
    if is_step(cells) then return end
    local size, time = choice.size and read_size(input, cells[choice.size]), cells[choice.duration]
    if size == 0 or size == "" or NO_TIME[time:lower()] or time:find "^[0:.-]+$" then return skip(cells) end
    local units, scale = input:duration(time, unit)
    local copies = choice.count and source.number(cells[choice.count])
    if CUT_SHORT[cells[state]] then input:note "{job} timed out or had not ended, and may need longer" end
    local given, command_for = NONE, nil
    if is_submitted or links or job_needs then
      given, command_for = submitted(input, keys, cells, is_submitted)
    end
    size = size or job_needs and job_needs:nodes(cells, given) or 1
    local add_needs = job_needs and job_needs:of(cells, given, tasks:whole(size, "size"))
    each_id(tasks, cells[job_id], function(id)
      local text = command_for and command_for(id) or not is_submitted and cells[choice.command] or nil
      tasks:add(size, units, scale, choice.id == job_id and id or cells[choice.id], copies, text)
      if add_features then add_features(cells) end
      if add_needs then add_needs() end
      if links then links:add(cells, id, given) end
    end)
  end
end

return sacct
