--- Fits a table to the pages of LaTeX's article class, from estimated widths: it chooses the font's size, breaks long
--- cells into lines, and splits what is still too wide or too long.
local glyphs = require "mpsched.util.latex.glyphs"
local lists = require "mpsched.util.lists"

local layout = {}

--- In points. The height leaves room for a caption.
local PAGE_WIDTH, PAGE_HEIGHT = 345, 490
--- How much wider bold letters are.
local BOLD = 1.16
--- In ems: where a text column wraps in a table that has to be split, and the narrowest that keeps a table whole.
local SPLIT_WRAP, LEAST_WRAP = 14, 10

--- In points. Small fonts are drawn wider, so their em is more than their size. `pad` is on each side of a cell.
---@alias mpsched.LatexFont { size: integer, em: number, line: integer, pad: integer }

---@type mpsched.LatexFont[]
local FONTS = {
  { size = 10, em = 10, line = 12, pad = 6 },
  { size = 9, em = 9.25, line = 11, pad = 4 },
  { size = 8, em = 8.5, line = 10, pad = 3 },
  { size = 7, em = 8, line = 9, pad = 2 },
}

---@class mpsched.LatexText
---@field glyphs mpsched.Glyph[]
---@field bold? boolean
---@field width? number on one line, in ems
---@field lines? mpsched.Glyph[][] set by `fit`

--- The first line of the glyphs from `first` on. It ends after a space if it can, or else after another separator.
---@param list mpsched.Glyph[]
---@param first integer
---@param room number
---@return integer last
local function line_end(list, first, room)
  local width, space, separator = 0, nil, nil
  for i = first, #list do
    local code = list[i].code
    if code == " " then space = i end
    width = width + list[i].width
    if width > room + 1e-9 then return space or separator or math.max(first, i - 1) end
    if code:find "^\\?[-_=,:;/]$" then separator = i end
  end
  return #list
end

---@param cell mpsched.LatexText
---@param room number in ems
---@return number width of its widest line
local function wrap(cell, room)
  local list, scale, first, width = cell.glyphs, cell.bold and BOLD or 1, 1, 0
  cell.width = cell.width or glyphs.width(list) * scale
  if cell.width <= room then
    cell.lines = cell.lines and cell.lines[1] == list and cell.lines or { list }
    return cell.width
  end
  cell.lines = {}
  repeat
    local last = line_end(list, first, room / scale)
    local line = table.move(list, first, list[last] and list[last].code == " " and last - 1 or last, 1, {})
    table.insert(cell.lines, line)
    first, width = last + 1, math.max(width, glyphs.width(line) * scale)
  until first > #list
  return width
end

--- Wraps every cell. The heading of a column of numbers gets half the room, unless its numbers take more.
---@param rows mpsched.LatexText[][] the header first
---@param text_columns integer
---@param room number in ems
---@return number[] widths of the columns, in ems
local function wrap_all(rows, text_columns, room)
  local widths = {}
  for column, heading in ipairs(rows[1]) do
    local width = 0
    for i = 2, #rows do
      width = math.max(width, wrap(rows[i][column], room))
    end
    widths[column] = math.max(width, wrap(heading, column <= text_columns and room or math.max(width, room / 2)))
  end
  return widths
end

--- The items after the first, in runs that fit into the room together with the first.
---@param sizes number[]
---@param room number
---@return integer[][] runs of indices, each beginning with 1
local function runs_within(sizes, room)
  local runs, used = { { 1 } }, sizes[1]
  for i = 2, #sizes do
    if used + sizes[i] > room and runs[#runs][2] then
      runs[#runs + 1], used = { 1 }, sizes[1]
    end
    table.insert(runs[#runs], i)
    used = used + sizes[i]
  end
  return runs
end

--- The same count of runs, but of about one length.
---@param sizes number[]
---@param room number
---@return integer[][]
local function even_runs(sizes, room)
  local count = #runs_within(sizes, room)
  while room > 1 and count > 1 and #runs_within(sizes, room * 0.98) == count do
    room = room * 0.98
  end
  return runs_within(sizes, room)
end

---@param widths number[] in ems
---@param font mpsched.LatexFont
---@return integer[][]
local function column_runs(widths, font)
  local gap = 2 * font.pad
  return even_runs(lists.map(widths, function(width) return width * font.em + gap end), PAGE_WIDTH + gap)
end

--- The largest font that needs no wrapping, or else the least wrapping that keeps the columns together.
---@param rows mpsched.LatexText[][]
---@param text_columns integer
---@return mpsched.LatexFont
---@return integer[][] runs of columns
local function fit_width(rows, text_columns)
  local function is_whole(widths, font)
    local total = -2 * font.pad
    for _, width in ipairs(widths) do
      total = total + width * font.em + 2 * font.pad
    end
    return total <= PAGE_WIDTH
  end
  local small, least = FONTS[#FONTS - 1], FONTS[#FONTS]
  local widths = wrap_all(rows, text_columns, math.huge)
  local font = lists.find(FONTS, function(one) return one ~= least and is_whole(widths, one) end)
  if font then return font, column_runs(widths, font) end
  widths = wrap_all(rows, text_columns, LEAST_WRAP)
  font = is_whole(widths, small) and small or is_whole(widths, least) and least or nil
  if not font then return small, column_runs(wrap_all(rows, text_columns, SPLIT_WRAP), small) end
  for room = PAGE_WIDTH // font.em, LEAST_WRAP, -1 do
    widths = wrap_all(rows, text_columns, room)
    if is_whole(widths, font) then break end
  end
  return font, column_runs(widths, font)
end

--- One tabular. It repeats the header and the first column.
---@class mpsched.LatexPiece
---@field rows integer[]
---@field columns integer[]
---@field turns_page boolean it does not fit on one page with those before it

--- Sets each cell's lines.
---@param rows mpsched.LatexText[][] the header first; all of one length
---@param text_columns integer
---@return mpsched.LatexFont
---@return mpsched.LatexPiece[]
function layout.fit(rows, text_columns)
  local font, runs = fit_width(rows, text_columns)
  local pieces, used = {}, 0
  for _, columns in ipairs(runs) do
    local heights = lists.map(rows, function(row)
      return font.line * math.max(table.unpack(lists.map(columns, function(column) return #row[column].lines end)))
    end)
    heights[1] = heights[1] + 2 * font.line -- the rules, and the space below
    for _, run in ipairs(even_runs(heights, PAGE_HEIGHT)) do
      local height = 0
      for _, i in ipairs(run) do
        height = height + heights[i]
      end
      local turns_page = used > 0 and used + height > PAGE_HEIGHT
      used = turns_page and height or used + height
      pieces[#pieces + 1] = { rows = run, columns = columns, turns_page = turns_page }
    end
  end
  return font, pieces
end

return layout
