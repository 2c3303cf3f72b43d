--- Writes runs to an experiment's folder. Each process appends to a log that it alone has made, so that no lock is
--- needed on a shared file system, and nothing follows a torn line.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local files = require "mpsched.util.files"
local store = require "mpsched.experiment.store"

local log = {}

local SYNC_SECONDS = 1
local EEXIST = 17

---@class mpsched.Log
---@field folder string
---@field path? string
---@field file? file*
---@field unsynced? number since when it holds lines that a power cut could lose
local Log = {}
Log.__index = Log

---@param done any
---@param reason? string
function Log:need(done, reason)
  if done then return end
  errors.raise(
    "input",
    "%s: cannot be written: %s; once that is mended, the same command goes on from here",
    self.path,
    reason
  )
end

--- Logs sort by age.
function Log:create()
  files.make_folder(self.folder .. store.LOGS)
  local name = ("%s%s/%s-%s"):format(
    self.folder,
    store.LOGS,
    os.date "!%Y%m%dT%H%M%S",
    (core.process_name():gsub("[^%w.-]", "_"))
  )
  for attempt = 1, math.maxinteger do
    self.path = ("%s-%d.jsonl"):format(name, attempt)
    local file, reason, code = core.create_file(self.path, self.path)
    self.file = file
    if code ~= EEXIST then return self:need(file, reason) end
  end
end

--- Once this returns, the line outlives the process.
---@param line string
function Log:append(line)
  if not self.file then self:create() end
  self:need(self.file:write(line, "\n"))
  self:need(self.file:flush())
  self.unsynced = self.unsynced or core.now()
end

--- Makes the lines outlive the machine too: those that have waited a second, or all.
---@param everything? boolean
function Log:sync(everything)
  if not self.unsynced or not everything and core.now() - self.unsynced < SYNC_SECONDS then return end
  self.unsynced = nil
  self:need(core.sync_file(self.file))
end

function Log:__close()
  if self.file then self.file:close() end
end

--- A log whose file is made with its first line.
---@param folder string
---@return mpsched.Log
function log.new(folder) return setmetatable({ folder = folder }, Log) end

return log
