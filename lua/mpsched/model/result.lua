--- Results: plain tables with the fields of the JSON format.
local core = require "mpsched.core"
local decimal = require "mpsched.util.decimal"
local features = require "mpsched.model.features"

local result = {}

--- The newest format. A result that uses nothing of it is written in format 1.
result.FORMAT = 2

---@class mpsched.ScheduledTask: mpsched.Task
---@field start number
---@field machines integer[][] inclusive ranges, ascending

---@class mpsched.TracePoint
---@field evaluations integer
---@field seconds number
---@field best? number the least cost so far; absent before the first schedule within the limits
---@field iteration? integer this and the rest: one annealing run only
---@field cost? number of the current order
---@field temperature? number
---@field acceptance_rate? number
---@field mean? number of `cost`, over the iterations since the point before
---@field variance? number likewise
---@field acceptance? number the share of their worse neighbours that was accepted

---@class mpsched.FrontPoint
---@field machines integer
---@field makespan number
---@field cost number

---@class mpsched.OperatorCounts
---@field name string
---@field tried integer
---@field accepted integer
---@field improved integer

---@class mpsched.Result
---@field format integer
---@field version string
---@field model "contiguous"|"any"
---@field objective "workspan"|"makespan"|"custom"
---@field machines integer
---@field makespan number
---@field workspan number
---@field work number
---@field accuracy number
---@field billed_machines integer
---@field cost number
---@field lower_bound number
---@field optimal boolean
---@field seed integer
---@field evaluations integer
---@field seconds number
---@field options table<string, any> the limits and policies, as plain data
---@field time_unit? string
---@field found_by? string the search that found the schedule, or "from"
---@field order? mpsched.OrderList the order that gave the schedule, as indices into `tasks`
---@field operators? mpsched.OperatorCounts[]
---@field front? mpsched.FrontPoint[]
---@field trace? mpsched.TracePoint[]
---@field tasks mpsched.ScheduledTask[]
local Result = { __name = "mpsched.result" }
Result.__index = Result

--- What every result can do. The public API adds the methods, as they need the layers above this one.
result.methods = Result

--- A result's times as integers, in units of 10^-scale: a float cannot hold them all.
---@class mpsched.ExactTimes
---@field scale integer
---@field durations integer[]
---@field starts integer[]
---@field makespan integer
---@field workspan integer
---@field work? integer absent where machines are shared, since the work is then no whole number
---@field releases? table<integer, integer> by task
---@field shapes? table<integer, integer[]> by task, the other ways to run it: size, duration, ...
---@field cost? integer absent for a custom objective
---@field lower_bound? integer likewise

---@type table<mpsched.Result, mpsched.ExactTimes>
local exact_of = setmetatable({}, { __mode = "k" })

--- Completes `fields` as a result: every time and figure that follows from `exact` is filled in.
---@param fields table with `machines`, `tasks` that have id, size and machines, and `format` unless that is 1
---@param exact mpsched.ExactTimes
---@return mpsched.Result
function result.new(fields, exact)
  local scale, to_number = exact.scale, decimal.to_number
  for _, name in ipairs { "makespan", "workspan", "work", "cost", "lower_bound" } do
    if exact[name] then fields[name] = to_number(exact[name], scale) end
  end
  for i, task in ipairs(fields.tasks) do
    task.duration, task.start = to_number(exact.durations[i], scale), to_number(exact.starts[i], scale)
  end
  for i, release in pairs(exact.releases or {}) do
    fields.tasks[i].release = to_number(release, scale)
  end
  for i, listed in pairs(exact.shapes or {}) do
    fields.tasks[i].shapes = features.shown_shapes(listed, scale)
  end
  fields.format, fields.version = fields.format or 1, fields.version or core.version
  fields.accuracy = exact.work and exact.work / exact.workspan or math.min(fields.work / fields.workspan, 1.0)
  exact_of[fields] = exact
  return setmetatable(fields, Result)
end

---@param value mpsched.Result
---@return mpsched.ExactTimes? nil if the value is no result
function result.exact(value) return exact_of[value] end

return result
