--- Compares the shipped cooling schedules with one that is written here. Edit it and run again: only its runs repeat.
local mp = require "mpsched"

local args = mp.arguments {
  "Compares cooling schedules on the files of tasks that follow, or on generated tasks.",
  seeds = { type = "integer", min = 1, help = "runs of each schedule on each instance (default: 10 on files, else 3)" },
  iterations = { default = 1000, min = 1, help = "iterations of each annealing run" },
  waves = { default = 4, min = 1, help = "how often the schedule written here cools down" },
  out = { default = "results/cooling", help = "the folder for the runs and the report" },
}

--- Cools along half a cosine, several times over, each time from a lower peak.
---@param s mpsched.SearchState
local function waves(s)
  local phase = s.progress * args.waves % 1
  return s.final + (s.initial - s.final) * (1 - s.progress) * (1 + math.cos(math.pi * phase)) / 2
end

local schedules = { "geometric", "linear", "logarithmic", "lundy_mees", "reheat", "adaptive", waves = waves }

local generated = {}
for i = 1, 12 do
  generated[i] = mp.generate { types = 3 + 2 * i, tasks = 60, seed = i }
end

local outcome = mp.experiment {
  instances = args[1] and { table.unpack(args) } or generated,
  grid = { cooling = schedules },
  options = { strategy = "min_area", iterations = args.iterations, order = "shuffled" },
  seeds = args.seeds or args[1] and 10 or 3,
  out = args.out,
  title = "Cooling schedules",
}

if outcome.complete then
  local chart = outcome.out .. "/schedules.svg"
  mp.plot_cooling { cooling = schedules, iterations = args.iterations, out = chart }
  print("The schedules' shapes: " .. chart)
end
