--- The rule of the improved skyline heuristic, for the skyline decoder: the lowest gap gets the task with the most
--- sides that match exactly. Ties go by the order, and the task stands against the taller wall.
--- Wei, Hu, Leung and Zhang, "An improved skyline based heuristic for the 2D strip packing problem and its efficient
--- implementation", Computers & Operations Research 80, 2017.
local mp = require "mpsched"

return {
  summary = "skyline: the task that matches the most sides of the gap",
  ---@param p mpsched.Position
  formula = function(p)
    local taller, shorter = mp.max(p.left_wall, p.right_wall), mp.min(p.left_wall, p.right_wall)
    local fills = mp.equal(p.size, p.free_size)
    -- A task reaches the other wall only if it fills the gap.
    local matches = fills + mp.equal(p.duration, taller) + fills * mp.equal(p.duration, shorter)
    return -matches, p.rank, mp.choose(mp.less(p.left_wall, p.right_wall), -p.x, p.x)
  end,
}
