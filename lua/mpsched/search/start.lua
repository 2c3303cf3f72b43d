--- The first schedules: sorted orders on the skyline decoder, over a spread of widths. They are valid in both
--- models, and their machine sets are single ranges. Tasks that wait or share go through a queue instead.
local are_rectangles = require("mpsched.model.features").are_rectangles
local core = require "mpsched.core"
local shapes = require "mpsched.search.shapes"

local start = {}

--- Sort keys, as the powers of size and duration.
local KEYS = { { 1, 1 }, { 0, 1 }, { 1, 0 }, { 2, 1 } }
--- Tasks that the start may place in all, over all its decodes: a few milliseconds' work.
local PLACEMENTS = 20000
--- Seconds past the time after which it settles for the schedule that it has. A custom cost can make a try slow.
local GRACE = 0.05

--- The sorted orders of an instance, the most useful first.
---@param engine userdata
---@param most? integer
---@return mpsched.Order[]
function start.sorted_orders(engine, most)
  local orders = {}
  for i = 1, math.min(most or #KEYS, #KEYS) do
    orders[i] = core.sorted_order(engine, KEYS[i][1], KEYS[i][2])
  end
  return orders
end

--- The same for tasks with features: by the path that follows each, and by that and its work.
---@param engine userdata
---@param most? integer
---@return mpsched.Order[]
function start.urgent_orders(engine, most)
  return { core.urgent_order(engine, 0), most ~= 1 and core.urgent_order(engine, 1) or nil }
end

--- Of these orders, or the sorted ones, that which leaves out the least work or else ends first.
---@param decoder userdata a box decoder
---@param engine userdata
---@param orders? mpsched.Order[]
---@return mpsched.Order
function start.best_sorted(decoder, engine, orders)
  local best, least = nil, math.huge
  orders = orders or start.sorted_orders(engine)
  if not orders[2] then return orders[1] end
  for _, order in ipairs(orders) do
    local left_out, _, makespan = decoder:cost(order)
    local score = makespan and -1 / makespan or left_out
    if score < least then
      best, least = order, score
    end
  end
  return best
end

--- An open width, this far along a logarithmic scale of those that are worth a try.
---@param board mpsched.Board
---@param fraction number from 0 to 1
---@return integer? width nil if none is open from there on
function start.width_at(board, fraction)
  local domain = board.domain
  local figures, low = domain.figures, board.widths:next_open(domain.min_machines)
  if not low then return nil end
  -- Past this width the longest task sets the makespan, and machines only idle.
  local high = math.max(low, math.min(domain.max_machines, figures.work // figures.max_duration + figures.max_size))
  -- Tasks with features may need many more for a short while.
  if domain.problem.features and board.incumbent.best then
    high = math.max(low, board.incumbent:widest(figures.max_duration))
  end
  return board.widths:next_open(math.floor(low * (high / low) ^ fraction))
end

--- Up to `count` open widths, evenly spread. A single one is not the narrowest, where sorted orders do worst.
---@param board mpsched.Board
---@param count integer
---@return integer[]
local function spread(board, count)
  local list = {}
  for i = 1, count do
    local m = start.width_at(board, count > 1 and (i - 1) / (count - 1) or 0.25)
    if m ~= list[#list] then list[#list + 1] = m end
  end
  list[1] = list[1] or start.width_at(board, 0)
  return list
end

--- Offers the board its first schedules. If it has none afterwards, the limits are tight.
---@param board mpsched.Board
---@param until_time number on the clock of core.now
---@return integer decodes
function start.run(board, until_time)
  local domain, incumbent = board.domain, board.incumbent
  local allowed, decodes = math.max(1, PLACEMENTS // domain.figures.count), 0
  local queued, contiguous = not are_rectangles(domain.problem.features), domain.problem.model == "contiguous"
  local engine, decoder, orders
  local function try(m)
    local fixed = queued and domain.engine or shapes.fix(domain, false, m, nil, "first")
    if fixed ~= engine then
      if decoder then decoder:close() end
      engine, orders = fixed, (queued and start.urgent_orders or start.sorted_orders)(fixed, allowed)
      decoder = queued and core.dispatch_decoder(engine, contiguous) or core.box_decoder(engine, "skyline")
    end
    shapes.offer(board, decoder:resize(m):schedule(start.best_sorted(decoder, engine, orders)), engine)
    decodes = decodes + #orders
  end
  local keys = math.min(allowed, queued and 2 or #KEYS)
  for _, m in ipairs(spread(board, math.min(24, math.max(1, allowed // (keys + 1))))) do
    if incumbent.best and (core.now() > until_time + GRACE or core.interrupted()) then break end
    if incumbent:target(m) >= board.bounds:makespan(m) then try(m) end
  end
  -- The widest box is the last hope of a first schedule, and a custom cost may prefer all the tasks at once.
  local widths, widest = board.widths, domain.max_machines
  local at_once = board.survey
    and widest == domain.figures.total_size
    and widths:wants(widest, domain.figures.max_duration)
  if at_once or not incumbent.best and not widths.fixed and not widths:closed() then try(widest) end
  if decoder then decoder:close() end
  return decodes
end

return start
