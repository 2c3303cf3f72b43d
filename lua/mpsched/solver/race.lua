--- Shares a run's effort between the teams, by their weights, and keeps a pool of threads busy with their searches.
--- Under a budget of evaluations, a fixed number of jobs is in flight and they are taken back in the order
--- given, so that no decision depends on the clock or on the thread count.
local core = require "mpsched.core"
local lower_bound = require "mpsched.search.lower_bound"
local new_tally = require("mpsched.policy.tally").new
local order = require "mpsched.model.order"
local portfolio = require "mpsched.solver.portfolio"
local start = require "mpsched.search.start"
local starting = require "mpsched.search.starting"

local race = {}

local REPEATABLE_WINDOW = 12
--- A slice of effort is this share of the budget, within these limits.
local SLICE_SHARE, LEAST_SLICE, MOST_SLICE = 0.002, 1000, 15000
--- What a job is charged for its Lua, at least.
local LEAST_CHARGE = 40
--- Effort that may run past the end of the time.
local UNNOTICED = 20000

---@class mpsched.Race
---@field board mpsched.Board
---@field settings table
---@field watch mpsched.Watcher
---@field policies mpsched.Policies
---@field teams string[] those of the default solver that take part
---@field scripts mpsched.Script[] the searches in Lua
---@field tally mpsched.Tally
---@field budget number the race's whole effort; a unit is about a microsecond
---@field unit number the effort of one decode
---@field spent number
---@field running integer evaluations of the search in Lua whose turn it is, which `spent` lacks
---@field progress number from 0 to 1
---@field until_time number when the race must end, on the clock of core.now
---@field window integer jobs that may be in flight at once
---@field owned table<any, true> what is closed when the race ends, unless it has been collected by then
---@field repeatable? boolean no decision may depend on the clock or the thread count
---@field stopped boolean by the user
---@field noted? mpsched.Box the best when the trace was last added to
---@field shown? { of: mpsched.Box, best: mpsched.Best } the best as scripts see it, once they have asked
---@field version? integer of the widths, when `closed` was found
---@field closed? boolean
---@field bound? { value: number, due: number } the lower bound that `progress` was last told
local Race = {}
Race.__index = Race

--- The effort of one decode, which is how all effort is counted in a result.
---@param count integer of tasks
---@return number
local function unit_of(count) return count <= 1024 and 0.5 + 0.04 * count or 0.25 * count end

--- What the budget has left, which is math.huge if it is a time alone.
---@return number
function Race:evaluations_left() return (self.settings.evaluations or math.huge) - self:made() end

--- The sum of many efforts may fall a little short of a whole evaluation.
---@return integer
function Race:made() return math.floor(self.spent / self.unit + 1e-3) + self.running end

---@return integer
function Race:evaluations() return math.min(math.max(1, self:made()), self.settings.evaluations or math.maxinteger) end

--- The share of the budget that is spent. In a race that must repeat, only the user may be told what the clock says.
---@param by_clock? boolean
---@return number
function Race:fraction(by_clock)
  local evaluations, time = self.settings.evaluations, self.settings.time
  local by_effort = evaluations and (self.spent + self.running * self.unit) / (evaluations * self.unit) or 0
  local by_time = time and (by_clock or not self.repeatable) and self.watch:seconds() / math.max(time, 1e-9) or 0
  return math.min(1.0, math.max(by_effort, by_time))
end

--- Whether there is nothing left to search, no time, or no wish.
---@return boolean
function Race:ending()
  local widths = self.board.widths
  if self.version ~= widths:version() then
    self.version, self.closed = widths:version(), widths:closed()
  end
  return self.closed or self.stopped or core.interrupted() or core.now() >= self.until_time
end

--- Whether work that cannot be stopped would end in time, even on a slow machine.
---@param effort number
---@return boolean
function Race:has_time(effort) return effort < UNNOTICED or core.now() + 2e-6 * effort < self.until_time end

