--- Writes an experiment's runs.csv, summary.csv, convergence.svg and report.html.
local analysis = require "mpsched.experiment.analysis"
local boxes = require "mpsched.chart.boxes"
local curves = require "mpsched.experiment.curves"
local dkjson = require "dkjson"
local figures = require "mpsched.util.figures"
local files = require "mpsched.util.files"
local gantt = require "mpsched.chart.gantt"
local page = require "mpsched.chart.page"
local record = require "mpsched.experiment.record"
local store = require "mpsched.experiment.store"
local tables = require "mpsched.experiment.tables"

local report = {}

local FULL_WIDTH, HALF_WIDTH = 1060, 520
local MOST_VARIANTS, MOST_INSTANCES = 40, 50

---@param shown integer
---@param count integer
---@param what string
---@return string html
local function omission(shown, count, what)
  if count <= shown then return "" end
  return page.element("p", ("These are the first %d of %d %s; summary.csv has all."):format(shown, count, what), "note")
end

---@param self mpsched.Analysis
---@return string html
local function overview(self)
  local plan, total = self.plan, #self.runs + #self.missing
  local parts = {
    page.element("p", self.verdict),
    page.facts {
      { "Instances", figures.number(#plan.instances) },
      { "Variants", figures.number(#plan.variants) },
      { "Seeds", figures.number(#plan.seeds) },
      { "Runs with a result", ("%s of %s"):format(figures.number(#self.runs - #self.failures), figures.number(total)) },
    },
    page.table(tables.cells(self.overall)),
    page.element("p", tables.legend(self), "note"),
  }
  for _, shortfall in ipairs { { self.failures, "failed" }, { self.missing, "missing" } } do
    local text = shortfall[1][1] and tables.shortfall(shortfall[1], total, shortfall[2]) or ""
    for at, line in text:gmatch "()([^\n]+)" do
      parts[#parts + 1] = page.element(at == 1 and "h3" or "p", line)
    end
  end
  return table.concat(parts, "\n")
end

---@param self mpsched.Analysis
---@param loaded mpsched.VariantCurves[]
---@return string html
local function searches(self, loaded)
  local charts = {}
  for _, chart in ipairs {
    { "evaluations", "excess", "Convergence by evaluations" },
    { "seconds", "excess", "Convergence by time" },
    { "evaluations", self.plan.instances[2] and "warmth" or "temperature", "Temperature" },
    { "evaluations", "acceptance_rate", "Acceptance rate" },
  } do
    local svg = curves.chart(loaded, chart[1], chart[2], chart[3], HALF_WIDTH)
    charts[#charts + 1] = svg and page.figure(svg)
  end
  local note = "A line is the mean of a variant's runs (of %d at most), and its band is the 95%% interval."
  return page.element("h2", "How the searches went")
    .. page.element("p", note:format(curves.MOST_RUNS), "note")
    .. page.row(charts)
    .. omission(#loaded, #self.order, "variants")
end

---@param self mpsched.Analysis
---@return string html
local function distributions(self)
  local groups, measure = {}, self.overall[1].measure
  for place = 1, math.min(#self.order, MOST_VARIANTS) do
    groups[place] =
      { name = self.overall[place].variant, values = analysis.column(self.results[self.order[place]], measure) }
  end
  local label = measure == "cost" and "Cost" or "Cost above the best run on the same instance (%)"
  return page.element("h2", "Distributions")
    .. page.figure(boxes.svg { x = { label = label }, groups = groups, width = FULL_WIDTH })
    .. omission(#groups, #self.order, "variants")
end

--- All are of one instance, so that they can be compared: the first of which the leader has a result.
---@param self mpsched.Analysis
---@return string html
local function schedules(self)
  local instance, charts = self.results[self.order[1]][1].instance, {}
  for place = 1, math.min(#self.order, MOST_VARIANTS) do
    local rows = self.results[self.order[place]]
    local row = analysis.best(rows, { instance = instance }) or analysis.best(rows, {})
    if row then
      local svg = gantt.svg(dkjson.decode(record.result(store.fetch(row))), { title = row.variant, width = HALF_WIDTH })
      local caption = ("%s, seed %d: %s, makespan %s, cost %s"):format(
        row.instance,
        row.seed,
        figures.count(row.machines, "machine"),
        figures.number(row.makespan),
        figures.number(row.cost)
      )
      charts[#charts + 1] = page.figure(svg, caption)
    end
  end
  -- A chart alone in the last row would otherwise be wider than the others.
  if #charts % 2 == 1 then charts[#charts + 1] = "<div></div>" end
  return page.element("h2", "Each variant's best schedule") .. page.row(charts)
end

---@param self mpsched.Analysis
---@return string html
local function details(self)
  local parts, settings = {}, {}
  if self.by_instance[2] then
    parts[1] = page.element("h2", "By instance")
    for i = 1, math.min(#self.by_instance, MOST_INSTANCES) do
      local rows = self.by_instance[i]
      parts[i + 1] = page.element("h3", rows[1].instance) .. page.table(tables.cells(rows))
    end
    parts[#parts + 1] = omission(MOST_INSTANCES, #self.by_instance, "instances")
  end
  for i, variant in ipairs(self.plan.variants) do
    settings[i] = { variant.name, "mp." .. variant.method, variant.settings }
  end
  parts[#parts + 1] = page.element("h2", "Variants") .. page.table({ "variant", "method", "options" }, settings, 3)
  return table.concat(parts, "\n")
end

---@param folder string
---@param self mpsched.Analysis
function report.write(folder, self)
  local summaries = table.move(self.by_instance, 1, #self.by_instance, 1, {})
  if summaries[2] then table.insert(summaries, 1, self.overall) end
  files.replace(folder .. "/runs.csv", function(file) tables.write_csv(file, tables.RUN_COLUMNS, { self.runs }) end)
  files.replace(folder .. "/summary.csv", function(file) tables.write_csv(file, tables.SUMMARY_COLUMNS, summaries) end)

  local loaded, parts = curves.load(self), { overview(self) }
  local convergence = curves.chart(loaded, "evaluations", "excess", self.plan.title)
  if convergence then
    files.replace(folder .. "/convergence.svg", convergence)
  else
    os.remove(folder .. "/convergence.svg")
  end
  if #self.runs > #self.failures then
    parts = { parts[1], searches(self, loaded), distributions(self), schedules(self) }
  end
  parts[#parts + 1] = details(self)
  files.replace(folder .. "/report.html", function(file) page.write(file, self.plan.title, parts) end)
end

return report
