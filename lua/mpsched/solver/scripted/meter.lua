--- The budget of a search that is written in Lua. The search runs as a coroutine on the caller's thread. The meter
--- counts its evaluations, hands control back to the race when its turn is over, and ends it when the race has ended.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"

local meter = {}

local now = core.now

--- Seconds between two looks at the clock's consequences: the progress, an interrupt, the end of the time.
local GLANCE = 0.01
--- After the end a search may go on for these seconds, and this many evaluations in any case. None is kept.
local GRACE, GRACE_EVALUATIONS = 0.1, 3
--- Under a budget of evaluations, a search that asks this often without one would never end.
local MOST_IDLE = 200000

--- A search that has not called on the meter this many seconds after the end of the time is taken never to.
local SILENCE, HOOK_INSTRUCTIONS = 1, 100000

--- What the meter yields. The second is also raised, where the search cannot yield.
meter.PAUSED, meter.HALTED = {}, setmetatable({}, { __tostring = function() return "the search has ended" end })

---@class mpsched.Meter
---@field race mpsched.Race
---@field thread thread
---@field express any the engine's short way, whose evaluations `count` lacks while it is open
---@field last? table the box of the last whole evaluation that went the long way
---@field count integer evaluations within the budget
---@field charged integer those that the race has been charged for
---@field limit number the count at which the turn ends
---@field due number when to look at the race again, on the clock of core.now
---@field stop_at? number when a decode gives up; nil while there must be a first one
---@field listening? boolean a hook waits for the search's first call
---@field ending boolean the race has ended
---@field over boolean the search has had its last evaluation that counts
---@field late integer evaluations since
---@field asked boolean it has called `going`
---@field went boolean and was told to go on
---@field told boolean and was told to stop
---@field ignored boolean and had to be ended after that
---@field idle integer calls of `going` since its last evaluation
local Meter = {}
Meter.__index = Meter

--- The evaluations so far.
---@return integer
function Meter:total() return self.count + self.express:made() end

--- The same, once the short way is closed, so that nothing there can rest on what is about to change.
---@return integer
function Meter:settle()
  if self.listening then
    self.listening = false
    core.inherit_hook(self.thread)
  end
  local made = self.express:close()
  if made > 0 then
    self.count, self.idle = self.count + made, 0
  end
  return self.count
end

--- Watches the search until it first calls on the meter. A hook would slow the whole of it down.
function Meter:listen()
  self.listening = true
  debug.sethook(self.thread, function()
    if not core.interrupted() and now() < self.race.until_time + SILENCE then return end
    local text =
      "%sthe search has neither evaluated an order nor asked run:going(), and its run is over; call both in its loop"
    errors.raise("script", core.interrupted() and "%sinterrupted" or text, errors.caller())
  end, "", HOOK_INSTRUCTIONS)
end

--- Gives the search a turn, which a run that must repeat measures in evaluations alone.
---@param effort number
function Meter:grant(effort)
  local race = self.race
  self.limit = self.count + math.min(math.ceil(effort / race.unit), self:allowed())
  self.due = now() + (race.repeatable and GLANCE or effort / 1e6)
  self.stop_at = (self.count > 0 or race.board.incumbent.best) and race.until_time or nil
end

--- The evaluations that the whole run has left.
---@return number
function Meter:allowed()
  self.race.running = self:total() - self.charged
  return self.race:evaluations_left()
end

--- Brings the race up to date with the search, and tells the user what is due.
function Meter:report()
  self:allowed()
  self.race:observe()
end

---@param self mpsched.Meter
---@return boolean
local function can_yield(self) return coroutine.running() == self.thread and coroutine.isyieldable() end

--- Ends the turn if that is due, and the search if the race has ended. A run with no schedule yet gets one evaluation.
---@param self mpsched.Meter
local function pause(self)
  local race = self.race
  if not self.ending then
    self:report()
    local ending = race:ending() or self:allowed() <= 0
    if race.repeatable and not ending and self.count < self.limit then
      self.due = now() + GLANCE
    elseif can_yield(self) then
      coroutine.yield(meter.PAUSED)
    elseif ending then
      self.ending = true
    else
      self:grant(GLANCE * 1e6)
    end
  end
  if self.ending and (self.count > 0 or race.board.incumbent.best or race.board.from) then self:close() end
end

--- From now on nothing counts.
function Meter:close()
  if not self.over then self.stop_at = now() + GRACE end
  self.over, self.limit = true, -1
end

---@param self mpsched.Meter
local function overstay(self)
  self.late = self.late + 1
  if self.late <= GRACE_EVALUATIONS or now() < self.stop_at then return end
  self.ignored = self.told
  if can_yield(self) then coroutine.yield(meter.HALTED) end
  error(meter.HALTED)
end

--- Comes before each evaluation. Other searches may run meanwhile.
---@param evaluations integer to count now
---@return boolean counts whether the budget covers it
function Meter:spend(evaluations)
  if self:settle() >= self.limit or now() >= self.due then
    if not self.over then pause(self) end
    if self.over then
      overstay(self)
      return false
    end
  end
  self.count, self.idle = self.count + evaluations, 0
  return true
end

---@return boolean
function Meter:going()
  self:settle()
  self.asked, self.idle = true, self.idle + 1
  if self.count >= self.limit or now() >= self.due then
    if self.idle > MOST_IDLE and (self.race.repeatable or self.ending) then self:close() end
    if not self.over then pause(self) end
    if self.over then
      -- The grace begins again, once, for what the search does after its loop.
      if not self.told then
        self.told, self.late, self.stop_at = true, math.min(self.late, 1), now() + GRACE
      end
      if self.idle > 2 * MOST_IDLE then overstay(self) end
      return false
    end
  end
  self.went = true
  return true
end

---@param race mpsched.Race
---@param thread thread
---@return mpsched.Meter
function meter.new(race, thread)
  local self = { race = race, thread = thread, count = 0, charged = 0, limit = 0, due = 0, late = 0, idle = 0 }
  self.ending, self.over, self.asked, self.went, self.told, self.ignored = false, false, false, false, false, false
  self.express = core.express()
  return setmetatable(self, Meter)
end

return meter
