--- The great deluge: an order is accepted only if its cost is under a level, which sinks steadily. It begins
--- `height` first temperatures above the first cost, and ends at the least cost so far.
--- Dueck, "New optimization heuristics: the great deluge algorithm and the record-to-record travel", Journal of
--- Computational Physics 104, 1993.
return {
  summary = "accepts what is under a level that sinks with the progress",
  params = { height = 5 },
  ---@param params { height: number }
  ---@param context mpsched.Context
  new = function(params, context)
    assert(params.height >= 0, "height must be 0 or more")
    local s, level, best, progress = context.state, nil, nil, 0
    return {
      threshold = function()
        -- On a box decoder, each new best makes the box smaller and so raises the cost above the level.
        if not level or s.best ~= best and s.cost > level then
          level = s.cost + params.height * s.initial * (1 - s.progress)
        end
        level = level - (level - s.least) * (progress < 1 and (s.progress - progress) / (1 - progress) or 1)
        best, progress = s.best, s.progress
        -- Below 0, this demands an improvement.
        return level - s.cost
      end,
    }
  end,
}
