--- Charts of how the searches went: for each variant the mean over its runs, in a band of its 95% interval.
local lines = require "mpsched.experiment.report.lines"
local lists = require "mpsched.util.lists"
local plot = require "mpsched.chart.plot"
local record = require "mpsched.experiment.record"
local samples = require "mpsched.experiment.analysis.samples"
local statistics = require "mpsched.experiment.statistics"
local store = require "mpsched.experiment.store"

local curves = {}

curves.MOST_RUNS = 200

local POINTS = 40
--- The first schedules are so poor that they would flatten the rest, so the axis is fitted from this point on.
local SETTLED = 3
--- A line begins once this share of its runs have a value.
local QUORUM = 0.9

---@class mpsched.VariantCurves: mpsched.Line
---@field runs table<string, (number|false)[]>[] the curves of each run, with `excess` added
---@field bands table<string, number[][]> those worked out so far

---@param row mpsched.RunRow
---@return table<string, (number|false)[]>
local function curves_of(row)
  local run = record.curves(store.fetch(row))
  -- The first rate may come before any worse offer, and is then no measurement.
  if run.acceptance_rate then run.acceptance_rate[1] = false end
  run.excess = run.best and lists.map(run.best, function(best) return best and samples.excess(best, row.basis) end)
  return run
end

---@param found mpsched.Analysis
---@param results mpsched.RunRow[][] by variant
---@return mpsched.VariantCurves[]
local function load(found, results)
  return lists.map(
    lines.choose(found),
    function(line)
      return lists.merge(
        line,
        { bands = {}, runs = lists.map(lines.spread(results[line.variant], curves.MOST_RUNS), curves_of) }
      )
    end
  )
end

--- Reads the curves of the best variants.
---@param found mpsched.Analysis
---@return mpsched.VariantCurves[]
function curves.load(found) return load(found, found.results) end

--- The same on one instance: the first on which the leader has a result.
---@param found mpsched.Analysis
---@param loaded mpsched.VariantCurves[] those of all instances
---@return mpsched.VariantCurves[]
---@return string? instance its name, if there are several
function curves.load_first(found, loaded)
  if not found.samples[2] then return loaded end
  local leader = loaded[1].variant
  local sample = lists.find(found.samples, function(one) return one.results[leader][1] end)
  return load(found, sample.results), sample.results[leader][1].instance
end

--- Adds a run's values at these places to their lists. The best cost holds until the next point; other quantities
--- move towards it.
---@param xs number[]
---@param ys (number|false)[]
---@param holds boolean
---@param places { at: number, begun: integer, [integer]: number }[]
local function sample(xs, ys, holds, places)
  -- A late run counts with its first cost, or the mean would rise when it joins.
  local early, k = holds and lists.find(ys, function(y) return y end), 0
  for i = 1, #places do
    local place = places[i]
    while xs[k + 1] and xs[k + 1] <= place.at do
      k = k + 1
    end
    local value, following = ys[k], ys[k + 1]
    if value and following and not holds then
      value = value + (following - value) * (place.at - xs[k]) / (xs[k + 1] - xs[k])
    end
    place[#place + 1], place.begun = value or early or nil, place.begun + (value and 1 or 0)
  end
end

---@param runs table[]
---@param x string
---@param y string
---@return number[][] points { x, mean, low, high }
local function band(runs, x, y)
  local having, span, places = lists.filter(runs, function(run) return run[x] and run[y] end), 0, {}
  for _, run in ipairs(having) do
    span = math.max(span, run[x][#run[x]])
  end
  for step = 0, having[1] and POINTS or -1 do
    places[step + 1] = { at = step == POINTS and span or span * step / POINTS, begun = 0 }
  end
  for _, run in ipairs(having) do
    sample(run[x], run[y], y == "excess", places)
  end
  return lists.map(places, function(place)
    local found = place.begun >= QUORUM * #having and statistics.describe(place) or nil
    return found and { place.at, found.mean, found.ci_low or found.mean, found.ci_high or found.mean }
  end)
end

local LABELS = {
  evaluations = "Evaluations",
  seconds = "Seconds",
  excess = "Cost above the best run (%)",
  temperature = "Temperature",
  acceptance_rate = "Acceptance rate",
}

--- One quantity against another.
---@param loaded mpsched.VariantCurves[]
---@param x "evaluations"|"seconds"
---@param y "excess"|"temperature"|"acceptance_rate"
---@param title string
---@param width? number
---@return string? svg nil if no search has that quantity
function curves.chart(loaded, x, y, title, width)
  local series, top = {}, 0
  for _, variant in ipairs(loaded) do
    local points = variant.bands[x .. y] or band(variant.runs, x, y)
    variant.bands[x .. y] = points
    if points[1] then
      series[#series + 1] = { name = variant.name, points = points, colour = variant.colour }
      top = math.max(top, points[math.min(SETTLED, #points)][4])
    end
  end
  if not series[1] then return nil end
  local upright = { label = LABELS[y], min = 0, max = y == "excess" and top > 0 and 1.25 * top or nil }
  return plot.lines { title = title, x = { label = LABELS[x], min = 0 }, y = upright, series = series, width = width }
end

return curves