--- The best schedule as scripts see it. Where no order gave it, its order has the tasks by their starts.
---@return mpsched.Best?
function Race:best()
  local domain, incumbent = self.board.domain, self.board.incumbent
  local case, best = domain.problem, incumbent.best
  if best and not (self.shown and self.shown.of == best) then
    local shown = { cost = case:shown(best.cost), machines = domain:machines(best.machines), found_by = best.found_by }
    shown.makespan, shown.evaluations, shown.seconds = case:time(best.makespan), best.evaluations, best.seconds
    shown.order = order.list(best.order or starting.order_of(incumbent.schedule, domain.engine))
    self.shown = { of = best, best = shown }
  end
  return best and self.shown.best
end

--- Adds the present best to the trace, and tells the user of a new one.
function Race:note()
  local best, watch = self.board.incumbent.best, self.watch
  watch:note { evaluations = self:evaluations(), best = best and self.board.domain.problem:shown(best.cost) }
  if best == self.noted then return end
  self.noted, best.evaluations, best.seconds = best, self:evaluations(), watch:seconds()
  self.stopped = watch.on_best and watch.on_best(self:best()) and true or self.stopped
end

--- Brings the progress and the trace up to date, and tells the user when that is due.
function Race:observe()
  local board, watch = self.board, self.watch
  self.progress = self:fraction()
  if board.incumbent.best ~= self.noted then self:note() end
  if not watch:due() then return end
  if not self.bound or watch:seconds() >= self.bound.due then
    local began, value = watch:seconds(), lower_bound(board)
    self.bound = { value = value, due = began + 50 * (watch:seconds() - began) }
  end
  local case = board.domain.problem
  local best = board.incumbent.best and case:shown(board.incumbent.best.cost)
  self.stopped = watch:tell(self:evaluations(), self:fraction(true), best, case:shown_bound(self.bound.value))
    or self.stopped
end

--- A job in flight, with what its team was charged for it in advance.
---@class mpsched.Ticket
---@field entry table
---@field job mpsched.Job
---@field search any
---@field effort integer
---@field weight number
---@field before? integer what the search had spent when it was submitted

--- The next job of the team that is furthest behind its share, among those that have one.
---@param entries { team: mpsched.Team, clock: number, out: integer }[]
---@param effort integer
---@param busy boolean the threads have work, so a much lighter team need not stand in for one that awaits its jobs
---@return mpsched.Ticket?
local function next_job(entries, effort, busy)
  local passed, least_weight = {}, 0
  for _ = 1, #entries do
    local chosen, least = nil, math.huge
    for _, entry in ipairs(entries) do
      local weight = entry.team.weight
      local turn = weight == math.huge and -1 or entry.clock + effort / weight
      if not passed[entry] and turn < least and weight >= least_weight then
        chosen, least = entry, turn
      end
    end
    if not chosen then return nil end
    local job, own_effort = chosen.team:next(effort)
    if job then
      -- A team that had nothing to do gets no credit for that time.
      for entry in pairs(passed) do
        entry.clock = math.max(entry.clock, chosen.clock)
      end
      local weight = chosen.team.weight > 0 and chosen.team.weight or 1
      effort = math.ceil(own_effort or effort)
      chosen.clock, chosen.out = chosen.clock + effort / weight, chosen.out + 1
      return { entry = chosen, job = job, search = job.search, effort = effort, weight = weight }
    end
    passed[chosen] = true
    if busy and chosen.out > 0 then least_weight = math.max(least_weight, math.min(chosen.team.weight, 10) / 10) end
  end
  return nil
end

--- Takes one job out of the flight once it has ended; nil after a short wait.
---@param pool userdata
---@param flight mpsched.Ticket[]
---@param in_order boolean
---@return mpsched.Ticket?
local function land(pool, flight, in_order)
  if type(flight[1].search) == "table" then
    flight[1].search:advance()
    return table.remove(flight, 1)
  end
  local search = pool:take(in_order and flight[1].search or nil)
  for i, ticket in ipairs(flight) do
    if ticket.search == search then return table.remove(flight, i) end
  end
  return nil
end

