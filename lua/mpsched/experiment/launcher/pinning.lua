--- How many of a host's ranks share this rank's cores. Launchers have no common way to say how they pin ranks, and
--- taskset says nothing, so this reads what Linux shows of the processes.
local files = require "mpsched.util.files"

local pinning = {}

---@param process string its folder in /proc
---@return string? cores those that it may use, as in 0-3,8
---@return string? parent
local function status_of(process)
  local text = files.read(process .. "/status") or ""
  return text:match "\nCpus_allowed_list:%s*([%d,-]+)", text:match "\nPPid:%s*(%d+)"
end

---@param process string
---@param variable string
---@return string?
local function rank_of(process, variable)
  return ("\0" .. (files.read(process .. "/environ") or "")):match("\0" .. variable .. "=(%d+)")
end

---@param cores string
---@return integer
local function count_of(cores)
  local count = 0
  for first, last in cores:gmatch "(%d+)%-?(%d*)" do
    count = count + (tonumber(last) or tonumber(first)) - tonumber(first) + 1
  end
  return count
end

--- The cores that were there to hand out: those of the nearest ancestor that is not a part of the rank.
---@param proc string
---@param pid? string
---@param variable string
---@return string? cores
local function launcher_cores(proc, pid, variable)
  if not pid then return nil end
  local cores, parent = status_of(proc .. "/" .. pid)
  return rank_of(proc .. "/" .. pid, variable) and launcher_cores(proc, parent, variable) or cores
end

--- Counts the other ranks that are seen to be pinned.
---@param proc string
---@param variable string
---@param own string the cores of this rank
---@param all string those of the launcher
---@return integer alike to the same cores
---@return integer apart to others
local function pinned_ranks(proc, variable, own, all)
  local seen, alike, apart = { [rank_of(proc .. "/self", variable) or ""] = true }, 0, 0
  for _, pid in ipairs((files.list(proc, "^%d+$"))) do
    local rank = rank_of(proc .. "/" .. pid, variable)
    local cores = rank and not seen[rank] and status_of(proc .. "/" .. pid)
    if rank and cores and cores ~= all then
      seen[rank], alike, apart = true, alike + (cores == own and 1 or 0), apart + (cores == own and 0 or 1)
    end
  end
  return alike, apart
end

--- Ranks that have not started yet, or have ended, are taken to be spread evenly over the launcher's cores.
---@param proc string the folder /proc
---@param variable string holds a rank's number
---@param neighbours integer the ranks on this host
---@return integer sharers from 1 to `neighbours`
function pinning.sharers(proc, variable, neighbours)
  local own, parent = status_of(proc .. "/self")
  local all = launcher_cores(proc, parent, variable)
  if not own or not all or own == all then return neighbours end
  local alike, apart = pinned_ranks(proc, variable, own, all)
  local evenly = math.ceil(neighbours * count_of(own) / count_of(all))
  return math.min(neighbours, math.max(1 + alike, math.min(evenly, neighbours - apart)))
end

return pinning
