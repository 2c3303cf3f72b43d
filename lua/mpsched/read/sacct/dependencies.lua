--- The dependencies between jobs, from the option --dependency of their submit lines.
--- A plan knows only that one task ends before another starts, so each kind becomes that.
local features = require "mpsched.read.features"
local lists = require "mpsched.util.lists"

local dependencies = {}

-- Jobs are named by their numbers, whatever column gives the ids. No id holds a zero byte.
local JOB, NO_ARRAY = "\0", "_none"

local NONE = {}
local EXACT = { afterok = true, afterany = true, aftercorr = true, afterburstbuffer = true }
local LOOSE = {
  after = 'the dependency "after" of {job} waits for the other job\'s end, not its start, and has no delay',
  afternotok = 'the dependency "afternotok" of {job} keeps its order, but not its condition',
}

---@class mpsched.JobLinks
---@field found? boolean some job has a dependency
---@field private input mpsched.Source
---@field private keys table<string, integer>
---@field private links mpsched.Links
---@field private namesakes table<string, string[]> by user and name: the jobs since the last singleton
---@field private earlier table<string, string[]> by job, since the rows of an array may lie apart
local JobLinks = {}
JobLinks.__index = JobLinks

--- Nil if no job can have a dependency.
---@param input mpsched.Source
---@param header mpsched.Header
---@return mpsched.JobLinks?
function dependencies.new(input, header)
  local keys, text = header.keys, input.text
  if not keys.submitline or header.choice.after or not input:wants "after" then return nil end
  if not (text:find("--dep", 1, true) or text:find(" -d", 1, true) or text:find("dafter", 1, true)) then return nil end
  local links = input.tasks:extras().links
  links.is_log = true
  input.tasks.unasked.after = features.cure "after"
  return setmetatable({ input = input, keys = keys, links = links, namesakes = {}, earlier = {} }, JobLinks)
end

--- The earlier jobs of this one's user and name, if it is to be the only one of them that runs.
--- Those before the last such job are left out, since that one waits for them.
---@private
---@param job string
---@param name string
---@param is_alone boolean
---@return string[]
function JobLinks:earlier_namesakes(job, name, is_alone)
  if not self.earlier[job] then
    local since = self.namesakes[name] or {}
    self.earlier[job], self.namesakes[name] = is_alone and since or NONE, is_alone and {} or since
    table.insert(self.namesakes[name], JOB .. job)
  end
  return self.earlier[job]
end

--- Adds the jobs that one part of the option names, such as afterok:7:8_2.
---@param before string[]
---@param part string
---@param job string the waiting job's number
---@param index? string its index in an array
---@return string? doubt
local function add_part(before, part, job, index)
  local kind, others = part:match "^(%l+):(.+)$"
  if part:find "^%d" then
    kind, others = "afterany", part
  end
  if not (EXACT[kind] or LOOSE[kind]) or others:find "[^%d_*+:]" then
    return "ignored a dependency of {job}, whose form is unknown"
  end
  for other, element in others:gmatch "(%d+)(_?%d*)[^:]*" do
    element = element == "_" and "" or element
    if kind == "aftercorr" and index and element == "" then
      before[#before + 1], element = JOB .. other .. NO_ARRAY, "_" .. index
    end
    if other ~= job then before[#before + 1] = JOB .. other .. element end
  end
  return LOOSE[kind]
end

--- Takes the dependencies of the job that was just added or left out.
---@param cells string[]
---@param id? string its JobID, with one index if it is of an array
---@param given table<string, string> the options of its submit line
function JobLinks:add(cells, id, given)
  local keys, links, option, before, doubts = self.keys, self.links, given.dependency or "", {}, {}
  local raw, name = cells[keys.jobidraw], cells[keys.jobname] or given["job-name"]
  local job, index = (id or raw or ""):match "^(%d+)_?(%d*)"
  if not job then return option ~= "" and self.input:note "ignored the dependency of {job} with no JobID" end
  links:call(JOB .. job)
  links:call(JOB .. job .. (index == "" and NO_ARRAY or "_" .. index))
  if raw and raw ~= job then links:call(JOB .. raw) end
  local is_alone = option:find("singleton", 1, true) ~= nil
  if name then
    local earlier = self:earlier_namesakes(job, (cells[keys.user] or "") .. "|" .. name, is_alone)
    table.move(earlier, 1, #earlier, 1, before)
  elseif is_alone then
    doubts[1] = 'ignored the dependency "singleton" of {job}, since there is no JobName column'
  end
  for part in option:gmatch "[^,?]+" do
    doubts[#doubts + 1] = part ~= "singleton" and add_part(before, part, job, index ~= "" and index or nil) or nil
  end
  if option:find("?", 1, true) then
    doubts[#doubts + 1] = '{job} could start after any one of several jobs ("?"), and waits for all'
  end
  for _, doubt in ipairs(lists.distinct(doubts)) do
    self.input:note(doubt)
  end
  self.found = self.found or option ~= ""
  links:add(before)
end

return dependencies
