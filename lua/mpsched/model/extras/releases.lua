--- The earliest starts of tasks.
local decimal = require "mpsched.util.decimal"
local duration = require "mpsched.util.duration"
local limits = require "mpsched.options.limits"
local tally = require "mpsched.model.extras.tally"
local times = require "mpsched.model.extras.times"

local releases = {}

---@class mpsched.Releases
---@field times mpsched.Times
---@field tally mpsched.ValueTally
---@field from_first? boolean the times are moments of a log, and the earliest counts as 0
---@field private tasks mpsched.Builder
---@field private of table<integer, integer> by task
---@field private scales table<integer, integer> by task, unless it is 0
---@field private has_time? boolean
---@field private date? { value: any, place: integer } the first, while no value is more like a time than a date
---@field private unlike_versions? boolean some value cannot be the version of a program
local Releases = {}
Releases.__index = Releases

---@param tasks mpsched.Builder
---@return mpsched.Releases
function releases.new(tasks)
  local own = tally.new(tasks, "release", "release, which holds no times")
  return setmetatable({ tasks = tasks, times = times.new(tasks), tally = own, of = {}, scales = {} }, Releases)
end

--- Whether a number has the form of 20240301.
---@param value any
---@return boolean
local function is_date(value)
  local month, day = tostring(value):match "^[12][09]%d%d([01]%d)([0-3]%d)$"
  return month ~= nil and month >= "01" and month <= "12" and day >= "01" and day <= "31"
end

--- Beside a version such as 1.2.3 or v2, a value such as 1.3 is no time.
---@param text string
---@param is_time boolean
---@return boolean
local function may_be_version(text, is_time)
  if is_time then return text:find "^%d+%.%d+$" ~= nil end
  return text:find "^%d+%.%d+[%a.+-]" ~= nil or text:find "^[vV]%d" ~= nil
end

---@param value any
function Releases:add(value)
  if value == "" then return end
  local units, scale = self.times:read(value, duration.parse_moment)
  if units and not self.from_first and units // decimal.POWERS[scale] > limits.UNITS then
    units, scale = nil, "is past the limit of 10^12"
  elseif units and not self.has_time and self.tasks.unasked.release and is_date(value) then
    self.date = self.date or { value = value, place = self.tasks.place }
  else
    self.has_time = self.has_time or units ~= nil
  end
  self.unlike_versions = self.unlike_versions or not may_be_version(tostring(value), units ~= nil)
  if not units then return self.tally:refuse("release", value, scale) end
  if units == 0 and not self.from_first then return end
  for task = self.tasks.first, self.tasks.last do
    self.of[task], self.scales[task] = units, scale > 0 and scale or nil
  end
end

--- Whether the releases are to be used. Raises if some are wrong.
---@return boolean
function Releases:accepts()
  if self.date and not self.has_time then
    self.tasks.place = self.date.place
    self.tally:refuse("release", self.date.value, "looks like a date")
  end
  self.tally.holds = self.has_time and self.unlike_versions
  return self.tally:accepts()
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
