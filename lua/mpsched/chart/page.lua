--- Offline HTML pages, and their parts. Every argument is text, but for a figure's SVG and a page's parts.
local escape = require "mpsched.util.escape"
local lists = require "mpsched.util.lists"

local page = {}

--- A table with more rows scrolls in a box of its own, and a cell with more bytes wraps.
local LONG_TABLE, LONG_CELL = 45, 30

local STYLE = [[
body { margin: 0 auto; padding: 24px; max-width: 1080px; color: #1f2933; background: #fff;
  font: 15px/1.5 system-ui, Helvetica, Arial, sans-serif; }
h1 { margin: 0 0 12px; font-size: 26px; overflow-wrap: anywhere; }
h2 { margin: 32px 0 10px; padding-bottom: 4px; border-bottom: 1px solid #e4e7eb; font-size: 19px; }
h3 { margin: 20px 0 6px; font-size: 16px; }
figure { margin: 12px 0; }
figure > svg { display: block; max-width: 100%; height: auto; }
figcaption, dt, .note { color: #5f6b76; font-size: 13px; }
.row { display: flex; flex-wrap: wrap; gap: 0 20px; }
.row > * { flex: 1 1 440px; min-width: 0; }
.facts { display: flex; flex-wrap: wrap; gap: 10px; margin: 16px 0; }
.facts div { flex: 1 1 auto; padding: 8px 14px; border-radius: 6px; background: #f3f5f7; }
.facts dd { margin: 0; font-size: 19px; font-weight: 600; }
.table { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 12px; border-bottom: 1px solid #e4e7eb; text-align: right; }
th { border-bottom-color: #5f6b76; vertical-align: bottom; }
.text { text-align: left; }
td { white-space: nowrap; }
.wraps { min-width: 220px; white-space: normal; overflow-wrap: anywhere; }
tr > :first-child { position: sticky; left: 0; background: #fff; }
.long { max-height: 640px; width: fit-content; max-width: 100%; }
.long th { position: sticky; top: 0; z-index: 1; background: #fff; }
.long th:first-child { z-index: 2; }
.rule td { border-top: 2px solid #aab2ba; }
.bold, .verdict { font-weight: 700; }
.warning { padding: 8px 14px; border-left: 4px solid #d55e00; background: #fdf1e7; }
]]

-- The policy lets the page load nothing, whatever a user's text holds.
local HEAD = [[
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>%s</title>
<style>
%s</style>
</head>
<body>
<h1>%s</h1>
]]

--- Writes a whole page.
---@param file file*
---@param title string
---@param parts (string|fun(file: file*))[] HTML, or functions that write it
function page.write(file, title, parts)
  file:write(HEAD:format(escape.xml(title), STYLE, escape.xml(title)))
  for _, part in ipairs(parts) do
    if type(part) == "function" then
      part(file)
    else
      file:write(part, "\n")
    end
  end
  file:write "</body>\n</html>\n"
end

--- An element that holds text, such as a heading or a paragraph.
---@param tag string
---@param text string
---@param class? string such as "note" or "warning"
---@return string
function page.element(tag, text, class)
  return ("<%s%s>%s</%s>"):format(tag, class and (' class="%s"'):format(class) or "", escape.xml(text), tag)
end

---@param svg string
---@param caption? string
---@return string
function page.figure(svg, caption)
  return "<figure>" .. svg .. (caption and page.element("figcaption", caption) or "") .. "</figure>"
end

--- Parts side by side, as far as there is room.
---@param parts string[]
---@return string
function page.row(parts)
  -- A part alone in the last row would otherwise be wider than the others.
  return '<div class="row">' .. table.concat(parts, "\n") .. (#parts % 2 == 1 and "<div></div>" or "") .. "</div>"
end

--- Headline figures.
---@param facts string[][] { name, value }
---@return string
function page.facts(facts)
  local function card(fact) return "<div>" .. page.element("dt", fact[1]) .. page.element("dd", fact[2]) .. "</div>" end
  return '<dl class="facts">' .. table.concat(lists.map(facts, card)) .. "</dl>"
end

---@param header string[]
---@param rows mpsched.LatexRow[]
---@param text_columns? integer how many columns hold text, before those of numbers; 1 by default
---@return string
function page.table(header, rows, text_columns)
  local function line(tag, cells)
    local parts = {}
    for i, cell in ipairs(cells) do
      local text, class = cell.text or cell, i <= (text_columns or 1) and "text" or cell.bold and "bold" or nil
      parts[i] = page.element(tag, text, #text > LONG_CELL and (class and class .. " wraps" or "wraps") or class)
    end
    return (cells.rule and '<tr class="rule">' or "<tr>") .. table.concat(parts) .. "</tr>"
  end
  local lines = { line("th", header) }
  for i, row in ipairs(rows) do
    lines[i + 1] = line("td", row)
  end
  local class = #rows > LONG_TABLE and "table long" or "table"
  return ('<div class="%s"><table>\n%s\n</table></div>'):format(class, table.concat(lines, "\n"))
end

return page
