--- Anneals orders on the box decoders, in a knock-out between lanes. In each round a lane cools once, from the best
--- order that it has met.
local annealers = require "mpsched.solver.annealers"
local core = require "mpsched.core"
local lanes = require "mpsched.solver.lanes"
local new_knockout = require("mpsched.solver.knockout").new
local start = require "mpsched.search.start"

local FINALISTS, MOST_LANES = 4, 2000
--- Evaluations of a lane's first turn, for each task; and of one slice, at least.
local FIRST_TURN, LEAST_SLICE = 4, 12
--- A decode of more effort than this is not made on the caller's thread, which has to keep the time.
local COSTLY = 2500
--- The effort of making a decoder and an order, in decodes.
local SET_UP = 3
--- First temperatures, as shares of the median task's work. Lanes that are copies take them in turn.
local HEATS = { 0.1, 0.03, 0.3, 0.01 }

---@class mpsched.AnnealingRunner: mpsched.Runner
---@field decoder "skyline"|"backfill"
---@field heat number
---@field order? mpsched.Order

---@class mpsched.AnnealingTeam: mpsched.Team
---@field board mpsched.Board
---@field knockout mpsched.Knockout
---@field annealers mpsched.Annealers
---@field rng mpsched.Rng
---@field typical number the median task's work
---@field flying table<userdata|table, table> what each job borrowed
---@field spare table<string, userdata[]> decoders
---@field sorted table<userdata, mpsched.Order[]> for each orientation
local Team = {}
Team.__index = Team

---@param board mpsched.Board
---@return number
local function median_work(board)
  local works, stride = {}, math.max(1, board.figures.count // 1000)
  for i = 1, board.figures.count, stride do
    works[#works + 1] = board.sizes[i] * board.durations[i]
  end
  table.sort(works)
  return works[#works // 2 + 1]
end

---@param effort number
---@return mpsched.AnnealingRunner[]
function Team:enter(effort)
  local board, list, runners = self.board, {}, {}
  local afforded = effort / (board.front and 1 or 8) / (FIRST_TURN * board.figures.count * board.unit)
  for _, lane in ipairs(lanes.choose(board, math.floor(math.max(2, math.min(afforded, MOST_LANES))), self.rng)) do
    list[#list + 1] = { lane, "skyline" }
    if board.model == "any" and not lane.flipped then list[#list + 1] = { lane, "backfill" } end
  end
  for i = 1, list[1] and math.max(#list, 2 * FINALISTS) or 0 do
    local lane, decoder = table.unpack(list[(i - 1) % #list + 1])
    runners[i] =
      { flipped = lane.flipped, side = lane.side, decoder = decoder, heat = HEATS[(i - 1) // #list % #HEATS + 1] }
  end
  return runners
end

---@param runner mpsched.AnnealingRunner
---@param effort integer
---@return (userdata|table)? job
---@return integer? effort
function Team:launch(runner, effort)
  local board = self.board
  local width, height, least = lanes.box(board, runner)
  if not width or not (runner.order or board:has_time(SET_UP * board.unit)) then return nil end
  local engine = runner.flipped and board:transposed() or board.engine
  local spare = self.spare[runner.flipped and "flipped" or runner.decoder]
  local decoder = table.remove(spare) or annealers.decoder(engine, runner.decoder)
  if not runner.order then
    self.sorted[engine] = self.sorted[engine] or start.sorted_orders(engine, board.unit > COSTLY and 1 or nil)
    runner.order = start.best_sorted(decoder:resize(width, height), engine, self.sorted[engine]):copy()
  end
  local turn, done = math.max(LEAST_SLICE, self.knockout.turn / board.unit), runner.done / board.unit
  local evaluations = math.ceil(math.max(LEAST_SLICE, math.min(turn - done, effort / board.unit)))
  local job = self.annealers:start(decoder, runner.order, {
    machines = width,
    makespan = height,
    least_makespan = least,
    evaluations = evaluations,
    plateau = math.min(64, evaluations // 8),
    from = done / turn,
    to = math.min(1, (done + evaluations) / turn),
    initial = runner.heat * self.typical,
    final = runner.heat * self.typical / 100,
    seed = self.rng:int(1, math.maxinteger),
  })
  self.flying[job] =
    { runner = runner, decoder = decoder, spare = spare, width = width, last = done + evaluations >= turn }
  return job, math.ceil(evaluations * board.unit)
end

function Team:next(effort)
  self.weight = 1 -- it may have begun at math.huge, for one job
  return self.knockout:next(function(runner) return self:launch(runner, effort) end)
end

function Team:done(job)
  local board, flown = self.board, self.flying[job]
  local runner, state, schedule = flown.runner, self.annealers:finish(job)
  self.flying[job], flown.spare[#flown.spare + 1] = nil, flown.decoder
  if schedule then board:offer(runner.flipped and schedule:transpose() or schedule) end
  if state.least_energy then
    runner.score = lanes.score(board, runner, flown.width, state.box_makespan + state.least_energy / flown.width)
  end
  local effort = math.max(state.evaluations, 1) * board.unit
  self.knockout:back(runner, effort, flown.last)
  return effort
end

function Team:close()
  self.annealers:close()
  for _, decoders in pairs(self.spare) do
    for _, decoder in ipairs(decoders) do
      decoder:close()
    end
  end
end

---@param board mpsched.Board
---@return mpsched.Team
return function(board)
  local self = setmetatable({ weight = 1, board = board, flying = {}, sorted = {} }, Team)
  self.annealers, self.rng, self.typical = annealers.new(board), core.rng(board.seed), median_work(board)
  -- A user's policy is run first, so that a fault in it shows within any budget.
  if self.annealers.watched then self.weight = math.huge end
  self.spare = { skyline = {}, backfill = {}, flipped = {} }
  local share = board.fixed and 0.3 or 0.08
  self.knockout = new_knockout(board, function(effort) return self:enter(effort) end, FINALISTS, share)
  return self
end
