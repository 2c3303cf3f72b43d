--- A result as one offline page: its figures, its chart, the search's progress and the front.
local details = require "mpsched.chart.details"
local encode = require "mpsched.util.encode"
local facts = require "mpsched.write.facts"
local figures = require "mpsched.util.figures"
local lists = require "mpsched.util.lists"
local page = require "mpsched.chart.page"
local plot = require "mpsched.chart.plot"
local viewer = require "mpsched.write.html.viewer"

local html = {}

local MOST_ROWS, MOST_POINTS = 500, 1000
local COSTS = { workspan = "Cost (machines × makespan)", makespan = "Cost (the makespan)", custom = "Cost" }

---@param plan mpsched.Result
---@param unit? string
---@return string
local function summary(plan, unit)
  local hours = facts.machine_hours(plan, unit)
  local cost = plan.cost and figures.number(plan.cost, 12) or "unknown"
  local cards = {
    { "Machines", facts.machines(plan) },
    { "Makespan", figures.time(plan.makespan, unit) },
    { COSTS[plan.objective], hours and ("%s (%s)"):format(cost, hours) or cost },
    { "Idle", facts.billed_idle(plan) },
    { "Lower bound", facts.bound(plan) and figures.number(plan.lower_bound, 12) or "unknown" },
    { "Gap", plan.optimal and "proved optimal" or facts.gap(plan.cost, plan.lower_bound) or "unknown" },
  }
  local capacity = facts.capacity(plan)
  if capacity then table.insert(cards, 2, { "Capacity of each", capacity }) end
  return page.facts(cards)
end

--- One field of the trace over time, thinned evenly; the last point always stays.
---@param trace mpsched.TracePoint[]
---@param field string
---@return number[][]
local function points_of(trace, field)
  local points, stride = {}, #trace // MOST_POINTS + 1
  for i, point in ipairs(trace) do
    if point[field] and (i <= MOST_POINTS // 10 or i % stride == 0 or i == #trace) then
      points[#points + 1] = { point.seconds, point[field] }
    end
  end
  return points
end

---@param plan mpsched.Result
---@return string
local function progress(plan)
  local best, current = points_of(plan.trace or {}, "best"), points_of(plan.trace or {}, "cost")
  if not best[1] then return page.element("p", "The search's progress was not kept; --trace keeps it.", "note") end
  local last = math.max(best[#best][1], plan.seconds or 0)
  best[#best + 1] = { last, best[#best][2] }
  local series = { { name = "best so far", points = best, step = true, colour = 1 } }
  if current[1] then table.insert(series, 1, { name = "current order", points = current, colour = 5 }) end
  if plan.lower_bound and plan.lower_bound > 0 then
    local level = { { 0, plan.lower_bound }, { last, plan.lower_bound } }
    series[#series + 1] = { name = "lower bound", points = level, dashed = true, colour = 3 }
  end
  local x, y = { label = "Search time (seconds)", min = 0 }, { label = COSTS[plan.objective] }
  return page.figure(plot.lines { x = x, y = y, series = series, width = 1080, height = 340 })
end

---@param plan mpsched.Result
---@param field "cost"|"makespan"
---@param label string
---@param unit? string
---@return string
local function front_chart(plan, field, label, unit)
  local points = {}
  for i, point in ipairs(plan.front) do
    local machines, makespan = figures.count(point.machines, "machine"), figures.time(point.makespan, unit)
    local cost = point.cost and ", cost " .. figures.number(point.cost, 12) or ""
    points[i] = { point.machines, point[field], note = ("%s: makespan %s%s"):format(machines, makespan, cost) }
  end
  local series = {
    { name = "best found", points = points, marks = true },
    { name = "this plan", points = { { plan.machines, plan[field] } } },
  }
  local x, y = { label = "Machines", whole = true }, { label = label }
  return page.figure(plot.lines { x = x, y = y, series = series, width = 530, height = 340 })
end

---@param plan mpsched.Result
---@param unit? string
---@return string
local function task_table(plan, unit)
  if #plan.tasks > MOST_ROWS then
    return page.element("p", "There are too many to list here; save the result as .csv.", "note")
  end
  local header, rows = { "Task", "Machines", "Size", "Start", "Duration" }, {}
  for i, task in ipairs(plan.tasks) do
    local start, duration = task.start == 0 and "0" or figures.time(task.start, unit), figures.time(task.duration, unit)
    rows[i] = { task.id, figures.ranges(task.machines, ", "), figures.number(task.size), start, duration }
  end
  for _, detail in ipairs(plan.format == 2 and details.KINDS or {}) do
    if lists.find(plan.tasks, function(task) return task[detail.field] end) then
      table.insert(header, detail.title)
      for i, task in ipairs(plan.tasks) do
        table.insert(rows[i], task[detail.field] and detail.text(task, unit) or "")
      end
    end
  end
  return page.table(header, rows, 2)
end

--- The options as name = value, by name.
---@param options table
---@return string
local function options_text(options)
  local parts = {}
  for name, value in pairs(options) do
    if name == "order" and type(value) == "table" then value = "a list" end
    parts[#parts + 1] = ("%s = %s"):format(name, type(value) == "string" and value or encode.value(value))
  end
  table.sort(parts)
  return table.concat(parts, ", ")
end

--- How the result was made.
---@param plan mpsched.Result
---@return string
local function origin(plan)
  local parts = { ("mpsched %s, model %s"):format(plan.version, plan.model) }
  if plan.seed then parts[#parts + 1] = ("seed %d"):format(plan.seed) end
  if plan.evaluations then parts[#parts + 1] = figures.count(plan.evaluations, "evaluation") end
  if plan.seconds then parts[#parts + 1] = figures.number(plan.seconds, 3) .. " s" end
  local options = next(plan.options) and ". Options: " .. options_text(plan.options) or ""
  return page.element("p", table.concat(parts, ", ") .. options, "note")
end

---@param file file*
---@param plan mpsched.Result
---@param settings mpsched.OutputSettings
function html.write(file, plan, settings)
  local unit = settings.time_unit
  local parts = {
    summary(plan, unit),
    function() viewer.write(file, plan, settings) end,
    page.element("h2", "Search"),
    progress(plan),
    origin(plan),
  }
  if plan.front and plan.front[1] then
    local makespan = unit and ("Makespan (%s)"):format(unit) or "Makespan"
    parts[#parts + 1] = page.element("h2", "Cost and makespan against machines")
    parts[#parts + 1] =
      page.row { front_chart(plan, "cost", COSTS[plan.objective], unit), front_chart(plan, "makespan", makespan, unit) }
  end
  parts[#parts + 1] = page.element("h2", "Tasks") .. task_table(plan, unit)
  page.write(file, "Schedule of " .. figures.count(#plan.tasks, "task"), parts)
end

return html
