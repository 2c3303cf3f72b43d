--- A result as a Slurm batch script: one allocation, with a node for each machine and a step for each task.
local errors = require "mpsched.util.errors"
local escape = require "mpsched.util.escape"
local figures = require "mpsched.util.figures"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"
local precedence = require "mpsched.cluster.precedence"
local requests = require "mpsched.cluster.requests"
local runner = require "mpsched.cluster.runner"
local sharing = require "mpsched.model.sharing"
local terms = require "mpsched.cluster.terms"

local sbatch = {}

local SECONDS = { ms = 0.001, s = 1, min = 60, h = 3600, d = 86400 }
local MOST_SECONDS = (1 << 31) - 60 -- Slurm reads a time limit into an int
local MOST_SCRIPT_BYTES = 4 << 20 -- Slurm's default max_script_size
local STEP_SECONDS = 0.5 -- a guess at what it takes to start and end a step
local LAUNCHERS = { srun = true, mpirun = true, mpiexec = true }
local PREFIXES = { time = true, exec = true, env = true, ["do"] = true, ["then"] = true, ["else"] = true }
local FIRST_RANK_ONLY = require("mpsched.read.sacct.command").ONCE

local HEADER = [[
#!/bin/bash
#SBATCH --nodes=%d
#SBATCH --time=%s
#SBATCH --exclusive
#SBATCH --mem=0
%s#
# A plan by mpsched: %s in %s, with a margin of %s%%.
# Each command runs once on each of its task's nodes; for more ranks, use sbatch --ntasks-per-node=N.
# A task starts when those before it on its nodes have ended. Logs go to mpsched-JOBID/.
%s# shellcheck disable=SC2016

]]
local TERMS_NOTE = [[
# It also waits for its release, and for its dependencies to succeed. A task with needs shares its nodes: it has one
# rank on each, and waits only for the tasks whose resources it takes over.
]]

--- The makespan and its margin in whole seconds, rounded up.
---@param path string
---@param time number
---@param settings mpsched.OutputSettings
---@return integer
local function time_limit(path, time, settings)
  local unit = settings.time_unit or "s"
  if not SECONDS[unit] then errors.raise("input", "%s: the time unit %s is unknown", path, errors.show(unit)) end
  -- The last factor keeps a float's excess from adding a second.
  local seconds = (time + 0.0) * SECONDS[unit] * (100 + settings.margin) / 100 * (1 - 1e-14)
  if seconds > MOST_SECONDS then
    local message = "%s: the plan takes longer than Slurm's longest time limit, 68 years; is %s right?"
    errors.raise("input", message, path, options.spelling "time_unit")
  end
  return math.ceil(seconds)
end

--- When the last task ends, in seconds, if starting each step takes time too.
---@param sorted mpsched.ScheduledTask[]
---@param after integer[][]
---@param releases table<integer, number> in seconds
---@param unit? string
---@return number
local function likely_end(sorted, after, releases, unit)
  local ends, last = {}, 0
  for number, task in ipairs(sorted) do
    local start = releases[number] or 0
    for _, earlier in ipairs(after[number]) do
      start = math.max(start, ends[earlier])
    end
    ends[number] = start + STEP_SECONDS + task.duration * SECONDS[unit or "s"]
    last = math.max(last, ends[number])
  end
  return last
end

