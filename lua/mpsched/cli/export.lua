--- mpsched export RESULT.json -o FILE
local errors = require "mpsched.util.errors"
local flags = require "mpsched.options.flags"
local output = require "mpsched.options.output"

---@param parser table
local function configure(parser)
  parser:usage "Usage: mpsched export RESULT.json -o FILE [OPTION...]"
  parser:argument("result", "a saved result, or - for standard input")
  parser:option("-o --output", "write a .json, .csv, .svg, .html or .sbatch file; repeats"):argname("FILE"):count "+"
  flags.add(parser, output)
end

---@param args table
local function run(args)
  local write = require "mpsched.write"
  local result, given = require("mpsched.read.saved").load(args.result), flags.read(args, output)
  write.prepare(args.output, result, given)
  for _, path in ipairs(args.output) do
    write.save(result, path, given)
    errors.sink("wrote " .. path)
  end
end

---@type mpsched.Command
return { summary = "write a saved result in other forms", configure = configure, run = run }
