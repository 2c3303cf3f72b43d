--- A result as CSV: our own input columns, which read back, and then those of an Evalys job table.
local decimal = require "mpsched.util.decimal"
local encode = require "mpsched.util.encode"
local escape = require "mpsched.util.escape"
local figures = require "mpsched.util.figures"
local result = require "mpsched.model.result"

local csv = {}

local HEADER = "id,size,duration,starting_time,finish_time,allocated_resources,"
  .. "job_id,workload_name,submission_time,requested_number_of_resources,requested_time,success,"
  .. "execution_time,waiting_time,turnaround_time,stretch"
local ROW = "%s,%d,%s,%s,%s,%s,%s,plan,0,%d,%s,1,%s,%s,%s,%s"

---@param tasks mpsched.ScheduledTask[]
---@return boolean has_commands
---@return boolean is_ascii
local function survey(tasks)
  local has_commands, is_ascii = false, true
  for _, task in ipairs(tasks) do
    has_commands = has_commands or task.command ~= nil
    is_ascii = is_ascii and utf8.len(task.id) == #task.id and utf8.len(task.command or "") == #(task.command or "")
  end
  return has_commands, is_ascii
end

--- A task's start, duration and end: exact, unless a script has changed or moved the task.
---@param task mpsched.ScheduledTask
---@param i integer
---@param exact mpsched.ExactTimes
---@return string, string, string
local function times_of(task, i, exact)
  local scale, start, duration, finish = exact.scale, exact.starts[i], exact.durations[i], task.start + task.duration
  local is_own = start and decimal.to_number(start, scale) == task.start
  is_own = is_own and decimal.to_number(duration, scale) == task.duration
  if not is_own then return encode.number(task.start), encode.number(task.duration), encode.number(finish) end
  return decimal.format(start, scale), decimal.format(duration, scale), decimal.format(start + duration, scale)
end

---@param file file*
---@param plan mpsched.Result
function csv.write(file, plan)
  local exact = result.exact(plan)
  local has_commands, is_ascii = survey(plan.tasks)
  -- Without a byte-order mark, Excel reads UTF-8 as the local code page.
  file:write(is_ascii and "" or "\u{FEFF}", HEADER, has_commands and ",command\n" or "\n")
  for i, task in ipairs(plan.tasks) do
    local id, size, set = escape.csv(task.id), task.size, figures.ranges(task.machines, " ")
    local start, duration, finish = times_of(task, i, exact)
    local stretch = decimal.format(math.floor(math.min(1000.5 + 1000.0 * task.start / task.duration, 9e18)), 3)
    file:write(ROW:format(id, size, duration, start, finish, set, id, size, duration, duration, start, finish, stretch))
    file:write(has_commands and "," .. escape.csv(task.command or "") .. "\n" or "\n")
  end
end

return csv
