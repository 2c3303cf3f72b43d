--- A result as CSV: our own input columns, which read back, and then those of an Evalys job table.
local decimal = require "mpsched.util.decimal"
local encode = require "mpsched.util.encode"
local errors = require "mpsched.util.errors"
local escape = require "mpsched.util.escape"
local features = require "mpsched.write.features"
local figures = require "mpsched.util.figures"
local result = require "mpsched.model.result"

local csv = {}

local HEADER = "id,size,duration,starting_time,finish_time,allocated_resources,"
  .. "job_id,workload_name,submission_time,requested_number_of_resources,requested_time,success,"
  .. "execution_time,waiting_time,turnaround_time,stretch"
local ROW = "%s,%d,%s,%s,%s,%s,%s,plan,%s,%d,%s,1,%s,%s,%s,%s"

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

--- A task's start, duration and end, counted from a time: exact, unless a script has changed or moved the task.
---@param task mpsched.ScheduledTask
---@param i integer
---@param exact mpsched.ExactTimes
---@param origin integer in units
---@return string, string, string
local function times_of(task, i, exact, origin)
  local scale, start, duration = exact.scale, exact.starts[i], exact.durations[i]
  local is_own = start and decimal.to_number(start, scale) == task.start
  if not (is_own and decimal.to_number(duration, scale) == task.duration) then
    start = task.start - decimal.to_number(origin, scale)
    return encode.number(start), encode.number(task.duration), encode.number(start + task.duration)
  end
  start = start - origin
  return decimal.format(start, scale), decimal.format(duration, scale), decimal.format(start + duration, scale)
end

---@param columns mpsched.CsvColumn[]
---@param path string
---@return string
local function header_of(columns, path)
  local header = HEADER
  for _, column in ipairs(columns) do
    if ("," .. header .. ",command,"):find("," .. column.name .. ",", 1, true) then
      errors.warn("%s: the resource %s has the name of another column", path, errors.show(column.name))
    end
    header = header .. "," .. escape.csv(column.name)
  end
  return header
end

---@param file file*
---@param plan mpsched.Result
---@param settings mpsched.OutputSettings
function csv.write(file, plan, settings)
  local exact, columns = result.exact(plan), features.columns(plan, settings.path)
  local header, has_commands, is_ascii = header_of(columns, settings.path), survey(plan.tasks)
  -- Without a byte-order mark, Excel reads UTF-8 as the local code page.
  file:write(
    is_ascii and utf8.len(header) == #header and "" or "\u{FEFF}",
    header,
    has_commands and ",command\n" or "\n"
  )
  for i, task in ipairs(plan.tasks) do
    local id, size, set = escape.csv(task.id), task.size, figures.ranges(task.machines, " ")
    local start, duration, finish = times_of(task, i, exact, 0)
    local release, waited, turnaround, wait = "0", start, finish, task.start
    if exact.releases and exact.releases[i] then
      local origin = exact.releases[i]
      release, wait = decimal.format(origin, exact.scale), math.max(0, wait - decimal.to_number(origin, exact.scale))
      waited, duration, turnaround = times_of(task, i, exact, origin)
    end
    local stretch = decimal.format(math.floor(math.min(1000.5 + 1000.0 * wait / task.duration, 9e18)), 3)
    file:write(
      ROW:format(
        id,
        size,
        duration,
        start,
        finish,
        set,
        id,
        release,
        size,
        duration,
        duration,
        waited,
        turnaround,
        stretch
      )
    )
    for k = 1, #columns do
      file:write(",", columns[k].cell(task, i) or "")
    end
    file:write(has_commands and "," .. escape.csv(task.command or "") .. "\n" or "\n")
  end
end

return csv
