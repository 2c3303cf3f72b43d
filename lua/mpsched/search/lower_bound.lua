--- A board's lower bound on the cost: the least, over the widths, of the cost at each one's bound on the makespan.
local count_up_to = require("mpsched.util.bisect").count_up_to

--- Widths that get a glance at their work alone, and those among them that get the board's full bound.
local MOST_GLANCES, MOST_LOOKS = 50000, 2000

---@param board mpsched.Board
---@param least number the best schedule's cost
---@return number
local function of_survey(board, least)
  local survey = board.survey
  for i, m in ipairs(survey.widths) do
    if survey.floors[i] < least then least = math.min(least, board:cost(m, board:bound(m))) end
  end
  return math.min(least, survey.rest)
end

---@param board mpsched.Board
---@param least number the best schedule's cost
---@param first integer every narrower width is closed
---@return number
local function of_workspan(board, least, first)
  local work, longest, factor, sums = board.figures.work, board.figures.max_duration, board.factor, board.widths.sums
  local floor, looks = work * factor, 0
  local offset = sums and count_up_to(sums, first - 1) or first - 1
  for i = 1, MOST_GLANCES do
    local m = not sums and offset + i or sums[offset + i]
    if not m or m > board.max_machines or least <= floor or m * factor > least / longest + 1 then break end
    if looks == MOST_LOOKS or i == MOST_GLANCES then
      least = math.min(least, board:cost(m, board:bound(board.max_machines)))
      break
    end
    if floor + -work % m * factor < least then
      least, looks = math.min(least, board:cost(m, board:bound(m))), looks + 1
    end
  end
  return math.max(least, floor)
end

--- No schedule costs less. It is math.huge if there is none, and -math.huge if nothing is known.
---@param board mpsched.Board
---@return number
return function(board)
  local least, widest = board.best and board.best.cost or math.huge, board.max_machines
  if board.survey then return of_survey(board, least) end
  if board.problem.paid_machines then return math.min(least, board:cost(board.min_machines, board:bound(widest))) end
  if board.front then return of_workspan(board, least, board.min_machines) end
  return board:closed() and least or of_workspan(board, least, board.first_open)
end
