--- A process's place among the elements of a job array: of Slurm, Grid Engine, LSF, PBS Pro or Torque.
local arrays = {}

local SOURCE = "job array"

---@param variable string
---@param id integer
---@return mpsched.Place
local function uncounted(variable, id)
  local message = "%s=%d says that this is an element of a job array, but not of how many: "
    .. "number the elements from 1 to N, and give --shard $%s/N"
  return { source = SOURCE, unknown = message:format(variable, id, variable) }
end

--- An id's place in a list of ranges such as 1-9:2,20,30-35. What follows a % limits how many run at once.
---@param id integer
---@param ranges? string
---@param launch? string
---@return mpsched.Place? place nil unless the list holds the id
local function place_in(id, ranges, launch)
  local index, count = nil, 0
  for range in (ranges or ""):gsub("%%%d+", ""):gmatch "[^,%s]+" do
    local from, to, by = range:match "^(%d+)%-?(%d*):?(%d*)$"
    local first, step = math.tointeger(tonumber(from)), math.tointeger(tonumber(by)) or 1
    local last = math.tointeger(tonumber(to)) or first
    if not first or last < first or step < 1 then return nil end
    if id >= first and id <= last and (id - first) % step == 0 then index = count + (id - first) // step + 1 end
    count = count + (last - first) // step + 1
  end
  return index and { source = SOURCE, index = index, count = count, launch = launch }
end

---@param env mpsched.Environment
---@param id integer
---@return mpsched.Place?
local function slurm(env, id)
  local step = math.max(1, env.number "SLURM_ARRAY_TASK_STEP" or 1)
  local first, last = env.number "SLURM_ARRAY_TASK_MIN", env.number "SLURM_ARRAY_TASK_MAX"
  local count = env.number "SLURM_ARRAY_TASK_COUNT" or first and last and (last - first) // step + 1
  if not count or count < 2 then return nil end
  local index = first and (id - first) // step + 1 or id // step % count + 1
  if count == 2 and first and last then
    index = id == first and 1 or 2
  elseif index < 1 or index > count or first and last and last - first ~= (count - 1) * step then
    local message = "the job array's ids are not evenly spaced, so task %d cannot tell its share: "
      .. "use --array=1-%d, or --shard I/N"
    return { source = SOURCE, unknown = message:format(id, count) }
  end
  return { source = SOURCE, index = index, count = count, launch = env.text "SLURM_ARRAY_JOB_ID" }
end

--- Outside an array, these variables hold the word "undefined".
---@param env mpsched.Environment
---@param id integer
---@return mpsched.Place
local function grid_engine(env, id)
  local first, last = env.number "SGE_TASK_FIRST" or 1, env.number "SGE_TASK_LAST"
  local ranges = last and ("%d-%d:%d"):format(first, last, env.number "SGE_TASK_STEPSIZE" or 1)
  return place_in(id, ranges, env.text "JOB_ID") or uncounted("SGE_TASK_ID", id)
end

--- No variable holds the first index, but the job's name may hold them all, as in study[5-20].
---@param env mpsched.Environment
---@param id integer
---@return mpsched.Place?
local function lsf(env, id)
  if id == 0 then return nil end
  local launch = env.text "LSB_JOBID"
  local named = place_in(id, (env.text "LSB_JOBNAME" or ""):match "%[(%s*%d+%s*[-,].-)%]", launch)
  if named then return named end
  local last, step = env.number "LSB_JOBINDEX_END", math.max(1, env.number "LSB_JOBINDEX_STEP" or 1)
  local first = (id - 1) % step + 1
  local place = place_in(id, last and ("%d-%d:%d"):format(first, last, step), launch)
  if not place then return uncounted("LSB_JOBINDEX", id) end
  place.source = ("%s that is taken to start at %d"):format(SOURCE, first)
  return place
end

--- What the server of PBS says of an array's indices. qstat continues a long value on lines that start with a tab.
---@param array string such as 12[].server
---@return string? ranges
local function ask_qstat(array)
  local pipe <close> = array:find "^%d+%[%][%w.@_-]*$" and io.popen(("qstat -f '%s' 2>/dev/null"):format(array))
  local text = (pipe and pipe:read "a" or ""):gsub("\n\t", "")
  return text:match "\n%s*array_indices_submitted = ([^\n]*)" or text:match "\n%s*job_array_request = ([^\n]*)"
end

--- PBS Pro and Torque tell an element only its own index, and name it as in 12[3].server.
---@param env mpsched.Environment
---@param id integer
---@param variable string
---@return mpsched.Place
local function pbs(env, id, variable)
  local array = (env.text "PBS_JOBID" or env.text "PBS_ARRAY_ID" or ""):gsub("%[%d+%]", "[]")
  return place_in(id, ask_qstat(array), array) or uncounted(variable, id)
end

--- Slurm comes first, since it can be made to set the variables of PBS too.
---@type { variable: string, read: fun(env: mpsched.Environment, id: integer, variable: string): mpsched.Place? }[]
local SCHEDULERS = {
  { variable = "SLURM_ARRAY_TASK_ID", read = slurm },
  { variable = "SGE_TASK_ID", read = grid_engine },
  { variable = "LSB_JOBINDEX", read = lsf },
  { variable = "PBS_ARRAY_INDEX", read = pbs },
  { variable = "PBS_ARRAYID", read = pbs },
}

---@param env mpsched.Environment
---@return mpsched.Place?
function arrays.find(env)
  for _, scheduler in ipairs(SCHEDULERS) do
    local id = env.number(scheduler.variable)
    if id then return scheduler.read(env, id, scheduler.variable) end
  end
  return nil
end

return arrays
