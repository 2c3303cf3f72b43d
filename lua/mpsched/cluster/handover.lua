--- The order that keeps shared machines within their capacity, however long the tasks take. Each task gets its amounts
--- from tasks that have ended before it in the plan, and waits for those. So no amount has two holders at once.
local capacity = require "mpsched.model.capacity"
local lists = require "mpsched.util.lists"
local sharing = require "mpsched.model.sharing"

local handover = {}

--- What is free of one resource of a machine: a queue of amounts with their last holders, the longest free first.
---@class mpsched.FreeAmounts
---@field first integer
---@field last integer
---@field amounts integer[]
---@field holders integer[] 0 for none

---@param free mpsched.FreeAmounts
---@param amount integer
---@param holder integer
local function give(free, amount, holder)
  free.last = free.last + 1
  free.amounts[free.last], free.holders[free.last] = amount, holder
end

--- Adds the last holders to the set `before`.
---@param free mpsched.FreeAmounts
---@param amount integer
---@param before table<integer, true>
local function take(free, amount, before)
  local amounts, holders = free.amounts, free.holders
  while amount > 0 and free.first <= free.last do
    local first = free.first
    local part = math.min(amount, amounts[first])
    before[holders[first]], amounts[first], amount = true, amounts[first] - part, amount - part
    if amounts[first] == 0 then
      free.first, amounts[first], holders[first] = first + 1, nil, nil
    end
  end
end

--- Numbers the stretches of machines that no task's range begins or ends within.
---@param tasks mpsched.ScheduledTask[]
---@return table<integer, integer> by_first_machine
local function stretches_of(tasks)
  local firsts, numbers = {}, {}
  for _, task in ipairs(tasks) do
    for _, range in ipairs(task.machines) do
      firsts[#firsts + 1], firsts[#firsts + 2] = range[1], range[2] + 1
    end
  end
  firsts = lists.distinct(firsts)
  table.sort(firsts)
  for number, first in ipairs(firsts) do
    numbers[first] = number
  end
  return numbers
end

--- The amounts of each task and of a machine. The last resource is a seat, of which a task without needs takes all.
---@param tasks mpsched.ScheduledTask[]
---@param has table<string, number>
---@return integer[][] by_task
---@return integer[] whole
local function amounts_of(tasks, has)
  local names = lists.names(has)
  local function amounts(given, seats)
    local list = lists.map(names, function(name) return capacity.amount(given[name] or 0) or 0 end)
    list[#list + 1] = seats
    return list
  end
  local whole = amounts(has, #tasks)
  return lists.map(tasks, function(task) return task.needs and amounts(task.needs, 1) or whole end), whole
end

--- For each task, the set of those that it waits for, which may hold 0 for none.
---@param tasks mpsched.ScheduledTask[]
---@param has table<string, number> the capacity
---@return table<integer, true>[]
function handover.of(tasks, has)
  local stretches, before, queues, needs, whole = stretches_of(tasks), {}, {}, amounts_of(tasks, has)
  local function each_amount(number, act, with)
    for resource, amount in ipairs(needs[number]) do
      for _, range in ipairs(amount > 0 and tasks[number].machines or {}) do
        for stretch = stretches[range[1]], stretches[range[2] + 1] - 1 do
          local key = stretch * #whole + resource
          queues[key] = queues[key] or { first = 1, last = 1, amounts = { whole[resource] }, holders = { 0 } }
          act(queues[key], amount, with)
        end
      end
    end
  end
  local function begin(number)
    before[number] = {}
    each_amount(number, take, before[number])
  end
  sharing.sweep(tasks, begin, function(number) each_amount(number, give, number) end)
  return before
end

return handover
