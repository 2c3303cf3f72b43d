--- A position strategy: the candidate with the lowest key wins. On the corner decoder the candidates are the free
--- corners for the next task. With decoder = "skyline" they are the waiting tasks, at both ends of the lowest gap.
--- p has x (the first machine), y (the start), size, duration, step, steps, rank (the place in the order),
--- free_size, contact, and the machines and makespan that the schedule would have with the task placed here.
--- On the skyline it also has left_wall, right_wall and waste.
local mp = require "mpsched"

return {
  summary = "smallest area, then nearest to the origin",

  -- A formula is compiled, so it may use only arithmetic and mp.min, mp.max, mp.abs, mp.floor, mp.sqrt, mp.equal,
  -- mp.less and mp.choose. To use `if` or to keep state, rename it to `key`, which is slower. Further return values
  -- break ties.
  ---@param p mpsched.Position
  formula = function(p) return p.machines * p.makespan, mp.max(p.x, p.y) end,
}
