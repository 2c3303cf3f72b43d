--- Results for the specs of the writers, placed without the solver.
local instance = require "mpsched.model.instance"
local mp = require "mpsched"
local result = require "mpsched.model.result"

local plans = {}

plans.HOSTILE_IDS = {
  [[<b>&"'$(x)=1+1]],
  "Żółć",
  "=1+1",
  "'@sum",
  "-2, `touch hit`; $(touch hit)",
  "</script><!-- ]]>",
  "two\nlines\t%j \\ ../*",
}

local function ranges_of(machines)
  table.sort(machines)
  local ranges = {}
  for _, machine in ipairs(machines) do
    local last = ranges[#ranges]
    if last and last[2] == machine - 1 then
      last[2] = machine
    else
      ranges[#ranges + 1] = { machine, machine }
    end
  end
  return ranges
end

--- The machines on which a task can start soonest, and when, given the time at which each becomes free.
local function soonest(free, width, size, model)
  local chosen, start = {}, math.maxinteger
  if model == "any" then
    for machine = 0, width - 1 do
      chosen[machine + 1] = machine
    end
    table.sort(chosen, function(a, b) return free[a] < free[b] or free[a] == free[b] and a < b end)
    return table.move(chosen, 1, size, 1, {}), free[chosen[size]]
  end
  for first = 0, width - size do
    local machines, latest = {}, 0
    for machine = first, first + size - 1 do
      machines[#machines + 1], latest = machine, math.max(latest, free[machine])
    end
    if latest < start then
      chosen, start = machines, latest
    end
  end
  return chosen, start
end

--- Starts each task of a list or an instance in turn, as soon as it can on `width` machines.
--- `fields` go into the result; its `model` is followed.
function plans.greedy(list, width, fields)
  local columns = instance.columns(mp.instance(list))
  local plan = { model = "contiguous", objective = "workspan", machines = 0, options = {}, tasks = {} }
  plan.optimal, plan.seed, plan.evaluations, plan.seconds, plan.time_unit = false, 1, 1, 0.25, columns.time_unit
  for name, value in pairs(fields or {}) do
    plan[name] = value
  end
  local exact = { scale = columns.scale, durations = columns.durations, starts = {}, makespan = 0, work = columns.work }
  local free = setmetatable({}, { __index = function() return 0 end })
  for i, size in ipairs(columns.sizes) do
    local machines, start = soonest(free, width, size, plan.model)
    for _, machine in ipairs(machines) do
      free[machine], plan.machines = start + columns.durations[i], math.max(plan.machines, machine + 1)
    end
    exact.starts[i], exact.makespan = start, math.max(exact.makespan, start + columns.durations[i])
    plan.tasks[i] = { id = columns.ids[i], size = size, machines = ranges_of(machines), command = columns.commands[i] }
  end
  plan.billed_machines = plan.billed_machines or plan.machines
  exact.workspan, exact.cost = plan.machines * exact.makespan, plan.billed_machines * exact.makespan
  exact.lower_bound = exact.work
  return result.new(plan, exact)
end

--- A list of random tasks.
function plans.random(seed, count, most_size, most_duration)
  local rng, list = mp.rng(seed), {}
  for i = 1, count do
    list[i] = { size = rng:int(1, most_size), duration = rng:int(1, most_duration), command = "true" }
  end
  return list
end

--- A plan with a task for each of the hostile ids.
function plans.hostile(command)
  local list = {}
  for i, id in ipairs(plans.HOSTILE_IDS) do
    list[i] = { id = id, size = 1, duration = 10, command = command }
  end
  return plans.greedy(list, 4)
end

return plans
