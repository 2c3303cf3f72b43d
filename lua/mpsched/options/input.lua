--- The options of mp.load, and of the commands that read a file of tasks.
-- stylua: ignore
---@type mpsched.Option[]
return {
  { name = "format", type = "choice",
    choices = { "csv", "sacct", "batsim", "swf", "strip", "blocks", "json", "psplib", "patterson", "wfformat" },
    help = "the input's format (default: found from its content)" },
  { name = "encoding", type = "string", metavar = "NAME",
    help = "the input's encoding, such as cp1250 (default: UTF-8 or UTF-16, else cp1252)" },
  { name = "decimal_mark", type = "choice", choices = { "point", "comma" },
    help = "the decimal mark in a table, for numbers such as 1,234 (default: found from the numbers)" },
  { name = "size_column", type = "string", metavar = "NAME", help = "the column of sizes, by name or number" },
  { name = "duration_column", type = "string", metavar = "NAME", help = "the column of durations" },
  { name = "id_column", type = "string", metavar = "NAME", help = "the column of ids" },
  { name = "count_column", type = "string", metavar = "NAME", help = "the column that says how often a task repeats" },
  { name = "command_column", type = "string", metavar = "NAME", help = "the column of commands" },
  { name = "after_column", type = "string", metavar = "NAME",
    help = "the column of the ids that a task waits for, or none" },
  { name = "release_column", type = "string", metavar = "NAME",
    help = "the column of earliest starts, or none; in a log, submit takes the submit times" },
  { name = "needs_column", type = "string", metavar = "RESOURCE=NAME,...",
    help = "the columns of needs, or none (default: those named as in the capacity)" },
  { name = "shapes_column", type = "string", metavar = "NAME",
    help = "the column of other shapes, such as 4x600 8x340, or none" },
}
