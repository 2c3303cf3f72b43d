--- Runs numbered jobs in forked processes, which inherit every closure. No worker outlives the call, nor the
--- process that made it.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"

local workers = {}

local TICK = 0.1
local STAYS, RETIRES = "+", "-"
local SIGNALS = { [6] = "SIGABRT", [9] = "SIGKILL; out of memory?", [11] = "SIGSEGV", [15] = "SIGTERM" }

---@class mpsched.Work
---@field count integer the jobs are 1 to count
---@field workers integer
---@field perform fun(job: integer): string, boolean? in a worker: the reply, and true if the worker is spoilt
---@field done fun(job: integer, reply: string?, death: string?)
---@field tick fun() called at least every TICK seconds

---@param work mpsched.Work
---@param parent userdata
local function serve(work, parent)
  for job in parent.receive, parent do
    local reply, spoilt = work.perform(tonumber(job))
    if core.interrupted() or not parent:send((spoilt and RETIRES or STAYS) .. reply) or spoilt then return end
  end
end

---@param how "exit"|"signal"
---@param number integer
---@return string
local function death(how, number)
  if how == "exit" then return ("the worker exited with status %d"):format(number) end
  return ("the worker was killed by signal %d%s"):format(
    number,
    SIGNALS[number] and " (" .. SIGNALS[number] .. ")" or ""
  )
end

local Crew = {}
Crew.__index = Crew

function Crew:__close()
  for _, channel in ipairs(self.channels) do
    channel:close()
  end
end

---@param channel userdata
function Crew:assign(channel)
  self.started = self.started + 1
  self.job_of[channel] = self.started
  channel:send(tostring(self.started)) -- a dead worker shows when its reply is read
end

--- Forks up to the wanted number. Where the system allows fewer, fewer do.
function Crew:hire()
  while #self.channels < self.work.workers and self.started < self.work.count do
    local channel, reason = core.fork(function(parent) serve(self.work, parent) end)
    if not channel and self.channels[1] then return end
    if not channel then errors.raise("script", "cannot start a worker process: %s", reason) end
    self.channels[#self.channels + 1] = channel
    self:assign(channel)
  end
end

--- Takes a worker's reply. The worker gets its next job, or else its channel is closed.
---@param channel userdata
function Crew:collect(channel)
  local job, message = self.job_of[channel], channel:receive()
  self.job_of[channel] = nil
  if not message then
    local cause = death(channel:close())
    -- A signal to the whole job may reach a worker first, and that is no fault of the run.
    core.readable({}, TICK / 5)
    if not core.interrupted() then self.work.done(job, nil, cause) end
    return
  end
  if message:sub(1, 1) == STAYS and self.started < self.work.count then
    self:assign(channel)
  else
    channel:close()
  end
  self.work.done(job, message:sub(2))
end

--- Returns when every job is done, or at once on an interrupt.
---@param work mpsched.Work
function workers.run(work)
  local crew <close> = setmetatable({ work = work, channels = {}, job_of = {}, started = 0 }, Crew)
  while not core.interrupted() do
    crew:hire()
    if not crew.channels[1] then return end
    for _, channel in ipairs(core.readable(crew.channels, TICK)) do
      crew:collect(channel)
    end
    crew.channels = lists.filter(crew.channels, function(channel) return crew.job_of[channel] end)
    work.tick()
  end
end

return workers
