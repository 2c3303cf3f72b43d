--- Seeded instances, and a check of results that shares nothing with the engine's.
local errors = require "mpsched.util.errors"
local mp = require "mpsched"

local plain = {}

function plain.list(seed, count, most_size, most_duration)
  local rng, list = mp.rng(seed), {}
  for i = 1, count do
    list[i] = { size = rng:int(most_size), duration = rng:int(most_duration) }
  end
  return list
end

function plain.tasks(...) return mp.instance(plain.list(...)) end

local function share_machine(a, b)
  for _, one in ipairs(a.machines) do
    for _, other in ipairs(b.machines) do
      if one[1] <= other[2] and other[1] <= one[2] then return true end
    end
  end
  return false
end

--- The first fault of a result, in words; nil if it has none.
function plain.fault(tasks, result)
  local machines, makespan = 0, 0
  for i, task in ipairs(tasks) do
    local placed, held = result.tasks[i], 0
    for _, range in ipairs(placed.machines) do
      if range[1] < 0 then return "a negative machine" end
      held, machines = held + range[2] - range[1] + 1, math.max(machines, range[2] + 1)
    end
    if held ~= task.size or placed.duration ~= task.duration or placed.start < 0 then return "a wrong task " .. i end
    if result.model == "contiguous" and #placed.machines > 1 then return "a split task " .. i end
    makespan = math.max(makespan, placed.start + placed.duration)
    for j = 1, i - 1 do
      local other = result.tasks[j]
      local together = placed.start < other.start + other.duration and other.start < placed.start + placed.duration
      if together and share_machine(placed, other) then return ("tasks %d and %d overlap"):format(j, i) end
    end
  end
  if machines ~= result.machines or makespan ~= result.makespan then return "a wrong box" end
  if result.workspan ~= machines * makespan or result.lower_bound > result.cost then return "a wrong figure" end
  return nil
end

--- The message of the error that a call raises.
function plain.failure(...)
  local done, message = pcall(...)
  assert(not done, "the call did not fail")
  return message
end

--- The warnings that a function gives, and what it returns.
function plain.warnings(action)
  local sink, lines = errors.sink, {}
  errors.sink = function(line) lines[#lines + 1] = line end
  local done, outcome = pcall(action)
  errors.sink = sink
  return lines, assert(done, outcome) and outcome
end

return plain
