--- The options of mp.solve, mp.anneal, mp.decode and `mpsched solve`, in groups.
local capacity = require "mpsched.options.capacity"
local limits = require "mpsched.options.limits"

local groups = {}

-- stylua: ignore
groups.problem = {
  { name = "model", type = "choice", choices = { "contiguous", "any" }, default = "contiguous",
    help = "whether a task's machines must be neighbours" },
  { name = "machines", type = "integer", min = 1, max = limits.MACHINES, also = "auto", metavar = "N",
    help = "N machines are paid for: minimise the makespan (default: a strip-packing file's width, else auto)" },
  { name = "max_machines", type = "integer", min = 1, max = limits.MACHINES, limit = true, metavar = "N",
    help = "use at most N machines" },
  { name = "deadline", type = "time", limit = true, metavar = "T", help = "end by time T" },
  { name = "machine_step", type = "integer", min = 1, max = limits.MACHINES, default = 1, metavar = "K",
    help = "machines are billed in multiples of K" },
  { name = "cost", type = "policy", metavar = "FILE.lua",
    help = "minimise the file's cost(machines, makespan)" },
  capacity[1],
  { name = "rotate", type = "boolean", help = "each task may also run with its size and duration exchanged" },
  { name = "seed", type = "integer", default = 1, metavar = "N", help = "seed of the random numbers" },
}

-- stylua: ignore
groups.decoding = {
  { name = "decoder", type = "choice", choices = { "corner", "skyline", "backfill", "pair", "serial" },
    help = "one annealing run on this decoder, in place of the default solver" },
  { name = "strategy", type = "policy", metavar = "NAME|FILE",
    help = "the position strategy; alone, it implies the corner decoder, which is the paper's method" },
  { name = "passes", type = "integer", min = 0, max = 1000, metavar = "N",
    help = "rounds of forward-backward improvement on the serial decoder (default: 1 in a search with no strategy)" },
}

-- stylua: ignore
groups.budget = {
  { name = "time", type = "number", min = 0, metavar = "S",
    help = "search for S seconds (default: 2 for the default solver)" },
  { name = "evaluations", type = "integer", min = 1, metavar = "N",
    help = "search for N evaluations, with the same result on any thread count" },
  { name = "threads", type = "integer", min = 1, max = 1024, metavar = "N",
    help = "threads to use (default: every core that the process may use)" },
}

-- stylua: ignore
groups.policies = {
  { name = "operators", type = "policies", metavar = "LIST",
    help = "moves and their weights, such as swap,reverse=3" },
  { name = "cooling", type = "policy", metavar = "NAME|FILE", help = "the cooling schedule" },
  { name = "acceptance", type = "policy", metavar = "NAME|FILE", help = "the acceptance rule" },
}

-- stylua: ignore
groups.watching = {
  { name = "trace", type = "boolean", default = false, help = "keep the search's progress in the result" },
  { name = "progress", type = "function", lua_only = true,
    help = "called often with seconds, evaluations, fraction, best, lower_bound and stalled; true stops" },
  { name = "on_best", type = "function", lua_only = true,
    help = "called with each new best schedule's cost, machines, makespan and order; true stops" },
}

-- stylua: ignore
groups.annealing = {
  { name = "iterations", type = "integer", min = 0, metavar = "N",
    help = "iterations of one annealing run (default: 1000, or more on pairs, unless there is another budget)" },
  { name = "neighbours", type = "integer", min = 1, max = 10000, metavar = "N",
    help = "orders drawn in each iteration of one annealing run (default: 5, or 1 on pairs)" },
  { name = "initial_temperature", type = "number", min = 0, metavar = "T",
    help = "first temperature of one annealing run (default: measured)" },
  { name = "final_temperature", type = "number", min = 0, metavar = "T",
    help = "last temperature of one annealing run (default: measured)" },
  { name = "initial_acceptance", type = "number", above = 0, below = 1, metavar = "SHARE",
    help = "measure the first temperature so that this share of worse moves is accepted" },
  { name = "final_acceptance", type = "number", min = 0, below = 1, metavar = "SHARE",
    help = "measure the last temperature likewise (default: both suit the decoder)" },
  { name = "on_iteration", type = "function", lua_only = true,
    help = "called after each iteration with the search's state; true stops" },
}

-- stylua: ignore
groups.starting = {
  { name = "order", type = "order", also = "shuffled", metavar = "shuffled",
    help = "start from an order that is drawn by the seed; in Lua, it can also be an order or a list" },
  { name = "from", type = "result", metavar = "RESULT.json",
    help = "start from this result's schedule, and never return a worse one" },
}

-- stylua: ignore
groups.searching = {
  { name = "search", type = "policies", metavar = "LIST",
    help = "the searches to race, such as ish or default,mine.lua (default: default, the default solver)" },
}

-- stylua: ignore
groups.solving = {
  { name = "front", type = "boolean", default = false,
    help = "also find the best makespan for each useful machine count" },
}

---@type mpsched.Option[][]
groups.all = {
  groups.problem,
  groups.budget,
  groups.searching,
  groups.solving,
  groups.watching,
  groups.decoding,
  groups.annealing,
  groups.starting,
  groups.policies,
}

return groups
