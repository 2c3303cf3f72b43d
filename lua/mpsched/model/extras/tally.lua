--- Whether the values given for one feature hold it. Release 1.0.0 ignored such columns, so a file in which one holds
--- something else must still load.
local errors = require "mpsched.util.errors"

local tally = {}

---@class mpsched.ValueTally
---@field holds? boolean some value is what the feature takes
---@field fault? string the message about the first value that is not
---@field private tasks mpsched.Builder
---@field private feature string
---@field private lack string completes "ignored ..."
local Tally = {}
Tally.__index = Tally

---@param tasks mpsched.Builder
---@param feature "after"|"release"|"needs"|"shapes"
---@param lack string what is ignored and why, such as "release, which holds no times"
---@return mpsched.ValueTally
function tally.new(tasks, feature, lack)
  local self = { tasks = tasks, feature = feature, lack = lack }
  return setmetatable(self, Tally)
end

--- Notes a wrong value at the builder's place.
---@param what string
---@param value any
---@param reason any completes a sentence that starts with the value
function Tally:refuse(what, value, reason)
  if self.fault then return end
  self.fault = ("%s: %s %s %s"):format(self.tasks.locate(self.tasks.place), what, errors.show(value), reason)
end

--- Whether the feature is to be used. A wrong value is an error, unless nobody asked for it and no value holds it.
---@param is_asked? boolean it was asked for in a way that the builder does not know
---@return boolean
function Tally:accepts(is_asked)
  if not self.fault then return true end
  local cure = not is_asked and self.tasks.unasked[self.feature]
  if self.holds or not cure then errors.raise("input", "%s%s", self.fault, cure and " (" .. cure .. ")" or "") end
  errors.warn("%s; ignored %s", self.fault, self.lack)
  self.tasks.ignored[self.feature] = true
  return false
end

return tally
