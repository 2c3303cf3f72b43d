--- The job tables of the Batsim simulator and of Evalys. Times are seconds; a rejected job has none.
local columns = require "mpsched.read.columns"
local sheet = require "mpsched.read.sheet"

---@type mpsched.Dialect
local batsim = {
  label = "Batsim or Evalys job table",
  names = columns.names {
    size = {
      "requestednumberofresources",
      "requestednumberofprocessors",
      "procalloc",
      "allocatedresources",
      "allocatedprocessors",
    },
    duration = { "executiontime" },
    id = { "jobid", "id" },
    command = { "command" },
  },
}

--- Our own results have these columns too, and beside them the plain ones, which are exact.
---@param keys table<string, integer>
---@return boolean
function batsim.matches(keys)
  if not keys.executiontime or keys.size and keys.duration then return false end
  for name in pairs(batsim.names.size) do
    if keys[name] then return true end
  end
  return false
end

--- How many machines a set such as "0 4-6" has. Anything else is returned as it is.
---@param set string
---@return string
local function count_machines(set)
  local total = 0.0
  for range in set:gmatch "[^%s,]+" do
    local first, last = range:match "^(%d+)%-(%d+)$"
    first, last = tonumber(first or range:match "^%d+$" or ""), tonumber(last or range:match "^%d+$" or "")
    if not first or not last or last < first then return set end
    total = total + last - first + 1
  end
  return ("%.0f"):format(total)
end

---@param cell string
---@return boolean
local function is_absent(cell) return cell == "" or cell:find "^%-%d" ~= nil or cell:find "^[0.,]+$" ~= nil end

---@param input mpsched.Source
---@param header mpsched.Header
---@return fun(cells: string[], count: integer)
function batsim.rows(input, header)
  local choice, add_row, skip = header.choice, sheet.rows(input, header)
  local is_set = choice.size and columns.key(header.names[choice.size]):find "^allocated" ~= nil
  input.tasks.columns.time_unit = "s"
  return function(cells, count)
    local size, time = cells[choice.size] or "1", cells[choice.duration]
    if is_absent(time) or size == "" or not is_set and is_absent(size) then
      if skip then skip(cells) end
      return input:note "skipped {job} with no size or run time"
    end
    if is_set then cells[choice.size] = count_machines(size) end
    add_row(cells, count)
  end
end

return batsim
