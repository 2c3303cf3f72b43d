--- Numbers as spreadsheets write them in any locale: 1.5 and 1,5; 1,234.5, 1.234,5 and 1 234,5.
--- Only one mark before three digits, as in 1,234, is ambiguous; the table's other numbers may settle it.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local options = require "mpsched.options"

local numbers = {}

---@alias mpsched.Mark "."|","

local SURVEYED_ROWS = 10000
local WHOLE = { size = true, count = true }
local OTHER = { ["."] = ",", [","] = "." }
local MARKS = { point = ".", comma = "," }
local DOUBTFUL = { ["point?"] = ".", ["comma?"] = "," }

--- The number in plain form, if it is well formed with this decimal mark.
---@param number string digits, marks, spaces and apostrophes
---@param mark mpsched.Mark
---@return string?
local function with_mark(number, mark)
  local whole, fraction = number:match("^([^" .. mark .. "]*)%" .. mark .. "(%d*)$")
  whole = whole or number
  local separator = whole:match "%D"
  if separator == mark then return nil end
  if separator then
    local groups = whole:match "^[1-9]%d?%d?(%D.*)$"
    if not groups or groups:gsub("%" .. separator .. "%d%d%d", "") ~= "" then return nil end
    whole = whole:gsub("%D", "")
  end
  return fraction and whole .. "." .. fraction or whole
end

--- Parts a cell into its leading number and the rest, such as an exponent or a unit.
---@param cell string
---@return string? number nil if there is none with a mark or a separator
---@return string? rest
local function split(cell)
  if #cell > 100 or not cell:find "[., '\x80-\xFF]" or cell:find(":", 1, true) then return nil end
  return cell
    :gsub("\xC2\xA0", " ")
    :gsub("\xE2\x80[\x89\xAF]", " ")
    :gsub("\xE2\x80\x99", "'")
    :match "^([%d., ']*%d)(.*)$"
end

--- The mark of the usual case, digits around one mark.
---@param cell string
---@return mpsched.Mark? mark nil for any other cell
---@return boolean? is_decimal the mark cannot be a separator
local function simple(cell)
  local _, _, form = core.scan_number(cell)
  return MARKS[form] or DOUBTFUL[form], MARKS[form] ~= nil
end

--- The decimal mark that a cell proves.
---@param cell string
---@return mpsched.Mark?
local function evidence(cell)
  local mark, is_decimal = simple(cell)
  if mark then return is_decimal and mark or nil end
  local number = split(cell)
  if not number then return nil end
  local point, comma = with_mark(number, "."), with_mark(number, ",")
  return point and not comma and "." or comma and not point and "," or nil
end

--- The decimal marks that the sizes and durations of the first rows prove.
---@param input mpsched.Source
---@param header mpsched.Header
---@return table<mpsched.Mark, boolean>
local function survey_marks(input, header)
  local next_record = input:splitter(header.delimiter, true, header.offset, header.last_line)
  local size, duration, cells, proved = header.choice.size, header.choice.duration, {}, {}
  local function examine(cell)
    local mark = cell and evidence(cell)
    if mark then proved[mark] = true end
  end
  for _ = 1, SURVEYED_ROWS do
    if not next_record(cells, math.max(size or 0, duration)) then break end
    examine(cells[size])
    examine(cells[duration])
  end
  return proved
end

--- A function that rewrites a cell with a decimal point and no separators. What is no number passes unchanged.
---@param input mpsched.Source
---@param header mpsched.Header
---@return fun(cell: string, role: string): string
function numbers.reader(input, header)
  local tasks, given, flag = input.tasks, MARKS[input.options.decimal_mark], options.spelling "decimal_mark"
  local usual = header.delimiter == ";" and "," or "."
  local proved, surveyed = {}, false
  local settled -- the mark that ambiguous numbers have been read with

  local function prove(mark, cell, role)
    proved[mark] = true
    if settled and settled ~= mark then
      local message = "%s %s has another decimal mark than the rows above; say which with %s point or comma"
      tasks:fail(message, role, errors.show(cell), flag)
    end
  end

  local function settle(cell, role, number)
    local mark = number:match "[.,]"
    -- A size or a count has no fraction, unless it is all zeros.
    if WHOLE[role] and mark ~= usual and not number:find "000$" then return OTHER[mark] end
    if not surveyed then
      local ahead = survey_marks(input, header)
      surveyed, proved["."], proved[","] = true, proved["."] or ahead["."], proved[","] or ahead[","]
    end
    settled = proved["."] ~= proved[","] and (proved["."] and "." or ",") or mark == usual and not proved[mark] and mark
    if settled then return settled end
    local message = "%s %s may be %s or %s; say which with %s point or comma"
    tasks:fail(message, role, errors.show(cell), with_mark(number, mark), with_mark(number, OTHER[mark]), flag)
  end

  return function(cell, role)
    if cell:find "^[%d:]*$" then return cell end
    local only, is_decimal = simple(cell)
    if is_decimal and not given then prove(only, cell, role) end
    if only and (only == (given or settled) and not WHOLE[role] or is_decimal and not given) then
      return (cell:gsub(",", "."))
    end
    local number, rest = split(cell)
    if not number then return cell:find(":", 1, true) and (cell:gsub(",(%d+)$", ".%1")) or cell end
    local point, comma = with_mark(number, "."), with_mark(number, ",")
    if not (point or comma) or point == comma then return point and point .. rest or cell end
    local mark = given or point and comma and settle(cell, role, number) or point and "." or ","
    if not given and not (point and comma) then prove(mark, cell, role) end
    local plain = mark == "." and point or mark == "," and comma
    return plain and plain .. rest
      or tasks:fail("%s %s is not a number with a decimal %s", role, errors.show(cell), input.options.decimal_mark)
  end
end

return numbers
