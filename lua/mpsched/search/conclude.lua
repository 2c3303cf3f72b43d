--- The one way from an engine's schedule to a result: nothing is returned unchecked.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local features = require "mpsched.model.features"
local figures = require "mpsched.util.figures"
local lists = require "mpsched.util.lists"
local result = require "mpsched.model.result"

local conclude = {}

--- Gives the schedule its machine numbers if it has none, and raises unless it is valid in the model.
---@param schedule userdata
---@param engine userdata
---@param model "contiguous"|"any"
function conclude.check(schedule, engine, model)
  core.assign(schedule, engine)
  local fault = schedule:check(engine, model == "contiguous")
  if fault then errors.internal("the schedule fails the check (%s, task %d)", fault.kind, fault.task) end
end

--- Every bound rests on a cost that never falls as the makespan grows. This looks for a breach near one box.
---@param board mpsched.Board
---@param machines integer
---@param makespan integer
---@param noise number the share of a cost by which it may fall through rounding
---@return boolean
local function cost_falls(board, machines, makespan, noise)
  local problem, before = board.domain.problem, -math.huge
  local first, last =
    problem.figures.max_duration, math.min(problem.figures.total_duration, problem.rules:longest(machines))
  local bound = board.bounds:makespan(math.min(problem:billed(machines), board.domain.max_machines))
  for _, h in ipairs { first, math.min(bound, makespan - 1), makespan - 1, makespan, makespan + 1, last } do
    local cost = problem:cost(machines, math.max(first, math.min(h, math.max(last, makespan))))
    if cost < before and before + 0.0 - cost > noise * math.abs(cost) then return true end
    before = cost
  end
  return false
end

--- Whether a schedule has each task where the warm start has it.
---@param schedule userdata
---@param engine userdata
---@param from mpsched.WarmStart
---@return boolean
local function is_same(schedule, engine, from)
  local starts, ranges = schedule:read(engine)
  if from.shapes and table.concat(from.shapes, " ") ~= table.concat(schedule:shapes(), " ") then return false end
  for i, start in ipairs(starts) do
    if start ~= from.starts[i] or figures.ranges(ranges[i], ",") ~= figures.ranges(from.ranges[i], ",") then
      return false
    end
  end
  return true
end

--- The search's schedule, checked; or else that of `from`, unless the search has beaten it.
---@param board mpsched.Board
---@param schedule? userdata
---@param fields table
---@return userdata
local function chosen(board, schedule, fields)
  local problem, from = board.domain.problem, board.from
  local engine = problem.columns.engine
  if not (schedule or from) then problem:fail(false) end
  if schedule then conclude.check(schedule, engine, problem.model) end
  if not from then return schedule end
  local beaten = schedule and problem:cost(schedule:box()) < from.cost
  if not beaten or schedule == from.offered then fields.found_by = "from" end
  if beaten then return schedule end
  if not (schedule and fields.order and is_same(schedule, engine, from)) then fields.order = nil end
  if schedule then schedule:close() end
  schedule = core.schedule(from.starts, from.ranges, from.shapes)
  conclude.check(schedule, engine, problem.model)
  return schedule
end

--- Gives each task its chosen shape. The listed shapes but for that one, rotated or not, are its other ways to run.
---@param columns mpsched.Columns
---@param shapes integer[] as the engine numbers them
---@param tasks mpsched.ScheduledTask[]
---@param exact mpsched.ExactTimes
local function choose_shapes(columns, shapes, tasks, exact)
  local unrotated = lists.merge(columns, { rotate = false })
  exact.durations, exact.shapes, exact.work = {}, columns.shapes and {}, 0
  for i, task in ipairs(tasks) do
    local ways, at = features.ways(columns, i), 2 * shapes[i] + 1
    local size, units = ways[at], ways[at + 1]
    task.size, exact.durations[i], exact.work = size, units, exact.work + size * units
    if columns.shapes and columns.shapes[i] then
      local listed = features.ways(unrotated, i)
      if at > #listed then
        size, units = features.rotated(size, units, columns.scale)
      end
      for k = #listed - 1, 1, -2 do
        if listed[k] == size and listed[k + 1] == units then table.move(listed, k + 2, #listed + 2, k) end
      end
      exact.shapes[i] = listed[1] and listed or nil
    end
  end
end

--- Adds what a result has in format 2.
---@param problem mpsched.Problem
---@param shapes? integer[]
---@param fields table
---@param exact mpsched.ExactTimes
local function add_features(problem, shapes, fields, exact)
  local columns, shared = problem.columns, problem.features.needs
  if shapes then choose_shapes(columns, shapes, fields.tasks, exact) end
  features.annotate(fields.tasks, columns, shared)
  fields.format, exact.releases = 2, columns.releases
  if not shared then return end
  fields.work, exact.work = features.shared_work(columns, lists.column(fields.tasks, "size"), exact.durations), nil
end

--- Closes the schedule.
---@param board mpsched.Board
---@param found? userdata of the instance's own engine; nil if the search has none
---@param bound number on problem:cost
---@param fields table evaluations, seconds, and any front, trace, order, found_by and operators; it becomes the result
---@return mpsched.Result
function conclude.result(board, found, bound, fields)
  local problem = board.domain.problem
  local columns, tick = problem.columns, problem.columns.tick
  local schedule = chosen(board, found, fields)
  local machines, makespan = schedule:box()
  local cost = problem:cost(machines, makespan)
  if cost == math.huge then problem:fail(false) end
  if problem.custom and cost_falls(board, machines, makespan, bound > cost and 0 or 1e-9) then
    errors.warn "the cost function falls as the makespan grows, which it must not do; no lower bound is known"
    bound = -math.huge
  end
  if bound > cost then
    local text = "the lower bound, %s, is above the cost of a checked schedule, %s"
    errors.internal(text, problem:shown(bound), problem:shown(cost))
  end
  local starts, ranges = schedule:read(columns.engine)
  local shapes = problem.features and problem.features.shapes and schedule:shapes()
  schedule:close()
  local tasks, ids, sizes, commands = {}, columns.ids, columns.sizes, columns.commands
  for i = 1, columns.count do
    starts[i] = starts[i] * tick
    tasks[i] = { id = ids[i], size = sizes[i], duration = 0, start = 0, machines = ranges[i], command = commands[i] }
  end
  fields.options = lists.merge(problem.echo)
  fields.model, fields.objective, fields.seed = problem.model, problem.objective, problem.seed
  fields.machines, fields.billed_machines = machines, problem:billed(machines)
  fields.optimal, fields.time_unit, fields.tasks = bound == cost, columns.time_unit, tasks
  local exact = { scale = columns.scale, durations = columns.durations, starts = starts, work = columns.work }
  exact.makespan, exact.workspan = makespan * tick, machines * makespan * tick
  if problem.custom then
    fields.cost, fields.lower_bound = problem:shown(cost), problem:shown_bound(bound)
  else
    exact.cost, exact.lower_bound = cost * tick, bound * tick
  end
  if problem.features then add_features(problem, shapes, fields, exact) end
  return result.new(fields, exact)
end

return conclude
