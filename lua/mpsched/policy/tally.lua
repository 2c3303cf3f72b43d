--- How each operator's moves fared, over all the searches of a run.
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"
local plugin = require "mpsched.policy.plugin"

local tally = {}

--- An operator that changes no order in this many moves is taken to be faulty.
local SUSPICIOUS = 100

---@class mpsched.MoveCounts
---@field tried integer
---@field accepted integer
---@field improved integer
---@field changed? boolean some move changed the order

---@class mpsched.Tally
---@field operators mpsched.Plugin[] in the order of their first use
---@field counts table<mpsched.Plugin, mpsched.MoveCounts>
local Tally = {}
Tally.__index = Tally

---@param sum table
---@param more mpsched.MoveCounts
local function add_counts(sum, more)
  sum.tried, sum.accepted, sum.improved =
    sum.tried + more.tried, sum.accepted + more.accepted, sum.improved + more.improved
end

---@param operators mpsched.Plugin[]
---@param list? mpsched.MoveCounts[] as the engine gives them
function Tally:add(operators, list)
  for i, more in ipairs(list or {}) do
    local operator = operators[i]
    if not self.counts[operator] then
      self.counts[operator] = { tried = 0, accepted = 0, improved = 0 }
      self.operators[#self.operators + 1] = operator
    end
    add_counts(self.counts[operator], more)
    self.counts[operator].changed = self.counts[operator].changed or more.changed
  end
end

--- The counts as a result has them. It warns of each operator that never changed an order.
---@param tasks integer how many there are
---@return table[]? nil if no operator was used
function Tally:conclude(tasks)
  local rows, row_of = {}, {}
  for _, operator in ipairs(self.operators) do
    local counts, name = self.counts[operator], plugin.describe(lists.merge(operator, { weight = 1 }))
    if counts.tried >= SUSPICIOUS and not counts.changed and tasks > 2 and not operator.shipped then
      local text = "%s: none of %d moves changed the order; change the order that move is given, or return the new one"
      errors.warn(text, plugin.place_of(operator.module.move or operator.module.new) or operator.place, counts.tried)
    end
    -- Several searches may each have loaded the same file.
    local key = operator.path and name or operator.module
    if not row_of[key] then
      row_of[key] = { name = name, tried = 0, accepted = 0, improved = 0 }
      rows[#rows + 1] = row_of[key]
    end
    add_counts(row_of[key], counts)
  end
  return rows[1] and rows
end

---@return mpsched.Tally
function tally.new() return setmetatable({ operators = {}, counts = {} }, Tally) end

return tally
