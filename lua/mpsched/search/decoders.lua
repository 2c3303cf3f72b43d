--- The engine's decoders, and what each supports. The front is a matter for the search that drives a decoder.
local support = require "mpsched.search.support"

local decoders = {}

--- The corner decoder has a limit because the time of one decode grows with the square of the count of tasks.
---@type table<string, mpsched.Support>
decoders.SUPPORT = {
  corner = { strategy = true, most_tasks = 50000 },
  skyline = {},
  backfill = { models = { "any" } },
}

--- Those that pack into a box of a given width. A later one packs tighter, and takes longer.
local BOXED = { "skyline", "backfill" }

--- The box decoders that suit a problem. Only a contiguous schedule stays valid when its axes are exchanged.
---@param problem mpsched.Problem
---@param flipped? boolean
---@return string[] names
function decoders.boxed(problem, flipped)
  local needs, names = support.needs(problem), {}
  if flipped then needs.model = "contiguous" end
  for _, name in ipairs(BOXED) do
    if support.meets(decoders.SUPPORT[name], needs) then names[#names + 1] = name end
  end
  return names
end

return decoders
