--- A search that is written in Lua, as a team of the race. It runs on the caller's thread, in the caller's Lua state.
local boundary = require "mpsched.util.boundary"
local core = require "mpsched.core"
local decoder = require "mpsched.search.decoder"
local errors = require "mpsched.util.errors"
local meter = require "mpsched.solver.scripted.meter"
local new_boxes = require("mpsched.solver.scripted.boxes").new
local new_moves = require("mpsched.solver.scripted.moves").new
local new_run = require("mpsched.solver.scripted.run").new
local orders = require "mpsched.model.order"
local pair = require "mpsched.search.pair"
local plugin = require "mpsched.policy.plugin"
local policies = require "mpsched.policy.policies"
local support = require "mpsched.search.support"

local scripted = {}

--- The share of a search beside the default solver's teams, whose weights add up to about 6.
local WEIGHT = 2
--- Sets the random numbers of one search in a run apart from those of the next.
local STREAM = 0x2545f4914f6cdd1d

---@class mpsched.Script: mpsched.Team
---@field search mpsched.Plugin
---@field place string of its function
---@field settings table the options that steer it
---@field policies mpsched.Policies
---@field seed integer
---@field start mpsched.Order
---@field meter mpsched.Meter
---@field boxes mpsched.Boxes
---@field first mpsched.ScriptedBox the run's own
---@field made_moves? mpsched.Moves
---@field begun boolean
---@field flying boolean its job is with the race
local Script = { supports = support.any_tasks {} }
Script.__index = Script

---@return mpsched.Moves
function Script:moves()
  if not self.made_moves then
    self.meter:settle() -- the short way must be opened again, to judge them
    self.made_moves = new_moves(self)
  end
  return self.made_moves
end

---@return number
function Script:progress()
  self.meter:allowed()
  return self.meter.over and 1.0 or self.race:fraction()
end

---@return boolean
function Script:is_alive() return coroutine.status(self.meter.thread) == "suspended" end

--- Lets the search go on until its meter takes control back, or it ends.
function Script:resume()
  local thread = self.meter.thread
  if not (self.begun or self.search.shipped) and self.race.until_time < math.huge then self.meter:listen() end
  self.begun = true
  local resumed, outcome = coroutine.resume(thread)
  self.meter:settle()
  self.race.running = 0
  if not resumed then error(outcome, 0) end
  if outcome == meter.PAUSED then return end
  if outcome == meter.HALTED then return coroutine.close(thread) end
  if self:is_alive() then
    local frame = debug.getinfo(thread, 1, "Sl")
    local place = frame and ("%s:%d"):format(errors.file_of(frame), frame.currentline) or self.place
    errors.raise("script", "%s: a search and its policies cannot yield; use a coroutine of your own", place)
  end
  if not outcome or outcome.error == meter.HALTED then return end
  if type(outcome.error) ~= "string" then error(outcome.error, 0) end
  errors.raise(outcome.kind, "%s", outcome.error)
end

function Script:next(effort)
  if self.flying or not self:is_alive() or self.meter:allowed() <= 0 then return nil end
  self.flying, self.weight = true, WEIGHT * self.search.weight -- it begins at math.huge, so that a fault shows at once
  local function advance(job)
    if self.race:ending() then return end
    local began = core.now()
    self.meter:grant(effort)
    self:resume()
    job.seconds = core.now() - began
  end
  return { search = { advance = advance } }
end

--- The evaluations that the race has not been charged for yet, as effort.
---@return number
function Script:charge()
  local effort = (self.meter.count - self.meter.charged) * self.race.unit
  self.meter.charged = self.meter.count
  return effort
end

--- The time of an evaluation is not known, so the clock sets the search's share wherever it may.
function Script:done(job)
  local effort = self:charge()
  self.flying = false
  return effort, self.race.repeatable and effort or 1e6 * (job.search.seconds or 0)
end

--- Tells the user of a search that did nothing, or that only the meter could have ended.
---@param self mpsched.Script
local function review(self)
  local counter = self.meter
  if counter.count + counter.late == 0 and (counter.went or not counter.asked) then
    local text = "%s: the search evaluated no order; call run:cost(order), which keeps the best schedule"
    if not self.race.board.incumbent.best then errors.raise("script", text, self.place) end
    errors.warn(text, self.place)
  elseif self.search.shipped then
    return
  elseif not counter.asked then
    errors.warn("%s: the search never asked run:going(); write its loop as `while run:going() do`", self.place)
  elseif counter.ignored then
    errors.warn("%s: the search went on after run:going() was false, so it was ended; leave its loop then", self.place)
  end
end

--- Once the race has ended, lets the search run to its own end.
function Script:finish()
  local race = self.race
  self.meter.ending, self.meter.limit = true, -1
  if self.begun or not (race.board.incumbent.best or race.board.from) then
    if self:is_alive() then self:resume() end
    race.spent = race.spent + self:charge()
    review(self)
  end
  self.meter:close()
  if self.made_moves then race.tally:add(self.policies.operators, self.made_moves.mover:outcome().operators) end
end

--- The best schedule and the order to give a result, if the run's own box gave it.
---@param schedule userdata on the instance's own machines
---@return userdata schedule
---@return mpsched.OrderList? order
function Script:with_order(schedule)
  local box, board = self.first, self.race.board
  if board.incumbent.best.source ~= box then return schedule, nil end
  local decoding = { problem = box.case, board = board, engine = box.engine, name = box.name }
  decoding.machines, decoding.ruled = box.lane and box.width, self.boxes.strategies[box.engine] ~= nil
  return decoder.repeatable(decoding, schedule, board.incumbent.best.order --[[@as mpsched.Order]])
end

--- Adds what steers the search to a result's options.
---@param echo table
function Script:describe(echo)
  local strategy = self.boxes.strategies[self.first.engine]
  echo.decoder, echo.strategy = self.boxes.name, strategy and plugin.describe(strategy)
  echo.passes = self.boxes.passes
  if self.made_moves then policies.describe(self.policies, echo) end
end

---@param race mpsched.Race
---@param search mpsched.Plugin
---@param settings table the options that steer it
---@param number integer its place among the run's searches in Lua
---@return mpsched.Script
function scripted.new(race, search, settings, number)
  local board = race.board
  local case = board.domain.problem
  local body = plugin.instantiate(search, { instance = case.tasks }).search
  local self = setmetatable({ race = race, board = board, search = search, settings = settings, spent = 0 }, Script)
  self.name, self.place = search.name, plugin.place_of(body) or search.place
  self.weight, self.begun, self.flying = math.huge, false, false
  self.seed, self.policies = case.seed + (number - 1) * STREAM, policies.resolve(settings)
  self.meter = meter.new(
    race,
    coroutine.create(function()
      local ended, fault = xpcall(body, boundary.locate, new_run(self))
      if ended then return nil end
      return type(fault) == "table" and fault or { kind = "script", error = fault } -- out of memory calls no handler
    end)
  )
  self.boxes = new_boxes(self)
  self.first = self.boxes:first()
  if self.first.name == "pair" then
    self.start = pair.start(board, function() return self.boxes:width() end)
  else
    orders.check_single(board.order, self.first.name)
    self.start = board.order or orders.new(case.tasks)
  end
  return self
end

return scripted