--- Hands a job back to its team, and charges the team what the job really took.
---@param self mpsched.Race
---@param ticket mpsched.Ticket
local function settle(self, ticket)
  local entry, counted = ticket.entry, ticket.before and ticket.search:spent() - ticket.before or 0
  entry.team.spent = entry.team.spent + counted
  self.board.incumbent.finder = entry.team.name
  local spent, share = entry.team:done(ticket.job, counted)
  if not share then spent = math.max(spent or counted, LEAST_CHARGE) end
  entry.clock = entry.clock + (math.max(share or spent, LEAST_CHARGE) - ticket.effort) / ticket.weight
  entry.out = entry.out - 1
  self.spent = self.spent + spent
end

---@param self mpsched.Race
---@param pool userdata
---@param entries table[]
---@param allowed number the effort to stop at
local function drive(self, pool, entries, allowed)
  local board, threads, in_order = self.board, self.settings.threads, self.repeatable
  local slice = math.floor(math.min(math.max(self.budget * SLICE_SHARE, LEAST_SLICE), MOST_SLICE))
  local flight, reserved = {}, 0
  while true do
    local ending, closed, version = self:ending(), self.closed, self.version
    if ending then pool:cancel() end
    while not ending and #flight < self.window and self.spent + reserved < allowed do
      local effort = math.ceil(math.min(slice, allowed - self.spent - reserved))
      local ticket = next_job(entries, effort, #flight >= (in_order and REPEATABLE_WINDOW // 3 or threads))
      if not ticket then break end
      flight[#flight + 1], reserved = ticket, reserved + ticket.effort
      if type(ticket.search) ~= "table" then
        ticket.before, self.owned[ticket.search] = ticket.search:spent(), true
        pool:submit(ticket.search, ticket.effort)
      end
    end
    if not flight[1] and (ending or version == board.widths:version()) then return end
    local ticket = flight[1] and land(pool, flight, in_order or threads == 1)
    -- How far a job had come at a proof depends on the threads, so it is dropped.
    if ticket and not closed then
      settle(self, ticket)
      reserved = reserved - ticket.effort
    end
    self:observe()
  end
end

--- Races until this share of the whole budget is used, or no width is open.
---@param share number
function Race:run(share)
  local board, settings = self.board, self.settings
  local allowed = settings.evaluations and settings.evaluations * self.unit * share or math.huge
  self.until_time = settings.time and self.watch.began + settings.time * share or math.huge
  board.incumbent.finder = "sorted"
  if self.teams[1] then self.spent = self.spent + start.run(board, self.until_time) * self.unit end
  self:observe()
  if self:ending() or self.spent >= allowed then return end
  self.budget = self.repeatable and allowed - self.spent or (self.until_time - core.now()) * settings.threads * 1e6
  self.budget = math.ceil(math.min(self.budget, 2 ^ 53))
  local entries = {}
  self.owned = setmetatable({}, { __mode = "k" })
  for i, team in ipairs(portfolio.choose(self)) do
    entries[i] = { team = team, clock = 0, out = 0 }
  end
  local threads = self.teams[1] and settings.threads or 1
  core.with_pool(threads, self.until_time, function(pool) drive(self, pool, entries, allowed) end)
  for object in pairs(self.owned) do
    object:close()
  end
end

---@param board mpsched.Board
---@param settings table checked options, with threads and a budget
---@param policies mpsched.Policies
---@param watch mpsched.Watcher
---@param teams string[]
---@return mpsched.Race
function race.new(board, settings, policies, watch, teams)
  local self = setmetatable({ board = board, settings = settings, policies = policies, watch = watch }, Race)
  self.teams, self.scripts, self.tally, self.running = teams, {}, new_tally(), 0
  self.unit, self.spent, self.stopped = unit_of(board.domain.figures.count), 0, false
  -- Given both budgets, the teams plan for the evaluations, unless the time is sure to end first.
  local most_effort = (settings.time or math.huge) * settings.threads * 4e6
  self.repeatable = settings.evaluations and settings.evaluations * self.unit <= most_effort
  self.window = self.repeatable and REPEATABLE_WINDOW or 2 * settings.threads - 1
  return self
end

return race
