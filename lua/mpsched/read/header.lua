--- Finds a table's header, and with it the delimiter and the dialect. Titles and comments may come first.
local batsim = require "mpsched.read.batsim"
local columns = require "mpsched.read.columns"
local options = require "mpsched.options"
local sacct = require "mpsched.read.sacct"
local sheet = require "mpsched.read.sheet"
local source = require "mpsched.read.source"

local header = {}

local MAX_COLUMNS, MAX_TITLE_LINES, MAX_CELLS = 16384, 1000, 5000

--- A kind of table. `rows` makes the function that takes each row, with its cells and their count.
---@class mpsched.Dialect
---@field label? string
---@field names mpsched.ColumnNames
---@field matches? fun(keys: table<string, integer>, delimiter: string): boolean
---@field rows fun(input: mpsched.Source, header: mpsched.Header): fun(cells: string[], count: integer)
---@field advice? string what to do when a column is missing
---@field bare_records? fun(input: mpsched.Source, header: mpsched.Header): function walks rows with bars and no quoting

---@type table<string, mpsched.Dialect>
local DIALECTS = { csv = sheet, sacct = sacct, batsim = batsim }

---@class mpsched.Header
---@field names string[]
---@field keys table<string, integer> each name's column, by its key
---@field delimiter string
---@field dialect mpsched.Dialect
---@field choice mpsched.ColumnChoice
---@field derived? fun(): string what the dialect took from other columns, for the description
---@field line integer
---@field offset integer where the rows start
---@field last_line integer the line of that offset

---@param input mpsched.Source
---@param names string[]
---@param delimiter string
---@return mpsched.Header
local function interpret(input, names, delimiter)
  local keys = {}
  for i = #names, 1, -1 do
    keys[columns.key(names[i])] = i
  end
  local dialect = DIALECTS[input.options.format]
    or sacct.matches(keys, delimiter) and sacct
    or batsim.matches(keys, delimiter) and batsim
    or sheet
  local choice = columns.choose(names, dialect.names, input.options, dialect == sacct)
  return { names = names, keys = keys, delimiter = delimiter, dialect = dialect, choice = choice }
end

--- Whether `a` is more like a header than `b`. Of two whole headers the earlier counts.
---@param a mpsched.Header
---@param b? mpsched.Header
---@return boolean
local function outranks(a, b)
  if not b or a.choice.found ~= b.choice.found then return not b or a.choice.found > b.choice.found end
  if a.choice.found < 2 and (a.dialect == sheet) ~= (b.dialect == sheet) then return b.dialect == sheet end
  if a.choice.found == 1 and #a.names ~= #b.names then return #a.names > #b.names end
  return a.line < b.line or a.line == b.line and a.choice.found < 2 and #a.names > #b.names
end

--- Whether the next record could be a row under this header. A title that happens to name both columns has none.
---@param input mpsched.Source
---@param found mpsched.Header
---@return boolean
local function is_title(input, found)
  local next_record, names = input:splitter(found.delimiter, true, found.offset, found.last_line), {}
  if input.options.size_column or not next_record(names, MAX_COLUMNS) then return false end
  return interpret(input, names, found.delimiter).choice.found == 2
end

--- Whether the line after `offset` has fewer than `count` words.
---@param input mpsched.Source
---@param offset integer
---@param count integer
---@return boolean
local function has_fewer_cells(input, offset, count)
  local _, words = input:splitter(" ", true, offset)({}, 0)
  return count > 1 and (words or count) < count
end

--- The best of `best` and the records that this delimiter gives.
---@param input mpsched.Source
---@param delimiter string
---@param best? mpsched.Header
---@return mpsched.Header?
local function search(input, delimiter, best)
  local next_record, cells = input:splitter(delimiter, true), 0
  for _ = 1, MAX_TITLE_LINES do
    local names = {}
    local line, count, filled, offset = next_record(names, MAX_COLUMNS)
    if not line or cells > MAX_CELLS or best and best.choice.found == 2 and line >= best.line then break end
    if filled == "limit" then
      input.tasks.place = line
      input.tasks:fail(source.FAULTS.limit)
    elseif count and filled > 0 then
      -- NumPy and gnuplot write the header as a comment.
      if delimiter == " " and names[1] == "#" and has_fewer_cells(input, offset, count) then table.remove(names, 1) end
      local found = interpret(input, names, delimiter)
      local _, breaks = table.concat(names):gsub("\r\n", "\n"):gsub("[\r\n]", "")
      found.line, found.offset, found.last_line, cells = line, offset, line + breaks, cells + count
      if outranks(found, best) and not (found.choice.found == 2 and is_title(input, found)) then best = found end
    end
  end
  return best
end

--- With columns chosen by number, a first row that has a number for its size is no header.
---@param input mpsched.Source
---@param found mpsched.Header
local function allow_no_header(input, found)
  if not tonumber(input.options.size_column or "") or not found.names[found.choice.size]:find "^[%d+.-]" then return end
  for i = 1, #found.names do
    found.names[i] = "column " .. i
  end
  found.choice = columns.choose(found.names, found.dialect.names, input.options)
  found.offset, found.last_line = 0, 1
end

---@param input mpsched.Source
---@param best? mpsched.Header
local function refuse(input, best)
  local tasks = input.tasks
  tasks.place = best and best.line or 1
  if best and best.choice.missing and best.dialect.advice then
    tasks:fail("this %s has no %s; %s", best.dialect.label, best.choice.missing, best.dialect.advice)
  elseif best and (best.choice.found > 0 or not best.choice.missing) then
    tasks:fail("%s", best.choice.problem)
  end
  tasks:fail(
    'found no header such as "size,duration" and no other known format%s; add a header, or choose the columns, '
      .. "by name or number, with %s and %s",
    best and " (the line has " .. columns.list(best.names) .. ")" or "",
    options.spelling "size_column",
    options.spelling "duration_column"
  )
end

---@param input mpsched.Source
---@return mpsched.Header
function header.find(input)
  local best
  sacct.refuse_fixed_width(input)
  for _, delimiter in ipairs { "\t", ";", "|", "," } do
    best = search(input, delimiter, best)
  end
  -- Spaces come last, since they also part the words of a title.
  local spaced = not (best and best.choice.found == 2) and search(input, " ")
  if spaced and (not best or #best.names == 1 or best.choice.found == 0) and outranks(spaced, best) then
    best = spaced
  end
  if not best or best.choice.problem then refuse(input, best) end
  allow_no_header(input, best)
  if best.choice.problem then refuse(input, best) end
  return best
end

return header
