--- mp.anneal: one annealing run on one decoder.
local conclude = require "mpsched.search.conclude"
local core = require "mpsched.core"
local decoder = require "mpsched.search.decoder"
local errors = require "mpsched.util.errors"
local groups = require "mpsched.options.search"
local lower_bound = require "mpsched.search.lower_bound"
local new_tally = require("mpsched.policy.tally").new
local options = require "mpsched.options"
local order = require "mpsched.model.order"
local pair = require "mpsched.search.pair"
local policies = require "mpsched.policy.policies"
local scope = require "mpsched.search.scope"
local support = require "mpsched.search.support"
local temperatures = require "mpsched.search.temperatures"
local watcher = require "mpsched.search.watcher"

local anneal = {}

local ITERATIONS, NEIGHBOURS = 1000, 5
--- Past this many tasks, a strategy's decode is too slow to try several sorted orders outside the budget.
local MOST_FOR_SORTED = 1000

--- A box decoder begins with no top to its box, and the annealer lowers that as schedules fit. This sets the
--- box's width and its least top, and gives the order to begin with.
---@param decoding mpsched.Decoding
---@param start? mpsched.Order
---@param run table the engine's settings
---@return mpsched.Order
local function aim_box(decoding, start, run)
  local board = decoding.board
  run.machines = decoding.machines
  run.least_makespan = run.iterations and 0 or board.bounds:makespan(decoding.machines // board.domain.factor)
  if start then return start end
  local starts, columns = require "mpsched.search.start", decoding.problem.columns
  local slow = (decoding.ruled or decoding.name == "serial") and columns.count > MOST_FOR_SORTED
  local sort = decoding.name == "serial" and starts.urgent_orders or starts.sorted_orders
  return starts.best_sorted(decoding.engine, columns.engine, sort(columns.engine, slow and 1 or nil))
end

---@param settings table
---@param decoding mpsched.Decoding
---@param unit number what one of the engine's energy is to the user
---@return table
local function engine_settings(settings, decoding, unit)
  local count, paired = #decoding.problem.tasks, decoding.name == "pair"
  local iterations = paired and pair.iterations(count) or ITERATIONS
  local run = {
    iterations = settings.iterations or not (settings.time or settings.evaluations) and iterations or nil,
    evaluations = settings.evaluations,
    neighbours = settings.neighbours or paired and 1 or NEIGHBOURS,
    threads = settings.threads or core.cores(),
  }
  local budget = math.min(run.evaluations or math.huge, (run.iterations or math.huge) * (run.neighbours + 0.0))
  run.plateau = paired and not run.iterations and pair.plateau(count, budget / run.neighbours) or 1
  temperatures.give(run, settings, unit)
  local annealing = { decoder = decoding.name, tasks = count, evaluations = budget, seconds = settings.time }
  temperatures.ask(run, settings, annealing)
  return run
end

--- The engine adds the other points of the trace.
---@param s mpsched.SearchState once it has ended
---@return table
local function last_point(s)
  return {
    evaluations = s.evaluations,
    best = s.best and (math.tointeger(s.best) or s.best),
    iteration = s.iteration,
    cost = s.cost and (math.tointeger(s.cost) or s.cost),
    temperature = s.temperature,
    acceptance_rate = s.acceptance_rate,
  }
end

---@param watch mpsched.Watcher
---@param bound number as users see it
---@return fun(s: mpsched.SearchState): boolean stop
local function reporter(watch, bound)
  return function(s) return watch:due() and watch:tell(s.evaluations, s.progress, s.best, bound) end
end

--- Tells the user of each new best schedule.
---@param watch mpsched.Watcher
---@param case mpsched.Problem
---@param best mpsched.Order which the engine keeps up to date
---@return fun(machines: integer, makespan: integer, evaluations: integer): boolean? stop
local function herald(watch, case, best)
  return function(machines, makespan, evaluations)
    return watch.on_best {
      cost = case:shown(case:cost(machines, makespan)),
      machines = machines,
      makespan = case:time(makespan),
      order = order.list(best),
      evaluations = evaluations,
      seconds = watch:seconds(),
    }
  end
end

--- Where nothing has beaten `from`, its order is decoded: the result keeps that if it still gives the schedule.
---@param decoding mpsched.Decoding
---@param schedule? userdata
---@param best mpsched.Order
---@return userdata? schedule
---@return mpsched.OrderList? order
local function outcome(decoding, schedule, best)
  if schedule then return decoder.repeatable(decoding, schedule, best) end
  local case, from = decoding.problem, decoding.board.from
  if from and decoding.name == "pair" then return decoding.engine:schedule(best, case.seed), order.list(best) end
  if not (from and from.order) or core.interrupted() then return nil end
  if decoding.machines then decoding.engine:resize(decoding.machines) end
  return decoding.engine:schedule(order.new(case.tasks, from.order), case.seed), from.order
end

---@param tasks mpsched.Instance
---@param given? table
---@param trace? mpsched.TracePoint[] receives the points, even of a run that finds no schedule
---@return mpsched.Result
function anneal.run(tasks, given, trace)
  local settings = options.check(given, table.unpack(groups.all))
  local _ <close> = scope.open(settings)
  support.demand("one annealing run", {}, { front = settings.front })
  if settings.search ~= nil then errors.usage "mp.anneal makes one annealing run; for another search, call mp.solve" end
  local watch = watcher.new(settings)
  watch.trace = trace or watch.trace
  temperatures.check(settings)
  local decoding, resolved = decoder.prepare(tasks, settings, given, true), policies.resolve(settings)
  local case, bound = decoding.problem, lower_bound(decoding.board)
  if bound == math.huge then case:fail(true) end
  -- A box decoder counts the work left out in ticks.
  local unit, paired = decoding.machines and case:time(1) or 1, decoding.name == "pair"
  local run = engine_settings(settings, decoding, unit)
  policies.describe(resolved, case.echo)
  case.echo.iterations, case.echo.neighbours = run.iterations, run.neighbours
  case.echo.evaluations, case.echo.time = settings.evaluations, settings.time

  local start, from = decoding.start, decoding.board.from
  if paired then start = pair.start(decoding.board, function() return decoder.box_width(decoding.board) end) end
  start = decoding.machines and aim_box(decoding, start, run) or start or order.new(tasks)
  -- A count of iterations is kept to, since hooks and cooling schedules rely on it; other budgets end at a proof.
  if not run.iterations and case:shown(bound) < 2 ^ 52 then run.goal = case:shown(bound) end
  run.best_order, run.to_beat = start:copy(), from and case:shown(from.cost)
  if from and from.cost == bound and not run.iterations then run.evaluations = 1 end
  local bound_policies = policies.bind(resolved, { instance = tasks }, case.columns.engine, case.seed, paired)
  local report = reporter(watch, case:shown_bound(bound))
  bound_policies.observe = settings.on_iteration
  bound_policies.report = settings.progress and report or nil
  bound_policies.trace, bound_policies.began = watch.trace, watch.began
  bound_policies.improve = settings.on_best and herald(watch, case, run.best_order)
  run.seconds = settings.time and math.max(settings.time - watch:seconds(), 0)

  local state, schedule = core.anneal(decoding.engine, start, run, bound_policies)
  for _, name in ipairs { "initial", "final", "temperature", "cost" } do
    state[name] = state[name] and state[name] * unit
  end
  local best
  schedule, best = outcome(decoding, schedule, run.best_order)
  decoding.engine:close()
  if schedule then state.best = math.min(state.best or math.huge, case:shown(case:cost(schedule:box()))) end
  watch:note(last_point(state))
  if not (schedule or from) then case:fail(false) end
  if settings.trace then report(state) end
  case.echo.initial_acceptance, case.echo.final_acceptance = settings.initial_acceptance, settings.final_acceptance
  temperatures.warn_unless_cooled(settings, state.initial)
  case.echo.initial_temperature = settings.initial_temperature or state.initial
  case.echo.final_temperature = settings.final_temperature or state.final
  local fields = { evaluations = state.evaluations, seconds = watch:seconds(), trace = watch:points(), order = best }
  local tally = new_tally()
  tally:add(resolved.operators, state.operators)
  fields.operators = tally:conclude(#tasks)
  return conclude.result(decoding.board, schedule, bound, fields)
end

return anneal
