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
    if survey.floors[i] < least then least = math.min(least, board.domain:cost(m, board.bounds:makespan(m))) end
  end
  return math.min(least, survey.rest, board.domain.spare_floor)
end

---@param board mpsched.Board
---@param least number the best schedule's cost
---@param first integer every narrower width is closed
---@return number
local function of_workspan(board, least, first)
  local domain = board.domain
  local work, longest, factor, sums = domain.figures.work, domain.figures.max_duration, domain.factor, domain.sums
  local floor, looks = work * factor, 0
  local offset = sums and count_up_to(sums, first - 1) or first - 1
  for i = 1, MOST_GLANCES do
    local m = not sums and offset + i or sums[offset + i]
    if not m or m > domain.max_machines or least <= floor or m * factor > least / longest + 1 then break end
    if looks == MOST_LOOKS or i == MOST_GLANCES then
      least = math.min(least, domain:cost(m, board.bounds:makespan(domain.max_machines)))
      break
    end
    if floor + -work % m * factor < least then
      least, looks = math.min(least, domain:cost(m, board.bounds:makespan(m))), looks + 1
    end
  end
  return math.max(least, floor)
end

--- No schedule costs less. It is math.huge if there is none, and -math.huge if nothing is known.
--- The incumbent's cost only prunes the widths. It hides no bound, since mpsched.Bounds raises at one that rules the
--- incumbent out.
---@param board mpsched.Board
---@return number
return function(board)
  local domain, incumbent = board.domain, board.incumbent
  local least, widest = incumbent.best and incumbent.best.cost or math.huge, domain.max_machines
  if domain.problem.paid_machines then
    return math.min(least, domain:cost(domain.min_machines, board.bounds:makespan(widest)))
  end
  if board.survey then return of_survey(board, least) end
  if incumbent.front then return of_workspan(board, least, domain.min_machines) end
  return board.widths:closed() and least or of_workspan(board, least, board.widths.first_open)
end
