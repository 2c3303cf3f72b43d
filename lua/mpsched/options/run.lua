--- The options of the calls that a search in Lua makes on its `run`.
local limits = require "mpsched.options.limits"

local groups = {}

-- stylua: ignore
groups.box = {
  { name = "machines", type = "integer", min = 1, max = limits.MACHINES, help = "the machines that it holds" },
  { name = "makespan", type = "number", above = 0, help = "the makespan that it holds, with the axes exchanged" },
  { name = "exchanged", type = "boolean", help = "fill one machine after another, and not one time after another" },
  { name = "decoder", type = "choice", choices = { "skyline", "backfill", "serial" },
    help = "by default the run's, if it can serve" },
  { name = "strategy", type = "policy", help = "by default the run's; false for the built-in rule" },
}

-- stylua: ignore
groups.stretch = {
  { name = "evaluations", type = "integer", min = 1, help = "the length of the stretch" },
  { name = "from", type = "number", min = 0, max = 1, default = 0, help = "the cooling's progress at its start" },
  { name = "to", type = "number", min = 0, max = 1, default = 1, help = "and at its end" },
  { name = "initial_temperature", type = "number", min = 0, help = "by default the user's, or else measured" },
  { name = "final_temperature", type = "number", min = 0, help = "likewise" },
}

return groups
