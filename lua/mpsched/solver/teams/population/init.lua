--- A population search on the serial decoder, for tasks with features. Each width that is worth a search has a colony.
--- After each round the worse half drops out, and widths near the best one join.
local lists = require "mpsched.util.lists"
local new_colony = require("mpsched.solver.teams.population.colony").new
local start = require "mpsched.search.start"
local support = require "mpsched.search.support"

--- Its weight; and that with a choice of shapes alone, where the packing searches do better.
local WEIGHT, PACKING_WEIGHT = 10, 0.3
--- A long budget goes to contests that grow by GROWTH from FIRST_EFFORT, so an interrupt finds a good result.
local FIRST_EFFORT, GROWTH = 6e7, 4
--- The first round has a width for every so many passes, up to MOST_WIDTHS.
local PASSES_A_WIDTH, MOST_WIDTHS = 30, 48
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
  return share * self.race.budget * self.weight / (self.weight + 1) / (figures.count * (single and 0.025 or 0.15))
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
  local wanted = math.floor(math.min(self:passes(self.contest - progress) / PASSES_A_WIDTH, MOST_WIDTHS))
  if not board.incumbent.front then
    self:enter(
      widths,
      board.incumbent.best and board.widths:next_open(board.incumbent:width()) or board.domain.most_busy
    )
  end
  for i = 1, math.max(wanted, 2) do
    self:enter(widths, start.width_at(board, i == 1 and 0 or (i - self.rng:float()) / math.max(wanted, 2)))
  end
  self.rounds = board.incumbent.front and 0 or math.ceil(math.log(math.max(#widths, 1), 2))
  return widths
end

--- The better half of the field, and as many as half of those again that lie near them.
---@param ranked mpsched.Colony[]
---@return integer[]
function Team:promote(ranked)
  self.rounds = self.rounds - 1
  local widths = lists.column(table.move(ranked, 1, 1 << self.rounds, 1, {}), "width")
  for i = 1, #widths // 2 do
    local m = widths[self.rng:int(i)]
    local reach = 1 + math.floor(m * 0.01 * 2 ^ self.rounds * self.rng:float())
    self:enter(widths, self.board.widths:next_open(m + (self.rng:int(2) == 1 and reach or -reach)))
  end
  return widths
end

function Team:next_round()
  local ranked, earlier = self:ranked(), {}
  for _, one in ipairs(self.colonies) do
    earlier[one.width] = one
    one:close()
  end
  local widths = self.rounds > 0 and ranked[1] and self:promote(ranked) or self:open_contest()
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
  self.weight = (used.after or used.release or used.needs) and WEIGHT or PACKING_WEIGHT
  self.colonies, self.rounds, self.to = {}, 0, 0
  return true
end

return Team
