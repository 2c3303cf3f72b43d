--- Anneals orders on the box decoders, in a knock-out between lanes. In each round a lane cools once, from the best
--- order that it has met. With a choice of shapes, a decoder that chooses races beside those that are given fixed ones.
local annealers = require "mpsched.solver.annealers"
local core = require "mpsched.core"
local decoders = require "mpsched.search.decoders"
local lanes = require "mpsched.solver.lanes"
local new_knockout = require("mpsched.solver.knockout").new
local shapes = require "mpsched.search.shapes"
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
local WEAK_KEYS = { __mode = "k" }

--- A decoder in one orientation.
---@class mpsched.DecoderKind
---@field name string
---@field lean? mpsched.Lean unless it chooses the shapes itself
---@field spare table<userdata, userdata[]> by engine: those that no job is using

---@class mpsched.AnnealingRunner: mpsched.Runner
---@field kind mpsched.DecoderKind
---@field heat number
---@field order? mpsched.Order
---@field engine? userdata the tasks as it last packed them
---@field gauge? userdata of its present cooling

---@class mpsched.AnnealingTeam: mpsched.Team
---@field knockout mpsched.Knockout
---@field annealers mpsched.Annealers
---@field typical number the median task's work
---@field kinds table<boolean, mpsched.DecoderKind[]> for flipped lanes, and for the others
---@field sorted table<userdata, mpsched.Order[]> by engine
local Team = { supports = { front = true, shapes = true } }

---@param board mpsched.Board
---@return number
local function median_work(board)
  local domain = board.domain
  local works, stride = {}, math.max(1, domain.figures.count // 1000)
  for i = 1, domain.figures.count, stride do
    works[#works + 1] = domain.sizes[i] * domain.durations[i]
  end
  table.sort(works)
  return works[#works // 2 + 1]
end

---@param effort number
---@return mpsched.AnnealingRunner[]
function Team:enter(effort)
  local board, list, runners = self.board, {}, {}
  local first_turn = FIRST_TURN * board.domain.figures.count * self.race.unit
  local afforded = effort / (board.incumbent.front and 1 or 8) / first_turn
  for _, lane in ipairs(lanes.choose(board, math.floor(math.max(2, math.min(afforded, MOST_LANES))), self.rng)) do
    for _, kind in ipairs(self.kinds[lane.flipped]) do
      list[#list + 1] = { lane, kind }
    end
  end
  for i = 1, list[1] and math.max(#list, 2 * FINALISTS) or 0 do
    local lane, kind = table.unpack(list[(i - 1) % #list + 1])
    runners[i] = { flipped = lane.flipped, side = lane.side, kind = kind, heat = HEATS[(i - 1) // #list % #HEATS + 1] }
  end
  return runners
end

---@param runner mpsched.AnnealingRunner
---@param effort integer
---@return table? job
---@return integer? effort
function Team:launch(runner, effort)
  local board = self.board
  local width, height, least = lanes.box(board, runner)
  if not width or not (runner.order or self.race:has_time(SET_UP * self.race.unit)) then return nil end
  local kind, domain = runner.kind, board.domain
  local engine = kind.lean and shapes.fix(domain, runner.flipped, width, height, kind.lean)
    or domain:oriented(runner.flipped)
  runner.engine, kind.spare[engine] = engine, kind.spare[engine] or {}
  local decoder = table.remove(kind.spare[engine]) or annealers.decoder(engine, kind.name)
  self.race.owned[decoder] = not kind.lean or nil -- the others are collected with their engine
  if not runner.order then
    local plain = kind.lean and engine or shapes.fix(domain, runner.flipped, width, height, "first")
    self.sorted[plain] = self.sorted[plain] or start.sorted_orders(plain, self.race.unit > COSTLY and 1 or nil)
    runner.order = start.best_sorted(decoder:resize(width, height), engine, self.sorted[plain]):copy()
  end
  local turn, done = math.max(LEAST_SLICE, self.knockout.turn / self.race.unit), runner.done / self.race.unit
  local evaluations = math.ceil(math.max(LEAST_SLICE, math.min(turn - done, effort / self.race.unit)))
  runner.gauge = done > 0 and runner.gauge or core.gauge()
  local search = self.annealers:start(decoder, runner.order, {
    machines = width,
    makespan = height,
    flipped = runner.flipped,
    least_makespan = least,
    evaluations = evaluations,
    plateau = math.min(64, evaluations // 8),
    from = done / turn,
    to = math.min(1, (done + evaluations) / turn),
    initial = runner.heat * self.typical,
    final = runner.heat * self.typical / 100,
    gauge = runner.gauge,
    seed = self.rng:int(1, math.maxinteger),
  })
  local job = { search = search, runner = runner, decoder = decoder, width = width, last = done + evaluations >= turn }
  return job, math.ceil(evaluations * self.race.unit)
end

function Team:next(effort)
  self.weight = 1 -- it may have begun at math.huge, for one job
  return self.knockout:next(effort)
end

function Team:done(job)
  local board, runner, state, schedule = self.board, job.runner, self.annealers:finish(job.search)
  table.insert(runner.kind.spare[runner.engine], job.decoder)
  if schedule then shapes.offer(board, schedule, runner.engine, runner.flipped) end
  if state.least then
    runner.score = lanes.score(board, runner, job.width, state.box_makespan + state.least / job.width)
  end
  local effort = math.max(state.evaluations, 1) * self.race.unit
  self.knockout:back(runner, effort, job.last)
  return effort
end

---@param domain mpsched.Domain
---@param flipped boolean
---@return mpsched.DecoderKind[]
local function list_kinds(domain, flipped)
  local kinds = {}
  local function add(names, lean)
    for _, name in ipairs(names) do
      kinds[#kinds + 1] = { name = name, lean = lean, spare = setmetatable({}, WEAK_KEYS) }
    end
  end
  add(decoders.suiting(decoders.BOXED, domain.problem, flipped))
  if shapes.are_chosen(domain) then add(shapes.suiting(decoders.BOXED, domain, flipped), "first") end
  return kinds
end

function Team:join()
  local board = self.board
  self.annealers, self.typical, self.sorted, self.kinds =
    annealers.new(self.race, self.race.policies), median_work(board), setmetatable({}, WEAK_KEYS), {}
  -- A user's policy is run first, so that a fault in it shows within any budget.
  self.weight = self.annealers.watched and math.huge or 1
  self.kinds[false], self.kinds[true] = list_kinds(board.domain, false), list_kinds(board.domain, true)
  local share = board.widths.fixed and 0.3 or 0.08
  self.knockout = new_knockout(self, FINALISTS, share)
  return true
end

return Team
