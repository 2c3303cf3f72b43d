--- Projects in Patterson's format (.rcp): the counts of jobs and resources, the resources' amounts, and for each job
--- its duration, its requests, its count of successors and the successors. A job may run over several lines.
local project = require "mpsched.read.project"

local patterson = {}

--- With one resource the file starts as a strip-packing file of height 1 does. That has two or three numbers for each
--- task that its second line promises, and no size of 0.
---@param next_record function
---@param promised integer
---@param cells string[] the third line
---@param count integer its numbers
---@return boolean
local function may_be_strip(next_record, promised, cells, count)
  if cells[2] == "0" or cells[1] == "0" and count > 3 then return false end
  local each, total, more = count == 3 and 3 or 2, 0, count ---@type integer, integer, integer?
  while more do
    total, more = total + more, select(2, next_record(cells, 0))
  end
  return total == each * promised
end

---@param input mpsched.Source
---@return boolean
function patterson.matches(input)
  local next_record, cells, counts, seconds = input:splitter " ", {}, {}, {}
  for line = 1, 3 do
    local _, count = next_record(cells, 2)
    if not count or not cells[1]:find "^%d+$" or count > 1 and not cells[2]:find "^%d+$" then return false end
    counts[line], seconds[line] = count, tonumber(cells[math.min(count, 2)])
  end
  if counts[1] ~= 2 or counts[2] ~= seconds[1] or counts[3] < 3 then return false end
  return counts[2] > 1 or not may_be_strip(next_record, seconds[2], cells, counts[3])
end

--- A function that gives the file's numbers one by one, and one that says whether any is left.
---@param input mpsched.Source
---@return fun(what: string): integer
---@return fun(): boolean
local function numbers_of(input)
  local next_record, cells, count, taken = input:records(math.maxinteger, " "), {}, 0, 0
  local function has_more()
    if taken == count then
      local more, more_count = next_record()
      cells, count, taken = more or {}, more and more_count or 0, 0
    end
    return taken < count
  end
  local function take(what)
    taken = has_more() and taken + 1 or taken
    return project.whole(input.tasks, cells[taken], what)
  end
  return take, has_more
end

---@param take fun(what: string): integer
---@param count integer
---@param what string
---@return integer[]
local function take_list(take, count, what)
  local list = {}
  for i = 1, count do
    list[i] = take(what)
  end
  return list
end

---@param input mpsched.Source
---@return string format
---@return string details
function patterson.read(input)
  local tasks, jobs, take, has_more = input.tasks, {}, numbers_of(input)
  local count, resources = take "the count of jobs", take "the count of resources"
  project.check_counts(tasks, count, resources)
  local available = take_list(take, resources, "the amount of a resource")
  for number = 1, count do
    local job = { duration = take(("the duration of job %d"):format(number)), line = tasks.place }
    job.requests = take_list(take, resources, "a request")
    job.successors = take_list(take, take "the count of successors", "a successor")
    jobs[number], job.successors_line = job, tasks.place
  end
  if has_more() then tasks:fail("the header promises %d jobs, and more numbers follow them", count) end
  return "Patterson project", project.add(input, jobs, available, 0)
end

return patterson
