--- The command line: finds the command, parses its arguments, and turns any error into a message and a status.
local boundary = require "mpsched.util.boundary"
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local flags = require "mpsched.options.flags"

require "lfs" -- in a state of our own, scripts and plug-ins can count on its global

local cli = {}

---@class mpsched.Command
---@field summary string
---@field configure fun(parser: table) declares the arguments on an argparse parser
---@field run fun(args: table): integer? the exit status; nil is 0
---@field split? fun(words: string[]): string[], string[] the words to parse, and those to pass on as `args.rest`

--- Each is the module mpsched.cli.<name>.
cli.COMMANDS = { "run", "solve", "verify", "export", "report", "generate", "list", "new" }

---@param name string
---@return mpsched.Command
function cli.command(name) return (require("mpsched.cli." .. name)) end

--- A command's parser.
---@param name string
---@return table
function cli.parser(name)
  local command = cli.command(name)
  return flags.parser("mpsched " .. name, command.summary, command.configure)
end

---@return string
local function overview()
  local lines =
    { "Usage: mpsched COMMAND [ARGUMENT...]", "", "Schedules tasks that need several machines at once.", "" }
  for _, name in ipairs(cli.COMMANDS) do
    lines[#lines + 1] = ("   %-10s %s"):format(name, cli.command(name).summary)
  end
  lines[#lines + 1] = "\nmpsched COMMAND --help describes a command; mpsched --version prints the version."
  return table.concat(lines, "\n")
end

---@param name string
---@param words string[]
---@param program string
---@return integer?
local function run_command(name, words, program)
  local command, parser, rest = cli.command(name), cli.parser(name), nil
  if command.split then
    words, rest = command.split(words)
  end
  local args = parser:parse(words)
  args.rest, args.program = rest, program
  return (command.run(args))
end

---@param program? string
---@param argv string[]
---@return integer?
local function dispatch(program, argv)
  local name, words = argv[1], table.move(argv, 2, #argv, 1, {})
  if name == "help" and words[1] then
    name, words = words[1], { "--help" }
  end
  if not name then errors.raise("usage", "%s", overview()) end
  if name == "--help" or name == "-h" or name == "help" then return print(overview()) end
  if name == "--version" then return print("mpsched " .. core.version) end
  for _, known in ipairs(cli.COMMANDS) do
    if name == known then return (run_command(name, words, program)) end
  end
  local hint = errors.suggestion(name, cli.COMMANDS)
  if name:find "%.%w+$" then
    hint = ("; did you mean: mpsched %s %s"):format(name:find "%.lua$" and "run" or "solve", name)
  end
  errors.raise("usage", 'mpsched: unknown command "%s"%s\nTry: mpsched --help', name, hint)
end

---@param program? string the name that the program was started by
---@param argv string[]
---@return integer status
---@return string? message of a failure, for standard error
function cli.main(program, argv)
  local status, outcome = boundary.call(dispatch, program, argv)
  if status == 0 then return outcome or 0 end
  return status, outcome
end

return cli
