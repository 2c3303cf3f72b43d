--- Tables with a header: CSV and its relatives. It checks the shape of each row, and the dialect reads it.
local columns = require "mpsched.read.columns"
local features = require "mpsched.read.features"
local find_header = require("mpsched.read.header").find

local reader = {}

local QUOTE = ('"'):byte()

local LABELS = {
  [","] = "CSV",
  [";"] = "CSV with semicolons",
  ["\t"] = "TSV",
  ["|"] = "table with bars",
  [" "] = "table with spaces",
}

--- Whether a row is a comment. A spreadsheet's error, such as #N/A, is none, and neither is an id such as #7.
---@param header mpsched.Header
---@param first string
---@return boolean
local function is_comment(header, first)
  if not first:find "^#" or first:find "^#%d" and header.choice.id == 1 then return false end
  return not (first:find "^#%u[%u/0]*[!?]$" or first == "#N/A" or first:find "^####+$" and header.choice.size == 1)
end

--- Whether a row is a comment, a rule of dashes, a code fence, or the header again, as when files are joined.
---@param input mpsched.Source
---@param header mpsched.Header
---@param cells string[]
---@param count integer
---@return boolean
local function is_aside(input, header, cells, count)
  local choice = header.choice
  local sized = choice.size or choice.duration
  local size = count >= sized and cells[sized] or ""
  if size:find "^%d" and count >= choice.duration then return false end
  local duration = count >= choice.duration and cells[choice.duration] or ""
  if is_comment(header, cells[1]) then
    if size:find "%d" and duration:find "%d" then input:note "skipped {row} starting with #" end
    return true
  end
  return count == 1 and cells[1] == "```"
    or size:find "^:?%-%-%-*:?$" and duration:find "^:?%-%-%-*:?$" and true
    or size == header.names[sized] and duration == header.names[choice.duration]
end

---@param input mpsched.Source
---@return string format
---@return fun(): string details
function reader.read(input)
  local header, tasks = find_header(input), input.tasks
  local dialect, width = header.dialect, #header.names
  local add_row = dialect.rows(input, header)
  local is_bare = dialect.bare_records and header.delimiter == "|" and input.text:byte(header.offset) ~= QUOTE
  local named, was_short = width, false
  while header.names[named] == "" and is_bare do
    named = named - 1
  end
  local records = is_bare and dialect.bare_records(input, header)
    or input:records(math.maxinteger, header.delimiter, true, header.offset, header.last_line)
  for cells, count, filled, offset in records do
    if not is_aside(input, header, cells, count) then
      if filled > width then
        tasks:fail(
          "the row has %d cells and the header %d; put quotes round a cell that holds a delimiter",
          filled,
          width
        )
      elseif count < named and (dialect.label or offset == #input.text and not was_short) then
        tasks:fail("the row has %d of the header's %d cells; is the file cut off?", count, named)
      elseif count < width then
        for i = count + 1, width do
          cells[i] = ""
        end
        was_short = true
      end
      add_row(cells, count)
    end
  end
  features.warn(input, header.choice)
  local function details()
    local chosen = columns.describe(header.names, features.used(input, header.choice), not dialect.label)
    return chosen .. (header.derived and header.derived() or "")
  end
  return dialect.label or LABELS[header.delimiter], details
end

return reader
