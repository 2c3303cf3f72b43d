--- One start of an experiment in one process: which stored runs still hold, and what to store with each new one.
local core = require "mpsched.core"
local encode = require "mpsched.util.encode"
local inputs = require "mpsched.experiment.reuse.inputs"
local lists = require "mpsched.util.lists"
local record = require "mpsched.experiment.record"
local recorder = require "mpsched.experiment.reuse.recorder"
local rounds = require "mpsched.experiment.reuse.rounds"
local store = require "mpsched.experiment.store"

local reuse = {}

--- Launchers set these for each process, so one share cannot check what another read.
-- stylua: ignore
local LAUNCHERS_VARIABLES = { "^OMPI_", "^PMIX?_", "^MPI_", "^HYDRA_", "^SLURM", "^PBS_", "^SGE_", "^LSB_",
  "^PARALLEL_", "^JOB_ID$", "^HOSTNAME$", "^TMPDIR$" }

--- Why the runs with one set of inputs are not to be reused.
---@class mpsched.Finding
---@field change? string they do not hold
---@field doubt? string they hold only within their own start

---@class mpsched.Start
---@field index mpsched.Index
---@field share mpsched.Share
---@field number integer above that of every run that was stored before
---@field round mpsched.Round
---@field round_name string
---@field names table<string, string> of the instances, by key
---@field digests table<string, { digest: string, opaque?: string }> by input, each worked out once
---@field stamps table<string, string> by input, as first seen
---@field findings table<string, mpsched.Finding> by an entry's `reads`
local Start = {}
Start.__index = Start

--- The stamp is taken first, so that an edit during the hashing shows later.
---@param kind string
---@param name string
---@return string? digest nil if this process cannot know
---@return string? opaque
function Start:digest(kind, name)
  if kind == "instance" then return self.names[name] end
  local id, of_kind = kind .. " " .. name, inputs.KINDS[kind]
  if not self.digests[id] then
    self.stamps[id] = of_kind.stamp and of_kind.stamp(name)
    local digest, opaque = of_kind.digest(name)
    self.digests[id] = { digest = digest, opaque = opaque }
  end
  return self.digests[id].digest, self.digests[id].opaque
end

---@param kind string
---@param name string
---@return string
local function title(kind, name)
  if kind == "instance" then return "an instance's name" end
  return inputs.KINDS[kind].title(name)
end

--- The build comes first in the list, so the rest is read only if this build wrote it.
---@param stored? mpsched.StoredInputs
---@return mpsched.Finding
function Start:examine(stored)
  if not stored then return { change = title("build", "") .. " has changed" } end
  for _, input in ipairs(stored.list) do
    local kind, name, digest = table.unpack(input)
    if (self:digest(kind, name) or digest) ~= digest then return { change = title(kind, name) .. " has changed" } end
  end
  return { doubt = stored.doubt, change = stored.round ~= self.round_name and stored.doubt or nil }
end

---@param entry mpsched.Entry
---@return mpsched.Finding
function Start:finding(entry)
  local id = entry.reads or ""
  self.findings[id] = self.findings[id] or self:examine(entry.reads and record.inputs(store.fetch(entry)))
  return self.findings[id]
end

--- Whether a run has a result that this start may use.
---@param run mpsched.Run
---@return boolean
function Start:has(run)
  local entry = self.index.entries[run.key]
  return entry ~= nil and not entry.error and (entry.start == self.number or not self:finding(entry).doubt)
end

--- Why what a run has read cannot be checked later, if so.
---@param read mpsched.Read
---@return string?
function Start:doubt_about(read)
  local kind, name = read.kind, read.name
  if not utf8.len(name) then return "a run reads something whose name is not UTF-8" end
  local _, opaque = self:digest(kind, name)
  if opaque then return ("%s holds %s, which cannot be compared"):format(title(kind, name), opaque) end
  local first = read.stamp ~= "" and self.stamps[kind .. " " .. name]
  if first and (read.stamp ~= first or inputs.KINDS[kind].stamp(name) ~= first) then
    return title(kind, name) .. " was edited during the experiment"
  end
  local is_shared = kind == "variable" and self.share.count > 1 and os.getenv(name)
  if is_shared and lists.find(LAUNCHERS_VARIABLES, function(pattern) return name:find(pattern) end) then
    return title(kind, name) .. " differs between the shares"
  end
  return nil
end

--- What to store with a run that has just ended.
---@param run mpsched.Run
---@param packed? string what the worker recorded; nil if it died
---@return mpsched.Provenance
function Start:provenance(run, packed)
  local reads, deed = {}, nil
  if packed then
    reads, deed = recorder.unpack(packed)
  end
  deed = run.variant.opaque and "holds " .. run.variant.opaque or deed
  local doubt = deed and ("variant %s %s, which cannot be compared"):format(run.variant.name, deed)
  local list = { ('["build", "", "%s"]'):format((self:digest("build", ""))) }
  for _, read in ipairs(reads) do
    local own_doubt = self:doubt_about(read)
    doubt = doubt or own_doubt
    if not own_doubt then
      local digest = self:digest(read.kind, read.name) or ""
      list[#list + 1] = ('["%s", %s, %s]'):format(read.kind, encode.string(read.name), encode.string(digest))
    end
  end
  local rest = doubt and (', "doubt": %s, "round": "%s"'):format(encode.string(doubt), self.round_name) or ""
  local text = ('{"list": [%s]%s}'):format(table.concat(list, ", "), rest)
  local id = core.hash(text)
  self.findings[id] = self.findings[id] or { doubt = doubt }
  return { start = self.number, reads = id, inputs = text }
end

--- Takes in the runs that have been stored meanwhile, once this process has made all its own.
function Start:finish()
  self.round:finish()
  self.index:update():save_stale()
end

---@type table<mpsched.Index, mpsched.Start>
local start_of = setmetatable({}, { __mode = "k" })

--- The start that an index serves. From the first call on, the index has only the runs that hold here and now.
---@param index mpsched.Index
---@param share mpsched.Share
---@param runs mpsched.Run[] this process's
---@return mpsched.Start
function reuse.start(index, share, runs)
  local self, is_new = start_of[index], not start_of[index]
  if is_new then
    local round, number = rounds.join(index.folder, share), index.last_start + 1
    self = setmetatable({ index = index, share = share, number = number, round = round }, Start)
    self.round_name = share.count > 1 and round.name or tostring(number)
    self.names, self.digests, self.stamps, self.findings = {}, {}, {}, {}
    start_of[index] = self
  end
  for _, run in ipairs(runs) do
    self.names[run.instance.key] = self.names[run.instance.key] or run.instance.tasks.name
  end
  if is_new then index:judge(function(entry) return self:finding(entry).change ~= nil end):save_stale() end
  return self
end

return reuse
