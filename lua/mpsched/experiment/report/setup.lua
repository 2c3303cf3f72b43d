--- The tables that say how the runs were made: the budgets and options, the machines and the builds.
local figures = require "mpsched.util.figures"
local lists = require "mpsched.util.lists"
local record = require "mpsched.experiment.record"
local store = require "mpsched.experiment.store"

local setup = {}

local UNKNOWN = "not recorded"
local LIMITS = { { "time", "%s s" }, { "evaluations", "%s evaluations" }, { "iterations", "%s iterations" } }

--- A result's options have the limits that it ran under, default ones too.
---@param variant mpsched.Variant
---@param row? mpsched.RunRow one of its runs
---@return string
local function budget(variant, row)
  local options, parts = row and record.result(store.fetch(row)):match '"options": {(.-)},"%l+": ' or "", {}
  for _, limit in ipairs(LIMITS) do
    local value = tonumber(options:match(('"%s": ([^,]+)'):format(limit[1])) or "")
      or tonumber(variant.settings:match(("%%f[%%S]%s=(%%S+)"):format(limit[1])) or "")
    parts[#parts + 1] = value and limit[2]:format(figures.number(value))
  end
  local threads = math.tointeger(tonumber(variant.settings:match "%f[%S]threads=(%d+)" or 1)) or 1
  return ("%s on %s"):format(
    parts[1] and table.concat(parts, " or ") or "the default",
    figures.count(threads, "thread")
  )
end

---@param found mpsched.Analysis
---@return mpsched.Sheet
function setup.variants(found)
  local rows = {}
  for v, variant in ipairs(found.plan.variants) do
    local objectives = lists.column(lists.column(found.samples, "objectives"), v)
    local objective = table.concat(lists.distinct(lists.column(objectives, "name")), ", ")
    rows[v] =
      { variant.name, "mp." .. variant.method, objective, budget(variant, found.results[v][1]), variant.settings }
  end
  local header = { "variant", "method", "objective", "budget of a run", "options" }
  local seeds = ("Seeds: %s."):format(figures.list(lists.map(found.plan.seeds, tostring)))
  return { name = "variants", title = "The variants", header = header, rows = rows, text_columns = 5, note = seeds }
end

---@param origin table as store.origin gives it
---@return string machine
---@return string build
local function described(origin)
  local machine = { origin.processor }
  machine[#machine + 1] = origin.cores and figures.count(origin.cores, "core")
  machine[#machine + 1] = origin.memory and figures.number(origin.memory / 2 ^ 30, 3) .. " GiB"
  machine[#machine + 1] = origin.system
  local build = { "mpsched " .. (origin.version or "") }
  build[#build + 1] = origin.build and "build " .. origin.build
  build[#build + 1] = origin.compiler
  return machine[1] and table.concat(machine, ", ") or UNKNOWN, table.concat(build, ", ")
end

--- A row for each kind of machine, build and load that made some of the runs.
---@param found mpsched.Analysis
---@return mpsched.Sheet?
function setup.machines(found)
  local kinds, kind_of, kind_of_log = {}, {}, {}
  for _, row in ipairs(found.runs) do
    local kind = kind_of_log[row.path]
    if not kind then
      local origin = store.origin(row.path) or { version = record.names(store.fetch(row)).version }
      local machine, build = described(origin)
      local key, day = machine .. build .. (origin.jobs or ""), origin.started and origin.started:sub(1, 10)
      kind = kind_of[key] or { machine = machine, build = build, jobs = origin.jobs, days = {}, runs = 0, seconds = 0 }
      kinds[#kinds + 1] = not kind_of[key] and kind or nil
      kind_of[key], kind_of_log[row.path], kind.days[day or "-"] = kind, kind, true
    end
    kind.runs, kind.seconds = kind.runs + 1, kind.seconds + (row.seconds or 0)
  end
  local rows = lists.map(kinds, function(kind)
    local days = lists.names(kind.days)
    local dates = days[1] .. (days[2] and " to " .. days[#days] or "")
    local jobs = kind.jobs and figures.number(kind.jobs) or "-"
    return { kind.machine, kind.build, dates, jobs, figures.number(kind.runs), figures.number(kind.seconds, 3) }
  end)
  local header = { "machine", "build", "date", "jobs", "runs", "their seconds" }
  local note = rows[2] and "The runs were not all made alike, so compare their times with care."
  return rows[1]
    and { name = "machines", title = "The machines", header = header, rows = rows, text_columns = 3, note = note }
end

return setup
