--- The machine counts that are worth a search, for a board's `next_open`. Of several counts that are billed
--- alike only the largest is, and of any count only the part that some tasks fill exactly.
local core = require "mpsched.core"
local count_up_to = require("mpsched.util.bisect").count_up_to

local widths = {}

local MOST_SUMS, MOST_SUM_STEPS = 20000, 4000000

---@class mpsched.Widths
---@field board mpsched.Board
---@field sums? integer[] the subset sums of the sizes, where they are few enough to list
local Widths = {}
Widths.__index = Widths

--- The most of m machines that can be busy at once.
---@param m integer
---@return integer
function Widths:usable(m)
  local sums = self.sums
  if not sums or m > self.board.max_machines then return math.min(m, self.board.figures.total_size) end
  return sums[count_up_to(sums, m)] or m
end

--- The least count from m on that is worth a search; nil if there is none.
---@param m integer
---@return integer?
function Widths:from(m)
  local board, sums = self.board, self.sums
  local problem = board.problem
  m = math.max(m, board.min_machines)
  local every = board.front and problem.paid_machines
  if board.survey and not every then return board.survey.widths[count_up_to(board.survey.widths, m - 1) + 1] end
  if sums then m = sums[count_up_to(sums, m - 1) + 1] or math.maxinteger end
  if m > board.max_machines then return nil end
  if every then return m end
  m = math.min(problem:billed(m * board.factor) // board.factor, board.max_machines)
  return sums and self:usable(m) or m
end

---@param board mpsched.Board
---@return mpsched.Widths
function widths.new(board)
  local most = math.min(MOST_SUMS, MOST_SUM_STEPS // board.figures.count)
  return setmetatable({ board = board, sums = core.subset_sums(board.engine, board.max_machines, most) }, Widths)
end

return widths
