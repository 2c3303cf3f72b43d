--- Decoders as scripts use them: an order in, its cost or its result out.
local conclude = require "mpsched.search.conclude"
local core = require "mpsched.core"
local decoders = require "mpsched.search.decoders"
local errors = require "mpsched.util.errors"
local features = require "mpsched.model.features"
local groups = require "mpsched.options.search"
local lists = require "mpsched.util.lists"
local lower_bound = require "mpsched.search.lower_bound"
local new_board = require("mpsched.search.board").new
local options = require "mpsched.options"
local order = require "mpsched.model.order"
local pair = require "mpsched.search.pair"
local plugin = require "mpsched.policy.plugin"
local starting = require "mpsched.search.starting"

local decoder = {}

--- The engine's decoder, with what it was made for.
---@class mpsched.Decoding
---@field problem mpsched.Problem
---@field engine userdata the decoder
---@field name string the decoder's
---@field ruled boolean whether it has a strategy
---@field machines? integer the width of a box decoder's box
---@field board mpsched.Board for the lower bound
---@field start? mpsched.Order the one that the user has asked a search to start from
---@field settings? table the checked options of a script's decoder
---@field bound? number that bound, once a result has needed it

--- With a free machine count, a box decoder gets the width of `from`, or else that on which sorted orders do best.
---@param board mpsched.Board
---@return integer
function decoder.box_width(board)
  local domain = board.domain
  local case = domain.problem
  if case.paid_machines then return case.max_machines end
  if not board.incumbent.best then require("mpsched.search.start").run(board, math.huge) end
  return board.incumbent:width() * domain.factor
end

---@param tasks mpsched.Instance
---@param settings table checked options
---@param given? table the options as they were given
---@param searching? boolean
---@return mpsched.Decoding
function decoder.prepare(tasks, settings, given, searching)
  if not (given and given.model) then settings.model = decoders.own_model(settings.decoder) or settings.model end
  local board = new_board(tasks, settings)
  local case = board.domain.problem
  local name = settings.decoder or case.features and "serial" or "corner"
  case.echo.passes = decoders.passes(name, settings, searching)
  local engine, strategy = decoders.make(case, name, settings.strategy, false, case.echo.passes)
  case.echo.decoder, case.echo.strategy = name, strategy and plugin.describe(strategy)
  local decoding = { problem = case, board = board, engine = engine, name = name, ruled = strategy ~= nil }
  decoding.start = starting.begin(board, settings)
  if name ~= "pair" then order.check_single(decoding.start, name) end
  if decoders.has_box(name) then
    decoding.machines = decoder.box_width(board)
    engine:resize(decoding.machines)
  end
  return decoding
end

--- The order in which a box decoder has placed the tasks, nearly: of those that start together, it prefers one that
--- reaches the top of the box, and then goes by the order that it was given.
---@param columns mpsched.Columns
---@param schedule userdata
---@param given mpsched.Order
---@return mpsched.Order
local function placement_order(columns, schedule, given)
  local starts, _, top = schedule:read(columns.engine), schedule:box()
  local shapes = (columns.shapes or columns.rotate) and schedule:shapes()
  local function falls_short(task)
    local units = shapes and features.ways(columns, task)[2 * shapes[task] + 2] or columns.durations[task]
    return starts[task] + units // columns.tick < top and 1 or 0
  end
  return given:copy():sort(falls_short):sort(starts)
end

--- What a result gets of a search's best schedule and its order. A box decoder's choices can depend on the top of its
--- box, which mp.decode leaves open. So the order is tried there, and then the order of placement.
---@param decoding mpsched.Decoding
---@param schedule userdata it is closed if another is returned
---@param best mpsched.Order
---@return userdata schedule no worse than that given
---@return mpsched.OrderList? order one that decodes to it
function decoder.repeatable(decoding, schedule, best)
  if not decoding.machines then return schedule, order.list(best) end
  local case, engine = decoding.problem, decoding.engine:resize(decoding.machines)
  local cost = case:cost(schedule:box())
  if decoding.name == "serial" and not decoding.ruled then
    engine:cost(best, case.seed)
    return schedule, order.list(core.serial_list(engine))
  end
  for try = 1, 2 do
    local trial = try == 1 and best or placement_order(case.columns, schedule, best)
    local again = engine:schedule(trial, case.seed)
    if case:cost(again:box()) <= cost then
      schedule:close()
      return again, order.list(trial)
    end
    again:close()
  end
  return schedule, nil
