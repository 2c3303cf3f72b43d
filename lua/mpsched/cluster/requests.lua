--- What a plan with shared nodes asks of Slurm, for the resources that have the usual names.
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"
local sharing = require "mpsched.model.sharing"

local requests = {}

--- A node with less memory than this, in megabytes, was probably meant in gigabytes.
local LEAST_MEMORY = 600

--- The names and the capacities of the resources that some task needs, by their kinds.
---@alias mpsched.NodeResources table<"cores"|"gpus"|"memory", mpsched.Load?>

---@param plan mpsched.Result
---@param path string for a warning
---@return mpsched.NodeResources
function requests.resources(plan, path)
  local node = {}
  for _, load in ipairs(sharing.loads(plan)) do
    local kind = sharing.kind(load.name)
    if kind and not node[kind] then node[kind] = load end
  end
  if node.memory and node.memory.capacity < LEAST_MEMORY then
    local text = "%s: %s counts megabytes, and Slurm holds each task to its need; for gigabytes, write amounts as 16G"
    errors.warn(text, path, sharing.text { [node.memory.name] = node.memory.capacity })
  end
  return node
end

--- The job's further #SBATCH lines.
---@param node mpsched.NodeResources
---@return string
function requests.job(node)
  local function line(load, flag) return load and ("#SBATCH %s%d\n"):format(flag, math.ceil(load.capacity)) or "" end
  return line(node.cores, "--mincpus=") .. line(node.gpus, "--gres=gpu:")
end

--- A task's CPUs on each node: a count, or as 1/4 a part of the node's. Slurm hands out only whole ones, so a task that
--- needs none or a fraction gets no CPUs of its own, unless it needs them to have GPUs of its own.
---@param cores number
---@param gpus number
---@param node mpsched.NodeResources
---@return string
local function cpus_of(cores, gpus, node)
  if gpus % 1 ~= 0 or gpus == 0 and (cores == 0 or cores % 1 ~= 0) then return "shared" end
  if node.cores then return ("%d"):format(math.max(1, math.floor(cores))) end
  return ("%d/%d"):format(gpus, math.ceil(node.gpus.capacity))
end

--- The words CPUS MEGABYTES GPUS of the script's `terms`; none for a task that takes its nodes whole.
---@param task mpsched.Task
---@param node mpsched.NodeResources
---@return string
function requests.step(task, node)
  if not task.needs then return "" end
  local function need(kind) return node[kind] and task.needs[node[kind].name] or 0 end
  local cores, memory, gpus = table.unpack(lists.map({ "cores", "memory", "gpus" }, need))
  local asked = gpus % 1 == 0 and gpus or math.ceil(node.gpus.capacity)
  return (" %s %d %d"):format(cpus_of(cores, gpus, node), math.floor(memory), asked)
end

return requests
