--- A first experiment: which rule places a batch of jobs best? Copy this file to begin one of your own.
local mp = require "mpsched"

local args = mp.arguments {
  "Compares position strategies on the files of tasks that follow, or on a small example.",
  seeds = { default = 10, min = 1, help = "runs of each strategy on each instance" },
  iterations = { default = 1000, min = 0, help = "iterations of each annealing run" },
  out = { default = "results/experiment", help = "the folder for the runs, the report and the chart" },
}

--- Four kinds of job: the machines that each needs, for how long, and how many there are of it.
local example = mp.instance {
  { id = "mesh", size = 2, duration = "00:25:00", count = 8 },
  { id = "flow", size = 7, duration = "01:30:00", count = 5 },
  { id = "heat", size = 3, duration = "01:10:00", count = 9 },
  { id = "stress", size = 5, duration = "00:40:00", count = 8 },
}

--- A strategy of our own: the task goes where the bill grows least, and among those places, where it starts first.
---@param p mpsched.Position
local function earliest(p) return p.machines * p.makespan, p.y end

local outcome = mp.experiment {
  instances = args[1] and { table.unpack(args) } or { example = example },
  variants = {
    { name = "min_area", strategy = "min_area" },
    { name = "area_dimensions", strategy = "area_dimensions" },
    { name = "earliest", strategy = earliest },
    { name = "best_fit", decoder = "skyline", strategy = "best_fit" },
    { name = "ish", decoder = "skyline", strategy = "ish" },
  },
  options = { iterations = args.iterations, order = "shuffled" },
  seeds = args.seeds,
  out = args.out,
  title = "Position strategies",
}

if outcome.complete then
  local best, chart = outcome:result(), outcome.out .. "/best.svg"
  best:save(chart)
  print(("The best schedule keeps %d machines %.1f%% busy."):format(best.machines, 100 * best.accuracy))
  print("Gantt chart: " .. chart)
end
