--- One complete search of a question's box, in parts that can run side by side.
local core = require "mpsched.core"

local attempt = {}

--- The bytes in which the searches in order of time remember states, all together.
local MEMORY = 256 << 20
--- With this many tasks, such a search is not expected to get faster.
local STEADY_TASKS = 80
local OUTSET = { spent = 0, remaining = 1 }

---@class mpsched.Part: mpsched.Job
---@field attempt mpsched.Attempt
---@field search? any made for its first slice
---@field restarts integer how often its search has begun afresh
---@field remaining number the share of the attempt's tree that it has yet to visit
---@field flying? boolean
---@field dropped? boolean

---@class mpsched.Attempt
---@field question mpsched.Question
---@field way mpsched.Way
---@field flipped boolean it searches the box with the axes exchanged
---@field parts mpsched.Part[] the box is impossible once none is left
---@field spent integer
---@field marks { spent: integer, remaining: number }[] the last two, each at twice the effort of the one before
local Attempt = {}
Attempt.__index = Attempt

---@param self mpsched.Attempt
---@param search? userdata
---@return mpsched.Part
local function add_part(self, search)
  local part = { attempt = self, search = search, restarts = 0, remaining = 1 }
  if search then
    part.restarts, part.remaining = search:value(), core.exact_remaining(search)
  end
  self.parts[#self.parts + 1], self.way.parts = part, self.way.parts + 1
  return part
end

---@param self mpsched.Attempt
---@param drops fun(part: mpsched.Part): boolean
local function drop(self, drops)
  local kept = {}
  for _, part in ipairs(self.parts) do
    if drops(part) then
      part.dropped, self.way.parts = true, self.way.parts - 1
      if part.search and not part.flying then part.search:close() end
    else
      kept[#kept + 1] = part
    end
  end
  self.parts = kept
end

--- Gives the part its search, which is in flight until `land`.
---@param part mpsched.Part
---@param domain mpsched.Domain
---@param rivals integer how many questions share the memory
function Attempt:launch(part, domain, rivals)
  local m, h = self.question.machines, self.question.makespan
  if self.flipped then
    m, h = h, m
  end
  part.flying = true
  if part.search then return end
  local model, method = domain.problem.model, self.way.method
  if domain.problem.features then
    part.search = core.timeline(domain.engine, m, h, model, method, MEMORY // (2 * rivals))
  else
    part.search = core.exact(domain:oriented(self.flipped), m, h, model, method)
  end
end

--- Takes a part back from a slice. Unless the attempt's verdict is "open", the caller closes it.
---@param part mpsched.Part one that is not dropped
---@param effort integer
---@return "open"|"fits"|"impossible"|"gave_up" verdict
function Attempt:land(part, effort)
  local search = part.search
  local verdict, restarts = search:verdict(), search:value()
  self.spent, part.flying, part.remaining = self.spent + effort, false, core.exact_remaining(search)
  -- A search that has begun afresh answers the whole question by itself.
  if restarts > part.restarts then drop(self, function(other) return other ~= part end) end
  part.restarts = restarts
  if verdict ~= "impossible" then return verdict end
  drop(self, function(other) return other == part end)
  return self.parts[1] and "open" or "impossible"
end

--- A new part with some of this one's branches, if it has any to spare.
---@param part mpsched.Part
---@return mpsched.Part?
function Attempt:split(part)
  local search = core.exact_split(part.search)
  part.remaining = core.exact_remaining(part.search)
  return search and add_part(self, search)
end

--- A search in order of time may rule out a part of its tree at once, and then stall; so only its recent pace counts.
--- But it also gets faster as it remembers more states, the more so the fewer tasks there are.
---@param self mpsched.Attempt
---@param remaining number
---@param tasks integer
---@return number
local function need_by_pace(self, remaining, tasks)
  local marks = self.marks
  if self.spent >= 2 * marks[2].spent then
    marks[1], marks[2] = marks[2], { spent = self.spent, remaining = remaining }
  end
  local stretches = remaining / math.max(marks[1].remaining - remaining, 1e-12)
  return (self.spent - marks[1].spent) * stretches ^ math.min(1, tasks / STEADY_TASKS)
end

--- The effort that it seems to need yet; nil before its first slice, or once it has given up.
---@param domain mpsched.Domain
---@return number?
function Attempt:need(domain)
  if self.spent == 0 or not self.parts[1] then return nil end
  local remaining = 0
  for _, part in ipairs(self.parts) do
    remaining = remaining + part.remaining
  end
  if domain.problem.features then return need_by_pace(self, remaining, domain.figures.count) end
  return self.spent * remaining / math.max(1 - remaining, 1e-12)
end

function Attempt:close()
  drop(self, function() return true end)
end

---@param question mpsched.Question
---@param way mpsched.Way
---@param flipped boolean
---@return mpsched.Part part its only one
function attempt.begin(question, way, flipped)
  local self = setmetatable({ question = question, way = way, flipped = flipped, parts = {}, spent = 0 }, Attempt)
  self.marks = { OUTSET, OUTSET }
  table.insert(question.attempts, self)
  return add_part(self)
end

return attempt
