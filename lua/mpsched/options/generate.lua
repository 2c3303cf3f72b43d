--- The options of mp.generate and `mpsched generate`.
local limits = require "mpsched.options.limits"

local TASKS, SIZE, UNITS = limits.TASKS, limits.SIZE, limits.UNITS

-- stylua: ignore
---@type mpsched.Option[]
return {
  { name = "types", type = "integer", min = 1, max = TASKS, metavar = "N",
    help = "distinct pairs of size and duration (default: 10)" },
  { name = "tasks", type = "integer", min = 1, max = TASKS, metavar = "N", help = "make exactly N tasks" },
  { name = "work", type = "integer", min = 1, metavar = "W",
    help = "make tasks whose work is about W (default: 600000, unless the tasks are counted)" },
  { name = "min_size", type = "integer", min = 1, max = SIZE, metavar = "N", help = "least size (default: 20)" },
  { name = "max_size", type = "integer", min = 1, max = SIZE, metavar = "N", help = "greatest size (default: 100)" },
  { name = "min_duration", type = "integer", min = 1, max = UNITS, metavar = "T",
    help = "least duration (default: 30)" },
  { name = "max_duration", type = "integer", min = 1, max = UNITS, metavar = "T",
    help = "greatest duration (default: 120)" },
  { name = "dependencies", type = "integer", min = 0, max = limits.DEPENDENCIES, metavar = "N",
    help = "make N pairs of tasks of which one is after the other" },
  { name = "max_release", type = "integer", min = 0, max = UNITS, metavar = "T",
    help = "give each task a release from 0 to T" },
  { name = "capacity", type = "amounts", metavar = "NAME=AMOUNT,...",
    help = "give each type needs, of up to half of what a machine has" },
  { name = "shapes", type = "integer", min = 0, max = 100, metavar = "N", help = "give each type N other shapes" },
  { name = "seed", type = "integer", default = 1, metavar = "N", help = "seed of the random numbers" },
}
