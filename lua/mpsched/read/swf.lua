--- The Standard Workload Format of the Parallel Workloads Archive: comments after ";", and 18 fields for each job.
local errors = require "mpsched.util.errors"
local features = require "mpsched.read.features"
local options = require "mpsched.options"
local source = require "mpsched.read.source"

local swf = {}

local FIELDS = 18
local JOB, SUBMIT_TIME, RUN_TIME, ALLOCATED, REQUESTED, PRECEDING, THINK_TIME = 1, 2, 4, 5, 8, 17, 18
local COMMENT_MARKS = { [(";"):byte()] = true, [("#"):byte()] = true }

---@param cell string
---@return boolean
local function is_comment(cell) return COMMENT_MARKS[cell:byte()] == true end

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

--- The allocated processors, or else the requested ones.
---@param tasks mpsched.Builder
---@param cells string[]
---@param sizes table<string, number|string> gains the former by their text, since a log has few different ones
---@return number|string|false
local function size_of(tasks, cells, sizes)
  if not is_known(tasks, cells, ALLOCATED) then
    return is_known(tasks, cells, REQUESTED) and source.number(cells[REQUESTED])
  end
  sizes[cells[ALLOCATED]] = source.number(cells[ALLOCATED])
  return sizes[cells[ALLOCATED]]
end

--- Lets the job that was just added, or else is left out, wait for its preceding job.
---@param input mpsched.Source
---@param cells string[]
---@param is_added boolean
---@return boolean has_one
local function add_preceding(input, cells, is_added)
  local number = math.tointeger(tonumber(cells[PRECEDING]) or 0) or 0
  -- The parts of a job that was swapped out have its number, and may give that as the preceding one.
  if number <= 0 or number == tonumber(cells[JOB]) or not input:wants "after" then return false end
  local links = input.tasks:extras().links
  links.is_log, input.tasks.unasked.after = true, input.tasks.unasked.after or features.cure "after"
  if not is_added then links:skip(cells[JOB]) end
  links:add { cells[PRECEDING], number }
  if (tonumber(cells[THINK_TIME]) or 0) > 0 then
    input:note "a plan has no think time (field 18), so {job} may start as soon as the preceding job ends"
  end
  return true
end

--- What takes the submit times, if the user asks for them.
---@param input mpsched.Source
---@return mpsched.Releases?
local function releases_of(input)
  local wanted = input.options.release_column
  if not wanted or wanted == "none" then return nil end
  if wanted:lower() ~= "submit" and wanted ~= "2" then
    errors.usage("%s must be submit or none for %s, whose format is swf", options.spelling "release_column", input.name)
  end
  local releases = input.tasks:extras().releases
  releases.from_first = true
  return releases
end

---@param input mpsched.Source
---@return string format
---@return string details
function swf.read(input)
  local tasks, releases, has_after = input.tasks, releases_of(input), false
  local sizes = {}
  tasks.columns.time_unit = "s"
  for cells, count in input:records(FIELDS, " ") do
    if not is_comment(cells[1]) then
      if count < FIELDS then tasks:fail("an SWF job has 18 fields, and this line has %d; is it cut off?", count) end
      local size = sizes[cells[ALLOCATED]] or size_of(tasks, cells, sizes)
      local is_added = is_known(tasks, cells, RUN_TIME) and size ~= false
      if is_added then
        local units, scale = tasks:duration(cells[RUN_TIME])
        tasks:add(size, units, scale, cells[JOB])
        if releases and cells[SUBMIT_TIME] ~= "-1" then releases:add(cells[SUBMIT_TIME]) end
      else
        input:note "skipped {job} with no size or run time"
      end
      if cells[PRECEDING] ~= "-1" and add_preceding(input, cells, is_added) then has_after = true end
    end
  end
  local details = "size from field 5 (processors), else 8 (requested), duration from field 4 (run time)"
    .. (has_after and ", after from field 17 (preceding job)" or "")
    .. (releases and ", release from field 2 (submit time)" or "")
  return "SWF", details
end

return swf
