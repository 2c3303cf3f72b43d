--- Looks for a schedule with no idle space by joining tasks into blocks. Pinwheels that fit by chance hide the
--- pairs that belong together, so passes with and without them take turns. Where tasks rotate, so do passes that
--- turn the blocks and passes that leave them as they are listed.
local core = require "mpsched.core"
local passes = require "mpsched.solver.teams.tight_passes"
local weights = require "mpsched.solver.weights"

--- Work that exactly fills a given machine count is a sign of such a schedule; without one it is a long shot.
local WEIGHT, FIXED_PATIENCE, FREE_PATIENCE = 8, 0.015, 0.001

---@class mpsched.BlocksTeam: mpsched.PassTeam
---@field machines integer
---@field makespan integer
---@field turns mpsched.Series[] the next one first
local Team = setmetatable({ supports = { shapes = true, most_tasks = core.BLOCKS_MOST_TASKS } }, { __index = passes })
Team.SEARCH, Team.WEIGHTS = core.block_search, weights.blocks

function Team:plan()
  local board = self.board
  if board.widths.fixed and board.bounds:makespan(self.machines) > self.makespan then return nil end
  local series = table.remove(self.turns, 1)
  if not series then return nil end
  self.turns[#self.turns + 1] = series
  return { series = series, machines = self.machines, makespan = self.makespan }
end

function Team:ended(pass, outcome)
  for i = #self.turns, 1, -1 do
    if outcome ~= "failed" and self.turns[i] == pass.series then table.remove(self.turns, i) end
  end
end

function Team:reweigh()
  self.weight = self:faded(WEIGHT, self.board.widths.fixed and FIXED_PATIENCE or FREE_PATIENCE, self.spent)
end

function Team:join()
  local board, domain = self.board, self.board.domain
  local figures = domain.figures
  -- Where most tasks repeat others, equal sides say nothing.
  if figures.count > 2 * figures.types then return false end
  local machines = math.min(domain.most_busy, core.TIGHT_MOST_SIDE)
  local makespan =
    math.min(board.widths.fixed and figures.work // machines or domain.problem.deadline, core.TIGHT_MOST_SIDE)
  if machines < figures.max_size or makespan < figures.max_duration or machines * makespan < figures.work then
    return false
  end
  self.machines, self.makespan = machines, makespan
  self.turns = { { any_box = true, pinwheels = false }, { any_box = true, pinwheels = true } }
  if core.blocks_may_turn(domain.engine) then
    self.turns[3] = { any_box = true, pinwheels = false, turning = true }
    self.turns[4] = { any_box = true, pinwheels = true, turning = true }
  end
  return passes.join(self)
end

return Team
