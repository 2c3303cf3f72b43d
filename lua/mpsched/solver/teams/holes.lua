--- Anneals on the serial decoder, which puts the largest tasks first and the rest into their holes, on the width of the
--- best schedule. A run anneals only the head of its order, and then places all the tasks once. Runs grow longer as the
--- team spends more; half of them go on from its best run, the champion. A run keeps one shape for each task.
local annealers = require "mpsched.solver.annealers"
local core = require "mpsched.core"
local decoders = require "mpsched.search.decoders"
local lists = require "mpsched.util.lists"
local plugin = require "mpsched.policy.plugin"
local shapes = require "mpsched.search.shapes"

--- Unless the user names the operators.
local OPERATORS = "early"
local LEAST_TASKS = 20
--- Placing n tasks takes about n^2 times this effort, once there are thousands.
local FILL_EFFORT = 0.0003
local LEAST_HEAD, MOST_HEAD = 16, 1024
--- A first order is by falling size^skew x duration^DURATION_POWER.
local SKEWS, DURATION_POWER = { 0, 1, 2, 4, 8 }, 4
--- The first temperature, as a share of the energy; and the share of the machines that each late task counts as well.
local HEAT, EXTRA_WIDTH = 0.007, 0.1
--- The effort of an evaluation for each task of the head, until a run has measured its own.
local FIRST_PRICE = 0.1
--- Effort that the decoder does not count: of setting up a slice, of a move, and of copying a place for that.
local SLICE_EFFORT, MOVE_EFFORT, PLACE_EFFORT = 20, 0.8, 0.001
local MOST_RUNS = 6
--- In decodes. With shorter slices than annealing's, so few runs could not use the team's share.
local LEAST_SLICE = 12
--- A run's effort is this share of what the team has spent, and at least that much.
local RUN_SHARE, LEAST_RUN = 0.08, 1000
--- Weights: while the best schedule is the team's own, while it is level with it, and far behind.
local LEADING, LEVEL, TRAILING = 2, 0.4, 0.02
--- Annealing every task achieves little with this many, so the least weight rises to 1 as the tasks near it.
local MANY_TASKS = 2000

---@class mpsched.HolesRun: mpsched.Job
---@field engine userdata the tasks in this run's shapes
---@field lean mpsched.Lean
---@field machines integer
---@field head integer
---@field aim integer annealing minimises the work that the head does after this time
---@field effort integer for annealing
---@field done number of that effort
---@field price number the effort of an evaluation
---@field order mpsched.Order where annealing goes on from
---@field best mpsched.Order the one whose head ends first
---@field gauge userdata of its cooling, from the second slice on
---@field state table of the last slice of annealing
---@field decoder? userdata while it anneals
---@field makespan? integer once it has a schedule

---@class mpsched.HolesStock
---@field spare userdata[] decoders that no run is using
---@field sorted table<integer, mpsched.Order> by skew

---@class mpsched.HolesTeam: mpsched.Team
---@field resting mpsched.HolesRun[] the runs that are not in flight
---@field live integer how many runs there are
---@field annealers mpsched.Annealers
---@field whole boolean every head is the whole order
---@field decoder string
---@field stocks table<userdata, mpsched.HolesStock> by engine
---@field least_weight number
---@field champion? mpsched.HolesRun
---@field offered? mpsched.Box the last best of the board that was this team's
local Team = { supports = { front = true, shapes = true } }

--- A head near the parent's; without one, the longest for half of the runs and any length for the others.
---@param parent? mpsched.HolesRun
---@return integer
function Team:draw_head(parent)
  local most, draw = math.min(self.board.domain.figures.count, MOST_HEAD), self.rng:float()
  local head = parent and parent.head * 2 ^ (3 * draw - 1) or LEAST_HEAD * (most / LEAST_HEAD) ^ (2 * draw)
  return self.whole and most or math.min(most, math.max(LEAST_HEAD, math.floor(head)))
end

