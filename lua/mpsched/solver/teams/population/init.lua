--- A population search on the serial decoder, for tasks with features. Each width that is worth a search has a colony.
--- After each round the worse half drops out, and widths near the best one join.
local are_rectangles = require("mpsched.model.features").are_rectangles
local lists = require "mpsched.util.lists"
local new_colony = require("mpsched.solver.teams.population.colony").new
local start = require "mpsched.search.start"
local support = require "mpsched.search.support"

--- Its weight; and that with a choice of shapes alone, where the packing searches do better.
local WEIGHT, PACKING_WEIGHT = 10, 0.05
--- So few tasks are soon scheduled well, and the effort is better spent on a proof.
local FEW_TASKS, FEW_WEIGHT = 12, 1
--- A long budget goes to contests that grow by GROWTH from FIRST_EFFORT, so an interrupt finds a good result.
local FIRST_EFFORT, GROWTH = 6e7, 4
--- The first round has a width for every so many passes, up to MOST_WIDTHS. Its colonies hold MOST_HELD tasks in all.
local PASSES_A_WIDTH, MOST_WIDTHS, MOST_HELD = 30, 48, 400000
--- Rounds before the last, at least, in which to close in on the best width.
local LEAST_ROUNDS = 4
--- The share of a contest that its last round takes.
local FINAL = 0.5

---@class mpsched.PopulationTeam: mpsched.Team
---@field colonies mpsched.Colony[]
---@field rounds integer of this contest, after the present one
---@field from number the race's progress at which this round began
---@field to number and at which it ends
---@field contest number likewise for the contest
---@field tried table<integer, true> the widths that this contest has had
local Team = { supports = support.any_tasks { front = true } }

--- The passes of the serial scheme that a share of the race affords the team, roughly.
---@param share number
---@return number
function Team:passes(share)
  local figures = self.board.domain.figures
  local single = self.board.domain.max_machines == 1
  return share * self.race.budget * self.weight / (self.weight + 1) / (figures.count * (single and 0.06 or 0.15))
end

---@param m integer
---@return boolean
function Team:is_open(m) return self.board.bounds:makespan(m) <= self.board.incumbent:target(m) end

--- How far each colony is from an improvement, the closest first.
---@return mpsched.Colony[]
function Team:ranked()
  local incumbent, gap = self.board.incumbent, {}
  local ranked = lists.filter(self.colonies, function(one) return self:is_open(one.width) end)
  for _, one in ipairs(ranked) do
    gap[one] = one:makespan() / incumbent:target(one.width)
  end
  table.sort(ranked, function(a, b) return gap[a] < gap[b] or gap[a] == gap[b] and a.width < b.width end)
  return ranked
end

--- Adds a width to a list, unless this contest has had it.
---@param widths integer[]
---@param m? integer
function Team:enter(widths, m)
  if m and not self.tried[m] and self:is_open(m) then
    widths[#widths + 1], self.tried[m] = m, true
  end
end

--- The field of a new contest: the best schedule's width, and a spread of the open ones.
---@return integer[]
function Team:open_contest()
  local board, widths, progress = self.board, {}, self.race.progress
  self.contest = math.min(1, progress + (FIRST_EFFORT + GROWTH * self.spent) / self.race.budget)
  if self.contest > 0.7 then self.contest = 1 end
  self.tried = {}
  local afforded =
    math.min(self:passes(self.contest - progress) / PASSES_A_WIDTH, MOST_HELD / board.domain.figures.count)
  local wanted = math.floor(math.max(2, math.min(afforded, MOST_WIDTHS)))
  if not board.incumbent.front then
    self:enter(
      widths,
      board.incumbent.best and board.widths:next_open(board.incumbent:width()) or board.domain.most_busy
    )
  end
  for i = 1, wanted do
    self:enter(widths, start.width_at(board, i == 1 and 0 or (i - self.rng:float()) / wanted))
  end
  self.rounds = (board.incumbent.front or board.widths.fixed) and 0
    or math.max(LEAST_ROUNDS, math.ceil(math.log(wanted, 2)))
  return widths
end

--- Enters the open widths that lie half-way from one to the nearest on each side that this contest has had.
---@param widths integer[]
---@param m integer
function Team:enter_beside(widths, m)
  local domain = self.board.domain
  local below, above = domain.min_machines, math.min(2 * m, domain.max_machines)
  for other in pairs(self.tried) do
    if other < m then below = math.max(below, other) end
    if other > m then above = math.min(above, other) end
  end
  self:enter(widths, self.board.widths:next_open(math.min(math.floor(math.sqrt(below + 0.0) * math.sqrt(m)), m - 1)))
  self:enter(widths, self.board.widths:next_open(math.max((m + above) // 2, m + 1)))
end

--- The better half of the field, and new widths beside the best of them and beside that of the best schedule.
---@param ranked mpsched.Colony[]
---@return integer[]
function Team:promote(ranked)
  self.rounds = self.rounds - 1
  local kept = math.min(1 << self.rounds, (#ranked + 1) // 2)
  local widths = lists.column(table.move(ranked, 1, kept, 1, {}), "width")
  self:enter(widths, self.board.widths:next_open(self.board.incumbent:width() - 1))
  if self.rounds == 0 then return widths end
  self:enter_beside(widths, self.board.incumbent:width())
  for i = 1, math.max(kept // 4, math.min(kept, 1)) do
    self:enter_beside(widths, widths[i])
  end
  return widths
end

function Team:next_round()
  local ranked, earlier = self:ranked(), {}
  for _, one in ipairs(self.colonies) do
    earlier[one.width] = one
    one:close()
  end
  local widths = self.rounds > 0 and self:promote(ranked) or {}
  if not widths[1] then widths = self:open_contest() end
  self.from = self.race.progress
  local left = math.max(self.contest - self.from, 1e-9)
  self.to = self.from + (self.rounds > 0 and left * (1 - FINAL ^ (1 / self.rounds)) or left)
  local passes = self:passes(self.to - self.from) / math.max(#widths, 1)
  self.colonies = lists.map(widths, function(m) return new_colony(self, m, passes, earlier[m]) end)
end

--- The open colony that has had the least effort in this round.
---@return mpsched.Colony?
function Team:neediest()
  local chosen
  for _, one in ipairs(self.colonies) do
    if not one.closed and not self:is_open(one.width) then one:close() end
    if not one.closed and (not chosen or one.spent < chosen.spent) then chosen = one end
  end
  return chosen
end

function Team:next(effort)
  local race, chosen = self.race, self:neediest()
  -- A round lasts until each colony has had a turn.
  if not chosen or race.progress >= self.to and chosen.spent > 0 and race.progress < 1 then
    self:next_round()
    chosen = self:neediest()
  end
  if not chosen then return nil end
  effort = math.ceil(math.min(effort, math.max((self.to - self.from) * race.budget / #self.colonies / 4, 200)))
  chosen.spent = chosen.spent + effort
  local progress = math.min((race.progress - self.from) / (self.to - self.from), 1)
  return { search = chosen:launch(progress), colony = chosen }, effort
end

function Team:done(job)
  local schedule = job.colony:land(job.search)
  if schedule then self.board.incumbent:offer(schedule) end
end

function Team:join()
  local used = self.board.domain.problem.features
  if not used then return false end
  local is_small = self.board.domain.figures.count <= FEW_TASKS
  self.weight = are_rectangles(used) and PACKING_WEIGHT or is_small and FEW_WEIGHT or WEIGHT
  self.colonies, self.rounds, self.to = {}, 0, 0
  return true
end

return Team
