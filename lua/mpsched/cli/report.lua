--- mpsched report FOLDER
---@type mpsched.Command
return {
  summary = "merge an experiment's stored runs into its tables and report, and say what is missing",

  configure = function(parser) parser:argument("folder", "the experiment's folder, its `out`") end,

  run = function(args)
    local errors = require "mpsched.util.errors"
    local plans = require "mpsched.experiment.plan"
    local store = require "mpsched.experiment.store"
    local tables = require "mpsched.experiment.tables"

    local folder = args.folder:gsub("(.)/+$", "%1")
    local found = require("mpsched.experiment.analysis").of(plans.load(folder), store.index(folder).entries)
    local total = #found.runs + #found.missing
    require("mpsched.experiment.report").write(folder, found)
    io.stdout:write(require("mpsched.experiment.report.summary").terminal(found, folder))
    if found.missing[1] then errors.warn("%s", tables.shortfall(found.missing, total, "missing")) end
    if found.failures[1] then errors.warn("%s", tables.shortfall(found.failures, total, "failed")) end
  end,
}
