--- A study to start from: the published methods that come with mpsched, beside its default solver, in equal time.
--- Copy this file, and add a method of your own to the variants.
local mp = require "mpsched"

local args = mp.arguments {
  "Compares the shipped methods on the files or folders of tasks that follow, or on generated tasks.",
  time = { default = 0.2, min = 0.001, help = "seconds for each run, on one thread" },
  seeds = { default = 3, min = 1, help = "runs of each method on each instance" },
  machines = { type = "integer", min = 1, help = "a fixed machine count (default: a file's own, or else free)" },
  known = { help = "a table of optima or best known values (default: those in the files' headers)" },
  column = { help = "the column of that table which has the values" },
  out = { default = "results/shelf", help = "the folder for the runs and the report" },
}

local generated = {}
for i = 1, 12 do
  generated[i] = mp.generate { types = 5 * i, tasks = 60, seed = i }
end

local outcome = mp.experiment {
  instances = args[1] and { table.unpack(args) } or generated,
  variants = {
    { name = "default" },
    { name = "ish", search = "ish" },
    { name = "race", search = "race" },
    { name = "tabu", search = "tabu" },
    { name = "late_acceptance", search = "late_acceptance" },
    { name = "brkga", search = "brkga" },
    { name = "ruin_recreate", search = "ruin_recreate" },
    { name = "best_fit", search = "ish", strategy = "best_fit" },
    { name = "min_area", strategy = "min_area" },
  },
  options = { time = args.time, machines = args.machines, order = "shuffled" },
  known = args.known and { args.known, column = args.column },
  seeds = args.seeds,
  out = args.out,
  title = "The shelf of methods",
}

-- With instances from several folders, each folder is a group.
local groups, methods, gaps = {}, {}, {}
for _, row in ipairs(outcome.complete and outcome.gaps or {}) do
  if not gaps[row.group] then
    groups[#groups + 1], gaps[row.group] = row.group, {}
  end
  if #groups == 1 then methods[#methods + 1] = row.variant end
  gaps[row.group][row.variant] = row.gap
end
if groups[2] then
  print(("\n| Gap | %s |\n|---%s|"):format(table.concat(groups, " | "), ("|---"):rep(#groups)))
  for _, method in ipairs(methods) do
    local cells = { method }
    for i, group in ipairs(groups) do
      cells[i + 1] = gaps[group][method] and ("%.2f%%"):format(gaps[group][method]) or ""
    end
    print(("| %s |"):format(table.concat(cells, " | ")))
  end
end
