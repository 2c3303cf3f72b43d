--- Bookshelf floorplans (.blocks). A hard block's width is its size and its height its duration.
local decimal = require "mpsched.util.decimal"
local errors = require "mpsched.util.errors"

local blocks = {}

local MAX_COORDINATE = 1 << 61

---@param input mpsched.Source
---@return boolean
function blocks.matches(input)
  local start = "\n" .. input.text:sub(1, 4096):lower()
  return start:find "[\r\n][ \t]*uc%a%a[ \t]+blocks[ \t]+%d" ~= nil
    or start:find "[\r\n][ \t]*numhardrectilinearblocks[ \t]*:" ~= nil
end

--- The coordinates of "(x, y) (x, y) ...", in that order, as integers at one scale.
---@param corners string
---@return integer[]? nil unless they are four pairs of numbers
---@return integer scale
local function read_corners(corners)
  local texts = { corners:match("^" .. ("%s*%(%s*([^%s,()]+)%s*,%s*([^%s,()]+)%s*%)"):rep(4) .. "$") }
  local values, scales, scale = {}, {}, 0
  for i = 1, 8 do
    values[i], scales[i] = decimal.parse(((texts[i] or ""):gsub("^%-", "")))
    if not values[i] then return nil, 0 end
    scale = math.max(scale, scales[i])
  end
  for i = 1, 8 do
    local value = decimal.rescale(values[i], scales[i], scale)
    if not value or value > MAX_COORDINATE then return nil, 0 end
    values[i] = texts[i]:find "^%-" and -value or value
  end
  return values, scale
end

--- The sides of the upright rectangle that has these corners, in order around it.
---@param c integer[] x, y, x, y, ...
---@return integer? width nil if they make no such rectangle
---@return integer? height
local function sides_of(c)
  local up_first = c[1] == c[3] and c[4] == c[6] and c[5] == c[7] and c[8] == c[2]
  local across_first = c[2] == c[4] and c[3] == c[5] and c[6] == c[8] and c[7] == c[1]
  if not (up_first or across_first) or c[1] == c[5] or c[2] == c[6] then return nil end
  return math.abs(c[5] - c[1]), math.abs(c[6] - c[2])
end

---@param tasks mpsched.Builder
---@param name string
---@param shape string the count of corners, and the corners
local function add_block(tasks, name, shape)
  local corners, scale = read_corners(shape:match "^4%s+(.*)$" or "")
  local width, height = sides_of(corners or {})
  if not width then
    tasks:fail("block %s is not a rectangle such as 4 (0, 0) (0, 3) (5, 3) (5, 0)", errors.show(name))
  end
  local units, height_scale = tasks:duration(decimal.format(height, scale))
  tasks:add(decimal.to_number(width, scale), units, height_scale, name)
end

---@param input mpsched.Source
---@return string format
---@return string details
function blocks.read(input)
  local tasks, declared = input.tasks, nil
  for cells in input:records(1, "\n") do
    local line = cells[1]
    local name, kind, shape = line:match "^([^#%s]%S*)%s+(%a+)%s*(.*)$"
    local key, value = line:lower():match "^(num%a+)%s*:%s*(%d+)$"
    kind = kind and kind:lower()
    if kind == "hardrectilinear" then
      add_block(tasks, name, shape)
    elseif kind == "softrectangular" then
      tasks:fail("block %s is soft, and a task needs a fixed size and duration", errors.show(name))
    elseif key == "numhardrectilinearblocks" then
      declared = tonumber(value)
    elseif not (key or kind == "terminal" or kind == "blocks" or line:find "^#") then
      tasks:fail("%s is not a Bookshelf block or terminal", errors.show(line))
    end
  end
  if declared and declared ~= tasks.columns.count then
    tasks:fail("the header promises %s hard blocks, and there are %d; is it cut off?", declared, tasks.columns.count)
  end
  return "Bookshelf blocks", "size from each block's width, duration from its height"
end

return blocks
