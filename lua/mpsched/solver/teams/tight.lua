--- Fills boxes valley by valley. It climbs down from the best schedule, and it also goes straight for the boxes
--- with no idle space: those prune so well that they can be easier than slightly larger ones.
local core = require "mpsched.core"
local lanes = require "mpsched.solver.lanes"
local passes = require "mpsched.solver.teams.tight_passes"
local weights = require "mpsched.solver.weights"

--- The team's weight, and the share of the budget that it may spend in vain before that halves. With a free machine
--- count the share is for each task: other teams do better on few.
local WEIGHT, FIXED_PATIENCE, FREE_PATIENCE, MOST_PATIENT_TASKS = 8, 0.02, 0.0001, 400
--- How much more patient it is while it holds the best schedule, or a given machine count may be filled exactly.
local FIXED_HOPE, FREE_HOPE = 25, 4
--- The share of the gap to the bound that a step down tries to close.
local MOST_STRIDE, LEAST_STRIDE = 0.5, 0.04
--- With a free machine count: the share of steps that try a new lane, and how many lanes are drawn at a time.
local ROAMING, LANES = 0.6, 12
--- Machine counts that are tried as divisors of the work.
local MOST_DIVISORS = 20000
--- Beyond so many tasks, a box with no idle space is out of reach unless the climb gets there too.
local MOST_EXACT_TASKS = 64

---@class mpsched.ExactBox: mpsched.Series
---@field machines integer
---@field makespan integer
---@field exhausted? boolean

---@class mpsched.TightTeam: mpsched.PassTeam
---@field exact mpsched.ExactBox[] the next one first
---@field climb mpsched.Series
---@field lane? mpsched.Lane where the climb last succeeded
---@field untried mpsched.Lane[]
---@field stride number
---@field flips number the chance that a step packs across its lane
---@field exact_lead number how much more effort the exact boxes have had than the climb
---@field held? mpsched.Box the last best that the team found
---@field helped number `spent` at that time
---@field exhausted_at? integer the board's version when the climb ran out of states to try
local Team = setmetatable({ supports = { shapes = true, most_tasks = core.FILL_MOST_TASKS } }, { __index = passes })
Team.SEARCH, Team.WEIGHTS = core.fill_search, weights.fill

---@param board mpsched.Board
---@param m integer
---@param h integer
---@return boolean
local function open(board, m, h) return math.max(m, h) <= core.TIGHT_MOST_SIDE and board.widths:wants(m, h) end

--- The boxes that the work fills exactly.
---@param board mpsched.Board
---@return mpsched.ExactBox[]
local function exact_boxes(board)
  local domain = board.domain
  local work, boxes = domain.figures.work, {}
  local mirrored = lanes.mirrored(board)
  local low = board.widths.fixed and domain.most_busy or domain.min_machines
  for m = low, math.min(domain.max_machines, work // domain.figures.max_duration, low + MOST_DIVISORS) do
    if work % m == 0 and not (mirrored and m > work // m) then
      boxes[#boxes + 1] = { machines = m, makespan = work // m }
    end
  end
  return boxes
end

---@return mpsched.Pass?
function Team:plan_exact()
  while self.exact[1] do
    local box = table.remove(self.exact, 1)
    if not box.exhausted and open(self.board, box.machines, box.makespan) then
      self.exact[#self.exact + 1] = box
      return { series = box, machines = box.machines, makespan = box.makespan, flipped = self.rng:int(2) == 1 }
    end
  end
  return nil
end

---@return mpsched.Lane?
function Team:next_lane()
  local board = self.board
  if board.widths.fixed or not board.incumbent.best then return { flipped = false, side = board.domain.most_busy } end
  if self.lane and lanes.box(board, self.lane) and self.rng:float() >= ROAMING then return self.lane end
  if not self.untried[1] then self.untried = lanes.choose(board, LANES, self.rng) end
  return table.remove(self.untried, 1)
end

---@return mpsched.Pass?
function Team:plan_step()
  local board = self.board
  local lane = self.exhausted_at ~= board.widths:version() and self:next_lane()
  if not lane then return nil end
  local m, h, least = lanes.box(board, lane)
  if not m then return nil end
  if board.incumbent.best then h = h - math.floor(self.stride * math.max(h - least, 0)) end
  if lane.flipped then
    m, h = h, m
  end
  if not open(board, m, h) then return nil end
  local across = self.rng:float() < self.flips
  return { series = self.climb, lane = lane, machines = m, makespan = h, flipped = lane.flipped ~= across }
end

function Team:plan()
  local exact = self.board.domain.figures.count <= MOST_EXACT_TASKS and self.exact_lead <= 0 and self:plan_exact()
  return exact or self:plan_step() or self:plan_exact()
end

function Team:ended(pass, outcome)
  local climbing, effort = pass.series == self.climb, pass.search:spent()
  self.exact_lead = self.exact_lead + (climbing and -effort or effort)
  if outcome == "fits" then
    self.held, self.helped = self.board.incumbent.best, self.spent
  end
  if not climbing then
    pass.series.exhausted = pass.series.exhausted or outcome ~= "failed"
  elseif outcome == "fits" then
    self.climb.states, self.stride = pass.states, math.min(MOST_STRIDE, 2 * self.stride)
    self.lane = pass.lane
    self.flips = 0.7 * self.flips + 0.3 * (pass.flipped ~= pass.lane.flipped and 0.8 or 0.2)
  else
    local stuck = outcome == "exhausted" and self.board.widths.fixed and self.stride == LEAST_STRIDE
    self.exhausted_at = stuck and self.board.widths:version() or self.exhausted_at
    self.stride = math.max(LEAST_STRIDE, 0.75 * self.stride)
  end
end

function Team:reweigh()
  local board, box = self.board, self.exact[1]
  local fixed, count = board.widths.fixed, board.domain.figures.count
  local patience = fixed and FIXED_PATIENCE or FREE_PATIENCE * math.min(count, MOST_PATIENT_TASKS)
  local hopeful = self.held == board.incumbent.best or fixed and box and open(board, box.machines, box.makespan)
  if hopeful then patience = patience * (fixed and FIXED_HOPE or FREE_HOPE) end
  self.weight = self:faded(WEIGHT, patience, self.spent - self.helped)
end

function Team:join()
  local board, count = self.board, self.board.domain.figures.count
  if count * count > 10 * self.race.budget then return false end
  self.exact, self.climb, self.exact_lead, self.helped = exact_boxes(board), {}, 0, 0
  self.stride, self.flips, self.untried = MOST_STRIDE, board.widths.fixed and 0.4 or 0.2, {}
  return passes.join(self)
end

return Team
