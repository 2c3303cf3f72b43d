--- Which share of a grid is this process's, from --shard or from what mpirun, srun and sbatch put in the
--- environment.
local errors = require "mpsched.util.errors"

local launcher = {}

--- Slurm numbers its batch, extern and interactive steps from here up.
local SPECIAL_STEPS = 0xfffffff0

---@class mpsched.Share
---@field index integer from 1
---@field count integer
---@field source? string who says so
---@field cores integer how many this process should keep busy
---@field aborts? boolean a rank that exits with an error may make the launcher kill the others
---@field launch? string tells one start of such a launcher from another

---@alias mpsched.Variables fun(name: string): integer?

---@param number mpsched.Variables
---@param cores integer
---@return mpsched.Share?
local function mpi_rank(number, cores)
  for _, names in ipairs {
    { "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", "OMPI_COMM_WORLD_LOCAL_SIZE" },
    { "PMI_RANK", "PMI_SIZE", "MPI_LOCALNRANKS" },
  } do
    local rank, count = number(names[1]), number(names[2])
    if rank and count and rank < count then
      local neighbours = math.max(1, number(names[3]) or count)
      return { index = rank + 1, count = count, source = "mpirun", cores = cores // neighbours, aborts = true }
    end
  end
end

--- A batch script has SLURM_PROCID and SLURM_NTASKS too, but no step. Under `srun --pty` only one task runs.
---@param number mpsched.Variables
---@param cores integer
---@return mpsched.Share?
local function step_rank(number, cores)
  local step, rank = number "SLURM_STEP_ID" or number "SLURM_STEPID", number "SLURM_PROCID"
  local count = number "SLURM_STEP_NUM_TASKS" or step and number "SLURM_NTASKS"
  step = step or 0
  if not (rank and count) or step >= SPECIAL_STEPS or rank >= count or number "SLURM_PTY_PORT" then return end
  -- A job that was submitted from inside a step inherits that step's variables.
  if count ~= (number "SLURM_NTASKS" or count) or count == 1 then return end
  cores = math.min(cores, number "SLURM_CPUS_PER_TASK" or 1)
  local launch = ("%s.%d"):format(number "SLURM_JOB_ID", step)
  return { index = rank + 1, count = count, source = "srun", cores = cores, aborts = true, launch = launch }
end

---@param number mpsched.Variables
---@return integer? index from 1
---@return integer? count
local function array_element(number)
  local id, step = number "SLURM_ARRAY_TASK_ID", math.max(1, number "SLURM_ARRAY_TASK_STEP" or 1)
  local first, last = number "SLURM_ARRAY_TASK_MIN", number "SLURM_ARRAY_TASK_MAX"
  local count = number "SLURM_ARRAY_TASK_COUNT" or first and last and (last - first) // step + 1
  if not id or not count or count < 2 then return end
  if not first then return id // step % count + 1, count end
  if count == 2 and last then return id == first and 1 or 2, 2 end
  local index = (id - first) // step + 1
  if index < 1 or index > count or last and last - first ~= (count - 1) * step then
    errors.usage(
      "the job array's ids are not evenly spaced, so task %d cannot tell its share; use --array=1-%d, or --shard I/N",
      id,
      count
    )
  end
  return index, count
end

---@param shard string
---@return integer index
---@return integer count
local function parse(shard)
  local index, count = shard:match "^(%d+)/(%d+)$"
  index, count = math.tointeger(tonumber(index)), math.tointeger(tonumber(count))
  if not index or not count or index < 1 or index > count then
    errors.usage('a shard is I/N, with I from 1 to N, such as 2/4, not "%s"', shard)
  end
  return index, count
end

--- An explicit shard overrides the launchers. Ranks inside a job array split their element's share.
---@param shard? string
---@param cores integer those that the process may use
---@param getenv fun(name: string): string?
---@return mpsched.Share
function launcher.share(shard, cores, getenv)
  local function number(name) return math.tointeger(tonumber((getenv(name) or ""):match "^%d+$")) end
  cores = math.min(cores, number "SLURM_CPUS_ON_NODE" or cores)
  local share = mpi_rank(number, cores) or step_rank(number, cores) or { index = 1, count = 1, cores = cores }
  share.cores, share.launch = math.max(1, share.cores), share.launch or share.aborts and getenv "PMIX_NAMESPACE"
  if shard then
    local index, count = parse(shard)
    return { index = index, count = count, source = "--shard", cores = share.cores }
  end
  local element, elements = array_element(number)
  if element then
    share.index, share.count = (element - 1) * share.count + share.index, elements * share.count
    share.source = share.source and share.source .. " in a job array" or "job array"
    share.launch = share.aborts and getenv "SLURM_ARRAY_JOB_ID"
  end
  return share
end

return launcher
