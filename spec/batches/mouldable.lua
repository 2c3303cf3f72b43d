-- Seeded tasks with a choice of shapes, for the specs of the packing searches.
local instance = require "mpsched.model.instance"
local mp = require "mpsched"

local mouldable = {}

--- Each task has up to three more shapes, of about its own work. Some tasks repeat others, with the shapes reversed.
function mouldable.tasks(seed, count, widest)
  local rng, list = mp.rng(seed), {}
  for i = 1, count do
    local ways, work = {}, rng:int(widest, 6 * widest)
    for k = 1, rng:int(4) do
      local size = rng:int(widest)
      ways[k] = { size = size, duration = work // size + rng:int(0, 1) }
    end
    if i > 1 and rng:int(3) == 1 then
      ways = {}
      for _, way in ipairs(mouldable.ways(list[rng:int(i - 1)])) do
        table.insert(ways, 1, way)
      end
    end
    local own = table.remove(ways, 1)
    list[i] = { id = "t" .. i, size = own.size, duration = own.duration, shapes = ways[1] and ways or nil }
  end
  list[1].shapes = { { size = widest + 1, duration = 1 }, table.unpack(list[1].shapes or {}) }
  return list
end

--- A task's own shape, and then its others.
function mouldable.ways(task)
  local own = { size = task.size, duration = task.duration }
  return { own, table.unpack(task.shapes or {}) }
end

function mouldable.engine(list, rotate)
  return instance.columns(instance.under(mp.instance(list), { rotate = rotate })).engine
end

--- Exchanges the sides of about half of the tasks.
function mouldable.turn(list, seed)
  local rng = mp.rng(seed)
  for _, task in ipairs(list) do
    if rng:int(2) == 1 then
      task.size, task.duration = task.duration, task.size
    end
  end
  return list
end

return mouldable
