--- Runs numbered jobs in forked processes, which inherit every closure. No worker outlives the call, nor the
--- process that made it.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"

local workers = {}

local TICK = 0.1
--- A worker whose last job was shorter than this has its next one waiting, so that it need not wait for the parent.
local SHORT_SECONDS = 0.02
local YOUNG_PERCENT = 50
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
    -- All that it has inherited stays alive, and a generational collector does not go through that again and again.
    collectgarbage("generational", YOUNG_PERCENT)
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

---@return boolean
function Crew:has_jobs() return self.returned[1] ~= nil or self.started < self.work.count end

--- Hands out jobs until the worker holds so many.
---@param channel userdata
---@param count integer
function Crew:assign(channel, count)
  local jobs = self.jobs_of[channel]
  while #jobs < count and self:has_jobs() do
    if not self.returned[1] then self.started = self.started + 1 end
    jobs[#jobs + 1] = table.remove(self.returned) or self.started
    channel:send(tostring(jobs[#jobs])) -- a dead worker shows when its reply is read
  end
end

--- Forks up to the wanted number. Where the system allows fewer, fewer do.
function Crew:hire()
  while #self.channels < self.work.workers and self:has_jobs() do
    local channel, reason = core.fork(function(parent) serve(self.work, parent) end)
    if not channel and self.channels[1] then return end
    if not channel then errors.raise("script", "cannot start a worker process: %s", reason) end
    self.channels[#self.channels + 1], self.jobs_of[channel] = channel, { since = core.now() }
    self:assign(channel, 1)
  end
end

--- Ends a worker, and takes back the job that it had waiting.
---@param channel userdata
---@return string death
function Crew:dismiss(channel)
  self.returned[#self.returned + 1] = self.jobs_of[channel][1]
  self.jobs_of[channel] = nil
  self.channels = lists.filter(self.channels, function(other) return other ~= channel end)
  return death(channel:close())
end

--- Takes a worker's reply. The worker gets its next job, or else its channel is closed.
---@param channel userdata
function Crew:collect(channel)
  local jobs, message, now = self.jobs_of[channel], channel:receive(), core.now()
  local job = table.remove(jobs, 1)
  if not message then
    local cause = self:dismiss(channel)
    -- A signal to the whole job may reach a worker first, and that is no fault of the run.
    core.readable({}, TICK / 5)
    if not core.interrupted() then self.work.done(job, nil, cause) end
    return
  end
  local stays = message:sub(1, 1) == STAYS
  -- The last jobs go to whichever worker is free, as they may be long.
  local is_short = now - jobs.since < SHORT_SECONDS and self.work.count - self.started > self.work.workers
  jobs.since = now
  if stays then self:assign(channel, is_short and 2 or 1) end
  if not (stays and jobs[1]) then self:dismiss(channel) end
  self.work.done(job, message:sub(2))
end

--- Returns when every job is done, or at once on an interrupt.
---@param work mpsched.Work
function workers.run(work)
  local crew <close> = setmetatable({ work = work, channels = {}, jobs_of = {}, returned = {}, started = 0 }, Crew)
  while not core.interrupted() do
    crew:hire()
    if not crew.channels[1] then return end
    for _, channel in ipairs(core.readable(crew.channels, TICK)) do
      crew:collect(channel)
    end
    work.tick()
  end
end

return workers
