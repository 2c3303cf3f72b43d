--- What the teams for tight boxes share. Each runs passes of a beam search, a few at a time; a pass that fails is
--- followed by a wider one.

local MOST_LIVE, LEAST_WEIGHT = 8, 0.001
local FIRST_STATES_PER_TASK, GROWTH = 4, 1.25
--- The most that one pass may take of the run's budget.
local MOST_SHARE = 0.05

--- A line of ever wider passes.
---@class mpsched.Series
---@field states? number of the next pass
---@field price? number the effort that the last pass took for each state it was allowed
---@field pinwheels? boolean for the block search, as is the next
---@field turning? boolean
---@field any_box? boolean its passes look for any box within theirs that has no idle space

---@class mpsched.Pass: mpsched.Job
---@field series mpsched.Series
---@field machines integer
---@field makespan integer
---@field flipped? boolean it packs the tasks with their axes exchanged
---@field lane? mpsched.Lane
---@field states? integer

--- A team that is built on this supplies `SEARCH`, `WEIGHTS`, `plan`, `ended` and `reweigh`.
---@class mpsched.PassTeam: mpsched.Team
---@field plan fun(self: self): mpsched.Pass? the next pass to make
---@field SEARCH fun(engine: userdata, settings: table, pinwheels?: boolean, turning?: boolean): userdata
---@field WEIGHTS table<string, number>
---@field ended fun(self: self, pass: mpsched.Pass, outcome: "fits"|"failed"|"exhausted")
---@field reweigh fun(self: self)
---@field package count integer of the live passes
---@field package resting mpsched.Pass[] live passes that no thread holds
local Team = {}

---@param self mpsched.PassTeam
---@param pass mpsched.Pass
local function begin(self, pass)
  local board, series = self.board, pass.series
  local states = series.states or FIRST_STATES_PER_TASK * board.domain.figures.count
  states = math.min(states, MOST_SHARE * self.race.budget / (series.price or 1), 2 ^ 40)
  series.states, pass.states = states * GROWTH, math.ceil(states)
  pass.search = self.SEARCH(board.domain:oriented(pass.flipped), {
    machines = pass.flipped and pass.makespan or pass.machines,
    makespan = pass.flipped and pass.machines or pass.makespan,
    states = pass.states,
    weights = self.WEIGHTS,
    seed = self.rng:int(1, math.maxinteger),
  }, series.pinwheels, series.turning)
  self.count = self.count + 1
end

---@param self mpsched.PassTeam
---@param pass mpsched.Pass
local function drop(self, pass)
  self.count = self.count - 1
  pass.search:close()
end

function Team:next()
  while self.resting[1] do
    local pass = table.remove(self.resting, 1)
    if pass.series.any_box or self.board.widths:wants(pass.machines, pass.makespan) then return pass end
    drop(self, pass)
  end
  local pass = self.count < MOST_LIVE and self:plan()
  if not pass then return nil end
  begin(self, pass)
  return pass
end

function Team:done(pass)
  local search, verdict = pass.search, pass.search:verdict()
  if verdict == "open" then
    self.resting[#self.resting + 1] = pass
  else
    if verdict == "fits" then self.board.incumbent:offer(search:schedule(), pass.flipped) end
    pass.series.price = math.max(search:spent() / pass.states, 0.05)
    self:ended(pass, verdict == "fits" and "fits" or search:value() == 0 and "exhausted" or "failed")
    drop(self, pass)
  end
  self:reweigh()
end

--- The weight of a team that has gone on in vain: it halves with each `patience`, a share of the budget.
---@param full number
---@param patience number
---@param in_vain number effort
---@return number
function Team:faded(full, patience, in_vain)
  return math.max(LEAST_WEIGHT, full * 0.5 ^ (in_vain / (patience * self.race.budget)))
end

function Team:join()
  self.count, self.resting = 0, {}
  self:reweigh()
  return true
end

return Team
