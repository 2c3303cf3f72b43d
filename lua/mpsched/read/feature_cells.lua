--- The cells of a table's row that hold its dependencies, release, needs and shapes.
local columns = require "mpsched.read.columns"
local features = require "mpsched.read.features"
local numbers = require "mpsched.read.numbers"
local options = require "mpsched.options"
local timestamp = require "mpsched.read.timestamp"

local feature_cells = {}

local NO_MOMENT = { [""] = true, Unknown = true, None = true }

--- As `numbers.reader`, but it returns its fault, since the column may yet be ignored.
---@param input mpsched.Source
---@param header mpsched.Header
---@param what string
---@return fun(cell: string): string?, string?
local function plain_reader(input, header, what)
  local plain = numbers.reader(input, header)
  local doubt = ("has a decimal mark that is in doubt; say which with %s point or comma"):format(
    options.spelling "decimal_mark"
  )
  return function(cell)
    if not cell:find "[^%d:]" then return cell end
    local is_clear, text = pcall(plain, cell, what)
    if is_clear then return text end
    return nil, doubt
  end
end

--- A column that the user has named may hold dates with times. They count from the earliest, as a log's times do.
---@param releases mpsched.Releases
---@param plain fun(cell: string): string?, string?
---@return fun(cell: string): string?, string?
local function moment_reader(releases, plain)
  local has_dates
  return function(cell)
    local seconds = timestamp.seconds(cell)
    if has_dates == nil then has_dates = seconds ~= nil end
    if not has_dates then return plain(cell) end
    releases.from_first = true
    if seconds then return seconds .. "s" end
    return nil, "is not a date and time such as 2024-03-01T08:30:00"
  end
end

---@param input mpsched.Source
---@param header mpsched.Header
---@param extras mpsched.Extras
---@return boolean is_moment the releases are the times of a log's events
local function prepare_times(input, header, extras)
  local releases, column = extras.releases, header.choice.release
  local plain = plain_reader(input, header, "release")
  local is_moment = header.dialect.label ~= nil
    and column ~= nil
    and not columns.key(header.names[column]):find "^release"
  releases.times.plain = input.options.release_column and moment_reader(releases, plain) or plain
  extras.shapes.times.plain = plain_reader(input, header, "shape")
  if is_moment then
    releases.from_first, releases.times.unit = true, columns.UNITS.seconds
  end
  return is_moment
end

--- The functions that take the features of a row that was just added, and of one that is left out; nil if it has none.
---@param input mpsched.Source
---@param header mpsched.Header
---@param read_text? fun(cell: string): string gives back ids as they were before they were saved
---@return fun(cells: string[])? add
---@return fun(cells: string[])? skip
function feature_cells.readers(input, header, read_text)
  local choice = header.choice
  local extras = features.prepare(input, choice)
  if not extras then return nil end
  local after, release, needs, shapes = choice.after, choice.release, choice.needs, choice.shapes
  local is_moment, plain_need = prepare_times(input, header, extras), plain_reader(input, header, "need")
  local function add_after(cells)
    if after and cells[after] ~= "" then extras.links:add(read_text and read_text(cells[after]) or cells[after]) end
  end
  local function add(cells)
    add_after(cells)
    if release and not (is_moment and NO_MOMENT[cells[release]]) then extras.releases:add(cells[release]) end
    if shapes and cells[shapes] ~= "" then extras.shapes:add(cells[shapes]) end
    if needs and cells[needs] ~= "" then extras.needs:add_all(cells[needs]) end
    for _, resource in ipairs(choice.resources) do
      local cell = cells[resource.column]
      if cell ~= "" then extras.needs:add(resource.name, cell, plain_need) end
    end
  end
  local function skip(cells)
    extras.links:skip(cells[choice.id])
    add_after(cells)
  end
  return add, after and skip
end

return feature_cells