end

---@class mpsched.Decoder
local Decoder = { __name = "mpsched.decoder" }
Decoder.__index = Decoder

---@type table<mpsched.Decoder, mpsched.Decoding>
local decoding_of = setmetatable({}, { __mode = "k" })

---@param self mpsched.Decoder
---@param indices? mpsched.OrderList|mpsched.Order
---@return mpsched.Decoding
---@return mpsched.Order
local function unpack(self, indices)
  local decoding = decoding_of[self] or errors.usage "call a decoder's methods with a colon, as in decoder:cost(order)"
  local case, trial = decoding.problem, indices --[[@as mpsched.Order]]
  if type(indices) == "userdata" then
    order.check(case.columns.engine, indices)
  else
    trial = order.new(case.tasks, indices)
  end
  if decoding.name ~= "pair" then
    order.check_single(trial, decoding.name)
  elseif not core.is_pair(trial) then
    trial = pair.of_order(case, decoder.box_width(decoding.board), trial)
  end
  return decoding, trial
end

--- The cost of an order's schedule; math.huge if that breaks a limit.
---@param indices mpsched.OrderList|mpsched.Order
---@param limit? number
---@param count? integer decodes only so many of its first tasks
---@return number? cost nil if it exceeds the limit
function Decoder:cost(indices, limit, count)
  local decoding, trial = unpack(self, indices)
  if limit ~= nil then order.check_limit(limit) end
  -- The engine's costs are floats, so it gets some slack and the exact comparison is made here.
  local early = limit and decoding.name == "corner" and limit + math.abs(limit) * 1e-12 or nil
  local case = decoding.problem
  local _, machines, makespan =
    decoding.engine:cost(trial, case.seed, early == early and early or nil, count and order.places(trial, count))
  local cost = machines and case:shown(case:cost(machines, makespan))
  return cost and (not limit or cost <= limit) and cost or nil
end

--- The checked result of an order.
---@param indices? mpsched.OrderList|mpsched.Order by default 1, 2, ..., #tasks
---@return mpsched.Result
function Decoder:schedule(indices)
  local decoding, trial = unpack(self, indices)
  local case, began, listed = decoding.problem, core.now(), order.list(trial)
  local schedule = decoding.engine:schedule(trial, case.seed)
  if case:cost(schedule:box()) == math.huge then
    errors.raise("infeasible", "%sthis order's schedule is not within %s", errors.caller(), case:limits())
  end
  local fields = { evaluations = 1, seconds = core.now() - began, order = listed }
  decoding.bound = decoding.bound or lower_bound(decoding.board)
  return conclude.result(decoding.board, schedule, decoding.bound, fields)
end

---@param tasks mpsched.Instance
---@param given? table
---@return mpsched.Decoder
function decoder.new(tasks, given)
  local self, settings = setmetatable({}, Decoder), options.check(given, groups.problem, groups.decoding)
  decoding_of[self] = decoder.prepare(tasks, settings, given)
  decoding_of[self].settings = settings
  return self
end

--- All that decides what a script's decoder answers.
---@param value table
---@return table? nil if the value is no decoder
function decoder.ingredients(value)
  local decoding = decoding_of[value]
  if not decoding then return nil end
  local case, strategy = decoding.problem, require("mpsched.policy.position").ingredients[decoding.engine]
  return { case.tasks, decoding.settings, decoding.machines, case.users_cost, strategy, lists.merge(value) }
end

return decoder
