--- The board: what the searches of one run share. Each part reads only those that are listed before it.
local new_bounds = require("mpsched.search.bounds").new
local new_domain = require("mpsched.search.domain").new
local new_incumbent = require("mpsched.search.incumbent").new
local new_problem = require("mpsched.model.problem").new
local new_widths = require("mpsched.search.widths").new
local plugin = require "mpsched.policy.plugin"
local take_survey = require "mpsched.search.survey"

local board = {}

---@class mpsched.Board
---@field domain mpsched.Domain
---@field bounds mpsched.Bounds
---@field survey? mpsched.Survey under a custom cost
---@field incumbent mpsched.Incumbent
---@field widths mpsched.Widths
---@field order? mpsched.Order the user's order to start from; this and the next are set by starting.begin
---@field from? mpsched.Fallback

---@param tasks mpsched.Instance
---@param spec any
---@return mpsched.CostFunction
local function cost_function(tasks, spec)
  local resolved = plugin.resolve("cost", spec)
  local cost = plugin.instantiate(resolved, { instance = tasks }).cost
  return { cost = cost, name = plugin.describe(resolved), place = plugin.place_of(cost) or resolved.place }
end

---@param tasks mpsched.Instance
---@param settings table checked options
---@param pads? boolean the caller can leave machines idle to make a schedule cheaper
---@return mpsched.Board
function board.new(tasks, settings, pads)
  local problem = new_problem(tasks, settings, settings.cost ~= nil and cost_function(tasks, settings.cost) or nil)
  local domain = new_domain(problem, pads)
  local bounds = new_bounds(domain)
  local survey = problem.custom and take_survey(domain, bounds.simple)
  local incumbent = new_incumbent(bounds, survey)
  local widths = new_widths(bounds, incumbent, survey)
  return { domain = domain, bounds = bounds, survey = survey, incumbent = incumbent, widths = widths }
end

return board
