--- The board: what the searches of one run share. Each part reads only those that are listed before it.
local new_bounds = require("mpsched.search.bounds").new
local new_domain = require("mpsched.search.domain").new
local new_incumbent = require("mpsched.search.incumbent").new
local new_widths = require("mpsched.search.widths").new
local take_survey = require "mpsched.search.survey"

local board = {}

---@class mpsched.Board
---@field domain mpsched.Domain
---@field bounds mpsched.Bounds
---@field survey? mpsched.Survey under a custom cost
---@field incumbent mpsched.Incumbent
---@field widths mpsched.Widths

---@param problem mpsched.Problem
---@return mpsched.Board
function board.new(problem)
  local domain = new_domain(problem)
  local bounds = new_bounds(domain)
  local survey = problem.custom and take_survey(domain, bounds.formulas[1])
  local incumbent = new_incumbent(bounds, survey)
  local widths = new_widths(bounds, incumbent, survey)
  return { domain = domain, bounds = bounds, survey = survey, incumbent = incumbent, widths = widths }
end

return board
