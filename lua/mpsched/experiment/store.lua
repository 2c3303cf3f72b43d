--- The runs of an experiment's folder, in logs/. Each process appends to a log that it alone has made, so that no
--- lock is needed on a shared file system, and nothing follows a torn line.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local files = require "mpsched.util.files"
local lists = require "mpsched.util.lists"
local origin = require "mpsched.experiment.origin"
local record = require "mpsched.experiment.record"

local store = {}

local LOGS, STALE = "/logs", "/stale.txt"
local PIECE_BYTES = 1 << 18
local SYNC_SECONDS = 1
local EEXIST = 17

---@class mpsched.Log
---@field folder string of the logs
---@field origin? mpsched.Origin
---@field path? string
---@field file? file*
---@field unsynced? number since when it holds lines that a power cut could lose
local Log = {}
Log.__index = Log

---@param done any
---@param reason? string
function Log:need(done, reason)
  if done then return end
  local message = "%s: cannot be written: %s; once that is mended, the same command goes on from here"
  errors.raise("input", message, self.path, reason)
end

--- Logs sort by age.
function Log:create()
  files.make_folder(self.folder)
  local name = ("%s/%s-%s"):format(self.folder, os.date "!%Y%m%dT%H%M%S", (core.process_name():gsub("[^%w.-]", "_")))
  for attempt = 1, math.maxinteger do
    self.path = ("%s-%d.jsonl"):format(name, attempt)
    local file, reason, code = core.create_file(self.path, self.path)
    self.file = file
    if code ~= EEXIST then
      self:need(file, reason)
      file:setvbuf "no"
      return self.origin and origin.save(self.path, self.origin)
    end
  end
end

--- Once this returns, the line outlives the process.
---@param line string
function Log:append(line)
  if not self.file then self:create() end
  self:need(self.file:write(line .. "\n"))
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
---@param made_by? mpsched.Origin
---@return mpsched.Log
function store.log(folder, made_by) return setmetatable({ folder = folder .. LOGS, origin = made_by }, Log) end

--- What made the runs of a log, such as an entry's `path`.
store.origin = origin.load

---@param path string
---@return file*
local function open(path)
  local file, reason = io.open(path, "rb")
  return file or errors.raise("input", "%s", reason)
end

--- What the logs of a folder hold. It can be brought up to date without reading anything twice.
---@class mpsched.Index
---@field folder string
---@field entries table<string, mpsched.Entry> by key, of the runs that are not stale
---@field stored mpsched.Entry[] all the runs
---@field stale table<string, true> the `reads` of those that the last start found out of date
---@field is_stale? fun(entry: mpsched.Entry): boolean a start's own judgement
---@field last_start integer the highest `start`
---@field read table<string, { bytes: integer, lines: integer }> how far each log has been read
local Index = {}
Index.__index = Index

--- The lines of a file, each as a range of a large piece of it. A last line without its end may still be being
--- written, and is left out.
---@param file file*
---@return fun(): string?, integer?, integer?
local function whole_lines(file)
  local text, from = "", 1
  return function()
    local ending = text:find("\n", from, true)
    while not ending do
      local begun = #text - from + 1
      file:seek("cur", -begun)
      text, from = file:read(PIECE_BYTES + 2 * begun) or "", 1
      if #text <= begun then return nil end
      ending = text:find("\n", 1, true)
    end
    local start = from
    from = ending + 1
    return text, start, ending - 1
  end
end

--- A success comes before a failure, and then a later start before an earlier one. Within a start, the first success
--- counts, or else the last failure.
---@param entry mpsched.Entry
---@param rival mpsched.Entry of the same key, and read earlier
---@return boolean
local function displaces(entry, rival)
  if (entry.error == nil) ~= (rival.error == nil) then return entry.error == nil end
  local lead = (entry.start or 0) - (rival.start or 0)
  return lead > 0 or lead == 0 and rival.error ~= nil
end

--- A failure is never stale: it is tried again in any case, and until then it must be reported.
---@param entry mpsched.Entry
function Index:offer(entry)
  if not entry.error and self.is_stale and self.is_stale(entry) then
    if entry.reads then self.stale[entry.reads] = true end
  elseif entry.error or not self.stale[entry.reads] then
    local rival = self.entries[entry.key]
    if not rival or displaces(entry, rival) then self.entries[entry.key] = entry end
  end
end

--- Puts a start's own judgement in the place of the last start's.
---@param is_stale fun(entry: mpsched.Entry): boolean
---@return mpsched.Index self
function Index:judge(is_stale)
  self.entries, self.stale, self.is_stale = {}, {}, is_stale
  for _, entry in ipairs(self.stored) do
    self:offer(entry)
  end
  return self
end

--- Keeps the judgement, so that a report anywhere finds the same runs.
function Index:save_stale()
  local text = table.concat(lists.names(self.stale), "\n") .. (next(self.stale) and "\n" or "")
  if text ~= (files.read(self.folder .. STALE) or "") then files.replace(self.folder .. STALE, text) end
end

---@param path string
---@param damaged string[] gains the places of lines that are not whole
function Index:read_log(path, damaged)
  local file <close>, done = open(path), self.read[path] or { bytes = 0, lines = 0 }
  self.read[path] = done
  file:seek("set", done.bytes)
  for text, from, to in whole_lines(file) do
    local offset, last = done.bytes, text:byte(to) == 13 and to - 1 or to
    local format, entry = record.read(text, from, last)
    done.bytes, done.lines = offset + to - from + 2, done.lines + 1
    record.need_format(path, format)
    if not entry then
      table.insert(damaged, ("%s:%d"):format(path, done.lines))
    else
      entry.path, entry.offset, entry.length = path, offset, last - from + 1
      self.stored[#self.stored + 1], self.last_start = entry, math.max(self.last_start, entry.start or 0)
      self:offer(entry)
    end
  end
end

---@return mpsched.Index self
function Index:update()
  local damaged = {}
  local names, fault = files.list(self.folder .. LOGS, "%.jsonl$")
  if fault then errors.raise("input", "%s", fault) end
  for _, name in ipairs(names) do
    self:read_log(self.folder .. LOGS .. "/" .. name, damaged)
  end
  local others = damaged[2] and (", and so are %d more"):format(#damaged - 1) or ""
  if damaged[1] then errors.warn("%s: this line is damaged and ignored%s", damaged[1], others) end
  return self
end

---@param folder string
---@return mpsched.Index
function store.index(folder)
  local self =
    setmetatable({ folder = folder, entries = {}, stored = {}, stale = {}, last_start = 0, read = {} }, Index)
  for reads in (files.read(folder .. STALE) or ""):gmatch "%x+" do
    self.stale[reads] = true
  end
  return self:update()
end

--- The whole record of an entry.
---@param entry mpsched.Entry
---@return string line
function store.fetch(entry)
  local file <close> = open(entry.path)
  file:seek("set", entry.offset)
  local line = file:read(entry.length) or ""
  if #line < entry.length or line:sub(-1) ~= "}" then
    errors.raise("input", "%s: changed while it was read", entry.path)
  end
  return line
end

return store
