--- The portfolio: the teams that take part in a race. A team is one kind of search, with its plan for using effort.
local core = require "mpsched.core"
local support = require "mpsched.search.support"

local portfolio = {}

--- A slice of work. It is the team's own record, which the race hands back to `done`. The race closes at its end
--- every search that it was given, so a team closes one only to free its memory sooner.
---@class mpsched.Job
---@field search any the engine's search, or a table whose `advance` is called on the caller's thread

--- A team's module is its class, which has `supports` and the methods.
---@class mpsched.Team
---@field supports mpsched.Support
---@field join fun(self: self): boolean sets the team up; false if it could be of no use in this race
---@field next fun(self: self, effort: integer): mpsched.Job?, integer? a job, and its effort if not that offered
---@field done fun(self: self, job: any, effort: integer): number?, number? the effort, if the search does not count
---  it; and what counts against the team's share, if that differs
---@field weight number its share of the effort; math.huge goes first, and 0 rests
---@field name string
---@field race mpsched.Race
---@field board mpsched.Board
---@field rng mpsched.Rng
---@field spent integer the effort that its searches have counted, which the race keeps up to date

---@param race mpsched.Race
---@return mpsched.Team[]
function portfolio.choose(race)
  local board, teams = race.board, {}
  local problem = board.domain.problem
  local needs = support.needs(problem, board.incumbent.front)
  for _, script in ipairs(race.scripts) do
    if support.meets(script.supports, needs) then teams[#teams + 1] = script end
  end
  for _, name in ipairs(race.teams) do
    -- Loading every team takes milliseconds, which a very short run does not have.
    if core.now() >= race.until_time then break end
    local class = require("mpsched.solver.teams." .. name)
    local team = { name = name, race = race, board = board, rng = core.rng(problem.seed), spent = 0 }
    setmetatable(team, { __index = class })
    if support.meets(class.supports, needs) and class.join(team) then teams[#teams + 1] = team end
  end
  return teams
end

return portfolio
