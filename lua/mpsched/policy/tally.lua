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

--- An operator's counts, for the caller to add to.
---@param operator mpsched.Plugin
---@return mpsched.MoveCounts
function Tally:of(operator)
  if not self.counts[operator] then
    self.counts[operator] = { tried = 0, accepted = 0, improved = 0 }
    self.operators[#self.operators + 1] = operator
  end
  return self.counts[operator]
end

---@param operators mpsched.Plugin[]
---@param list? mpsched.MoveCounts[] as the annealer gives them
function Tally:add(operators, list)
  for i, more in ipairs(list or {}) do
    local counts = self:of(operators[i])
    counts.tried, counts.changed = counts.tried + more.tried, counts.changed or more.changed
    counts.accepted, counts.improved = counts.accepted + more.accepted, counts.improved + more.improved
  end
end

--- The counts as a result has them. It warns of each operator that never changed an order.
---@param tasks integer how many there are
---@return table[]? nil if no operator was used
function Tally:conclude(tasks)
  return self.operators[1]
    and lists.map(self.operators, function(operator)
      local counts = self.counts[operator]
      if counts.tried >= SUSPICIOUS and not counts.changed and tasks > 2 and not operator.shipped then
        local text =
          "%s: none of %d moves changed the order; change the order that move is given, or return the new one"
        errors.warn(text, plugin.place_of(operator.module.move or operator.module.new) or operator.place, counts.tried)
      end
      local row = lists.pick(counts, { "tried", "accepted", "improved" })
      row.name = plugin.describe(lists.merge(operator, { weight = 1 }))
      return row
    end)
end

---@return mpsched.Tally
function tally.new() return setmetatable({ operators = {}, counts = {} }, Tally) end

return tally
