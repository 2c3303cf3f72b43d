--- The user's operators, cooling schedule and acceptance rule, for a search that is written in Lua. They are made
--- once, so they keep their state from one move, or one stretch of annealing, to the next.
local core = require "mpsched.core"
local lists = require "mpsched.util.lists"
local policies = require "mpsched.policy.policies"

local moves = {}

local REJECTED, ACCEPTED, IMPROVED, BEST = 1, 2, 3, 4

---@class mpsched.Moves
---@field bound table as the annealer takes it
---@field operators mpsched.Plugin[]
---@field counts mpsched.MoveCounts[] by operator
---@field total number of the weights
---@field pending mpsched.MoveCounts[] of the moves since the last evaluation
---@field waiting integer how many those are
---@field current? number what the last evaluation that was within its limit gave
local Moves = {}
Moves.__index = Moves

--- Changes the order with one operator, drawn by the weights.
---@param box mpsched.ScriptedBox
---@param order mpsched.Order
function Moves:move(box, order)
  local bound, chosen = self.bound, 1
  if bound[2] then
    local drawn = bound.rng:float() * self.total - bound.weights[1]
    while drawn >= 0 and bound[chosen + 1] do
      chosen = chosen + 1
      drawn = drawn - bound.weights[chosen]
    end
  end
  core.rebase(box.engine, order, box.width, box.used_top, bound.state)
  local counts, returned = self.counts[chosen], bound[chosen](order, bound.rng)
  if returned ~= nil or not counts.changed then
    counts.changed = core.moved(box.engine, order, returned) or counts.changed
  end
  counts.tried, self.waiting = counts.tried + 1, self.waiting + 1
  self.pending[self.waiting] = counts
end

--- An evaluation is the verdict on the moves that came since the last one.
---@param value? number nil if it was past its limit
---@param best? boolean it gave a new best schedule
function Moves:judge(value, best)
  local fate = best and BEST or not value and REJECTED or value < (self.current or value) and IMPROVED or ACCEPTED
  local waiting = self.waiting
  self.current, self.waiting = value or self.current, 0
  for i = 1, fate > REJECTED and waiting or 0 do
    local counts = self.pending[i]
    counts.accepted, counts.improved = counts.accepted + 1, counts.improved + (fate >= IMPROVED and 1 or 0)
  end
  if waiting > 0 and self.bound.feedback then self.bound.feedback(nil, fate) end
end

---@param script mpsched.Script
---@return mpsched.Moves
function moves.new(script)
  local race, resolved = script.race, script.policies
  local case, incumbent = race.board.domain.problem, race.board.incumbent
  local bound = policies.bind(resolved, { instance = case.tasks }, case.columns.engine, script.seed ~ 1)
  local self =
    setmetatable({ bound = bound, operators = resolved.operators, total = 0, pending = {}, waiting = 0 }, Moves)
  self.counts = lists.map(resolved.operators, function(operator) return race.tally:of(operator) end)
  for _, weight in ipairs(bound.weights) do
    self.total = self.total + weight
  end
  bound.numbers = {
    progress = function() return script:progress() end,
    evaluations = function() return script.meter.count end,
    best = function() return incumbent.best and case:shown(incumbent.best.cost) end,
    cost = function() return self.current end,
    temperature = function() return 0.0 end,
  }
  return self
end

return moves
