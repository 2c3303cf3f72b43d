--- The rule `ish` with two additions. Of tasks that match equally well, it prefers one that nearly fills the gap. And
--- a wall counts only up to the time `top`, so a task that ends just there is a match.
local mp = require "mpsched"

return {
  summary = "skyline: as ish, and then a task that fills over `share` of the gap",
  params = { share = 0.9, top = math.huge },
  ---@param params { share: number, top: number }
  new = function(params)
    return {
      ---@param p mpsched.Position
      formula = function(p)
        local left, right = mp.min(p.left_wall, params.top - p.y), mp.min(p.right_wall, params.top - p.y)
        local fills = mp.equal(p.size, p.free_size)
        local matches = fills
          + mp.equal(p.duration, mp.max(left, right))
          + fills * mp.equal(p.duration, mp.min(left, right))
        local nearly = mp.less(params.share * p.free_size, p.size)
        return -matches - nearly / 2, p.rank, mp.choose(mp.less(left, right), -p.x, p.x)
      end,
    }
  end,
}
