--- Gives the board its lower bounds: the quick ones for every width, and the configuration LP for the open
--- widths that matter most. Both hold in either model.
local core = require "mpsched.core"

--- A custom cost asks about every machine count, so only this many of them get the quick bounds.
local MOST_CUSTOM_WIDTHS = 4000
--- The effort of preparing the quick bounds, for each task.
local SET_UP = 0.2
--- The effort of one LP, at most. One that needs more is creeping towards a bound that is known.
local MOST_EFFORT = 150000
--- Weights while LPs raise bounds, and after many have not.
local EAGER, IDLE = 0.5, 0.01

---@class mpsched.BoundsTeam: mpsched.Team
---@field tried table<integer, true> widths
---@field cursor? integer every open width below it has been tried
---@field job? { search: any, width: integer }
---@field running boolean
local Team = { supports = { front = true } }

--- The width of the best schedule, which a bound may close, and then the open ones from the narrowest on.
---@return integer?
function Team:untried_width()
  local board, incumbent = self.board, self.board.incumbent
  local best = incumbent.best and incumbent.best.machines
  if best and not self.tried[best] and board.bounds:makespan(best) <= incumbent:target(best) then return best end
  while self.cursor do
    local m = board.widths:next_open(self.cursor)
    self.cursor = m and m + 1
    if m and not self.tried[m] then return m end
  end
  return nil
end

function Team:next()
  if self.running then return nil end
  if not self.job then
    local m = self:untried_width()
    if not m then return nil end
    local domain = self.board.domain
    local search = core.relaxation(domain.engine, domain:usable(m), self.board.bounds:makespan(m))
    self.job, self.tried[m] = { search = search, width = m }, true
  end
  self.running = true
  return self.job
end

function Team:done(job)
  local board, search, m, value = self.board, job.search, job.width, job.search:value()
  if value > board.bounds:makespan(m) then
    board.bounds:prove(m, value - 1)
    self.weight = EAGER
  end
  self.running = false
  if search:verdict() == "open" and search:spent() < MOST_EFFORT and value <= board.incumbent:target(m) then return end
  self.weight = math.max(IDLE, self.weight / 2)
  self.job = search:close()
end

function Team:join()
  local board, domain = self.board, self.board.domain
  if not self.race:has_time(domain.figures.count * SET_UP) then return false end
  board.bounds:sharpen(domain.problem.custom and domain.min_machines + MOST_CUSTOM_WIDTHS or math.maxinteger)
  self.tried, self.cursor, self.running = {}, domain.min_machines, false
  self.weight = board.widths.fixed and EAGER or EAGER / 4
  return true
end

return Team
