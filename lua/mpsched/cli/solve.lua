--- mpsched solve FILE [options]
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local flags = require "mpsched.options.flags"
local mp = require "mpsched"
local options = require "mpsched.options"
local search = require "mpsched.options.search"
local stages = require "mpsched.options.solve"
local summary = require "mpsched.cli.summary"

---@param parser table
local function configure(parser)
  parser:usage "Usage: mpsched solve FILE [OPTION...]"
  parser:argument("file", "the tasks, or - for standard input")
  flags.group(parser, "Problem", search.problem, search.solving)
  flags.group(parser, "Budget", search.budget)
  flags.group(parser, "Method", search.searching, search.decoding, search.policies, search.annealing, search.starting)
  flags.group(parser, "Input", (require "mpsched.options.input"))
  local output = flags.add(parser, search.watching, table.unpack(stages.save))
  parser:group(
    "Output",
    parser:option("-o --output", "write a .json, .csv, .svg, .html or .sbatch file; repeats"):argname("FILE"):count "*",
    parser:flag("--json", "print the result as JSON, and nothing else"),
    table.unpack(output)
  )
end

--- Until the value is closed, whatever plug-ins print, on any thread, goes to standard error.
---@return table
local function divert_output()
  local saved = core.divert_output()
  return setmetatable({}, { __close = function() core.restore_output(saved) end })
end

---@param tasks mpsched.Instance
---@param args table
---@return mpsched.Result
local function solve(tasks, args)
  local given = flags.read(args, table.unpack(stages.solve))
  for _, path in ipairs(args.output) do
    if path:lower():find "%.html$" then given.trace = true end
  end
  local _ <close> = args.json and divert_output()
  local line <close> = require("mpsched.util.progress_line").open()
  given.progress = line and function(now) line:draw(now.fraction, summary.progress(now)) end
  return (mp.solve(tasks, given))
end

---@param args table
local function run(args)
  local read, write = require "mpsched.read", require "mpsched.write"
  options.check(flags.read(args, table.unpack(stages.all)), table.unpack(stages.all))
  local saving = flags.read(args, table.unpack(stages.save))
  local tasks = read.load(args.file, flags.read(args, table.unpack(stages.load)))
  errors.sink(read.describe(tasks))
  write.prepare(args.output, tasks, saving, args.file)

  local result = solve(tasks, args)
  if args.json then
    write.json(result, io.stdout, saving)
  else
    io.stdout:write(summary.text(result))
  end
  io.stdout:flush()
  for _, path in ipairs(args.output) do
    result:save(path, saving)
    errors.sink("wrote " .. path)
  end
  if core.interrupted() then errors.sink "interrupted: this is the best schedule so far" end
end

---@type mpsched.Command
return { summary = "schedule the tasks in a file", configure = configure, run = run }
