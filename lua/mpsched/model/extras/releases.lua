--- The earliest starts of tasks.
local decimal = require "mpsched.util.decimal"
local duration = require "mpsched.util.duration"
local tally = require "mpsched.model.extras.tally"
local times = require "mpsched.model.extras.times"

local releases = {}

---@class mpsched.Releases
---@field times mpsched.Times
---@field tally mpsched.Tally
---@field from_first? boolean the times are moments of a log, and the earliest counts as 0
---@field private tasks mpsched.Builder
---@field private of table<integer, integer> by task
---@field private scales table<integer, integer> by task, unless it is 0
---@field private has_time? boolean
---@field private unlike_versions? boolean some value cannot be the version of a program
local Releases = {}
Releases.__index = Releases

---@param tasks mpsched.Builder
---@return mpsched.Releases
function releases.new(tasks)
  local own = tally.new(tasks, "release", "release, which holds no times")
  return setmetatable({ tasks = tasks, times = times.new(tasks), tally = own, of = {}, scales = {} }, Releases)
end

---@param value any
function Releases:add(value)
  if value == "" then return end
  local units, scale = self.times:read(value, duration.parse_moment)
  -- Beside 1.2.3, a value such as 1.3 is no time.
  self.unlike_versions = self.unlike_versions
    or not tostring(value):find(units and "^%d+%.%d+$" or "^[vV]?%d+%.%d+[%a.+-]")
  self.has_time = self.has_time or units ~= nil
  self.tally.holds = self.has_time and self.unlike_versions
  if not units then return self.tally:refuse("release", value, scale) end
  if units == 0 and not self.from_first then return end
  for task = self.tasks.first, self.tasks.last do
    self.of[task], self.scales[task] = units, scale > 0 and scale or nil
  end
end

--- The releases above 0, in the builder's unit.
---@return table<integer, integer>?
function Releases:settled()
  local of, scale, origin = self.of, self.tasks.columns.scale, self.from_first and math.maxinteger or 0
  for task, units in pairs(of) do
    of[task] = decimal.rescale(units, self.scales[task] or 0, scale) or math.maxinteger
    if of[task] < origin then origin = of[task] end
  end
  self.times:check("release", origin)
  for task, units in pairs(self.from_first and of or {}) do
    of[task] = units > origin and units - origin or nil
  end
  return next(of) and of or nil
end

return releases
