--- Keeps users' text as text in pages, spreadsheets and shell scripts.
local escape = {}

local REPLACEMENT = "\u{FFFD}"

--- Valid UTF-8: each byte that is not becomes the replacement character.
---@param text string
---@return string
function escape.utf8(text)
  if utf8.len(text) then return text end
  local parts, from = {}, 1
  repeat
    local _, broken = utf8.len(text, from)
    parts[#parts + 1] = text:sub(from, (broken or 0) - 1)
    from = broken and broken + 1
  until not from
  return table.concat(parts, REPLACEMENT)
end

local ENTITIES = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&#39;" }
for byte = 0, 31 do
  -- XML has no way to write most control characters, so their pictures stand in.
  local allowed = byte == 9 or byte == 10 or byte == 13
  ENTITIES[string.char(byte)] = allowed and ("&#%d;"):format(byte) or utf8.char(0x2400 + byte)
end

--- For XML and HTML, as content or as a quoted attribute.
---@param text string
---@return string
function escape.xml(text)
  return (escape.utf8(text):gsub("[\0-\31&<>\"']", ENTITIES):gsub("\xEF\xBF[\xBE\xBF]", REPLACEMENT))
end

--- A CSV cell of text. What a spreadsheet would take for a formula gets an apostrophe in front; so does a text that
--- starts with one, so that a reader can always take one off.
---@param text string
---@return string
function escape.csv(text)
  if text:find "^[0-9A-Za-z_][-0-9A-Za-z_.#]*$" then return text end
  if text:find "^['\t\r\n]" or text:find "^ *[-=+@]" then text = "'" .. text end
  if text:find '[",;\t\r\n]' or text:find "^ " or text:find " $" then return '"' .. text:gsub('"', '""') .. '"' end
  return text
end

--- One word for bash, on one line.
---@param text string
---@return string
function escape.shell(text)
  if text:find "^[A-Za-z0-9_./,:+-]+$" then return text end
  local quoted = text
    :gsub("'", [['\'']])
    :gsub("[\0-\31\127]", function(control) return ([['$'\%03o'']]):format(control:byte()) end)
  return "'" .. quoted .. "'"
end

return escape
