--- Where the user has a search begin: the options `order` and `from`.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local limits = require "mpsched.options.limits"
local lists = require "mpsched.util.lists"
local order = require "mpsched.model.order"

local starting = {}

--- Sets the shuffle's random numbers apart from those of the moves, which have the seed itself.
local SHUFFLE_STREAM = 0x5bd1e9955bd1e995

--- The option `from`, once read/saved/warm.lua has checked it against the instance. Lists follow the instance's order.
---@class mpsched.WarmStart
---@field name string as messages show it
---@field echo string as a result's options show it
---@field starts integer[] in ticks
---@field ranges integer[][][]
---@field shapes? integer[] as the engine numbers them, if the tasks have any
---@field order? integer[]
---@field warned? boolean

--- A warm start that is within a run's model and limits.
---@class mpsched.Fallback: mpsched.WarmStart
---@field cost number as problem:cost gives it
---@field offered? userdata the schedule that the incumbent was offered

--- The tasks of a schedule by start, and then by lowest machine.
---@param schedule any
---@param engine userdata the instance that it is a schedule of
---@return mpsched.Order order of that instance
function starting.order_of(schedule, engine)
  local sorted, starts, ranges = core.order(engine), schedule:read(engine)
  if ranges then sorted:sort(function(task) return ranges[task][1][1] end) end
  return sorted:sort(starts)
end

--- The same starts on the domain's machines. In the model `any` whole machines are dealt anew, and none is left idle.
---@param domain mpsched.Domain
---@param from mpsched.WarmStart
---@param machines integer
---@return userdata
local function on_domain(domain, from, machines)
  local factor, contiguous = domain.factor, domain.problem.model == "contiguous"
  local function narrowed(ranges) return { { ranges[1][1] // factor, (ranges[1][2] + 1) // factor - 1 } } end
  local width = math.min(machines // factor, domain.figures.total_size)
  local shared = domain.problem.features and domain.problem.features.needs
  local seats = contiguous and lists.map(from.ranges, narrowed) or shared and from.ranges or width
  local schedule = core.schedule(from.starts, seats, from.shapes)
  core.assign(schedule, domain.engine)
  if schedule:check(domain.engine, contiguous) then errors.internal "the schedule to start from fails the check" end
  return schedule
end

--- Warns that the schedule of `from` cannot be a result of this run.
---@param from mpsched.WarmStart
---@param reason string
local function pass_over(from, reason)
  if not from.warned then errors.warn("%s: the schedule %s, so only its order is used", from.name, reason) end
  from.warned = true
end

--- Makes the schedule the board's fallback and offers it to the incumbent, if this run allows it.
---@param board mpsched.Board
---@param from mpsched.WarmStart
---@param schedule any
local function adopt(board, from, schedule)
  local problem = board.domain.problem
  if schedule:check(problem.columns.engine, problem.model == "contiguous") then
    return pass_over(from, "has tasks whose machines are not neighbours, as the model contiguous requires")
  end
  local machines, makespan = schedule:box()
  local cost = machines <= limits.MACHINES and problem:cost(machines, makespan) or math.huge
  if cost == math.huge then
    local broken = problem:limits()
    return pass_over(from, "is not within " .. (broken == "" and "the limits on machines and workspan" or broken))
  end
  board.from = lists.merge(from, { cost = cost, offered = on_domain(board.domain, from, machines) })
  board.incumbent:offer(board.from.offered)
end

---@param board mpsched.Board
---@param from mpsched.WarmStart
---@return mpsched.Order
local function begin_warm(board, from)
  local problem, schedule = board.domain.problem, core.schedule(from.starts, from.ranges, from.shapes)
  local first = from.order and order.new(problem.tasks, from.order)
  problem.echo.from = from.echo
  adopt(board, from, schedule)
  first = first or starting.order_of(schedule, problem.columns.engine)
  schedule:close()
  return first
end

---@param problem mpsched.Problem
---@param given any "shuffled", a list or an order
---@return mpsched.Order
local function given_order(problem, given)
  local shuffled = given == "shuffled"
  local first = order.new(problem.tasks, not shuffled and given or nil)
  problem.echo.order = shuffled and given or order.list(first)
  return shuffled and first:shuffle(core.rng(problem.seed ~ SHUFFLE_STREAM)) or first
end

--- Applies both options to a board, once however often it is called. After it, conclude.result never gives a schedule
--- that is worse than that of `from`.
---@param board mpsched.Board
---@param settings { order?: any, from?: mpsched.WarmStart }
---@return mpsched.Order? order a new one of the instance's own engine; nil if the user has asked for none
function starting.begin(board, settings)
  if not board.order then
    local given = settings.order ~= nil and given_order(board.domain.problem, settings.order) or nil
    local warm = settings.from and begin_warm(board, settings.from)
    board.order = given or warm
  end
  return board.order and board.order:copy()
end

return starting
