--- The Standard Workload Format of the Parallel Workloads Archive: comments after ";", and 18 fields for each job.
local errors = require "mpsched.util.errors"
local source = require "mpsched.read.source"

local swf = {}

local FIELDS = 18
local JOB, RUN_TIME, ALLOCATED, REQUESTED = 1, 4, 5, 8

---@param cell string
---@return boolean
local function is_comment(cell) return cell:find "^[;#]" ~= nil end

--- The first line that is no comment is a job: a few numbers after comments, or all the fields without them.
---@param input mpsched.Source
---@return boolean
function swf.matches(input)
  local next_record, cells, commented = input:splitter " ", {}, false
  for _ = 1, 100000 do
    local _, count = next_record(cells, REQUESTED)
    if not count then break end
    if not is_comment(cells[1]) then
      for i = 1, math.min(count, REQUESTED) do
        if not tonumber(cells[i]) then return false end
      end
      return count >= (commented and RUN_TIME or REQUESTED)
    end
    commented = commented or cells[1]:find "^;" ~= nil
  end
  return commented
end

--- Whether a field holds a value; -1 and 0 say that it is unknown.
---@param tasks mpsched.Builder
---@param cells string[]
---@param field integer
---@return boolean
local function is_known(tasks, cells, field)
  local number = tonumber(cells[field])
  if not number then tasks:fail("field %d, %s, is not a number", field, errors.show(cells[field])) end
  return number > 0
end

---@param input mpsched.Source
---@return string format
---@return string details
function swf.read(input)
  local tasks = input.tasks
  tasks.columns.time_unit = "s"
  for cells, count in input:records(REQUESTED, " ") do
    if not is_comment(cells[1]) then
      if count < FIELDS then tasks:fail("an SWF job has 18 fields, and this line has %d; is it cut off?", count) end
      local size = is_known(tasks, cells, ALLOCATED) and ALLOCATED or is_known(tasks, cells, REQUESTED) and REQUESTED
      if is_known(tasks, cells, RUN_TIME) and size then
        local units, scale = tasks:duration(cells[RUN_TIME])
        tasks:add(source.number(cells[size]), units, scale, cells[JOB])
      else
        input:note "skipped {job} with no size or run time"
      end
    end
  end
  return "SWF", "size from field 5 (processors), else 8 (requested), duration from field 4 (run time)"
end

return swf
