--- mp.solve: the default solver's teams, and any searches in Lua, share a board and race for the budget.
local conclude = require "mpsched.search.conclude"
local core = require "mpsched.core"
local decoders = require "mpsched.search.decoders"
local errors = require "mpsched.util.errors"
local features = require "mpsched.model.features"
local groups = require "mpsched.options.search"
local instance = require "mpsched.model.instance"
local lists = require "mpsched.util.lists"
local lower_bound = require "mpsched.search.lower_bound"
local members = require "mpsched.solver.members"
local new_board = require("mpsched.search.board").new
local new_race = require("mpsched.solver.race").new
local options = require "mpsched.options"
local policies = require "mpsched.policy.policies"
local scope = require "mpsched.search.scope"
local starting = require "mpsched.search.starting"
local support = require "mpsched.search.support"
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
  if given.search then return nil end
  local function is_given(option) return given[option.name] ~= nil end
  local option = lists.find(groups.decoding, is_given) or lists.find(groups.annealing, is_given)
  return option and option.name or given.order ~= nil and given.order ~= "shuffled" and "order" or nil
end

--- Raises at an option that none of the chosen searches would follow.
---@param chosen mpsched.Members
---@param settings table
local function refuse_idle_options(chosen, settings)
  local idle = settings.iterations and "iterations" or settings.on_iteration and "on_iteration"
  if idle then
    errors.usage("%s is for one annealing run, not for %s", options.spelling(idle), options.spelling "search")
  end
  idle = not chosen.plugins[1] and solver.annealing_option(lists.merge(settings, { search = false }))
  if idle then
    local text = "%s is for one annealing run or a search in Lua; the default solver's searches choose for themselves"
    errors.usage(text, options.spelling(idle))
  end
  if not chosen.teams[1] then support.demand("a search in Lua alone", {}, { front = settings.front }) end
end

--- The settings of the whole run, and those that steer each search in Lua.
---@param chosen mpsched.Members
---@param given table
---@param used? table the features of the tasks
---@return table settings
---@return table[] own
local function settle(chosen, given, used)
  local own = {}
  if chosen.plugins[1] then
    local defaults = require "mpsched.solver.scripted.settings"
    own = lists.map(chosen.plugins, function(search) return defaults.own(search, given, used) end)
    given = defaults.shared(chosen.plugins, given)
    for _, one in ipairs(own) do
      given.model = given.model or decoders.own_model(one.decoder)
    end
  end
  local settings = options.check(given, table.unpack(groups.all))
  refuse_idle_options(chosen, settings)
  settings.time = settings.time or not settings.evaluations and SECONDS or nil
  settings.threads = settings.threads or core.cores()
  return settings, own
end

---@param tasks mpsched.Instance
---@param given table
---@return mpsched.Race
local function prepare(tasks, given)
  local chosen = members.resolve(given.search)
  tasks = instance.under(tasks, given)
  local settings, own = settle(chosen, given, features.used(instance.columns(tasks)))
  local watch, board = watcher.new(settings), new_board(tasks, settings, true)
  local case, resolved = board.domain.problem, policies.resolve(settings, solver.POLICIES)
  board.incumbent.checks = settings.front
  starting.begin(board, settings)
  if chosen.teams[1] then policies.describe(resolved, case.echo) end
  case.echo.search, case.echo.time, case.echo.evaluations = chosen.text, settings.time, settings.evaluations
  local race = new_race(board, settings, resolved, watch, chosen.teams)
  for i, search in ipairs(chosen.plugins) do
    race.scripts[i] = require("mpsched.solver.scripted").new(race, search, own[i], i)
  end
  return race
end

--- Runs the race, and gives the lower bound.
---@param race mpsched.Race
---@return number
local function compete(race)
  local board, front = race.board, race.settings.front
  race:run(front and 0.5 or 1)
  for _, script in ipairs(race.scripts) do
    script:finish()
  end
  local bound = lower_bound(board)
  if not front or bound == math.huge then return bound end
  board.widths:open_front()
  race:run(1)
  return math.max(bound, lower_bound(board))
end

---@param race mpsched.Race
---@param bound number
---@return mpsched.Result
local function result_of(race, bound)
  local board, scripts = race.board, race.scripts
  local case, best = board.domain.problem, board.incumbent.best
  if not (best or board.from) then case:fail(bound == math.huge) end
  race:note()
  local fields = { evaluations = race:evaluations(), seconds = race.watch:seconds(), trace = race.watch:points() }
  fields.front, fields.found_by = race.settings.front and front_of(board) or nil, best and best.found_by
  fields.operators = race.tally:conclude(#case.tasks)
  if #scripts == 1 and not race.teams[1] then scripts[1]:describe(case.echo) end
  local schedule = best and real_schedule(board)
  if best and best.source then
    schedule, fields.order = best.source.script:with_order(schedule)
  end
  for _, script in ipairs(scripts) do
    script.boxes:close()
  end
  return conclude.result(board, schedule, bound, fields)
end

---@param tasks mpsched.Instance
---@param given? table
---@return mpsched.Result
function solver.solve(tasks, given)
  local settings = options.check(given, table.unpack(groups.all))
  local asking = solver.annealing_option(settings)
  if asking then
    if settings.strategy == nil and settings.decoder == nil and settings.passes == nil then
      local text = "%s is for one annealing run, so this is the paper's method; the default solver packs tighter"
      errors.warn(text, options.spelling(asking))
    end
    return require("mpsched.search.anneal").run(tasks, given)
  end
  local _ <close> = scope.open(settings)
  local race = prepare(tasks, lists.merge(given or {}, lists.pick(settings, { "progress", "on_best" })))
  return result_of(race, compete(race))
end

return solver
