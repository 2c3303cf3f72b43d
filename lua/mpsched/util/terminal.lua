--- Text and tables for a terminal.
local escape = require "mpsched.util.escape"

local terminal = {}

--- Text that cannot steer a terminal.
---@param text string
---@return string
function terminal.printable(text) return (escape.utf8(text):gsub("[\0-\31\127]", " "):gsub("\xC2[\x80-\x9F]", " ")) end

--- A table in columns. Those of text come first and stand to the left, and those of numbers to the right.
---@param header string[]
---@param rows string[][]
---@param text_columns integer
---@return string[] lines
function terminal.columns(header, rows, text_columns)
  local lines, widths = table.move(rows, 1, #rows, 2, { header }), {}
  for _, cells in ipairs(lines) do
    for i, cell in ipairs(cells) do
      widths[i] = math.max(widths[i] or 0, utf8.len(terminal.printable(cell)))
    end
  end
  for n, cells in ipairs(lines) do
    local padded = {}
    for i, cell in ipairs(cells) do
      local text = terminal.printable(cell)
      local padding = (" "):rep(widths[i] - utf8.len(text))
      padded[i] = i <= text_columns and text .. padding or padding .. text
    end
    lines[n] = table.concat(padded, "  ")
  end
  return lines
end

return terminal
