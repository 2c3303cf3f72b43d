--- Reads one column of a table of values by name, as people and spreadsheets write them.
local columns = require "mpsched.read.columns"
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"
local numbers = require "mpsched.read.numbers"
local source = require "mpsched.read.source"
local text = require "mpsched.read.text"

local sheet = {}

--- Spaces come last, since they also part the words of a title.
local DELIMITERS = { "\t", ";", "|", ",", " " }
local MOST_COLUMNS, MOST_TITLE_LINES = 16384, 1000
--- What the columns of the names and of the values are called, the likeliest first.
local KEYS, VALUES = { "instance", "name" }, { "known", "bestknown", "optimum", "optimal", "best", "value" }
local NO_VALUE = { [""] = true, ["–"] = true, ["—"] = true, na = true, ["n/a"] = true, ["#n/a"] = true }

--- Where the rows begin, and what their columns are called.
---@class mpsched.SheetHead
---@field names string[]
---@field delimiter string
---@field line integer
---@field offset integer
---@field last_line integer

---@param cell string
---@return boolean
local function is_blank(cell) return NO_VALUE[cell:lower()] or cell:find "^:?%-+:?$" ~= nil end

---@param cell string
---@return boolean
local function is_figure(cell) return cell:gsub("^−", "-"):find "^[-+]?[.,]?%d" ~= nil end

--- A column by its name, or else by that name in another case or spelling.
---@param names string[]
---@param wanted string
---@return integer?
local function place_of(names, wanted)
  local near
  for i, name in ipairs(names) do
    if name == wanted then return i end
    near = near or columns.key(name) == columns.key(wanted) and i or nil
  end
  return near
end

---@param names string[]
---@param usual string[]
---@return integer?
local function evident(names, usual)
  return lists.map(usual, function(name) return place_of(names, name) end)[1]
end

