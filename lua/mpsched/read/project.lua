--- What the formats of project scheduling share. A project is one machine, and its jobs are named by their numbers.
local capacity = require "mpsched.model.capacity"
local errors = require "mpsched.util.errors"
local limits = require "mpsched.options.limits"
local source = require "mpsched.read.source"

local project = {}

---@class mpsched.ProjectJob
---@field duration integer
---@field requests integer[] by resource
---@field successors integer[]
---@field line integer of its duration
---@field successors_line integer

--- A cell as a whole number, zero or more.
---@param tasks mpsched.Builder
---@param cell? string
---@param what string
---@return integer
function project.whole(tasks, cell, what)
  if not cell then tasks:fail("%s is missing; is the file cut off?", what) end
  ---@cast cell string
  local whole = cell:find "^%d+$" and math.tointeger(tonumber(cell))
  if not whole or whole > limits.UNITS then
    tasks:fail("%s, %s, is not a whole number from 0 to 10^12", what, errors.show(cell))
  end
  return whole --[[@as integer]]
end

---@param tasks mpsched.Builder
---@param jobs integer
---@param resources integer
function project.check_counts(tasks, jobs, resources)
  if jobs > limits.TASKS + 2 then tasks:fail "the header promises more jobs than the limit of 1,000,000" end
  if resources < 1 or resources > capacity.MOST_RESOURCES then
    tasks:fail("a project needs from 1 to %d renewable resources, and this has %d", capacity.MOST_RESOURCES, resources)
  end
end

---@param tasks mpsched.Builder
---@param jobs mpsched.ProjectJob[]
---@return table<integer, string[]> by job
local function predecessors(tasks, jobs)
  local before = {}
  for number, job in ipairs(jobs) do
    local id = ("%d"):format(number)
    for _, successor in ipairs(job.successors) do
      tasks.place = job.successors_line
      if not jobs[successor] then
        tasks:fail("job %d has the successor %d, and the jobs are 1 to %d", number, successor, #jobs)
      end
      before[successor] = before[successor] or {}
      table.insert(before[successor], id)
    end
  end
  return before
end

--- Adds the jobs. Those of no duration are left out, and dependencies pass through them.
---@param input mpsched.Source
---@param jobs mpsched.ProjectJob[]
---@param available integer[] by resource
---@param release integer of the whole project
---@return string details
function project.add(input, jobs, available, release)
  local tasks, extras, names, amounts = input.tasks, input.tasks:extras(), {}, {}
  local before = input:wants "after" and predecessors(tasks, jobs) or {}
  for i, amount in ipairs(input:wants "needs" and available or {}) do
    names[i] = "R" .. i
    amounts[names[i]] = capacity.amount(amount)
  end
  extras.needs:offer(amounts)
  for number, job in ipairs(jobs) do
    local id = ("%d"):format(number)
    tasks.place = job.line
    if job.duration == 0 then
      extras.links:skip(id)
    else
      tasks:add(1, job.duration, 0, id)
      for i, name in ipairs(names) do
        extras.needs:add(name, job.requests[i])
      end
      if release > 0 and input:wants "release" then extras.releases:add(release) end
    end
    if before[number] then extras.links:add(before[number]) end
  end
  tasks.columns.machines = 1
  local details = "one machine with %s%s; left out %s of no duration"
  local after = next(before) and ", after from the successors" or ""
  return details:format(source.counted(#names, "resource"), after, source.counted(#jobs - tasks.columns.count, "job"))
end

return project
