--- Repeats the study of Borowicka, Bożejko, Kacprzak and Wodecki: four position strategies under one annealer, on
--- tasks of 3 to 20 types. Their instances are not published, so these are generated, with the same total work.
local mp = require "mpsched"

local args = mp.arguments {
  "Makes the paper's four tables, beside its published figures.",
  seeds = { default = 5, min = 1, help = "runs of each strategy on each instance" },
  iterations = { default = 1000, min = 0, help = "iterations of each annealing run" },
  out = { default = "results/paper", help = "the folder for the runs and the report" },
}

local TYPES = { 3, 5, 8, 10, 12, 15, 20 }

--- The paper's tables 2 to 5, with a figure for each of TYPES. The ratio is the longer side over the shorter.
local PUBLISHED = {
  {
    strategy = "min_area",
    accuracy = { 0.96, 0.92, 0.90, 0.90, 0.88, 0.90, 0.86 },
    area = { 470363, 644772, 726975, 610817, 657578, 676805, 869917 },
    ratio = { 12.74, 14.10, 8.08, 11.90, 24.94, 10.53, 7.73 },
    minutes = { 47.9, 32.8, 101.3, 141.3, 158.2, 86.2, 137.9 },
  },
  {
    strategy = "area_dimensions",
    accuracy = { 0.92, 0.89, 0.87, 0.86, 0.85, 0.86, 0.85 },
    area = { 486734, 661716, 749650, 641743, 680492, 707148, 883282 },
    ratio = { 1.03, 1.01, 1.02, 1.01, 1.03, 1.01, 1.00 },
    minutes = { 112.7, 94.2, 218.7, 172.1, 206.0, 153.1, 301.8 },
  },
  {
    strategy = "roulette",
    accuracy = { 0.23, 0.24, 0.10, 0.16, 0.19, 0.22, 0.15 },
    area = { 1961091, 2472506, 6312636, 3394074, 3032269, 2826178, 5101250 },
    ratio = { 1.06, 1.03, 1.01, 1.01, 1.03, 1.07, 1.02 },
    minutes = { 85.6, 72.9, 120.3, 114.1, 179.0, 136.3, 245.2 },
  },
  {
    strategy = "xyp",
    accuracy = { 0.14, 0.21, 0.16, 0.19, 0.18, 0.20, 0.15 },
    area = { 3128115, 2850932, 4047605, 2932445, 3227463, 3041758, 5006677 },
    ratio = { 2.41, 1.45, 1.66, 1.59, 1.53, 1.49, 1.38 },
    minutes = { 112.1, 95.2, 263.1, 219.8, 260.3, 196.3, 378.3 },
  },
}

local instances, strategies = {}, {}
for i, types in ipairs(TYPES) do
  local work = math.floor(PUBLISHED[1].accuracy[i] * PUBLISHED[1].area[i])
  instances[i] = mp.generate { types = types, work = work, seed = types }
end
for i, published in ipairs(PUBLISHED) do
  strategies[i] = published.strategy
end

local outcome = mp.experiment {
  instances = instances,
  grid = { strategy = strategies },
  baseline = "min_area",
  options = { iterations = args.iterations, order = "shuffled" },
  seeds = args.seeds,
  out = args.out,
  title = "The paper's study",
  quiet = true,
}
if not outcome.complete then return end

--- The mean accuracy, area, shorter side, longer side, ratio and seconds of one strategy on one instance.
---@param strategy string
---@param instance string
---@return number ...
local function means(strategy, instance)
  local sums = {}
  for _, run in ipairs(outcome.runs) do
    if run.variant == strategy and run.instance == instance then
      local short, long = math.min(run.machines, run.makespan), math.max(run.machines, run.makespan)
      for k, value in ipairs { run.accuracy, run.workspan, short, long, long / short, run.seconds } do
        sums[k] = (sums[k] or 0) + value / args.seeds
      end
    end
  end
  return table.unpack(sums)
end

for number, published in ipairs(PUBLISHED) do
  print(
    ("Table %d: %s. Means of %d runs, then the paper's figures."):format(number + 1, published.strategy, args.seeds)
  )
  print "types  accuracy      area  shorter  longer   ratio  seconds | accuracy      area   ratio  minutes"
  for i, types in ipairs(TYPES) do
    local ours = ("%5d %9.3f %9.0f %8.0f %7.0f %7.2f %8.3f"):format(types, means(published.strategy, instances[i].name))
    local theirs = ("%8.2f %9d %7.2f %8.1f"):format(
      published.accuracy[i],
      published.area[i],
      published.ratio[i],
      published.minutes[i]
    )
    print(ours .. " | " .. theirs)
  end
  print()
end
print(outcome.verdict)
print(("Report: %s/report.html"):format(outcome.out))
