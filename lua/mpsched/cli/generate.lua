--- mpsched generate [options]
local flags = require "mpsched.options.flags"
local generate_options = require "mpsched.options.generate"

---@type mpsched.Command
return {
  summary = "write random tasks of a few types, as CSV",

  configure = function(parser)
    parser:usage "Usage: mpsched generate [OPTION...]"
    flags.add(parser, generate_options)
    parser:option("-o --output", "write to this file (default: standard output)"):argname "FILE"
  end,

  run = function(args)
    local given = flags.read(args, generate_options)
    local tasks = require("mpsched.model.generate").instance(given)
    local text = require("mpsched.cli.task_table").csv(tasks, given.capacity)
    if args.output then
      require("mpsched.util.files").replace(args.output, text)
    else
      io.stdout:write(text)
    end
  end,
}
