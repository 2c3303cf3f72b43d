--- Strip-packing files. Two lines, in either order, give the task count and the strip's width, perhaps with a known
--- height. Then come pairs of size and duration, any number to a line, or numbered lines of three.
local decimal = require "mpsched.util.decimal"
local limits = require "mpsched.options.limits"
local source = require "mpsched.read.source"

local strip = {}

local HEADER = "a strip-packing file starts with two lines: the width (perhaps with a height), and the task count"

---@param input mpsched.Source
---@return boolean
function strip.matches(input)
  local next_record, cells, numbers = input:splitter " ", {}, 0
  for _ = 1, 2 do
    local _, count = next_record(cells, 2)
    if not count or not cells[1]:find "^%d+$" or count > 1 and not tonumber(cells[2]) then return false end
    numbers = numbers + count
  end
  return numbers <= 3
end

---@param input mpsched.Source
---@param next_record function
---@return { [integer]: string, whole: integer } the line's one or two numbers, and the value of the first
local function header_line(input, next_record)
  local cells, count = next_record()
  local whole = cells and count <= 2 and math.tointeger(source.number(cells[1]))
  if not whole or whole < 1 or count == 2 and not decimal.parse(cells[2]) then input.tasks:fail(HEADER) end
  return { cells[1], count == 2 and cells[2] or nil, whole = whole }
end

--- Adds the tasks, and says whether their lines were numbered.
---@param tasks mpsched.Builder
---@param next_record function
---@return boolean
local function read_tasks(tasks, next_record)
  local first_number, numbered
  for cells, count in next_record do
    if numbered == nil then
      numbered, first_number = count == 3, cells[1] == "0" and 0 or 1
    end
    if numbered and (count ~= 3 or tonumber(cells[1]) ~= first_number + tasks.columns.count) then
      tasks:fail("expected the number %d, a size and a duration", first_number + tasks.columns.count)
    elseif not numbered and count % 2 == 1 then
      tasks:fail "a size has no duration; is the line cut off?"
    end
    for i = numbered and 2 or 1, count, 2 do
      local units, scale = tasks:duration(cells[i + 1])
      tasks:add(source.number(cells[i]), units, scale)
    end
  end
  return numbered
end

---@param input mpsched.Source
---@return string format
---@return string details
function strip.read(input)
  local tasks, columns = input.tasks, input.tasks.columns
  local next_record = input:records(math.maxinteger, " ")
  local count, box = header_line(input, next_record), header_line(input, next_record)
  if count[2] and box[2] then tasks:fail(HEADER) end
  local numbered = read_tasks(tasks, next_record)
  -- Of two single numbers the count is usually first; only the tasks can show otherwise.
  local width_first = not count[2] and not box[2] and not numbered and count.whole ~= columns.count
  if count[2] or width_first and box.whole == columns.count then
    count, box = box, count
    if width_first then input:note "took the first line for the width, since the second counts the tasks" end
  end
  if count.whole ~= columns.count then
    if count.whole > limits.TASKS then tasks:fail "the header promises more tasks than the limit of 1,000,000" end
    local hint = count.whole > columns.count and "; is the file cut off?" or ""
    tasks:fail("the header promises %s, and there are %d%s", source.counted(count.whole, "task"), columns.count, hint)
  end
  if box.whole > limits.MACHINES then tasks:fail("the width %d is past the limit of 10^13 machines", box.whole) end
  local height, scale = decimal.parse(box[2] or "0")
  columns.machines, columns.reference = box.whole, height > 0 and decimal.rescale(height, scale, columns.scale) or nil
  return "strip packing", ("size from each width, duration from each height, on %d machines"):format(box.whole)
end

return strip
