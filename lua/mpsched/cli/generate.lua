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
    local generate = require "mpsched.model.generate"
    local text = generate.csv(generate.instance(flags.read(args, generate_options)))
    if args.output then
      require("mpsched.util.files").replace(args.output, text)
    else
      io.stdout:write(text)
    end
  end,
}
