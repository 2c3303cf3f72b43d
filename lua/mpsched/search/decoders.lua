--- The engine's decoders, and what each supports. The front is a matter for the search that drives a decoder.
local lists = require "mpsched.util.lists"
local support = require "mpsched.search.support"

local decoders = {}

--- The corner decoder has a limit because the time of one decode grows with the square of the count of tasks.
---@type table<string, mpsched.Support>
decoders.SUPPORT = {
  corner = { strategy = true, most_tasks = 50000 },
  skyline = {},
  backfill = { models = { "any" } },
  bottom_left_fill = {},
  serial = { models = { "any" } },
}

--- Those that fill a box from the bottom up, and those that put each task into the earliest hole. In each family, a
--- later one packs tighter.
decoders.BOXED, decoders.SERIAL = { "skyline", "backfill" }, { "bottom_left_fill", "serial" }

--- Those of a family that suit a problem. Only a contiguous schedule stays valid when its axes are exchanged.
---@param family string[]
---@param problem mpsched.Problem
---@param flipped? boolean
---@return string[] names
function decoders.suiting(family, problem, flipped)
  local needs = support.needs(problem)
  if flipped then needs.model = "contiguous" end
  return lists.filter(family, function(name) return support.meets(decoders.SUPPORT[name], needs) end)
end

return decoders
