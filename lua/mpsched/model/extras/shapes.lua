--- The other ways to run tasks.
local decimal = require "mpsched.util.decimal"
local duration = require "mpsched.util.duration"
local limits = require "mpsched.options.limits"
local tally = require "mpsched.model.extras.tally"
local times = require "mpsched.model.extras.times"

local shapes = {}

local MAX_SHAPES, MAX_SHAPES_IN_ALL = 100, 10000000
local NO_SHAPE = "is not a size and a duration such as 4x600"

---@class mpsched.Shapes
---@field times mpsched.Times
---@field tally mpsched.ValueTally
---@field private tasks mpsched.Builder
---@field private of table<integer, integer[]> by task: size, units, scale, size, ...; the copies of a row share a list
---@field private total integer
local Shapes = {}
Shapes.__index = Shapes

---@param tasks mpsched.Builder
---@return mpsched.Shapes
function shapes.new(tasks)
  local own = tally.new(tasks, "shapes", "shapes, which holds none")
  return setmetatable({ tasks = tasks, times = times.new(tasks), tally = own, of = {}, total = 0 }, Shapes)
end

---@private
---@param list integer[]
---@param size any
---@param time any
---@param written string
function Shapes:append(list, size, time, written)
  local whole =
    math.tointeger(type(size) == "string" and size:find "^[%d.]+$" and tonumber(size) or math.type(size) and size)
  if not whole or whole < 1 or whole > limits.SIZE then
    return self.tally:refuse("shape", written, "has a size that is not a whole number from 1 to 10,000,000")
  end
  local units, scale = self.times:read(time, duration.parse)
  if not units then return self.tally:refuse("shape", written, "has a duration that " .. scale) end
  local last = #list
  list[last + 1], list[last + 2], list[last + 3], self.tally.holds = whole, units, scale, true
end

---@private
---@param list integer[]
---@param text string
function Shapes:append_text(list, text)
  if text:find "[^%dx .:]" or text:find " x" or text:find "x " then
    text = text:gsub("[%s;]+", " "):gsub("\u{D7}", "x"):gsub(" ?[xX] ?", "x"):gsub(", ", " "):gsub(",(%d+x)", " %1")
  end
  for word in text:gmatch "%S+" do
    local size, time = word:match "^([^x]+)x(.+)$"
    if not size then return self.tally:refuse("shape", word, NO_SHAPE) end
    self:append(list, size, time, word)
  end
end

---@private
---@param list integer[]
---@param item any
function Shapes:append_item(list, item)
  if type(item) == "string" then return self:append_text(list, item) end
  if type(item) ~= "table" or #item ~= 2 and (item.size == nil or item.duration == nil) then
    return self.tally:refuse("shape", item, NO_SHAPE .. ", a pair of them, or a size and a duration by name")
  end
  local size, time = item[1] or item.size, item[2] or item.duration
  self:append(list, size, time, ("%sx%s"):format(size, time))
end

---@param value any text, or a list of texts, of pairs or of { size = ..., duration = ... }
function Shapes:add(value)
  local tasks, list = self.tasks, {}
  if type(value) == "table" and (value[1] ~= nil or next(value) == nil) then
    for _, item in ipairs(value) do
      self:append_item(list, item)
    end
  else
    self:append_item(list, value)
  end
  self.total = self.total + #list // 3 * (tasks.last - tasks.first + 1)
  if #list > 3 * MAX_SHAPES then tasks:fail("%d shapes are past the limit of 100 for a task", #list // 3) end
  if self.total > MAX_SHAPES_IN_ALL then tasks:fail "the shapes are past the limit of 10,000,000 in all" end
  for task = tasks.first, list[1] and tasks.last or 0 do
    self.of[task] = list
  end
end

--- The shapes in the builder's unit.
---@return table<integer, integer[]>?
function Shapes:settled()
  local columns, of, previous, settled = self.tasks.columns, self.of, nil, nil
  self.times:check("a shape's duration", 0)
  if not next(of) then return nil end
  for task = 1, columns.count do
    local list = of[task]
    if list and list ~= previous then
      previous, settled = list, {}
      for i = 1, #list // 3 do
        settled[2 * i - 1] = list[3 * i - 2]
        settled[2 * i] = list[3 * i - 1] * decimal.POWERS[columns.scale - list[3 * i]]
      end
    end
    if list then of[task] = settled end
  end
  return of
end

return shapes
