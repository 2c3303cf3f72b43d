--- A knock-out between lanes, for a team: each runner gets a turn, the worse half drops out, and the rest go on
--- with more effort. The rounds share out what the team can expect of the budget; what is left starts another.
local knockout = {}

--- A long budget goes to knock-outs that grow by GROWTH from FIRST_EFFORT, so an interrupt finds a good result.
local FIRST_EFFORT, GROWTH = 3e7, 4

---@class mpsched.Runner: mpsched.Lane, mpsched.Job
---@field score? number the cost that it seems able to reach; math.huge once it is closed
---@field done number effort in this round
---@field place? integer

---@class mpsched.Knockout
---@field race mpsched.Race
---@field team table has `enter(effort)`, which gives the runners for a knock-out of about this effort, and `launch`
---@field finalists integer
---@field share number of the budget, until the team's real share is known
---@field runners mpsched.Runner[]
---@field waiting mpsched.Runner[] those with more to do in this round, the next one last
---@field out integer runners that are with the team
---@field turn number the effort of each runner in this round
---@field spent number
---@field limit number what may be spent by the end of this knock-out
local Knockout = {}
Knockout.__index = Knockout

---@param a mpsched.Runner
---@param b mpsched.Runner
---@return boolean
local function better(a, b) return a.score < b.score or a.score == b.score and a.place < b.place end

---@param self mpsched.Knockout
local function next_round(self)
  local race, runners = self.race, self.runners
  local progress = math.min(race.progress, 0.9)
  local left = (progress > 0.05 and self.spent > 0 and self.spent / progress or self.share * race.budget)
    * (1 - progress)
  -- Every width of a front counts, so none drops out.
  local finalists = race.board.incumbent.front and math.maxinteger or self.finalists
  if #runners <= finalists then
    self.limit = GROWTH * self.spent + FIRST_EFFORT * self.share
    runners = self.team:enter(math.min(left, self.limit - self.spent))
  else
    for place, runner in ipairs(runners) do
      runner.place, runner.score = place, runner.score or math.huge
    end
    table.sort(runners, better)
    runners = table.move(runners, 1, math.max(finalists, (#runners + 1) // 2), 1, {})
  end
  left = math.min(left, math.max(self.limit - self.spent, self.limit / 20))
  local rounds = 1 + math.max(0, math.ceil(math.log(math.max(#runners, 1) / finalists, 2)))
  self.runners, self.turn = runners, left / math.max(rounds, 1.2) / math.max(#runners, 1)
  for i, runner in ipairs(runners) do
    runner.done, self.waiting[#runners + 1 - i] = 0, runner
  end
end

--- The next job, which the team's `launch(runner, offered)` makes. That gives nil for a runner that is closed.
---@param offered integer effort
---@return mpsched.Job? job nil while the round's last runners are out
---@return integer? effort
function Knockout:next(offered)
  local fresh = false
  repeat
    if not self.waiting[1] and self.out == 0 then
      -- A whole field that is closed from the start is not entered twice.
      if fresh and #self.runners <= self.finalists or fresh and self.race.board.incumbent.front then return nil end
      next_round(self)
      fresh = true
    end
    local runner = table.remove(self.waiting)
    if not runner then return nil end
    local job, effort = self.team:launch(runner, offered)
    if job then
      self.out = self.out + 1
      return job, effort
    end
    runner.score = math.huge
  until false
end

--- Takes a runner back. One whose turn is not over goes on soon, so that few are half-way at once.
---@param runner mpsched.Runner
---@param effort number
---@param over boolean
function Knockout:back(runner, effort, over)
  self.out, self.spent, runner.done = self.out - 1, self.spent + effort, runner.done + effort
  if not over then self.waiting[#self.waiting + 1] = runner end
end

---@param team mpsched.Team
---@param finalists integer
---@param share number
---@return mpsched.Knockout
function knockout.new(team, finalists, share)
  local self = { race = team.race, team = team, finalists = finalists, share = share, runners = {}, waiting = {} }
  self.out, self.turn, self.spent, self.limit = 0, 0, 0, 0
  return setmetatable(self, Knockout)
end

return knockout
