--- A generated instance as CSV. Its times are whole numbers, and its tasks are named by their numbers.
local capacity = require "mpsched.model.capacity"
local decimal = require "mpsched.util.decimal"
local errors = require "mpsched.util.errors"
local escape = require "mpsched.util.escape"
local features = require "mpsched.model.features"
local instance = require "mpsched.model.instance"
local lists = require "mpsched.util.lists"
local table_columns = require "mpsched.read.columns"

local task_table = {}

local NONE = {}

--- A row for each run of equal tasks.
---@param columns mpsched.Columns
---@return string
local function counted_rows(columns)
  local sizes, durations = columns.sizes, columns.durations
  local lines, first = { "size,duration,count\n" }, 1
  for i = 1, columns.count do
    if sizes[i + 1] ~= sizes[i] or durations[i + 1] ~= durations[i] then
      lines[#lines + 1] = ("%d,%d,%d\n"):format(sizes[i], durations[i], i - first + 1)
      first = i + 1
    end
  end
  return table.concat(lines)
end

--- The names of the features' columns, and a function for the cells of each.
---@param columns mpsched.Columns
---@param prefixed table<string, boolean> the resources that count in megabytes
---@return string[] names
---@return (fun(task: integer): string|integer)[] cells
local function feature_columns(columns, prefixed)
  local names, cells = {}, {}
  local function add(name, cell)
    names[#names + 1], cells[#cells + 1] = escape.csv(name), cell
  end
  local function shapes_of(task)
    local list = columns.shapes[task]
    return ("%dx%d"):rep(#list // 2, " "):format(table.unpack(list))
  end
  if columns.after then add("after", function(task) return table.concat(columns.after[task] or NONE, " ") end) end
  if columns.releases then add("release", function(task) return columns.releases[task] or 0 end) end
  if columns.shapes then add("shapes", shapes_of) end
  for _, name in ipairs(lists.names(columns.needs or NONE)) do
    local amounts, prefix = columns.needs[name], prefixed[name] and "M" or ""
    if table_columns.USUAL[table_columns.key(name)] then
      errors.usage("a table has another use for the name %s", name)
    end
    add(name, function(task) return decimal.format(amounts[task], capacity.SCALE) .. prefix end)
  end
  return names, cells
end

---@param tasks mpsched.Instance
---@param capacity_option any
---@return string
function task_table.csv(tasks, capacity_option)
  local columns = instance.columns(tasks)
  if not features.used(columns) then return counted_rows(columns) end
  local names, cells = feature_columns(columns, select(2, capacity.parse(capacity_option)))
  local lines, row = { "id,size,duration," .. table.concat(names, ",") }, {}
  for task = 1, columns.count do
    row[1], row[2], row[3] = task, columns.sizes[task], columns.durations[task]
    for i, cell in ipairs(cells) do
      row[3 + i] = cell(task)
    end
    lines[task + 1] = table.concat(row, ",")
  end
  return table.concat(lines, "\n") .. "\n"
end

return task_table
