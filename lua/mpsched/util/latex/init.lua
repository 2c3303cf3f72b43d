--- Text and tables for LaTeX. Whatever a text holds, it compiles and stays text.
local glyphs = require "mpsched.util.latex.glyphs"
local layout = require "mpsched.util.latex.layout"
local lists = require "mpsched.util.lists"
local terminal = require "mpsched.util.terminal"

local latex = {}

--- In ems, each of about two letters. A longer text loses its middle.
local LONGEST_CELL, LONGEST_HEADING = 220, 60
local LONGEST_COMMENT = 2000

local STYLE = [[\fontsize{%d}{%d}\selectfont\frenchspacing\setlength{\tabcolsep}{%dpt}]]
--- A float cannot go over a page, so one that holds a long table is ended and begun again.
local TURN_PAGE = [[
\begingroup\def\x{table}\expandafter\ifx\csname @currenvir\endcsname\x
\endgroup\end{table}\clearpage\begin{table}[p]\centering\else\endgroup\medskip\fi]]

---@alias mpsched.LatexCell string|{ text: string, bold?: boolean }

---@class mpsched.LatexRow
---@field [integer] mpsched.LatexCell
---@field rule? boolean a rule comes before it

---@class mpsched.LatexTable
---@field title string
---@field note? string
---@field header string[]
---@field rows mpsched.LatexRow[]
---@field text_columns? integer so many columns, by default 1, hold text and stand to the left; the rest hold numbers

---@param text string any bytes
---@return string
function latex.text(text) return glyphs.code(glyphs.of(text)) end

---@param text string
---@return string
local function comment(text) return "% " .. terminal.printable(text:sub(1, LONGEST_COMMENT)) end

---@param list mpsched.Glyph[]
---@param longest number
---@return mpsched.Glyph[]
local function shortened(list, longest)
  local width = glyphs.width(list)
  if width <= longest then return list end
  local kept, before, dots = {}, 0, glyphs.of("…")[1]
  for _, glyph in ipairs(list) do
    local is_kept = before < longest / 2 or width - before < longest / 2
    if is_kept or kept[#kept] ~= dots then kept[#kept + 1] = is_kept and glyph or dots end
    before = before + glyph.width
  end
  return kept
end

--- The header and the rows, as glyphs.
---@param source mpsched.LatexTable
---@param text_columns integer
---@return mpsched.LatexText[][]
local function texts_of(source, text_columns)
  local function heading(text) return { glyphs = shortened(glyphs.of(text), LONGEST_HEADING) } end
  local rows = { lists.map(source.header, heading) }
  for i, row in ipairs(source.rows) do
    rows[i + 1] = {}
    for column = 1, #source.header do
      local cell = type(row[column]) == "table" and row[column] or { text = row[column] or "" }
      local text = column > text_columns and cell.text:gsub("%f[%w-]%-(%.?%d)", "−%1") or cell.text
      rows[i + 1][column] = {
        glyphs = shortened(glyphs.of(text --[[@as string]]), LONGEST_CELL),
        bold = cell.bold,
      }
    end
  end
  return rows
end

---@param cell mpsched.LatexText
---@param side "l"|"r"
---@param level "t"|"b" the line that is level with the rest of the row
---@return string
local function cell_code(cell, side, level)
  local code = table.concat(lists.map(cell.lines, glyphs.code), "\\\\ ")
  if cell.lines[2] then code = ("\\begin{tabular}[%s]{@{}%s@{}}%s\\end{tabular}"):format(level, side, code) end
  return cell.bold and ("\\textbf{%s}"):format(code) or code
end

---@param piece mpsched.LatexPiece
---@param texts mpsched.LatexText[][]
---@param rows mpsched.LatexRow[]
---@param text_columns integer
---@return string
local function tabular(piece, texts, rows, text_columns)
  local function side(column) return column <= text_columns and "l" or "r" end
  local sides = table.concat(lists.map(piece.columns, side))
  local lines = { ("\\noindent\\begin{tabular}{@{}%s@{}}"):format(sides), "\\toprule" }
  for place, i in ipairs(piece.rows) do
    local function code(column) return cell_code(texts[i][column], side(column), i == 1 and "b" or "t") end
    if place == 2 or place > 2 and rows[i - 1].rule then lines[#lines + 1] = "\\midrule" end
    lines[#lines + 1] = table.concat(lists.map(piece.columns, code), " & ") .. " \\\\"
  end
  return table.concat(lines, "\n") .. "\n\\bottomrule\n\\end{tabular}"
end

--- A file for \input, in a table float or outside one. It needs only the package booktabs. A table that is too large
--- for a page becomes several.
---@param source mpsched.LatexTable
---@return string
function latex.table(source)
  local text_columns = source.text_columns or 1
  local texts = texts_of(source, text_columns)
  local font, pieces = layout.fit(texts, text_columns)
  local style = STYLE:format(font.size, font.line, font.pad)
  local lines = { comment(source.title) }
  lines[#lines + 1] = source.note and comment(source.note)
  lines[#lines + 1] = comment "It needs \\usepackage{booktabs}."
  for i, piece in ipairs(pieces) do
    if i > 1 then lines[#lines + 1] = piece.turns_page and TURN_PAGE or "\\medskip" end
    lines[#lines + 1] = ("{%s\n%s\\par}"):format(style, tabular(piece, texts, source.rows, text_columns))
  end
  return table.concat(lines, "\n") .. "\n"
end

return latex
