--- What `mpsched solve` prints for a person to read.
local facts = require "mpsched.write.facts"
local figures = require "mpsched.util.figures"
local lists = require "mpsched.util.lists"
local terminal = require "mpsched.util.terminal"

local summary = {}

local MOST_FRONT_ROWS = 40

---@param value number
---@return string
local function number(value) return figures.number(value, 15) end

--- A time, and beside one in seconds its clock time, rounded up.
---@param result mpsched.Result
---@param time number
---@return string
local function time_text(result, time)
  if result.time_unit ~= "s" then return number(time) end
  if time < 60 then return number(time) .. " s" end
  return ("%s s (%s)"):format(number(time), figures.clock(math.ceil(time)))
end

---@param result mpsched.Result
---@return string
local function cost_text(result)
  local cost = number(result.cost)
  if result.objective == "makespan" then return cost .. " (the makespan)" end
  if result.objective == "custom" then return cost .. " (by the cost function)" end
  local hours = facts.machine_hours(result, result.time_unit)
  return hours and ("%s machine-seconds (%s)"):format(cost, hours) or cost .. " (machines x makespan)"
end

---@param result mpsched.Result
---@return string
local function gap_text(result)
  if result.optimal then return "0% (proved optimal)" end
  if not facts.bound(result) then
    local limited = result.options.max_machines or result.options.machines
    return ("unknown (no lower bound is known%s)"):format(
      limited and "" or "; a cost function needs --max-machines for one"
    )
  end
  local gap, bound = facts.gap(result.cost, result.lower_bound), number(result.lower_bound)
  return gap and ("%s above the lower bound of %s"):format(gap, bound)
    or ("unknown (the lower bound is %s)"):format(bound)
end

--- When the last task ends if one runs at a time, each as soon as the releases up to it allow.
---@param tasks mpsched.ScheduledTask[]
---@return number
local function serial_makespan(tasks)
  local time, ready = 0.0, {}
  if lists.find(tasks, function(task) return task.release end) then
    tasks = table.move(tasks, 1, #tasks, 1, {})
    table.sort(tasks, function(a, b) return a.start < b.start end)
    for _, task in ipairs(tasks) do
      ready[task.id] = task.release or 0
      for _, id in ipairs(task.after or {}) do
        ready[task.id] = math.max(ready[task.id], ready[id] or 0)
      end
    end
    table.sort(tasks, function(a, b) return ready[a.id] < ready[b.id] end)
  end
  for _, task in ipairs(tasks) do
    time = math.max(time, ready[task.id] or 0) + task.duration
  end
  return time
end

--- Compares with one task at a time, on as many machines as the largest needs or as are paid for anyway.
---@param result mpsched.Result
---@return string
local function saving_text(result)
  local widest, time = 0, serial_makespan(result.tasks)
  for _, task in ipairs(result.tasks) do
    widest = math.max(widest, task.size)
  end
  local step = result.options.machine_step or 1
  local machines = result.objective == "makespan" and result.billed_machines or (widest + step - 1) // step * step
  local saving = 1 - result.billed_machines * (result.makespan + 0.0) / (machines * time)
  local what = result.objective == "makespan" and "time" or "machine time"
  if math.abs(saving) < 1e-9 then return "none over running the tasks one after another" end
  if saving < 0 then
    return ("none: %s more %s than the tasks one after another"):format(facts.percent(-saving), what)
  end
  return ("%s less %s than the tasks one after another"):format(facts.percent(saving), what)
end

---@param result mpsched.Result
---@return string
local function search_text(result)
  local text = ("%s in %.2f s"):format(figures.count(result.evaluations, "evaluation"), result.seconds)
  if result.found_by == "from" then return text .. "; the schedule is that of --from" end
  return result.found_by and ("%s; found by %s"):format(text, result.found_by) or text
end

--- Of a long front, the table has the ends, the chosen point and an even sample.
---@param result mpsched.Result
---@return string[] lines
local function front_table(result)
  local front, rows, chosen = result.front, {}, nil
  -- Other points may use other shapes, whose work is not known.
  local has_shapes = lists.find(result.tasks, function(task) return task.shapes end)
  local stride = (#front - 1) // MOST_FRONT_ROWS + 1
  for i, point in ipairs(front) do
    if point.makespan == result.makespan and point.cost == result.cost then chosen = #rows + 1 end
    if (i - 1) % stride == 0 or i == #front or chosen == #rows + 1 then
      local idle = has_shapes and chosen ~= #rows + 1 and "-" or facts.idle(result, point.machines, point.makespan)
      rows[#rows + 1] = { number(point.machines), time_text(result, point.makespan), number(point.cost), idle }
    end
  end
  local lines = terminal.columns({ "machines", "makespan", "cost", "idle" }, rows, 0)
  if chosen then lines[chosen + 1] = lines[chosen + 1] .. "  <- chosen" end
  if #rows < #front then lines[#lines + 1] = ("%d of %d points; --json has them all"):format(#rows, #front) end
  return lines
end

---@param result mpsched.Result
---@return string
function summary.text(result)
  local lines = {
    "machines  " .. facts.machines(result),
    "makespan  " .. time_text(result, result.makespan),
    "cost      " .. cost_text(result),
    "idle      " .. terminal.printable(facts.billed_idle(result)),
    "gap       " .. gap_text(result),
    "saving    " .. saving_text(result),
    "search    " .. search_text(result),
  }
  local capacity = facts.capacity(result)
  if capacity then table.insert(lines, 4, ("capacity  %s on each machine"):format(terminal.printable(capacity))) end
  if result.front then lines[#lines + 1] = "\n" .. table.concat(front_table(result), "\n") end
  return table.concat(lines, "\n") .. "\n"
end

--- What follows the bar of the progress line.
---@param now { seconds: number, best?: number, lower_bound?: number }
---@return string
function summary.progress(now)
  local text = ("%.1f s"):format(now.seconds)
  if not now.best or now.best == math.huge then return text end
  text = ("%s  cost %s"):format(text, number(now.best))
  local gap = facts.gap(now.best, now.lower_bound)
  return gap and ("%s  gap %s"):format(text, gap) or text
end

return summary
