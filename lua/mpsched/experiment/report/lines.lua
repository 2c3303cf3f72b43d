--- Which variants a line chart shows, and from which of their runs.
local analysis = require "mpsched.experiment.analysis"
local palette = require "mpsched.chart.palette"

local lines = {}

--- So many lines can all be told apart, by colours and dashes. Of more, only the best get a colour each.
local MOST_NAMED = 10

--- A variant's line.
---@class mpsched.Line
---@field variant integer
---@field name string
---@field colour? integer absent for one of the crowd, which is drawn in grey or not at all

--- The best variants that have results. The baseline is among the coloured ones.
---@param found mpsched.Analysis
---@return mpsched.Line[] coloured
---@return mpsched.Line[] crowd
function lines.choose(found)
  local coloured, crowd = {}, {}
  local room = #found.order <= MOST_NAMED and MOST_NAMED or #palette.LINES - (found.plan.baseline and 1 or 0)
  for place, v in ipairs(found.order) do
    local line = { variant = v, name = found.overall[place].variant }
    local is_baseline = line.name == found.plan.baseline
    if found.results[v][1] and (is_baseline or room > 0) then
      coloured[#coloured + 1], line.colour, room = line, #coloured + 1, room - (is_baseline and 0 or 1)
    elseif found.results[v][1] and place <= analysis.MOST_VARIANTS then
      crowd[#crowd + 1] = line
    end
  end
  return coloured, crowd
end

--- At most `most` runs, spread evenly over the instances and seeds.
---@param rows mpsched.RunRow[]
---@param most integer
---@return mpsched.RunRow[]
function lines.spread(rows, most)
  local kept, count = {}, math.min(#rows, most)
  for i = 1, count do
    kept[i] = rows[1 + (i - 1) * #rows // count]
  end
  return kept
end

return lines
