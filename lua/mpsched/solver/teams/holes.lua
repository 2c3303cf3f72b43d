--- Runs the search that puts the largest tasks first and the rest into their holes, on the width of the best
--- schedule. Runs grow longer as the team spends more; half of them go on from its best run, the champion.
local core = require "mpsched.core"

local LEAST_TASKS = 20
--- Placing n tasks takes about n^2 times this effort, once there are thousands.
local FILL_EFFORT = 0.0003
local LEAST_HEAD, MOST_HEAD = 16, 1024
local SKEWS = { 0, 1, 2, 4, 8 }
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
---@field machines integer
---@field head integer
---@field makespan? integer once it has a schedule

---@class mpsched.HolesTeam: mpsched.Team
---@field resting mpsched.HolesRun[] the runs that are not in flight
---@field live integer how many runs there are
---@field least_weight number
---@field champion? mpsched.HolesRun
---@field offered? mpsched.Box the last best of the board that was this team's
local Team = { supports = { front = true } }

--- A head near the parent's; without one, the longest for half of the runs and any length for the others.
---@param parent? mpsched.HolesRun
---@return integer
function Team:draw_head(parent)
  local most, draw = math.min(self.board.domain.figures.count, MOST_HEAD), self.rng:float()
  local head = parent and parent.head * 2 ^ (3 * draw - 1) or LEAST_HEAD * (most / LEAST_HEAD) ^ (2 * draw)
  return math.min(most, math.max(LEAST_HEAD, math.floor(head)))
end

---@return mpsched.HolesRun? run nil if the width is closed
function Team:begin_run()
  local board, rng, champion = self.board, self.rng, self.champion
  local domain, incumbent = board.domain, board.incumbent
  local m = incumbent.best and incumbent.best.machines or domain.max_machines
  local bound, target = board.bounds:makespan(m), incumbent:target(m)
  if target < bound then return nil end
  local parent = rng:int(0, 1) == 1 and champion or nil
  local head = self:draw_head(parent)
  local search = core.holes(domain.engine, {
    contiguous = domain.problem.model == "contiguous",
    machines = m,
    aim = bound + (target - bound) // 3 * rng:int(0, 2),
    limit = champion and champion.machines == m and champion.makespan - 1 or nil,
    effort = math.max(LEAST_RUN, math.floor(self.spent * RUN_SHARE)),
    head = head,
    skew = SKEWS[rng:int(1, #SKEWS)],
    seed = rng:int(1, math.maxinteger),
  }, parent and parent.search)
  self.live = self.live + 1
  return { search = search, machines = m, head = head }
end

function Team:next(effort)
  local run = table.remove(self.resting, 1) or self.live < MOST_RUNS and self:begin_run() or nil
  return run, math.max(effort, math.ceil(LEAST_SLICE * self.race.unit))
end

--- Offers a run's schedule. The run becomes the champion, unless that is better on the same width.
---@param run mpsched.HolesRun
---@return mpsched.HolesRun? loser
function Team:judge(run)
  local board, champion, schedule = self.board, self.champion, run.search:schedule()
  run.makespan = select(2, schedule:box())
  if board.incumbent:offer(schedule) then self.offered = board.incumbent.best end
  if champion and champion.machines == run.machines and champion.makespan <= run.makespan then return run end
  self.champion = run
  return champion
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
  local verdict = run.search:verdict()
  if verdict == "open" then
    self.resting[#self.resting + 1] = run
  else
    self.live = self.live - 1
    local loser = run
    if verdict == "fits" then loser = self:judge(run) end
    if loser then loser.search:close() end
  end
  self:weigh()
end

function Team:join()
  local count = self.board.domain.figures.count
  self.resting, self.live = {}, 0
  self.least_weight = math.max(TRAILING, math.min(1, count / MANY_TASKS) ^ 2)
  self.weight = math.max(LEVEL, self.least_weight)
  return count >= LEAST_TASKS and count * count * FILL_EFFORT <= self.race.budget / 2
end

return Team
