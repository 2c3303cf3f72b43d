--- Which share of a grid is this process's, and how many cores it may keep busy: from --shard, or from what a
--- launcher of ranks and a job array put in the environment.
local arrays = require "mpsched.experiment.launcher.arrays"
local errors = require "mpsched.util.errors"
local pinning = require "mpsched.experiment.launcher.pinning"
local ranks = require "mpsched.experiment.launcher.ranks"

local launcher = {}

---@class mpsched.Share
---@field index integer from 1
---@field count integer
---@field source? string who says so
---@field cores integer how many this process should keep busy
---@field aborts? boolean a rank that exits with an error may make the launcher kill the others
---@field launch? string tells one start from another, if the launcher names them

--- A process's place among those that were started with it.
---@class mpsched.Place
---@field source string
---@field index? integer from 1
---@field count? integer
---@field launch? string
---@field unknown? string in place of index and count: why they cannot be told, and the --shard to give

---@class mpsched.Environment
---@field text fun(name: string): string?
---@field number fun(name: string): integer? nil unless the variable holds a whole number

---@param getenv fun(name: string): string?
---@return mpsched.Environment
local function environment(getenv)
  local function number(name) return math.tointeger(tonumber((getenv(name) or ""):match "^%d+$" or "")) end
  return { text = getenv, number = number }
end

---@param shard string
---@return integer index
---@return integer count
local function parse(shard)
  local index, count = shard:match "^(%d+)/(%d+)$"
  index, count = math.tointeger(tonumber(index)) or 0, math.tointeger(tonumber(count)) or 0
  if index < 1 or index > count then
    errors.usage('a shard is I/N, with I from 1 to N, such as 2/4, not "%s"', shard)
  end
  return index, count
end

--- The most cores that Slurm, Grid Engine, Torque and LSF grant a job on one host.
local ALLOWANCES = { "SLURM_CPUS_ON_NODE", "NSLOTS", "PBS_NUM_PPN", "LSB_DJOB_NUMPROC" }

---@param env mpsched.Environment
---@param cores integer
---@param rank? mpsched.Rank
---@param proc string
---@return integer
local function own_cores(env, cores, rank, proc)
  local neighbours = rank and rank.neighbours or 1
  if rank and neighbours > 1 and cores > 1 then cores = cores // pinning.sharers(proc, rank.variable, neighbours) end
  for _, name in ipairs(ALLOWANCES) do
    cores = math.min(cores, (env.number(name) or math.maxinteger) // neighbours)
  end
  -- PBS Pro's NCPUS is what one process may use. Outside a job of PBS, the name may mean anything.
  local threads = (env.text "PBS_JOBID" or env.text "PBS_ARRAY_INDEX") and env.number "NCPUS"
  return math.max(1, math.min(cores, threads or cores, rank and rank.cores or cores))
end

--- Splits the share that a process has among the processes of a place.
---@param share mpsched.Share
---@param place mpsched.Place
local function narrow(share, place)
  if place.unknown then errors.usage("%s; or give --shard 1/1 if each has an experiment of its own", place.unknown) end
  share.index, share.count = (share.index - 1) * place.count + place.index, share.count * place.count
  if share.source then
    share.source = ("%s in a %s"):format(place.source, share.source)
  else
    share.source, share.launch = place.source, place.launch
  end
end

--- An explicit shard overrides the launchers. Ranks inside a job array split their element's share.
---@param shard? string
---@param cores integer those that the process may use
---@param getenv fun(name: string): string?
---@param proc? string the folder that describes the host's processes
---@return mpsched.Share
function launcher.share(shard, cores, getenv, proc)
  local env = environment(getenv)
  local rank = ranks.find(env)
  ---@type mpsched.Share
  local share = { index = 1, count = 1, cores = own_cores(env, cores, rank, proc or "/proc") }
  if shard then
    share.index, share.count = parse(shard)
    share.source, share.aborts = "--shard", rank and rank.unknown ~= nil
    return share
  end
  local element = arrays.find(env)
  if element then narrow(share, element) end
  if rank then narrow(share, rank) end
  share.aborts = rank ~= nil
  return share
end

return launcher
