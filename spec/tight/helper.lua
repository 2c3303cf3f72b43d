--- What the specs of the tight searches share.
local core = require "mpsched.core"

local helper = { cut = dofile "scripts/bench/cut.lua" }

--- A task list from { size, duration } pairs.
function helper.tasks(sides)
  local tasks = {}
  for i, pair in ipairs(sides) do
    tasks[i] = { size = pair[1], duration = pair[2] }
  end
  return tasks
end

function helper.engine(tasks)
  local sizes, durations = {}, {}
  for i, task in ipairs(tasks) do
    sizes[i], durations[i] = task.size, task.duration
  end
  return core.instance(sizes, durations)
end

--- Compares every two tasks, and raises unless they lie apart and within the box.
local function check(tasks, starts, firsts, box)
  for i, task in ipairs(tasks) do
    local x, y = firsts[i], starts[i]
    assert(x >= 0 and y >= 0 and x + task.size <= box.machines and y + task.duration <= box.makespan, "outside")
    for j = 1, i - 1 do
      local beside = x >= firsts[j] + tasks[j].size or firsts[j] >= x + task.size
      assert(beside or y >= starts[j] + tasks[j].duration or starts[j] >= y + task.duration, "overlap")
    end
  end
end

--- Runs a pass to its end, in slices of this effort. Returns the checked schedule, or nil; and the search.
function helper.run(new, tasks, pass, pinwheels, slice)
  local engine = helper.engine(tasks)
  pass.weights = require("mpsched.solver.weights")[new == core.fill_search and "fill" or "blocks"]
  local search = new(engine, pass, pinwheels)
  repeat
    local verdict = search:advance(slice or 1000000)
    assert(verdict ~= "impossible", "a beam search proves nothing")
  until verdict ~= "open"
  if search:verdict() ~= "fits" then return nil, search end
  local starts, ranges = search:schedule():read(engine)
  local firsts = {}
  for i, list in ipairs(ranges) do
    firsts[i] = list[1][1]
  end
  check(tasks, starts, firsts, pass)
  return { starts = starts, firsts = firsts }, search
end

return helper