--- Whether a line of words is the header, and what came before it a title. If in doubt it is a row, so that a faulty
--- row is refused and not passed over.
---@param names string[]
---@param before? mpsched.SheetHead
---@return any
local function outranks(names, before)
  if not before then return true end
  if before.offset > 0 and evident(before.names, KEYS) then return false end
  return evident(names, KEYS) or evident(names, VALUES) or before.names[#names] == "" and names[#names] ~= ""
end

--- The header is the line that has the column asked for. Failing that, it is a line of words that is as wide as the
--- first row with a number.
---@param input mpsched.Source
---@param delimiter string
---@param column? string
---@return mpsched.SheetHead? head
---@return mpsched.SheetHead? bare what stands in for it if the rows are a name and a number, with no header
local function head_with(input, delimiter, column)
  local next_record, by_width, bare = input:splitter(delimiter, true), {}, nil
  for _ = 1, MOST_TITLE_LINES do
    local names = {}
    local line, count, filled, offset = next_record(names, MOST_COLUMNS)
    if not line then break end
    if count and filled > 1 then
      local _, breaks = table.concat(names):gsub("\r\n", "\n"):gsub("[\r\n]", "")
      local head = { names = names, delimiter = delimiter, line = line, offset = offset, last_line = line + breaks }
      if column and place_of(names, column) then return head end
      if not lists.find(names, is_figure) then
        if outranks(names, by_width[count] or count == 2 and bare or nil) then by_width[count] = head end
      elseif by_width[count] then
        return by_width[count]
      elseif count == 2 and not next(by_width) then
        bare = { names = { "name", "value" }, delimiter = delimiter, line = 1, offset = 0, last_line = 1 }
      end
    end
  end
  return nil, bare
end

---@param input mpsched.Source
---@param column? string
---@return mpsched.SheetHead
local function find_head(input, column)
  local fallback
  for _, delimiter in ipairs(DELIMITERS) do
    local head, bare = head_with(input, delimiter, column)
    if head then return head end
    fallback = fallback or bare
  end
  if not fallback then
    input.tasks:fail 'found no header such as "instance,best_known" with rows of numbers under it'
  end
  return fallback --[[@as mpsched.SheetHead]]
end

--- The columns of the key, and that of the values.
---@param input mpsched.Source
---@param head mpsched.SheetHead
---@param wanted mpsched.SheetRequest
---@return integer[] keys
---@return integer column
local function choose(input, head, wanted)
  local names, listed = head.names, columns.list(head.names)
  local function need(name)
    return place_of(names, name) or input.tasks:fail("there is no column %s; there are %s", errors.show(name), listed)
  end
  -- The lines of a Markdown table begin with a bar.
  local first = head.delimiter == "|" and names[1] == "" and 2 or 1
  local keys = wanted.key and lists.map(wanted.key, need) or { evident(names, KEYS) or first }
  local others = {}
  for i, name in ipairs(names) do
    if name ~= "" and not lists.find(keys, function(key) return key == i end) then others[#others + 1] = i end
  end
  local column = wanted.column and need(wanted.column) or #others == 1 and others[1] or evident(names, VALUES)
  if not column then
    input.tasks:fail('say which column holds the values, with column = "NAME"; there are %s', listed)
  end
  if lists.find(others, function(i) return i ~= column and names[i] == names[column] end) then
    input.tasks:fail("two columns are named %s", errors.show(names[column]))
  end
  return keys, column --[[@as integer]]
end

--- A function that gives a cell's number. Costs are read as durations are, but may be zero or less.
---@param input mpsched.Source
---@param head mpsched.SheetHead
---@param column integer
---@return fun(cell: string): number?
local function value_reader(input, head, column)
  local tasks, fail = input.tasks, input.tasks.fail
  local function as_value(_, format, ...) fail(tasks, "%s", (format:format(...):gsub("^duration", "the value"))) end
  local plain = numbers.reader(
    setmetatable({ tasks = { fail = as_value } }, { __index = input }),
    lists.merge(head, { choice = { size = column, duration = column } })
  )
  return function(cell)
    local sign, digits = cell:gsub("^−", "-"):match "^([-+]?)(.*)$"
    digits = plain(digits, "duration")
    local value = digits:find "^[%d.][%d.eE+-]*$" and tonumber(sign .. digits)
    return value and math.abs(value) < math.huge and (math.tointeger(value) or value) or nil
  end
end

---@class mpsched.SheetRequest
---@field column? string
---@field key? string[]
---@field encoding? string
---@field decimal_mark? string

---@param path string
---@param wanted mpsched.SheetRequest
---@return table<string, number> values by name; the cells of a key are joined by a space
---@return string column its name
function sheet.read(path, wanted)
  local input = source.new(text.name(path), path, text.read(path, wanted.encoding), wanted)
  local head, tasks = find_head(input, wanted.column), input.tasks
  tasks.place = head.line
  local keys, column = choose(input, head, wanted)
  local value_of, values, lines = value_reader(input, head, column), {}, {}
  local function add(name, cell)
    local value = value_of(cell)
    if not value and name:find "^#" then return end
    if not value then tasks:fail("the value %s is not a number; leave the cell empty for none", errors.show(cell)) end
    if not name:find "%S" then return errors.warn("%s:%d: skipped a value with no name", input.name, tasks.place) end
    if (values[name] or value) ~= value then
      tasks:fail(
        '%s has another value on line %d; if several columns name a row, list them, as in key = { "class", "tasks" }',
        errors.show(name),
        lines[name]
      )
    end
    values[name], lines[name] = value, tasks.place
  end
  for cells, count, filled in input:records(MOST_COLUMNS, head.delimiter, true, head.offset, head.last_line) do
    local function cell_at(i) return i <= count and cells[i] or "" end
    local cell = cell_at(column)
    local is_uneven = filled > #head.names or head.delimiter == " " and count < #head.names
    if is_uneven and not cells[1]:find "^#" then
      tasks:fail("the row has %d cells and the header %d", filled, #head.names)
    end
    local name = table.concat(lists.map(keys, cell_at), " ")
    local is_header = cell == head.names[column] and cell_at(keys[1]) == head.names[keys[1]]
    if not (is_blank(cell) or is_header) then add(name, cell) end
  end
  return values, head.names[column]
end

return sheet
