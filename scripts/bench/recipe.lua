--- The plain recipe that the default solver is measured against: swaps annealed on the skyline decoder, in a race
--- between every thin box of both orientations, where the worse half drops out and the rest get twice the time.
local core = require "mpsched.core"
local instance = require "mpsched.model.instance"
local policies = require "mpsched.policy.policies"
local start = require "mpsched.search.start"

local HEAT, MOST_LANES = 0.1, 256

---@param engine userdata
---@param lanes table[] receives one for each thin box
local function add_lanes(engine, lanes)
  local figures, decoder = engine:figures(), core.box_decoder(engine, "skyline")
  local most = math.max(figures.max_size, math.floor(math.sqrt(figures.work)))
  local count = 0
  for _, width in ipairs(core.subset_sums(engine, most, most)) do
    if width >= figures.max_size and count < MOST_LANES then
      local order = start.best_sorted(decoder:resize(width), engine)
      lanes[#lanes + 1], count = { engine = engine, decoder = decoder, width = width, order = order }, count + 1
    end
  end
end

---@param tasks mpsched.Instance of whole numbers with no common divisor
---@param seconds number on one thread
---@param seed integer
---@return number accuracy
return function(tasks, seconds, seed)
  local engine, lanes, rng = instance.columns(tasks).engine, {}, core.rng(seed)
  local resolved = policies.resolve { operators = "swap", cooling = "linear" }
  local ends, best = core.now() + seconds, 2 * tasks.work
  add_lanes(engine, lanes)
  add_lanes(engine:transposed(), lanes)
  for rounds = math.ceil(math.log(#lanes, 2)) + 1, 1, -1 do
    local turn = (ends - core.now()) / rounds / #lanes
    for _, lane in ipairs(lanes) do
      local run =
        { machines = lane.width, makespan = (best - 1) // lane.width, seconds = turn, plateau = 16, final = 0 }
      run.initial = HEAT * tasks.work / #tasks
      local bound = policies.bind(resolved, { instance = tasks }, lane.engine, rng:int(1 << 50))
      local state, schedule = core.anneal(lane.decoder, lane.order, run, bound)
      if schedule and not schedule:check(lane.engine, true) then best = math.min(best, math.tointeger(state.best)) end
      lane.score = lane.width * state.box_makespan + (state.least or 0)
    end
    table.sort(lanes, function(a, b) return a.score < b.score end)
    lanes = table.move(lanes, 1, (#lanes + 1) // 2, 1, {})
  end
  return tasks.work / best
end
