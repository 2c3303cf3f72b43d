--- Critical-difference diagrams, as SVG: mean ranks on one axis, and bars that join what cannot be told apart.
local frame = require "mpsched.chart.frame"
local legend = require "mpsched.chart.legend"
local palette = require "mpsched.chart.palette"
local svg = require "mpsched.chart.svg"

local ranking = {}

---@class mpsched.RankingChart
---@field title string
---@field label string of the axis
---@field entries { name: string, rank: number }[] by rising rank
---@field cliques integer[][] { first, last }: entries that a bar joins

local ROW, BAR_ROW, LEAD, LONGEST_NAME = 20, 8, 46, 260

--- The axis, with its label and ticks above it.
---@param parts string[]
---@param spec mpsched.RankingChart
---@param highest integer
---@param y number
---@param place fun(rank: number): number
local function draw_axis(parts, spec, highest, y, place)
  local stride = highest <= 15 and 1 or highest <= 60 and 5 or 10 ^ math.ceil(math.log(highest / 10, 10))
  parts[#parts + 1] = svg.text(place((1 + highest) / 2), y - 38, spec.label, { anchor = "middle", size = 14 })
  parts[#parts + 1] = svg.stroke(svg.format("M%s %sH%s", place(1), y, place(highest)), palette.INK)
  for rank = 1, highest do
    if rank == 1 or rank % stride == 0 then
      parts[#parts + 1] = svg.stroke(svg.format("M%s %sv-6", place(rank), y), palette.INK)
      parts[#parts + 1] = svg.text(place(rank), y - 16, tostring(rank), { anchor = "middle" })
    end
  end
end

--- A bar shares a row with earlier ones if it is clear of them.
---@param spec mpsched.RankingChart
---@param top number
---@param place fun(rank: number): number
---@return string bars
---@return number bottom
local function draw_bars(spec, top, place)
  local bars, ends = {}, {}
  for i, clique in ipairs(spec.cliques) do
    local from, to, row = place(spec.entries[clique[1]].rank) - 4, place(spec.entries[clique[2]].rank) + 4, 1
    while (ends[row] or -math.huge) + 8 > from do
      row = row + 1
    end
    ends[row] = to
    bars[i] = svg.stroke(svg.format("M%s %sH%s", from, top + BAR_ROW * row, to), palette.LINES[2], 'stroke-width="4"')
  end
  return '<g class="cliques">' .. table.concat(bars) .. "</g>", top + BAR_ROW * #ends
end

--- The better half is named on the left, and the rest on the right.
---@param spec mpsched.RankingChart
---@return string svg
function ranking.svg(spec)
  local entries, parts, names = spec.entries, {}, 0
  for _, entry in ipairs(entries) do
    names = math.max(names, math.min(svg.text_width(entry.name), LONGEST_NAME))
  end
  local margin, on_left = math.ceil(names) + LEAD + 16, (#entries + 1) // 2
  local width = math.max(frame.WIDTH, 2 * margin + (#entries > 12 and 600 or 360))
  local highest = math.max(2, #entries, math.ceil(entries[#entries].rank))
  local function place(rank) return margin + (width - 2 * margin) * (rank - 1) / (highest - 1) end
  local top = legend.draw(parts, spec.title, {}, 8, width - 8) + 44
  draw_axis(parts, spec, highest, top, place)
  local bars, bottom = draw_bars(spec, top + 4, place)
  for i, entry in ipairs(entries) do
    local is_left = i <= on_left
    local y, side = bottom + ROW * (is_left and i or #entries + 1 - i), is_left and -1 or 1
    local x, anchor = place(is_left and 1 or highest) + side * LEAD, is_left and "end" or nil
    local rank = ("%.2f"):format(entry.rank):gsub(",", ".")
    parts[#parts + 1] = svg.stroke(svg.format("M%s %sV%sH%s", place(entry.rank), top, y, x), palette.MUTED)
    parts[#parts + 1] = svg.text(x + side * 6, y, svg.shorten(entry.name, names), { anchor = anchor })
    parts[#parts + 1] = svg.text(x - side * 2, y - 7, rank, { anchor = not is_left and "end" or nil, size = 11 })
  end
  parts[#parts + 1] = bars
  return svg.document(width, bottom + ROW * on_left + 16, spec.title, parts)
end

return ranking
