--- Priced beam searches, in a knock-out between lanes. A lane keeps the prices that it has learned, and its beam
--- broadens from round to round. It is the main team when the machine count is free.
local core = require "mpsched.core"
local lanes = require "mpsched.solver.lanes"
local new_knockout = require("mpsched.solver.knockout").new
local shapes = require "mpsched.search.shapes"
local weights = require "mpsched.solver.weights"

local FINALISTS, MOST_LANES = 8, 1200
--- Runs of a lane in one round.
local RUNS = 2
--- The breadth of the first round. Where few types repeat, the right lane matters more than a broad beam.
local FIRST_BREADTH, REPEATED_BREADTH = 8, 2
--- A broader beam would pass the search's limit on memory.
local MOST_BREADTH = 8000
--- First prices, as shares of a task's work. Lanes that are copies take them in turn.
local HASTES = { 0.02, 0.06, 0.007, 0.2 }
--- The weight while the team holds the best schedule or is close to it, and its least.
local FREE_WEIGHT, FIXED_WEIGHT, LEAST_WEIGHT = 12, 1, 0.1

---@class mpsched.BeamRunner: mpsched.Runner
---@field haste number
---@field learned integer runs so far
---@field prices? string
---@field runs? integer of this round so far
---@field least? number
---@field total? number

---@class mpsched.BeamTeam: mpsched.Team
---@field knockout mpsched.Knockout
---@field unit number the effort of a run, for each unit of breadth
---@field full_weight number
---@field least number the least cost that the team has reached
local Team = { supports = { front = true, shapes = true, most_tasks = core.PRICED_MOST_TASKS } }

---@param effort number
---@return mpsched.BeamRunner[]
function Team:enter(effort)
  local domain = self.board.domain
  local breadth = 3 * shapes.outline(domain).kinds <= domain.figures.count and REPEATED_BREADTH or FIRST_BREADTH
  local afforded = effort / (self.board.incumbent.front and 2 or 6 * breadth) / (RUNS * self.unit)
  local list = lanes.choose(self.board, math.floor(math.max(FINALISTS, math.min(afforded, MOST_LANES))), self.rng)
  local runners = {}
  for i = 1, list[1] and math.max(#list, math.min(math.floor(afforded), 2 * FINALISTS)) or 0 do
    local lane, haste = list[(i - 1) % #list + 1], HASTES[(i - 1) // #list % #HASTES + 1]
    runners[i] = { flipped = lane.flipped, side = lane.side, haste = haste, learned = 0 }
  end
  return runners
end

---@param runner mpsched.BeamRunner
---@return mpsched.Job?
function Team:launch(runner)
  local board = self.board
  local width, height, least = lanes.box(board, runner)
  if runner.search and not width then
    runner.search:close()
    runner.search = nil
  end
  if not width then return nil end
  if runner.done == 0 then
    runner.runs, runner.total, runner.least = 0, 0, math.huge
  end
  if not runner.search then
    -- Without a close rival the box can be very high, and the search needs an aim that is hard to meet.
    if board.incumbent.front or not board.incumbent.best then
      local aim = math.ceil(board.domain.figures.work / width * 1.015)
      -- An aim that is out of reach would make tasks take quick shapes at any price.
      height = math.min(height, shapes.are_chosen(board.domain) and math.max(aim, least) or aim)
    end
    runner.breadth = math.floor(math.min(self.knockout.turn / RUNS / self.unit + self.rng:float(), MOST_BREADTH))
    runner.breadth = math.max(runner.breadth, 1)
    runner.width = width
    runner.search = core.priced_search(board.domain:oriented(runner.flipped), {
      weights = weights.priced,
      machines = width,
      makespan = height,
      breadth = runner.breadth,
      runs = runner.breadth * self.unit > 5000 and 1 or RUNS - runner.runs,
      learned = runner.learned,
      seed = self.rng:int(1, math.maxinteger),
    }, runner.haste, runner.prices)
  end
  return runner
end

function Team:next(effort) return self.knockout:next(effort) end

--- The weight falls with the square of how many times further from the bound the team's best is than the board's.
function Team:reweigh()
  local board, incumbent = self.board, self.board.incumbent
  if not incumbent.best or incumbent.front then return end
  local m = incumbent.best.machines
  local floor = board.widths.fixed and board.domain:cost(m, board.bounds:makespan(m))
    or incumbent.best.cost * (board.domain.figures.work / m / incumbent.best.makespan)
  local nearness = self.least > incumbent.best.cost and (incumbent.best.cost - floor) / (self.least - floor) or 1
  self.weight = math.max(LEAST_WEIGHT, self.full_weight * nearness ^ 2)
end

---@param runner mpsched.BeamRunner
function Team:collect(runner)
  local board, search = self.board, runner.search
  local runs, least, mean, prices = core.priced_outcome(search)
  -- Few tasks cannot fill a broad beam, which must not pass for a cheap one.
  self.unit = 0.8 * self.unit + 0.2 * math.max(search:spent() / runs / runner.breadth, 0.1 * board.domain.figures.count)
  runner.prices, runner.learned, runner.runs = prices, runner.learned + runs, runner.runs + runs
  runner.total, runner.least = runner.total + mean * runs, math.min(runner.least, least)
  local _, height = lanes.box(board, runner)
  self.least = math.min(self.least, lanes.score(board, runner, runner.width, least))
  if height and least <= height then board.incumbent:offer(search:schedule(), runner.flipped) end
  -- One run's outcome is much luck, so the mean counts too.
  runner.score = lanes.score(board, runner, runner.width, 0.7 * runner.least + 0.3 * runner.total / runner.runs)
  runner.search = search:close()
  if self.knockout.spent > 0.02 * self.race.budget then self:reweigh() end
end

function Team:done(runner, effort)
  if runner.search:verdict() == "fits" then self:collect(runner) end
  self.knockout:back(runner, math.max(effort, 1), runner.runs >= RUNS)
end

function Team:join()
  local figures, weight = self.board.domain.figures, self.board.widths.fixed and FIXED_WEIGHT or FREE_WEIGHT
  self.unit = figures.count * (1 + shapes.outline(self.board.domain).ways / 70)
  self.weight, self.full_weight, self.least = weight, weight, math.huge
  local finalists, share = math.max(FINALISTS, self.race.window), weight / (weight + 3)
  self.knockout = new_knockout(self, finalists, share)
  return self.unit <= self.race.budget / 20
end

return Team