---@return mpsched.HolesRun? run nil if the width is closed
function Team:begin_run()
  local board, rng, champion = self.board, self.rng, self.champion
  local domain, incumbent = board.domain, board.incumbent
  local m = incumbent:width()
  local bound, target = board.bounds:makespan(m), incumbent:target(m)
  if target < bound then return nil end
  local parent = rng:int(0, 1) == 1 and champion or nil
  local head, skew = self:draw_head(parent), SKEWS[rng:int(1, #SKEWS)]
  local aim, leans = bound + (target - bound) // 3 * rng:int(0, 2), shapes.leans(domain)
  local lean = parent and parent.lean or leans[2] and leans[rng:int(#leans)] or leans[1]
  local engine = shapes.fix(domain, false, m, aim, lean)
  local stock = self.stocks[engine] or { spare = {}, sorted = {} }
  self.stocks[engine], stock.sorted[skew] = stock, stock.sorted[skew] or core.sorted_order(engine, skew, DURATION_POWER)
  local order = parent and parent.best or stock.sorted[skew]
  local decoder = table.remove(stock.spare) or annealers.decoder(engine, self.decoder)
  self.live = self.live + 1
  self.race.owned[decoder] = engine == domain.engine or nil -- the others are collected with their engine
  return {
    engine = engine,
    lean = lean,
    machines = m,
    head = head,
    aim = aim,
    effort = math.max(LEAST_RUN, math.floor(self.spent * RUN_SHARE)),
    done = 0,
    price = FIRST_PRICE * head,
    order = order:copy(),
    best = order:copy(),
    state = {},
    gauge = core.gauge(),
    decoder = core.serial_head(decoder, head, EXTRA_WIDTH),
  }
end

--- The temperature follows the energy from slice to slice, so a run has several, and its first only measures.
---@param run mpsched.HolesRun
---@param effort number
---@return mpsched.HolesRun
---@return number effort
function Team:anneal(run, effort)
  local energy = run.state.least
  effort = math.min(effort, run.effort / (energy and 4 or 20), run.effort - run.done)
  local evaluations = math.ceil(math.max(effort / run.price, 2))
  run.search = self.annealers:start(run.decoder, run.order, {
    machines = run.machines,
    makespan = run.aim,
    evaluations = evaluations,
    plateau = math.min(64, evaluations // 8),
    from = run.done / run.effort,
    to = (run.done + effort) / run.effort,
    initial = HEAT * (energy or 1),
    final = HEAT * (energy or 1) / 100,
    gauge = energy and run.gauge,
    best_order = run.best,
    to_beat = run.state.best,
    seed = self.rng:int(1, math.maxinteger),
  })
  return run, evaluations * run.price
end

function Team:next(effort)
  local run = table.remove(self.resting, 1) or self.live < MOST_RUNS and self:begin_run() or nil
  if not run then return nil end
  effort = math.max(effort, LEAST_SLICE * self.race.unit)
  if run.decoder then return self:anneal(run, effort) end
  local champion = self.champion
  local limit = champion and champion.machines == run.machines and champion.makespan - 1 or nil
  run.search = run.search or core.single_decode(run.engine, self.decoder, run.machines, limit, run.best)
  return run, effort
end

--- Offers a run's schedule. The run becomes the champion, unless that is better on the same width.
---@param run mpsched.HolesRun
function Team:judge(run)
  local board, champion, schedule = self.board, self.champion, run.search:schedule()
  run.makespan = select(2, schedule:box())
  if shapes.offer(board, schedule, run.engine) then self.offered = board.incumbent.best end
  if not (champion and champion.machines == run.machines and champion.makespan <= run.makespan) then
    self.champion = run
  end
end

--- The weight falls with the square of how many times further from the bound the champion is than the best.
function Team:weigh()
  local board, champion = self.board, self.champion
  local incumbent = board.incumbent
  if not champion then return end
  local bound = board.bounds:makespan(champion.machines)
  local nearness = math.max(0, incumbent:target(champion.machines) + 1 - bound) / math.max(1, champion.makespan - bound)
  local leads = incumbent.best and incumbent.best == self.offered
  self.weight = leads and LEADING or math.max(self.least_weight, LEVEL * math.min(1, nearness) ^ 2)
end

function Team:done(run)
  if not run.decoder then
    if run.search:verdict() == "open" then return table.insert(self.resting, run) end
    if run.search:verdict() == "fits" then self:judge(run) end
    run.search:close()
    self.live = self.live - 1
    return self:weigh()
  end
  local state, schedule = self.annealers:finish(run.search)
  if schedule then schedule:close() end
  local effort = (state.steps or 0) / 1000 + SLICE_EFFORT + state.evaluations * (MOVE_EFFORT + run.head * PLACE_EFFORT)
  run.state, run.done, run.price = state, run.done + effort, effort / math.max(state.evaluations, 1)
  if run.done >= run.effort or state.least == 0 then
    table.insert(self.stocks[run.engine].spare, run.decoder)
    run.decoder, run.search = nil, nil
  end
  self.resting[#self.resting + 1], self.spent = run, self.spent + effort
  return effort
end

function Team:join()
  local domain, given = self.board.domain, self.race.policies
  local count = domain.figures.count
  if count < LEAST_TASKS or count * count * FILL_EFFORT > self.race.budget / 2 then return false end
  -- A user's own operator may count on an order of all the tasks, so it serves only where a head can hold them.
  local own = lists.find(given.operators, function(operator) return not operator.shipped end) ~= nil
  self.whole = own and count <= MOST_HEAD
  local named = self.whole or not own and self.race.settings.operators ~= nil
  local operators = named and given.operators or plugin.resolve_operators(OPERATORS)
  self.annealers =
    annealers.new(self.race, { operators = operators, cooling = given.cooling, acceptance = given.acceptance })
  self.decoder = table.remove(shapes.suiting(decoders.SERIAL, domain))
  self.resting, self.live, self.stocks = {}, 0, setmetatable({}, { __mode = "k" })
  self.least_weight = math.max(TRAILING, math.min(1, count / MANY_TASKS) ^ 2)
  self.weight = math.max(LEVEL, self.least_weight)
  return self.decoder ~= nil
end

return Team