--- Whether a command starts ranks of its own, and has yet to be kept to one node.
---@param command string
---@return boolean
local function is_launcher(command)
  if command:sub(1, #FIRST_RANK_ONLY) == FIRST_RANK_ONLY then return false end
  for simple in command:gsub("([\"']).-%1", "_"):gmatch "[^;&|(\n]+" do
    for word in simple:gmatch "%S+" do
      if LAUNCHERS[word:match "^.*/(.*)" or word] then return true end
      if not PREFIXES[word] and not word:find "^[%w_]+=" then break end
    end
  end
  return false
end

---@param number integer
---@param task mpsched.ScheduledTask
---@param after integer[]
---@param command string
---@return string
local function task_line(number, task, after, command)
  return ("task %d %s %s %s %s\n"):format(
    number,
    escape.shell(task.id),
    figures.ranges(task.machines, ","),
    escape.shell(table.concat(after, ",")),
    escape.shell(is_launcher(command) and FIRST_RANK_ONLY .. command or command)
  )
end

---@param task mpsched.Task
---@return any
local function has_terms(task) return task.after or task.release or task.needs end

--- The line that follows a task's own, if it has dependencies, a release or needs.
---@param number integer
---@param required integer[]
---@param release number in seconds
---@param request string
---@return string
local function terms_line(number, required, release, request)
  local milliseconds = math.ceil(release * 1000 * (1 - 1e-14))
  return ("terms %d %s %d%s\n"):format(number, escape.shell(table.concat(required, ",")), milliseconds, request)
end

---@param task mpsched.Task
---@return string?
local function own_command(task) return task.command and task.command:find "%S" and task.command or nil end

---@param path string
---@param tasks mpsched.Task[]
---@param settings mpsched.OutputSettings
function sbatch.check(path, tasks, settings)
  if #tasks > settings.max_steps then
    errors.raise(
      "input",
      "%s: %s are past Slurm's limit of %s in a job (MaxStepCount); split them, or give your cluster's limit with %s",
      path,
      figures.count(#tasks, "task"),
      figures.count(settings.max_steps, "step"),
      options.spelling "max_steps"
    )
  end
  local first, count, longest = nil, 0, 0
  for _, task in ipairs(tasks) do
    longest = math.max(longest, task.duration)
    if not own_command(task) then
      first, count = first or task.id, count + 1
    end
  end
  if first and not settings.command then
    errors.raise(
      "input",
      "%s: task %s has no command%s; add a command column to the input, or give one for all with %s",
      path,
      errors.show(first),
      count > 1 and (" (%s have none)"):format(figures.count(count, "task")) or "",
      options.spelling "command"
    )
  end
  time_limit(path, longest, settings)
end

---@param file file*
---@param plan mpsched.Result
---@param settings mpsched.OutputSettings
function sbatch.write(file, plan, settings)
  local path, bytes = settings.path, 0
  local function put(text)
    bytes = bytes + #text
    file:write(text)
  end
  local limit = time_limit(path, plan.makespan, settings)
  local makespan = figures.time(plan.makespan, settings.time_unit or "s")
  local tasks, margin = figures.count(#plan.tasks, "task"), figures.number(settings.margin)
  local node, is_plain = requests.resources(plan, path), not (plan.format == 2 and lists.find(plan.tasks, has_terms))
  local slots, note = is_plain and {} or terms, is_plain and "" or TERMS_NOTE
  put(HEADER:format(plan.billed_machines, figures.clock(limit), requests.job(node), tasks, makespan, margin, note))
  put(runner:gsub("<<([%l_]+)>>", function(slot) return slots[slot] or "" end) .. "\n")
  local sorted, after = precedence.of(plan.tasks, sharing.capacity(plan))
  local required, releases = is_plain and {} or precedence.add_dependencies(sorted, after), {}
  for number, task in ipairs(sorted) do
    put(task_line(number, task, after[number], own_command(task) or settings.command))
    if not is_plain and has_terms(task) then
      releases[number] = (task.release or 0) * 1.0 * SECONDS[settings.time_unit or "s"]
      put(terms_line(number, required[number], releases[number], requests.step(task, node)))
    end
  end
  put(("\nrun_plan %d\n"):format(plan.machines))

  -- Slurm rounds a limit up to minutes.
  if settings.margin > 0 and likely_end(sorted, after, releases, settings.time_unit) > math.ceil(limit / 60) * 60 then
    errors.warn("%s: starting so many short tasks may use up the margin; raise %s", path, options.spelling "margin")
  end
  if bytes > MOST_SCRIPT_BYTES then
    errors.warn("%s: Slurm refuses a script over 4 MB, as this is, unless the cluster raises max_script_size", path)
  end
  if (plan.options.machine_step or 1) > 1 then
    local message = "%s asks for %s: it takes each machine for a whole node, and is wrong if the sizes count cores"
    errors.warn(message, path, figures.count(plan.billed_machines, "node"))
  end
end

return sbatch
