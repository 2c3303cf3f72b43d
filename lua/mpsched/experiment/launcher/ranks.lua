--- A process's place among the ranks of mpirun, or among the tasks of srun.
local ranks = {}

--- Slurm numbers its batch, extern and interactive steps from here up.
local SPECIAL_STEPS = 0xfffffff0

---@class mpsched.Rank: mpsched.Place
---@field variable string holds the rank's number
---@field neighbours? integer the ranks on this host, which may have to share its cores
---@field cores? integer what the launcher grants each rank

---@param env mpsched.Environment
---@param variable string
---@param count? integer
---@param neighbours? integer
---@return mpsched.Rank?
local function mpi_rank(env, variable, count, neighbours)
  local number = env.number(variable)
  if not number then return nil end
  ---@type mpsched.Rank
  local rank = { source = "mpirun", variable = variable, neighbours = math.max(1, neighbours or count or 1) }
  if count and number < count then
    rank.index, rank.count, rank.launch = number + 1, count, env.text "PMIX_NAMESPACE"
  else
    local message = "%s=%d says that this is a rank, but not of how many: for N ranks, give --shard $((%s + 1))/N"
    rank.unknown = message:format(variable, number, variable)
  end
  return rank
end

---@param env mpsched.Environment
---@return mpsched.Rank?
local function open_mpi(env)
  local count, neighbours = env.number "OMPI_COMM_WORLD_SIZE", env.number "OMPI_COMM_WORLD_LOCAL_SIZE"
  return mpi_rank(env, "OMPI_COMM_WORLD_RANK", count, neighbours)
end

--- With -pmi-port, Hydra counts only the ranks of each host. On several hosts, some rank has a local number that
--- differs from its own, and that rank stops the launch.
---@param env mpsched.Environment
---@return mpsched.Rank?
local function hydra_port(env)
  local neighbours, number = env.number "MPI_LOCALNRANKS", env.number "PMI_ID"
  local count = not env.text "PMI_RANK" and env.number "PMI_SIZE" or nil
  local is_on_first_host = env.number "MPI_LOCALRANKID" == number
  return mpi_rank(env, "PMI_ID", count or is_on_first_host and neighbours or nil, neighbours)
end

--- Whether a variable holds the number of a task of srun, as --mpi=pmi2 and --mpi=pmix arrange.
---@param env mpsched.Environment
---@param variable string
---@return boolean
local function is_task(env, variable)
  local in_step = env.text "SLURM_STEP_ID" or env.text "SLURM_STEPID" or env.text "SLURM_STEP_NUM_TASKS"
  return in_step ~= nil and env.number(variable) == env.number "SLURM_PROCID"
end

--- MPICH's Hydra and Intel MPI. Under Slurm, their ranks inherit the variables of the step that started their proxy.
---@param env mpsched.Environment
---@return mpsched.Rank?
local function pmi(env)
  local count, neighbours = env.number "PMI_SIZE", env.number "MPI_LOCALNRANKS"
  local tasks = env.number "SLURM_STEP_NUM_TASKS" or env.number "SLURM_NTASKS"
  if not neighbours and is_task(env, "PMI_RANK") and count == tasks then return nil end
  return mpi_rank(env, "PMI_RANK", count, neighbours)
end

--- PMIx has no variable for the number of ranks.
---@param env mpsched.Environment
---@return mpsched.Rank?
local function pmix(env)
  local namespace = env.text "PMIX_NAMESPACE"
  if namespace and namespace:find "^slurm%.pmix%." or not namespace and is_task(env, "PMIX_RANK") then return nil end
  return mpi_rank(env, "PMIX_RANK", not env.text "PMI_RANK" and env.number "PMI_SIZE" or nil)
end

--- A batch script has SLURM_PROCID and SLURM_NTASKS too, but no step. Under `srun --pty` only one task runs.
---@param env mpsched.Environment
---@return mpsched.Rank?
local function srun(env)
  local number = env.number
  local step, task = number "SLURM_STEP_ID" or number "SLURM_STEPID", number "SLURM_PROCID"
  local count = number "SLURM_STEP_NUM_TASKS" or step and number "SLURM_NTASKS"
  step = step or 0
  if not (task and count) or step >= SPECIAL_STEPS or task >= count or number "SLURM_PTY_PORT" then return nil end
  -- A job that was submitted from inside a step inherits that step's variables.
  if count ~= (number "SLURM_NTASKS" or count) or count == 1 then return nil end
  local launch, cores = ("%s.%d"):format(number "SLURM_JOB_ID", step), number "SLURM_CPUS_PER_TASK" or 1
  return { source = "srun", variable = "SLURM_PROCID", index = task + 1, count = count, launch = launch, cores = cores }
end

--- An mpirun may run inside a step of srun, so it is asked first.
---@param env mpsched.Environment
---@return mpsched.Rank?
function ranks.find(env) return open_mpi(env) or hydra_port(env) or pmi(env) or pmix(env) or srun(env) end

return ranks
