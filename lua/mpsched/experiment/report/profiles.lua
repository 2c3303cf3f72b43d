--- Charts of a share against a threshold: performance profiles, and the time to a target.
local cells = require "mpsched.experiment.report.cells"
local figures = require "mpsched.util.figures"
local lines = require "mpsched.experiment.report.lines"
local lists = require "mpsched.util.lists"
local plot = require "mpsched.chart.plot"
local ranks = require "mpsched.experiment.statistics.ranks"
local record = require "mpsched.experiment.record"
local samples = require "mpsched.experiment.analysis.samples"
local statistics = require "mpsched.experiment.statistics"
local store = require "mpsched.experiment.store"

local profiles = {}

local MOST_STEPS = 120
--- The times to the target come from at most so many runs, in equal parts for the variants.
local MOST_RUNS = 8000

--- The percentage of `total` that lies at or below each value, between two ends.
---@param sorted number[]
---@param total integer
---@param from number
---@param to number
---@return number[][]
local function staircase(sorted, total, from, to)
  local points, stride = { { from, 0 } }, math.max(1, #sorted // MOST_STEPS)
  for i, value in ipairs(sorted) do
    local is_last = (sorted[i + 1] or math.huge) > to
    if value <= from then
      points[1][2] = 100 * i / total
    elseif value <= to and (i % stride == 0 or is_last) then
      points[#points + 1] = { value, 100 * i / total }
    end
  end
  points[#points + 1] = { to, points[#points][2] }
  return points
end

--- The crowd is faint, and shares one entry of the key.
---@param coloured mpsched.Line[]
---@param crowd mpsched.Line[]
---@param points_of fun(variant: integer): number[][]
---@return mpsched.Series[]
local function series_of(coloured, crowd, points_of)
  local series = lists.map(
    coloured,
    function(line) return { name = line.name, colour = line.colour, points = points_of(line.variant), step = true } end
  )
  for i, line in ipairs(crowd) do
    local name = i == 1 and figures.count(#crowd, "other") or nil
    series[#series + 1] = { name = name, faint = true, points = points_of(line.variant), step = true }
  end
  return series
end

--- How far each variant is above the best of each block, in percent of that best.
---@param compared mpsched.Comparison
---@return number[][] by variant, sorted
local function distances(compared)
  local by_variant = {}
  for i, block in ipairs(compared.paired) do
    local least, basis = math.huge, block.basis --[[@as mpsched.Basis]]
    for _, column in pairs(compared.columns) do
      least = math.min(least, column[i])
    end
    local factor = basis.least > 0 and 100 / (100 + least) or 1
    for variant, column in pairs(compared.columns) do
      by_variant[variant] = by_variant[variant] or {}
      by_variant[variant][i] = column[i] > ranks.reach(least) and (column[i] - least) * factor or 0
    end
  end
  for _, column in pairs(by_variant) do
    table.sort(column)
  end
  return by_variant
end

--- Dolan and Moré's performance profiles. The axis is fitted to the better variants, so a hopeless one flattens none.
---@param found mpsched.Analysis with a comparison
---@param width number
---@return string svg
---@return string caption
function profiles.performance(found, width)
  local judged = found.judged --[[@as mpsched.Judgement]]
  local coloured, crowd = lines.choose(found)
  local sorted, nearly_all = distances(judged.compared), math.ceil(0.98 * #judged.compared.paired)
  local ends = lists.map(coloured, function(line) return sorted[line.variant][nearly_all] end)
  table.sort(ends)
  local typical = ends[#ends // 2 + 1]
  local to = 1.05 * (typical > 0 and math.min(ends[#ends], 2 * typical) or ends[#ends] > 0 and ends[#ends] or 1)
  local blocks = judged.across and "instances" or "seeds"
  local svg = plot.lines {
    title = "Performance profiles",
    x = { label = "Cost above the best variant's (%)", min = 0, max = to },
    y = { label = ("Share of the %s (%%)"):format(blocks), min = 0, max = 100 },
    series = series_of(coloured, crowd, function(v) return staircase(sorted[v], #sorted[v], 0, to) end),
    width = width,
  }
  local caption =
    "The share of the %s on which a variant's %s is within so much of the best variant's. Higher is better."
  return svg, caption:format(blocks, judged.across and "mean cost" or "cost")
end

--- Gives the excess that counts as the target, for each run.
---@param found mpsched.Analysis
---@return fun(row: mpsched.RunRow): number
local function targets(found)
  local percent, medians = found.plan.target, {}
  for _, sample in ipairs(percent and {} or found.samples) do
    local all, basis = {}, nil
    for _, results in ipairs(sample.results) do
      basis = basis or results[1] and results[1].basis
      table.move(lists.column(results, "excess"), 1, #results, #all + 1, all)
    end
    medians[basis or false] = statistics.median(all)
  end
  return function(row)
    if not (percent and row.known) then return percent or medians[row.basis] end
    return samples.excess(row.known + math.abs(row.known) * percent / 100, row.basis)
  end
end

--- When the runs of one variant reached the target.
---@class mpsched.Arrivals
---@field runs integer that were looked at
---@field seconds number[] sorted, of those that did
---@field evaluations number[] likewise
---@field longest table<string, number> the most seconds and evaluations of any

---@param rows mpsched.RunRow[]
---@param target_of fun(row: mpsched.RunRow): number
---@return mpsched.Arrivals
local function arrivals_of(rows, target_of)
  local arrivals = { runs = #rows, seconds = {}, evaluations = {}, longest = { seconds = 0, evaluations = 0 } }
  for _, row in ipairs(rows) do
    local target = ranks.reach(target_of(row))
    local falls, first = row.excess <= target and record.falls(store.fetch(row)), 1
    while falls and falls.best[first] and samples.excess(falls.best[first], row.basis) > target do
      first = first + 1
    end
    for x, least in pairs { seconds = 1e-6, evaluations = 1 } do
      arrivals[x][#arrivals[x] + 1] = falls and math.max(least, falls[x][first] or row[x]) or nil
      arrivals.longest[x] = math.max(arrivals.longest[x], row[x], falls and arrivals[x][#arrivals[x]] or least)
    end
  end
  table.sort(arrivals.seconds)
  table.sort(arrivals.evaluations)
  return arrivals
end

---@param found mpsched.Analysis
---@param arrivals table<integer, mpsched.Arrivals>
---@param x "seconds"|"evaluations"
---@param width number
---@return string svg
local function arrival_chart(found, arrivals, x, width)
  local from, to = math.huge, 0
  for _, one in pairs(arrivals) do
    from, to = math.min(from, one[x][1] or one.longest[x]), math.max(to, one.longest[x])
  end
  from, to = from / 1.25, to * 1.1
  local coloured, crowd = lines.choose(found)
  return plot.lines {
    title = x == "seconds" and "Time to the target" or "Evaluations to the target",
    x = { label = x == "seconds" and "Seconds" or "Evaluations", log = true, min = from, max = to },
    y = { label = "Runs that have reached it (%)", min = 0, max = 100 },
    series = series_of(coloured, crowd, function(v) return staircase(arrivals[v][x], arrivals[v].runs, from, to) end),
    width = width,
  }
end

---@param found mpsched.Analysis
---@return string
local function target_text(found)
  if not found.plan.target then return "The target on each instance is the median of all runs' final costs." end
  local best = lists.find(found.runs, function(row) return row.known end) and "its known value, or else " or ""
  return ("The target on each instance is %s%% above %sits best run."):format(figures.number(found.plan.target), best)
end

---@param found mpsched.Analysis
---@param width number
---@return mpsched.Sheet
---@return string by_seconds svg
---@return string by_evaluations svg
function profiles.time_to_target(found, width)
  local coloured, crowd = lines.choose(found)
  local shown = table.move(crowd, 1, #crowd, #coloured + 1, coloured)
  local target_of, most, arrivals, rows, sampled = targets(found), MOST_RUNS // #shown, {}, {}, false
  for i, line in ipairs(shown) do
    local one = arrivals_of(lines.spread(found.results[line.variant], most), target_of)
    local half = (one.runs + 1) // 2
    local seconds = one.seconds[half] and figures.number(one.seconds[half], 3) or "-"
    arrivals[line.variant], sampled = one, sampled or one.runs < #found.results[line.variant]
    rows[i] = { line.name, cells.fixed(one.runs, 0), cells.fixed(100 * #one.seconds / one.runs, 1), seconds }
    rows[i][5] = cells.fixed(one.evaluations[half], 0)
  end
  local note = target_text(found) .. " There is no median where fewer than half of the runs reach it."
  if sampled then note = ("%s Of each variant, %d runs at most were read, spread evenly."):format(note, most) end
  local header = { "variant", "runs", "reached %", "median seconds", "median evaluations" }
  return { name = "time-to-target", title = "Time to the target", header = header, rows = rows, note = note },
    arrival_chart(found, arrivals, "seconds", width),
    arrival_chart(found, arrivals, "evaluations", width)
end

return profiles
