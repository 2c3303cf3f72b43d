--- What mp.experiment returns.
local analysis = require "mpsched.experiment.analysis"
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"
local record = require "mpsched.experiment.record"
local store = require "mpsched.experiment.store"
local tables = require "mpsched.experiment.tables"

local outcome = {}

---@class mpsched.Outcome
---@field complete boolean false while other shares are at work; the figures then cover what is stored
---@field out string the folder
---@field made integer the runs that this process made
---@field reused integer those of its share that were stored already
---@field runs table[] the rows of runs.csv
---@field summary table[] a row of summary.csv for each variant, over all instances, the best first
---@field verdict string
---@field gaps table[] the rows of gaps.csv
local Outcome = { __name = "mpsched.outcome" }
Outcome.__index = Outcome

---@type table<mpsched.Outcome, mpsched.Analysis>
local analysis_of = setmetatable({}, { __mode = "k" })

---@type mpsched.Option[]
local FILTER = {
  { name = "instance", type = "string", help = "an instance's name" },
  { name = "variant", type = "string", help = "a variant's name" },
  { name = "seed", type = "integer", help = "a seed" },
}

--- The best stored result, or the best of those of an instance, a variant or a seed.
---@param filter? { instance?: string, variant?: string, seed?: integer }
---@return mpsched.Result
function Outcome:result(filter)
  local found = analysis_of[self] or errors.usage "call it with a colon, as in outcome:result()"
  local row = analysis.best(found.runs, options.check(filter, FILTER))
  if not row then errors.usage("%s holds no such run", self.out) end
  return require("mpsched.read.saved").parse(record.result(store.fetch(row)), row.path)
end

--- Copies of rows, with only the columns that the CSV files have.
---@param rows table[]
---@param columns string[]
---@return table[]
local function public(rows, columns)
  return lists.map(rows, function(row) return lists.pick(row, columns) end)
end

---@param found mpsched.Analysis
---@param fields table
---@return mpsched.Outcome
function outcome.new(found, fields)
  fields.runs, fields.summary = public(found.runs, tables.RUN_COLUMNS), public(found.overall, tables.SUMMARY_COLUMNS)
  fields.gaps = public(found.gaps, tables.GAP_COLUMNS)
  fields.verdict, analysis_of[fields] = found.verdict, found
  return setmetatable(fields, Outcome)
end

return outcome
