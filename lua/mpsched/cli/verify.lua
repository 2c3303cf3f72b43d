--- mpsched verify FILE RESULT.json
local capacity = require "mpsched.options.capacity"
local errors = require "mpsched.util.errors"
local flags = require "mpsched.options.flags"
local input = require "mpsched.options.input"
local options = require "mpsched.options"

-- stylua: ignore
---@type mpsched.Option[]
local DEMANDS = {
  { name = "model", type = "choice", choices = { "contiguous", "any" },
    help = "the model to check (default: the result's, else contiguous)" },
  { name = "machines", type = "integer", min = 1, metavar = "N", help = "N machines are paid for" },
  { name = "machine_step", type = "integer", min = 1, metavar = "K", help = "machines are billed in multiples of K" },
  { name = "max_machines", type = "integer", min = 1, metavar = "N", help = "it must use at most N machines" },
  { name = "deadline", type = "time", metavar = "T", help = "it must end by time T" },
  { name = "rotate", type = "boolean", help = "tasks may be rotated (default: as in the result's options)" },
}

---@param parser table
local function configure(parser)
  parser:usage "Usage: mpsched verify FILE RESULT.json [OPTION...]"
  parser:argument("file", "the tasks, or - for standard input")
  parser:argument("result", "their schedule as JSON, from any tool, or - for standard input")
  flags.group(parser, "Limits, beside those that the result records", DEMANDS)
  flags.group(parser, "Input", input, capacity)
end

---@param args table
local function run(args)
  local read, text = require "mpsched.read", require "mpsched.read.text"
  local demands = options.check(flags.read(args, DEMANDS), DEMANDS)
  if args.file == "-" and args.result == "-" then errors.usage "only one of the files can be standard input" end
  local file = require("mpsched.read.saved.document").parse(text.read(args.result), text.name(args.result))
  local tasks = read.load(args.file, flags.read(args, input, capacity), file:capacity())
  errors.sink(read.describe(tasks))
  local plan = require("mpsched.read.saved.verify").check(file, tasks, demands)

  local format = require("mpsched.util.decimal").format
  local makespan, workspan = format(plan.makespan, plan.scale), format(plan.workspan, plan.scale)
  local verdict = "valid: model %s, machines %d, makespan %s, workspan %s\n"
  io.stdout:write(verdict:format(plan.model, plan.machines, makespan, workspan))
  if plan.objective == "custom" then errors.sink "not checked: the cost, which comes from a function" end
  if plan.is_billing_unknown then errors.sink "not checked: billed_machines; give --machine-step or --machines" end
  local is_full = plan.objective == "workspan" and plan.cost == plan.work and not (plan.shapes or plan.shared_work)
  if file.fields.optimal and not is_full then errors.sink "not checked: that it is optimal" end
end

---@type mpsched.Command
return { summary = "check a schedule against its tasks", configure = configure, run = run }
