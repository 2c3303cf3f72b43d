--- Quality against time beside the peers, on one thread each, with every schedule checked.
--- It needs a C compiler and Debian's libstb-dev, libgsl-dev and minizinc.
---   build/mpsched run scripts/bench/peers.lua [--time 10] [--seeds 3] [--jobs 2] [--out docs/images/peers.svg]
local figures = require "peers.figures"
local files = require "mpsched.util.files"
local lfs = require "lfs"
local mp = require "mpsched"
local programs = require "peers.programs"

local given = mp.arguments {
  data = { default = "../shared/data", help = "the public instances; generated ones stand in where it is absent" },
  time = { default = 10.0, min = 0.02, help = "the longest budget, in seconds" },
  seeds = { default = 3, min = 1, help = "runs of each entrant that draws random numbers" },
  out = { default = "docs/images/peers.svg", help = "the picture" },
}

local FIRST, LADDER = 0.01, { 0.01, 0.03, 0.1, 0.3, 1, 10, 100 }
--- A run that overshoots its budget by no more than this share and these seconds counts as within it.
local GRACE_SHARE, GRACE_SECONDS = 0.02, 0.002
local at_once = require("mpsched.options.arguments").launching().jobs or math.min(2, require("mpsched.core").cores())

local budgets = {}
for _, budget in ipairs(LADDER) do
  if budget < given.time then budgets[#budgets + 1] = budget end
end
budgets[#budgets + 1] = given.time

---@param path string in the data folder
---@param stand_in table the options of mp.generate
---@return mpsched.Instance
local function load(path, stand_in)
  path = given.data .. "/" .. path
  return lfs.attributes(path) and mp.load(path) or mp.generate(stand_in)
end

--- Runs every entrant on every workload of its model.
---@param scratch mpsched.bench.Scratch
---@param entrants mpsched.bench.Entrant[]
---@param workloads mpsched.bench.Workload[]
---@return mpsched.bench.Panel[]
local function compete(scratch, entrants, workloads)
  local panels, jobs = {}, {}

  local function enter(entrant, workload, seed, budget, points)
    local function done(output)
      for _, point in ipairs(entrant.read(workload, output)) do
        local late = point.seconds > budget * (1 + GRACE_SHARE) + GRACE_SECONDS
        if entrant.planned and not late then point.seconds = budget end
        if entrant.planned or not points[1] or point.cost < points[#points].cost then points[#points + 1] = point end
      end
    end
    local length = entrant.seeded and budget or 0
    jobs[#jobs + 1] = { command = entrant.command(workload, seed, budget), done = done, length = length, place = #jobs }
  end

  for i, workload in ipairs(workloads) do
    panels[i] = { workload = workload, curves = {} }
    for colour, entrant in ipairs(entrants) do
      local seeds, takes_part = {}, (entrant.model or workload.model) == workload.model
      for seed = 1, takes_part and (entrant.seeded and given.seeds or 1) or 0 do
        seeds[seed] = {}
        for _, budget in ipairs(entrant.planned and budgets or { given.time }) do
          enter(entrant, workload, seed, budget, seeds[seed])
        end
      end
      local curve = { name = entrant.name, colour = colour, planned = entrant.planned, seeds = seeds }
      if seeds[1] then table.insert(panels[i].curves, curve) end
    end
  end
  table.sort(jobs, function(a, b) return a.length < b.length or a.length == b.length and a.place < b.place end)
  scratch:run(jobs, at_once)
  return panels
end

--- When the default solver first beat a cost, or proved it the least; infinity if it did not within 2 s.
---@param tasks mpsched.Instance
---@param cost integer
---@param seed integer
---@return number seconds
local function time_to_pass(tasks, cost, seed)
  local function passed(state) return (state.best or math.huge) < cost end
  local options = { time = math.min(2, given.time), threads = 1, seed = seed, trace = true, progress = passed }
  local result = mp.solve(tasks, options)
  for _, point in ipairs(result.trace) do
    if passed(point) then return point.seconds end
  end
  return (result.cost < cost or result.optimal) and result.seconds or math.huge
end

---@param stb mpsched.bench.Entrant
---@param instances mpsched.Instance[]
local function race(stb, instances)
  print "| Instance | stb's accuracy | Found after, ms | Whole sweep, ms | mpsched passes it after, ms | Share |"
  print "|---|---|---|---|---|---|"
  local shares = {}
  for i, tasks in ipairs(instances) do
    local workload, times = { tasks = tasks, model = "contiguous" }, {}
    local points = stb.read(workload, assert(programs.output(stb.command(workload, 1, 0))))
    local found, swept = points[#points - 1], points[#points]
    for seed = 1, given.seeds do
      times[seed] = 1000 * time_to_pass(tasks, swept.cost, seed)
    end
    local median, least, most = figures.spread(times)
    shares[i] = median / 1000 / swept.seconds
    local peer = ("%.4f | %.0f | %.0f"):format(tasks.work / swept.cost, 1000 * found.seconds, 1000 * swept.seconds)
    print(("| %s | %s | %.1f (%.1f–%.1f) | %.3f |"):format(tasks.name, peer, median, least, most, shares[i]))
  end
  print(("\nShare of the whole sweep's time: median %.3f, from %.3f to %.3f."):format(figures.spread(shares)))
end

files.check_writable(given.out)
local scratch <close> = programs.scratch()
local entrants, stb = require "peers.entrants"(scratch)
local jobs = { tasks = 200, types = 200, min_size = 1, max_size = 64, min_duration = 1, max_duration = 20000 }
local panels = compete(scratch, entrants, {
  { tasks = load("types/types-12.csv", { types = 12 }), model = "contiguous" },
  { tasks = load("floorplan/n100.blocks", { types = 100, tasks = 100 }), model = "contiguous" },
  { tasks = load("bundles/kth1.csv", jobs), model = "any", machines = 100 },
})
local notes = {
  "The idle share is 1 − work / (machines × makespan); lower is better. A line begins with its first schedule.",
  ("Lines are medians and bands are ranges, over seeds 1 to %d. Every schedule is checked."):format(given.seeds),
  "Each dot is a run of its own with that budget; one that ends over 2% and 2 ms late is drawn where it ended.",
  ("%s; one thread a run, %d at a time."):format(programs.hardware(), at_once),
}
files.replace(given.out, figures.picture(panels, FIRST, given.time, notes))
print(("Idle share in percent: the median of seeds 1 to %d, and their range.\n%s\n"):format(given.seeds, notes[#notes]))
local times = {}
for _, budget in ipairs(budgets) do
  if budget == given.time or math.log(budget, 10) % 1 == 0 then times[#times + 1] = budget end
end
for _, panel in ipairs(panels) do
  print(figures.table(panel, times))
end

local instances = {}
for _, types in ipairs { 3, 5, 8, 10, 12, 15, 20 } do
  instances[#instances + 1] = load(("types/types-%02d.csv"):format(types), { types = types })
end
for _, name in ipairs { "ami33", "ami49", "n100", "n200", "n300" } do
  local count = math.tointeger(name:match "%d+")
  instances[#instances + 1] = load(("floorplan/%s.blocks"):format(name), { types = count, tasks = count })
end
race(stb, instances)
