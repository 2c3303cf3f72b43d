--- The rows of `sacct -P`. It neither quotes nor escapes, so a cell that a user filled may hold bars and line breaks.
local source = require "mpsched.read.source"

local records = {}

local FREE_TEXT = { "jobname", "comment", "admincomment", "constraints", "extra", "workdir" }
local MOST_BARS = 8 -- in such a column, where a SubmitLine may hold the others

--- Whether a cell is like 7, 7_2, 7_[1-9], 7+0 or 7.batch.
---@param cell string
---@return boolean
local function is_job_id(cell) return (cell:find "^%d[%d_+%[%],:%%-]*$" or cell:find "^%d[%d_+]*%.[%w+]+$") ~= nil end

--- The cells of a row.
---@param pieces string[] the text between the bars
---@param width integer
---@param bars table<integer, integer> how many bars each column holds
---@return string[]
local function join(pieces, width, bars)
  local cells, first = {}, 1
  for column = 1, width do
    local last = first + (bars[column] or 0)
    cells[column], first = (table.concat(pieces, "|", first, last):match "^.*%S" or ""):match "%S.*" or "", last + 1
  end
  return cells
end

--- The ways to share a row's extra bars between its SubmitLine and one other column, the likeliest first.
---@param keys table<string, integer>
---@param extra integer
---@return table<integer, integer>[]
local function sharings(keys, extra)
  local line = keys.submitline
  local list = { line and { [line] = extra } }
  for _, key in ipairs(FREE_TEXT) do
    local column = keys[key]
    if column and not line then list[#list + 1] = { [column] = extra } end
    for bars = 1, column and line and math.min(extra, MOST_BARS) or 0 do
      list[#list + 1] = { [column] = bars, [line] = extra - bars }
    end
  end
  return list
end

--- Whether the cells that have a fixed form have it.
---@param header mpsched.Header
---@param cells string[]
---@return boolean
local function is_plausible(header, cells)
  local keys, size = header.keys, cells[header.choice.size] or ""
  local id, folder, time = cells[keys.jobid], cells[keys.workdir], cells[keys.elapsed or keys.timelimit]
  return size:find "^[%d.]*[KMG]?$" ~= nil
    and not (id and not is_job_id(id))
    and not (folder and folder:find "^[^/]")
    and not (time and time:find "^%d+$")
end

--- Parts a row that has too many bars or several lines. Every plausible reading must give the same task.
---@param input mpsched.Source
---@param header mpsched.Header
---@param text string
---@return string[]
local function untangle(input, header, text)
  local pieces, width, choice, found = {}, #header.names, header.choice, nil
  for piece in (text:gsub("\r\n?", "\n") .. "|"):gmatch "([^|]*)|" do
    pieces[#pieces + 1] = piece
  end
  if #pieces < width then return pieces end
  for _, bars in ipairs(sharings(header.keys, #pieces - width)) do
    local cells = join(pieces, width, bars)
    if is_plausible(header, cells) then
      found = found or cells
      if cells[choice.size] ~= found[choice.size] or cells[choice.duration] ~= found[choice.duration] then
        found = nil
        break
      end
    end
  end
  return found or input.tasks:fail('a cell holds a "|", so the columns are unclear; %s', header.dialect.advice)
end

--- A function that gives the offset where the row ends that was begun by `cells`. Only shell code in a SubmitLine
--- runs over several lines, and it stops before the next line with a job's id in its place.
---@param input mpsched.Source
---@param header mpsched.Header
---@return fun(cells: string[], count: integer, offset: integer): integer
local function end_finder(input, header)
  local id, column, text = header.keys.jobid or header.keys.jobidraw, header.keys.submitline, input.text
  local next_cells = {}
  return function(cells, count, offset)
    if not (id and column and id < column and count >= column) then return offset end
    local line = count == column and cells[column] or table.concat(cells, "|", column, count)
    if not (line:find("--wrap", 1, true) or line:find " %-l?[ce]%f[%s\0]") then return offset end
    local next_record, start = input:splitter("|", false, offset), offset
    while offset - start <= source.MAX_RECORD_BYTES do
      local _, more, _, after = next_record(next_cells, id)
      local cell = more and more > id and next_cells[id]
      -- A last line with no line end may be a row that was cut off.
      if not more or after == #text or more >= #header.names or next_cells[1] == "```" then return offset end
      if cell and (is_job_id(cell) or cell == header.names[id]) then return offset end
      offset = after
    end
    input.tasks:fail(source.FAULTS.limit)
  end
end

--- Walks the rows as `Source:records` does.
---@param input mpsched.Source
---@param header mpsched.Header
---@return fun(): cells: string[]?, count: integer, filled: integer, offset: integer
function records.each(input, header)
  local next_record = input:records(math.maxinteger, "|", false, header.offset, header.last_line)
  local find_end, width, previous = end_finder(input, header), #header.names, header.offset
  return function()
    local cells, count, _, offset
    repeat
      cells, count, _, offset = next_record()
    until not cells or offset > previous
    if not cells then return nil end
    local start = previous + 1
    previous = find_end(cells, count, offset)
    if previous > offset then input:note "{job} with a SubmitLine of several lines; all were kept in the command" end
    if previous > offset or count > width then
      cells = untangle(input, header, input.text:sub(start, previous))
      count = #cells
    end
    return cells, count, count, previous
  end
end

return records
