--- Lanes: the boxes that the teams race over. A lane holds one side of its box, and the other shrinks with the
--- board's best. A flipped lane holds the makespan, and packs the tasks with their axes exchanged.
local core = require "mpsched.core"
local count_up_to = require("mpsched.util.bisect").count_up_to
local shapes = require "mpsched.search.shapes"

local lanes = {}

local MOST_SUMS = 5000
--- A thin box is at most ACROSS typical tasks across. With FEW_TYPES or fewer, a square one counts as thin.
local ACROSS, FEW_TYPES = 4.5, 4.5

---@class mpsched.Lane
---@field flipped boolean
---@field side? integer the side that it holds; nil for a flipped lane on a fixed machine count
---@field machines? integer that count, if it is not the most that can be busy

--- The machines and the makespan of the lane's box: just small enough to improve on the best.
---@param board mpsched.Board
---@param lane mpsched.Lane
---@return integer m
---@return integer h
function lanes.sides(board, lane)
  local incumbent = board.incumbent
  if not lane.flipped then return lane.side, incumbent:target(lane.side) end
  local m = lane.side and incumbent:widest(lane.side) or lane.machines or board.domain.most_busy
  return m, lane.side or incumbent:target(m)
end

--- The box that would improve on the best, as the lane's decoder sees it, and the least height that could do;
--- nil once the lane is closed.
---@param board mpsched.Board
---@param lane mpsched.Lane
---@return integer? width
---@return integer? height
---@return integer? least_height
function lanes.box(board, lane)
  local domain, m, h = board.domain, lanes.sides(board, lane)
  if not board.widths:wants(m, h) then return nil end
  if not lane.flipped then return m, h, board.bounds:makespan(m) end
  return h, m, lane.side and math.max(domain.min_machines, -(-domain.figures.work // h)) or m
end

--- What a box of a lane costs, even if it breaks a limit, so that lanes can be compared. `height` may be a fraction.
---@param board mpsched.Board
---@param lane mpsched.Lane
---@param width integer
---@param height number
---@return number
function lanes.score(board, lane, width, height)
  local _, allowed = lanes.box(board, lane)
  if not allowed then return math.huge end
  local cost = lane.flipped and board.domain:cost(allowed, width) or board.domain:cost(width, allowed)
  return cost + math.abs(cost) * (height / allowed - 1)
end

--- Up to `count` useful values from `low` to about `high`, one from each of as many parts of a logarithmic scale.
---@param from fun(value: integer): integer? the least useful value from this one on
---@param low integer
---@param high number
---@param count integer
---@param rng mpsched.Rng
---@return integer[]
local function sample(from, low, high, count, rng)
  local list = { from(low) }
  while list[#list] and #list < count do
    local last = list[#list]
    local value =
      from(math.max(last + 1, math.floor(last * (high / last) ^ ((0.5 + rng:float()) / (count - #list + 0.5)))))
    if not value or value > high then break end
    list[#list + 1] = value
  end
  return list
end

--- Boxes a few tasks across pack best: their ragged end is short. Few types need more, for rows that add up.
---@param board mpsched.Board
---@param side "sizes"|"durations"
---@param low integer the least side
---@return number
local function thick(board, side, low)
  local outline = shapes.outline(board.domain)
  local sides = outline[side]
  local figures, stride, weighted, work = board.domain.figures, math.max(1, #sides // 2000), 0.0, 0.0
  for i = 1, #sides, stride do
    local area = outline.sizes[i] * outline.durations[i]
    weighted, work = weighted + area * 1.0 * sides[i], work + area
  end
  local square = math.sqrt(figures.work)
  -- A front needs every box, and each is thin along one axis or the other.
  if board.incumbent.front then return math.max(1.3 * low, 1.1 * square) end
  return math.max(
    1.3 * low,
    math.min(ACROSS * weighted / work, 1.3 * square),
    square * math.min(1.1, FEW_TYPES / outline.ways)
  )
end

---@param board mpsched.Board
---@param count integer
---@param rng mpsched.Rng
---@return integer[]
local function makespans(board, count, rng)
  local domain = board.domain
  local low = board.bounds:makespan(domain.max_machines)
  local high = math.min(thick(board, "durations", low), domain.problem.deadline)
  local listed = domain.figures.count <= 200 and not shapes.are_chosen(domain)
  local sums = listed and core.subset_sums(domain:oriented(true), math.floor(high), MOST_SUMS)
  return sample(function(h) return not sums and h or sums[count_up_to(sums, h - 1) + 1] end, low, high, count, rng)
end

--- Whether every box is as good as one with no more machines than time, as its mirror image is if tasks rotate.
---@param board mpsched.Board
---@return boolean
function lanes.mirrored(board)
  local domain = board.domain
  local problem = domain.problem
  local turns = problem.columns.rotate and problem.columns.scale == 0
  local even = problem.objective == "workspan" and problem.machine_step == 1 and not problem.custom
  return turns and even and not board.incumbent.front and problem.deadline >= domain.figures.total_duration or false
end

--- About `count` lanes, or all that there are. Those from the middle of their range come first, but a front's come in
--- random order, so that it is even whenever the time ends.
---@param board mpsched.Board
---@param count integer
---@param rng mpsched.Rng
---@return mpsched.Lane[]
function lanes.choose(board, count, rng)
  local domain = board.domain
  local figures, list = domain.figures, {}
  local low = board.widths:next_open(domain.min_machines)
  if not low then return list end
  local function add(sides, flipped)
    for i, side in ipairs(sides) do
      local rank = board.incumbent.front and rng:float() or math.abs(i - 0.4 * #sides) + #list * 1e-6
      list[#list + 1] = { flipped = flipped, side = side, rank = rank }
    end
  end
  local high = thick(board, "sizes", low)
  -- A custom cost may prefer a box that is not thin.
  if board.survey then high = 2 * (figures.work / figures.max_duration + figures.max_size) end
  high = math.min(math.max(high, low), domain.max_machines)
  local mirrored = lanes.mirrored(board)
  add(
    sample(function(m) return board.widths:next_open(m) end, low, high, mirrored and count or (count + 1) // 2, rng),
    false
  )
  if board.widths.fixed then
    list[#list + 1] = { flipped = true, rank = math.huge }
  elseif not mirrored then
    add(makespans(board, (count + 1) // 2, rng), true)
  end
  -- Under a limit on the machines, the widest box may be the only one that meets the deadline.
  if not board.incumbent.best and not board.widths.fixed then
    list[#list + 1] = { flipped = false, side = domain.most_busy, rank = -1 }
  end
  table.sort(list, function(a, b) return a.rank < b.rank end)
  return list
end

return lanes
