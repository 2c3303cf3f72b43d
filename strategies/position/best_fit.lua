--- Best fit, for the skyline decoder: the lowest gap gets the widest task that fits, against its taller wall.
--- Burke, Kendall and Whitwell, "A new placement heuristic for the orthogonal stock-cutting problem", Operations
--- Research 52(4), 2004.
local mp = require "mpsched"

return {
  summary = "skyline: the widest task that fits, against the taller wall",
  ---@param p mpsched.Position
  formula = function(p) return -p.size, p.rank, mp.choose(mp.less(p.left_wall, p.right_wall), -p.x, p.x) end,
}
