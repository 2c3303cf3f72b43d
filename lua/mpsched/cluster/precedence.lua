--- The order in which a schedule's tasks follow each other on its machines, and by their dependencies.
local bisect = require "mpsched.util.bisect"
local errors = require "mpsched.util.errors"
local handover = require "mpsched.cluster.handover"
local lists = require "mpsched.util.lists"

local precedence = {}

--- The last task so far on each machine: `holders[k]` from machine `firsts[k]` up to the next first; 0 for none.
---@class mpsched.Holders
---@field firsts integer[] ascending, from 0
---@field holders integer[]

--- Makes a stretch start at `machine`, and returns its place.
---@param last mpsched.Holders
---@param machine integer
---@return integer
local function split_at(last, machine)
  local low = bisect.count_up_to(last.firsts, machine)
  if last.firsts[low] == machine then return low end
  table.insert(last.firsts, low + 1, machine)
  table.insert(last.holders, low + 1, last.holders[low])
  return low + 1
end

--- Gives a range of machines to a task, and adds those who had them to the set `before`.
---@param last mpsched.Holders
---@param range integer[]
---@param number integer
---@param before table<integer, true>
local function take(last, range, number, before)
  local from = split_at(last, range[1])
  local past, count = split_at(last, range[2] + 1), #last.firsts
  for k = from, past - 1 do
    before[last.holders[k]] = true
  end
  last.holders[from] = number
  if past == from + 1 then return end
  -- Moving from beyond the end clears the tail.
  table.move(last.firsts, past, count + past - from - 1, from + 1)
  table.move(last.holders, past, count + past - from - 1, from + 1)
end

--- For each task, the set of those just before it on its machines, which it takes whole.
---@param sorted mpsched.ScheduledTask[]
---@return table<integer, true>[]
local function last_holders(sorted)
  local last, before = { firsts = { 0 }, holders = { 0 } }, {}
  for number, task in ipairs(sorted) do
    before[number] = {}
    for _, range in ipairs(task.machines) do
      take(last, range, number, before[number])
    end
  end
  return before
end

--- Numbers the tasks by their starts, and finds for each the tasks just before it on its machines.
---@param tasks mpsched.ScheduledTask[]
---@param capacity? table<string, number> if they share machines
---@return mpsched.ScheduledTask[] sorted
---@return integer[][] after ascending places in `sorted`
function precedence.of(tasks, capacity)
  local sorted, after = table.move(tasks, 1, #tasks, 1, {}), {}
  table.sort(sorted, function(a, b)
    if a.start ~= b.start then return a.start < b.start end
    local own, other = a.machines[1][1], b.machines[1][1]
    return own < other or own == other and a.id < b.id
  end)
  local holders = capacity and handover.of(sorted, capacity) or last_holders(sorted)
  for number, before in ipairs(holders) do
    after[number], before[0] = {}, nil
    for earlier in pairs(before) do
      table.insert(after[number], earlier)
    end
    table.sort(after[number])
  end
  return sorted, after
end

--- Makes each task wait for its dependencies too.
---@param sorted mpsched.ScheduledTask[]
---@param after integer[][] gains them
---@return integer[][] required each task's dependencies, as places in `sorted`
function precedence.add_dependencies(sorted, after)
  local required, number_of = {}, {}
  for number, task in ipairs(sorted) do
    local own = lists.map(
      task.after or {},
      function(id)
        return number_of[id]
          or errors.usage("task %s is after %s, which does not start before it", errors.show(task.id), errors.show(id))
      end
    )
    after[number] = lists.distinct(table.move(own, 1, #own, #after[number] + 1, after[number]))
    required[number], number_of[task.id] = own, number
  end
  return required
end

return precedence
