--- The options of result:save, and of the commands that write a result.
-- stylua: ignore
---@type mpsched.Option[]
return {
  { name = "time_unit", type = "choice", choices = { "ms", "s", "min", "h", "d" },
    help = "the unit of plain durations, for charts and .sbatch (default for .sbatch: s)" },
  { name = "dependencies", type = "boolean", help = "draw the dependencies as arrows in .svg and .html" },
  { name = "margin", type = "any", metavar = "PERCENT",
    help = "time that .sbatch asks for beyond the makespan (default: 10%)" },
  { name = "command", type = "string", metavar = "TEXT",
    help = "what .sbatch runs for a task with no command; its id is in $MPSCHED_TASK_ID" },
  { name = "max_steps", type = "integer", min = 1, default = 40000, metavar = "N",
    help = "the most tasks in one .sbatch: the cluster's MaxStepCount" },
}
