--- mp.solve: the default solver. Teams of searches share a board, and race for the budget.
local conclude = require "mpsched.search.conclude"
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local groups = require "mpsched.options.search"
local lists = require "mpsched.util.lists"
local lower_bound = require "mpsched.search.lower_bound"
local new_board = require("mpsched.search.board").new
local new_race = require("mpsched.solver.race").new
local options = require "mpsched.options"
local policies = require "mpsched.policy.policies"
local scope = require "mpsched.search.scope"
local starting = require "mpsched.search.starting"
local watcher = require "mpsched.search.watcher"

local solver = {}

local SECONDS = 2
solver.POLICIES = { operators = "swap", cooling = "linear" }

--- The front's points, as a result has them.
---@param board mpsched.Board
---@return mpsched.FrontPoint[]
local function front_of(board)
  local domain = board.domain
  local case, best, points = domain.problem, board.incumbent.best, {}
  for i, m in ipairs(board.bounds.found.machines) do
    local h = board.bounds.found.makespans[i]
    if case.custom and best and h == best.makespan then m = math.max(m, best.machines) end
    local cost = domain:cost(m, h)
    if cost < math.huge then
      points[#points + 1] = { machines = domain:machines(m), makespan = case:time(h), cost = case:shown(cost) }
    end
  end
  return points
end

--- The best schedule, on the instance's own machines.
---@param board mpsched.Board
---@return userdata
local function real_schedule(board)
  local domain = board.domain
  local schedule = board.incumbent.schedule
  core.assign(schedule, domain.engine)
  schedule:widen(domain.factor, domain:machines(board.incumbent.best.machines) - schedule:box() * domain.factor)
  return schedule
end

--- The first option that asks for one annealing run, in place of the default solver.
---@param given table
---@return string? name
function solver.annealing_option(given)
  local function is_given(option) return given[option.name] ~= nil end
  local option = lists.find(groups.decoding, is_given) or lists.find(groups.annealing, is_given)
  return option and option.name or given.order ~= nil and given.order ~= "shuffled" and "order" or nil
end

---@param tasks mpsched.Instance
---@param given? table
---@return mpsched.Result
function solver.solve(tasks, given)
  local settings = options.check(given, table.unpack(groups.all))
  local asking = solver.annealing_option(settings)
  if asking then
    if settings.strategy == nil and settings.decoder == nil then
      local text = "%s is for one annealing run, so this is the paper's method; the default solver packs tighter"
      errors.warn(text, options.spelling(asking))
    end
    return require("mpsched.search.anneal").run(tasks, given)
  end
  local _ <close> = scope.open(settings)
  settings.time = settings.time or not settings.evaluations and SECONDS or nil
  settings.threads = settings.threads or core.cores()
  local watch, board = watcher.new(settings), new_board(tasks, settings, true)
  local case, resolved = board.domain.problem, policies.resolve(settings, solver.POLICIES)
  board.incumbent.checks = settings.front
  starting.begin(board, settings)
  policies.describe(resolved, case.echo)
  case.echo.time, case.echo.evaluations = settings.time, settings.evaluations

  local race = new_race(board, settings, resolved, watch)
  race:run(settings.front and 0.5 or 1)
  local bound = lower_bound(board)
  if settings.front and bound < math.huge then
    board.widths:open_front()
    race:run(1)
    bound = math.max(bound, lower_bound(board))
  end
  if not (board.incumbent.best or board.from) then case:fail(bound == math.huge) end
  race:note()
  local fields = { evaluations = race:evaluations(), seconds = watch:seconds(), trace = watch:points() }
  fields.front = settings.front and front_of(board) or nil
  return conclude.result(board, board.incumbent.best and real_schedule(board), bound, fields)
end

return solver
