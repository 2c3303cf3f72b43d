--- The plain dialect: a table that a person or a spreadsheet wrote, or one of our own results.
local columns = require "mpsched.read.columns"
local core = require "mpsched.core"
local feature_cells = require "mpsched.read.feature_cells"
local numbers = require "mpsched.read.numbers"
local source = require "mpsched.read.source"

---@type mpsched.Dialect
local sheet = { names = columns.USUAL }

local MOST_REMEMBERED = 100000
local HASH = ("#"):byte()

local TOTALS = {}
for word in ("Total,Totals,Grand total,Grand Total,Subtotal,Sum,Summe,Gesamt,Razem,Suma"):gmatch "[^,]+" do
  for _, spelling in ipairs { word, word:lower(), word:upper() } do
    TOTALS[spelling], TOTALS[spelling .. ":"] = true, true
  end
end

--- Two shortcuts spare most cells of a long table the careful reading that the first ones get.
---@alias mpsched.CellReader fun(cell: string): integer, integer?

--- `read`, with a memory: in a long file a few values often fill most rows. Where they do not, looking
--- them up costs more than it saves, so a full memory is given up.
---@param read mpsched.CellReader
---@return mpsched.CellReader
local function by_value(read)
  local firsts, seconds, room = {}, {}, MOST_REMEMBERED
  return function(cell)
    if room == 0 then return read(cell) end
    if not firsts[cell] then
      room, firsts[cell], seconds[cell] = room - 1, read(cell)
    end
    return firsts[cell], seconds[cell]
  end
end

--- A reader of durations, which has its say on the first cell of each form. If it takes that one at face value, with
--- no other unit or decimal mark, it would take the later ones so too.
---@param read mpsched.CellReader
---@return mpsched.CellReader
local function by_form(read)
  local scan, is_plain = core.scan_number, {}
  return function(cell)
    local units, scale, form = scan(cell)
    if is_plain[form] and units > 0 then return units, scale end
    local careful, careful_scale = read(cell)
    if careful == units and careful_scale == scale then is_plain[form] = true end
    return careful, careful_scale
  end
end

--- A function that gives back an id or a command as it was before it was saved.
---@param input mpsched.Source
---@param header mpsched.Header
---@param is_guarded boolean our results put an apostrophe before what a spreadsheet would take for a formula
---@return fun(cell: string): string
local function text_reader(input, header, is_guarded)
  if is_guarded then
    return function(cell) return cell:match "^'(.*)" or cell end
  end
  local has_returns = input.text:byte(header.offset + 1) == 13
  return function(cell) return has_returns and cell:find("\r", 1, true) and cell:gsub("\r\n?", "\n") or cell end
end

--- A function that is shown each row, and says whether it sums the rows above: it has the label of a total, or an
--- empty id, and its size or duration is their sum.
---@param header mpsched.Header
---@return fun(cells: string[], size: number, duration: number): boolean
local function total_finder(header)
  local id, rows, sizes, times = header.choice.id, 0, 0, 0.0
  return function(cells, size, time)
    local labelled = TOTALS[cells[1]] or TOTALS[cells[id]]
    if rows > 1 and (labelled or cells[id] == "") then
      local same_size, same_time = size == sizes, math.abs(time - times) <= 1e-9 * times
      if same_size and same_time or labelled and (same_size or same_time) then return true end
    end
    rows, sizes, times = rows + 1, sizes + size, times + time
    return false
  end
end

---@param input mpsched.Source
---@param header mpsched.Header
---@return fun(cells: string[], count: integer) add
---@return fun(cells: string[])? skip takes a row that is left out, if others may wait for it
function sheet.rows(input, header)
  local tasks, choice = input.tasks, header.choice
  local is_result = header.dialect == sheet and header.keys.allocatedresources ~= nil
  local is_total = total_finder(header)
  local read_text = text_reader(input, header, is_result)
  local plain = numbers.reader(input, header)
  local add_features, skip = feature_cells.readers(input, header, read_text)
  if add_features then tasks:extras().needs.exact = is_result end
  local function whole(cell, role)
    if cell == nil or cell == "" then return nil end
    return source.number(plain(cell, role))
  end
  local size_of = by_value(function(cell) return tasks:whole(whole(cell, "size"), "size") end)
  local function read_time(cell) return input:duration(plain(cell, "duration"), choice.unit, cell) end
  local time_of = by_form(by_value(read_time))
  local function add(cells, count)
    local size, time, first = cells[choice.size] or "1", cells[choice.duration], cells[1]
    if TOTALS[first] and (choice.size == 1 or choice.duration == 1 or size == "" or time == "") then
      return input:note "skipped {row} of totals"
    end
    size = size_of(size)
    local units, scale = time_of(time)
    if not is_result then
      if is_total(cells, size, scale == 0 and units or units / 10 ^ scale) then
        return input:note "skipped {row} of totals"
      end
      if TOTALS[first] then input:note "read {row} labelled as a total, but not the sum of those above, as tasks" end
      if first:byte() == HASH and first:find "^#%D" then
        input:note "read {row} starting with # as tasks, not as comments"
      end
    end
    if count < #header.names and header.names[count + 1] ~= "" then
      input:note "{row} with fewer cells than the header; took the last cells as empty"
    end
    local id, command = cells[choice.id], cells[choice.command]
    local copies = choice.count and whole(cells[choice.count], "count")
    tasks:add(size, units, scale, id and read_text(id), copies, command and read_text(command))
    if add_features then add_features(cells) end
  end
  return add, skip
end

return sheet
