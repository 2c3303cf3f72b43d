--- mp.plot_landscape: anneals over a wide range of temperatures, with each cooling schedule, and with none.
local anneal = require "mpsched.search.anneal"
local curve = require "mpsched.experiment.landscape.curve"
local errors = require "mpsched.util.errors"
local features = require "mpsched.model.features"
local figure = require "mpsched.experiment.landscape.figure"
local files = require "mpsched.util.files"
local grid = require "mpsched.experiment.grid"
local instance = require "mpsched.model.instance"
local landscape = require "mpsched.experiment.landscape"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"
local own_options = require("mpsched.options.experiment").landscape
local pair = require "mpsched.search.pair"
local plans = require "mpsched.experiment.plan"
local plugin = require "mpsched.policy.plugin"
local policies = require "mpsched.policy.policies"
local search_options = require("mpsched.options.search").all
local traces = require "mpsched.experiment.traces"

local plot_landscape = {}

local SWEEPS = 4
--- A first sweep runs between these multiples of the measured first temperature, to find the freezing range. The others
--- begin and end so many times outside that.
local FIRST_HOT, FIRST_COLD, HOTTER, COLDER = 1e4, 1e-6, 100, 10
--- A run with a count of iterations does not end at the lower bound.
local ENDLESS = 1 << 50

--- A run's trace, and its result unless it finds no schedule.
---@param tasks mpsched.Instance
---@param given table
---@return mpsched.Curves
---@return mpsched.Result?
local function traced(tasks, given)
  local trace = {}
  local done, result = pcall(anneal.run, tasks, given, trace)
  if not (done or trace[1] and errors.kind(result) == "infeasible") then error(result, 0) end
  return traces.columns(trace), done and result or nil
end

--- Runs that cool geometrically from well above the freezing range to well below it.
---@param tasks mpsched.Instance
---@param given table
---@param seeds integer[]
---@return mpsched.Curves[]
local function sweeps(tasks, given, seeds)
  local function sweep(seed, cooling)
    local iterations = given.iterations or (given.evaluations or given.time) and ENDLESS or nil
    return (traced(tasks, lists.merge(given, { seed = seed, cooling = cooling, iterations = iterations })))
  end
  local first = sweep(seeds[1], function(s) return s.initial * FIRST_HOT * (FIRST_COLD / FIRST_HOT) ^ s.progress end)
  local points, freezing = curve.of { first }
  if not freezing then return { first } end
  local function within(value) return math.max(points[1].temperature, math.min(value, points[#points].temperature)) end
  local hot, cold = within(freezing.high) * HOTTER, within(freezing.low) / COLDER
  local function cooling(s) return hot * (cold / hot) ^ s.progress end
  return lists.map(lists.thinned(seeds, SWEEPS), function(seed) return sweep(seed, cooling) end)
end

--- The options of the sweeps: the temperatures are measured, and the rule heeds them.
---@param given table
---@param ignores boolean
---@return table
local function for_sweeps(given, ignores)
  local kept = lists.merge(given)
  kept.initial_temperature, kept.final_temperature, kept.initial_acceptance, kept.final_acceptance = nil, nil, nil, nil
  if ignores then kept.acceptance = nil end
  return kept
end

--- Each schedule's runs, beside those of greedy acceptance.
---@param tasks mpsched.Instance
---@param given table
---@param choices mpsched.Choice[]
---@param seeds integer[]
---@param ignores boolean
---@return mpsched.CooledRuns[]
local function cool(tasks, given, choices, seeds, ignores)
  local greedy = {}
  local schedules = lists.map(choices, function(choice)
    local schedule = { name = choice.name, runs = {}, costs = {}, greedy = greedy, ignores = ignores }
    for i, seed in ipairs(ignores and {} or seeds) do
      local run, result = traced(tasks, lists.merge(given, choice.options, { seed = seed }))
      schedule.runs[i], schedule.costs[seed] = run, result and result.cost or math.huge
      schedule.neighbours = result and result.options.neighbours or schedule.neighbours
    end
    return schedule
  end)
  for _, seed in ipairs(ignores and {} or seeds) do
    local _, result = traced(tasks, lists.merge(given, { seed = seed, acceptance = "greedy" }))
    greedy[seed] = result and result.cost or math.huge
  end
  return schedules
end

--- The schedules by name. Each is looked up now, so that a wrong one is known before any run is made.
---@param cooling any one schedule, or a list of them
---@return mpsched.Choice[]
local function choices_of(cooling)
  local choices = grid.coolings(cooling)
  for _, choice in ipairs(choices) do
    plugin.resolve("cooling", choice.options.cooling)
  end
  return choices
end

--- The options that all the runs share.
---@param tasks mpsched.Instance
---@param given table
---@return table
local function for_runs(tasks, given)
  local shared = lists.merge(given)
  shared.out, shared.seeds, shared.cooling = nil, nil, nil
  local has_features = features.used(instance.columns(instance.under(tasks, given)))
  shared.decoder = given.decoder or has_features and "serial" or given.strategy and "corner" or "pair"
  if shared.decoder == "pair" and not (given.iterations or given.evaluations or given.time) then
    shared.iterations = pair.iterations(#tasks) // 2
  end
  return shared
end

--- Until the value is closed, what one run has warned of is not told again by the next.
---@return table
local function each_warning_once()
  local sink, told = errors.sink, {}
  local function tell_once(line)
    if not told[line] then sink(line) end
    told[line] = true
  end
  errors.sink = tell_once
  return setmetatable({}, { __close = function() errors.sink = sink end })
end

---@param tasks mpsched.Instance
---@param given? table
---@return mpsched.Landscape
function plot_landscape.run(tasks, given)
  if not instance.is(tasks) then errors.usage "the tasks must come from mp.load, mp.instance or mp.generate" end
  local spec = options.check(given, own_options, table.unpack(search_options))
  given = given or {}
  if given.seed ~= nil then errors.usage "a landscape takes several runs; list their seeds, as in seeds = { 7, 8 }" end
  if not spec.out:lower():find "%.svg$" then errors.usage("%s: the name must end in .svg", spec.out) end
  files.check_writable(spec.out)
  local _ <close> = each_warning_once()
  local shared, seeds = for_runs(tasks, given), plans.seeds(spec.seeds)
  local choices = choices_of(spec.cooling or policies.DEFAULTS.cooling)
  local ignores = landscape.blind_rule(policies.resolve(shared).acceptance.name) ~= nil
  local schedules = cool(tasks, shared, choices, seeds, ignores)
  local found = landscape.of(sweeps(tasks, for_sweeps(shared, ignores), seeds), schedules)
  local about = { instance = tasks.name or "the tasks", decoder = shared.decoder, note = found.finding }
  files.replace(spec.out, figure.svg(found, schedules, about))
  return found
end

return plot_landscape
