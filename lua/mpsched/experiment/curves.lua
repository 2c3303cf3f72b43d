--- Charts of how the searches went: for each variant the mean over its runs, in a band of its 95% interval.
local analysis = require "mpsched.experiment.analysis"
local lists = require "mpsched.util.lists"
local plot = require "mpsched.chart.plot"
local record = require "mpsched.experiment.record"
local statistics = require "mpsched.experiment.statistics"
local store = require "mpsched.experiment.store"

local curves = {}

curves.MOST_RUNS = 200

local MOST_VARIANTS, POINTS = 8, 40
--- The first schedules are so poor that they would flatten the rest, so the axis is fitted from this point on.
local SETTLED = 3
--- A line begins once this share of its runs have a value.
local QUORUM = 0.9

---@class mpsched.VariantCurves
---@field name string
---@field runs table<string, (number|false)[]>[] the curves of each run, with `excess` and `warmth` added

--- Temperatures follow an instance's magnitude, so they are put in percent of its runs' mean first one.
---@param runs table[] of one instance
local function add_warmth(runs)
  local firsts = lists.map(runs, function(run) return run.temperature and run.temperature[1] or nil end)
  local first = statistics.mean(firsts) or 0
  local function warmth(temperature) return temperature and (first > 0 and 100 * temperature / first or 0) end
  for _, run in ipairs(runs) do
    run.warmth = run.temperature and lists.map(run.temperature, warmth)
  end
end

--- Reads the curves of the best variants, from runs spread evenly over the instances and seeds.
---@param self mpsched.Analysis
---@return mpsched.VariantCurves[]
function curves.load(self)
  local loaded, by_instance = {}, {}
  for place = 1, math.min(#self.order, MOST_VARIANTS) do
    local rows, runs = self.results[self.order[place]], {}
    local count = math.min(#rows, curves.MOST_RUNS)
    for i = 1, count do
      local row = rows[1 + (i - 1) * #rows // count]
      runs[i] = record.curves(store.fetch(row))
      -- The first rate may come before any worse offer, and is then no measurement.
      if runs[i].acceptance_rate then runs[i].acceptance_rate[1] = false end
      by_instance[row.instance] = by_instance[row.instance] or {}
      table.insert(by_instance[row.instance], runs[i])
      local function excess(best) return best and analysis.excess(best, self.least[row.instance]) end
      runs[i].excess = runs[i].best and lists.map(runs[i].best, excess)
    end
    loaded[place] = { name = self.overall[place].variant, runs = runs }
  end
  for _, runs in pairs(by_instance) do
    add_warmth(runs)
  end
  return loaded
end

--- A run's value at `at`, which lies at or past its point `k`. The best cost holds until the next point; other
--- quantities move towards it.
---@param run table
---@param x string
---@param y string
---@param k integer
---@param at number
---@return number?
local function value_at(run, x, y, k, at)
  local value, following = run[y][k], run[y][k + 1]
  if y == "excess" or not (value and following) then return value or nil end
  return value + (following - value) * (at - run[x][k]) / (run[x][k + 1] - run[x][k])
end

---@param runs table[]
---@param x string
---@param y string
---@return number[][] points { x, mean, low, high }
local function band(runs, x, y)
  local having, reached, span, points = {}, {}, 0, {}
  for _, run in ipairs(runs) do
    if run[x] and run[y] then
      having[#having + 1], reached[#having + 1], span = run, 0, math.max(span, run[x][#run[x]])
    end
  end
  for step = 0, having[1] and POINTS or -1 do
    local at, values = step == POINTS and span or span * step / POINTS, {}
    for i, run in ipairs(having) do
      while (run[x][reached[i] + 1] or math.huge) <= at do
        reached[i] = reached[i] + 1
      end
      values[#values + 1] = value_at(run, x, y, reached[i], at)
    end
    if #values >= QUORUM * #having then
      local found = statistics.describe(values)
      points[#points + 1] = { at, found.mean, found.ci_low or found.mean, found.ci_high or found.mean }
    end
  end
  return points
end

local LABELS = {
  evaluations = "Evaluations",
  seconds = "Seconds",
  excess = "Cost above the best run (%)",
  temperature = "Temperature",
  warmth = "Temperature (% of the mean first)",
  acceptance_rate = "Acceptance rate",
}

--- One quantity against another.
---@param loaded mpsched.VariantCurves[]
---@param x "evaluations"|"seconds"
---@param y "excess"|"temperature"|"warmth"|"acceptance_rate"
---@param title string
---@param width? number
---@return string? svg nil if no search has that quantity
function curves.chart(loaded, x, y, title, width)
  local series, top = {}, 0
  for place, variant in ipairs(loaded) do
    local points = band(variant.runs, x, y)
    if points[1] then
      series[#series + 1] = { name = variant.name, points = points, colour = place }
      top = math.max(top, points[math.min(SETTLED, #points)][4])
    end
  end
  if not series[1] then return nil end
  local upright = { label = LABELS[y], min = 0, max = y == "excess" and top > 0 and 1.25 * top or nil }
  return plot.lines { title = title, x = { label = LABELS[x], min = 0 }, y = upright, series = series, width = width }
end

return curves
