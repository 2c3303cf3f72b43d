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

--- The skyline decoder has such a limit only under a strategy, which is asked about every waiting task at each step.
---@type mpsched.Support
local SCRIPTED_SKYLINE = { strategy = true, most_tasks = 10000 }

--- A decoder's name in messages, and what it supports.
---@param name string
---@param scripted boolean whether it is given a strategy
---@return string title
---@return mpsched.Support
function decoders.declaration(name, scripted)
  if scripted and name == "skyline" then return "the skyline decoder with a strategy", SCRIPTED_SKYLINE end
  return ("the %s decoder"):format(name), decoders.SUPPORT[name]
end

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
