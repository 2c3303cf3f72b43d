--- Gives the board its lower bounds: the quick ones for every width, and for the open widths that matter most the
--- destructive bound and the configuration LP, where the tasks suit them. All hold in either model.
local core = require "mpsched.core"
local support = require "mpsched.search.support"

--- A custom cost asks about every machine count, so only this many of them get the quick bounds.
local MOST_CUSTOM_WIDTHS = 4000
--- The effort of preparing the quick bounds, for each task.
local SET_UP, SET_UP_WITH_FEATURES = 0.2, 0.5
--- The effort of one search, at most. One that needs more is creeping towards a bound that is known.
local MOST_EFFORT = 150000
--- Weights while searches raise bounds, and after many have not.
local EAGER, IDLE = 0.5, 0.01

---@class mpsched.BoundsTeam: mpsched.Team
---@field tried table<integer, true> widths
---@field cursor? integer every open width below it has been tried
---@field job? { search: any, width: integer, method: integer }
---@field running boolean
local Team = { supports = support.any_tasks { front = true } }

--- Each gives a search whose value is a bound on a width, or nothing if it does not apply.
---@type (fun(board: mpsched.Board, m: integer): any)[]
local METHODS = {
  function(board, m)
    local domain = board.domain
    return core.destructive(domain.engine, domain:usable(m), board.bounds:makespan(m), board.incumbent:target(m))
  end,
  function(board, m)
    local domain, features = board.domain, board.domain.problem.features or {}
    if features.needs or features.shapes then return nil end
    return core.relaxation(domain.engine, domain:usable(m), board.bounds:makespan(m))
  end,
}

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

--- The job of the first method that applies to a width, from this one on.
---@param m integer
---@param first integer
---@return { search: any, width: integer, method: integer }?
function Team:begin(m, first)
  for method = first, #METHODS do
    local search = METHODS[method](self.board, m)
    if search then return { search = search, width = m, method = method } end
  end
  return nil
end

function Team:next()
  if self.running then return nil end
  if not self.job then
    local m = self:untried_width()
    if not m then return nil end
    self.job, self.tried[m] = self:begin(m, 1), true
  end
  -- The methods that apply are the same for every width, so without any the team has nothing more to do.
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
  search:close()
  self.job = board.bounds:makespan(m) <= board.incumbent:target(m) and self:begin(m, job.method + 1) or nil
end

function Team:join()
  local board, domain = self.board, self.board.domain
  local set_up = domain.problem.features and SET_UP_WITH_FEATURES or SET_UP
  if not self.race:has_time(domain.figures.count * set_up) then return false end
  board.bounds:sharpen(domain.problem.custom and domain.min_machines + MOST_CUSTOM_WIDTHS or math.maxinteger)
  self.tried, self.cursor, self.running = {}, domain.min_machines, false
  self.weight = board.widths.fixed and EAGER or EAGER / 4
  return true
end

return Team
