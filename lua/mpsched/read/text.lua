--- A file as UTF-8 text, whatever its compression and encoding. Line ends are left as they are.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"

local text = {}

local MAX_BYTES, MAX_LINES = 400000000, 20000000
local TOO_LARGE = "the text is past the limit of 400 MB"
local SAMPLE_BYTES = 4096

--- The byte-order marks, and the encodings that they declare.
local MARKS = {
  { "\xEF\xBB\xBF", "UTF-8" },
  { "\xFF\xFE\0\0", "UTF-32LE" },
  { "\0\0\xFE\xFF", "UTF-32BE" },
  { "\xFF\xFE", "UTF-16LE" },
  { "\xFE\xFF", "UTF-16BE" },
}

local BINARY_FORMATS = {
  { "^PK\3\4", "a workbook or a zip archive; save the sheet as CSV, or unpack it" },
  { "^\xD0\xCF\x11\xE0", "an Excel workbook; save the sheet as CSV" },
  { "^BZh%d1AY", "compressed with bzip2; unpack it, or use gzip" },
  { "^\xFD7zXZ", "compressed with xz; unpack it, or use gzip" },
  { "^%(\xB5/\xFD", "compressed with zstd; unpack it, or use gzip" },
}

--- How messages name a path.
---@param path string
---@return string
function text.name(path) return path == "-" and "standard input" or path end

--- UTF-16 with no mark shows in its ASCII characters: every other byte is zero.
---@param sample string
---@return string?
local function unmarked_utf16(sample)
  local little, big = 0, 0
  if not sample:find("\0", 1, true) then return nil end
  for first, second in sample:gmatch "(.)(.)" do
    if second == "\0" and first:find "[\t\n\r -~]" then little = little + 1 end
    if first == "\0" and second:find "[\t\n\r -~]" then big = big + 1 end
  end
  return little > #sample / 4 and "UTF-16LE" or big > #sample / 4 and "UTF-16BE" or nil
end

---@param name string
local function refuse_binary(name) errors.raise("input", "%s: this is a binary file, not text", name) end

---@param name string
---@param bytes string
---@param encoding string
---@return string
local function convert(name, bytes, encoding)
  local converted, fault, line = nil, "unknown", nil
  if encoding:find "^%w[%w_.:-]*$" then
    converted, fault, line = core.to_utf8(bytes, (encoding:gsub("^%d+$", "CP%0")), MAX_BYTES)
  end
  if converted and utf8.len(converted) then return converted end
  local flag = options.spelling "encoding"
  if fault == "unknown" then errors.usage('%s "%s" is unknown; `iconv -l` lists the encodings', flag, encoding) end
  if fault == "limit" then errors.raise("input", "%s: %s", name, TOO_LARGE) end
  local place = line and ("%s:%d"):format(name, line) or name
  if fault == "cut" then errors.raise("input", "%s: the file is cut off inside a %s character", place, encoding) end
  errors.raise("input", "%s: the text is not valid %s; name its encoding with the option %s", place, encoding, flag)
end

---@param name string
---@param bytes string
---@param encoding? string
---@return string
local function decode(name, bytes, encoding)
  local sample = bytes:sub(1, SAMPLE_BYTES)
  for _, format in ipairs(BINARY_FORMATS) do
    if sample:find(format[1]) then errors.raise("input", "%s: this file is %s", name, format[2]) end
  end
  local mark = lists.find(MARKS, function(mark) return sample:sub(1, #mark[1]) == mark[1] end)
  encoding = mark and mark[2] or encoding or unmarked_utf16(sample)
  if (not encoding or encoding == "UTF-8") and utf8.len(bytes) then return bytes end
  if encoding then return convert(name, bytes, encoding) end
  if sample:find "[\0-\8\14-\25\28-\31]" then refuse_binary(name) end
  local converted = convert(name, bytes, "Windows-1252")
  local message = "%s: the text is not UTF-8; assuming Windows-1252 (name another with the option %s)"
  errors.warn(message, name, options.spelling "encoding")
  return converted
end

--- The text of a file, or of standard input for "-". It is valid UTF-8, with no byte-order mark and no zero byte,
--- and not blank. A mark outranks `encoding`.
---@param path string
---@param encoding? string
---@return string
function text.read(path, encoding)
  local name = text.name(path)
  if path:find("\0", 1, true) then errors.usage "a path cannot hold a zero byte" end
  local content, reason = core.read_bytes(path ~= "-" and path or nil, MAX_BYTES)
  if reason == "limit" then errors.raise("input", "%s: %s", name, TOO_LARGE) end
  if reason == "interrupted" then errors.raise("interrupted", "%s: interrupted", name) end
  if not content then errors.raise("input", "%s: cannot read it: %s", name, reason) end
  content = decode(name, content, encoding)
  if content:find("\0", 1, true) then refuse_binary(name) end
  if #content > MAX_LINES and core.count_lines(content) > MAX_LINES then
    errors.raise("input", "%s: the text is past the limit of 20 million lines", name)
  end
  -- DOS programs end a file with Ctrl-Z.
  local first, last = content:find "^\xEF\xBB\xBF" and 4 or 1, content:sub(-1) == "\26" and -2 or -1
  if first > 1 or last < -1 then content = content:sub(first, last) end
  if select(2, content:find "^%s*") == #content then errors.raise("input", "%s: the file is empty", name) end
  return content
end

return text
