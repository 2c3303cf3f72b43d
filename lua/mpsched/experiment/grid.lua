--- Expands a grid and named sets of options into variants.
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"
local variants = require "mpsched.experiment.variants"

local grid = {}

---@alias mpsched.Choice { name: string, options: table }

--- The values of one option of a grid, with their names.
---@param option string
---@param values any
---@return mpsched.Choice[]
function grid.choices(option, values)
  local choices = {}
  if type(values) ~= "table" then values = { values } end
  for i, entry in ipairs(lists.entries(values, ("the grid's %s"):format(option))) do
    local name = variants.label(entry.value, option)
    if type(entry.value) == "string" then name = name:match "([^/]+)%.lua$" or name end
    if not (variants.KINDS[option] or option == "decoder") then name = option .. "=" .. name end
    choices[i] = { name = entry.name or name, options = { [option] = entry.value } }
  end
  lists.distinguish(choices, "name", "%s #%d")
  return choices
end

--- One cooling schedule, or a list of them. A number is no schedule, so { "reheat", period = 50 } is one.
---@param given any
---@return mpsched.Choice[]
function grid.coolings(given)
  local function is_number(name) return math.type(given[name]) end
  local is_one = type(given) ~= "table"
    or given.temperature
    or given.new
    or given[1] ~= nil and lists.find(lists.names(given), is_number)
  return grid.choices("cooling", is_one and { given } or given)
end

---@param sets any
---@return mpsched.Choice[]
local function named(sets)
  local choices = {}
  for i, entry in ipairs(lists.entries(sets, "variants")) do
    if type(entry.value) ~= "table" then
      errors.usage(
        'a variant is a table of options, such as { name = "fast", cooling = "linear" }, not %s',
        type(entry.value)
      )
    end
    local nested = type(entry.value.options) == "table" and entry.value.options
    local given = lists.merge(nested or {}, entry.value)
    if nested then given.options = nil end
    local name = entry.name or given.name or next(given) and variants.describe(given) or "default"
    given.name = nil
    choices[i] = { name = tostring(name), options = given }
  end
  return choices
end

--- Every combination of a named set and one value for each option of the grid.
---@param spec { options?: table, grid?: table, variants?: table }
---@return mpsched.Variant[]
function grid.expand(spec)
  local factors, values = { spec.variants ~= nil and named(spec.variants) or nil }, spec.grid or {}
  if type(values) ~= "table" or values[1] ~= nil then
    errors.usage 'a grid lists values for each option, as in grid = { cooling = { "geometric", "linear" } }'
  end
  for _, option in ipairs(lists.names(values)) do
    factors[#factors + 1] = grid.choices(option, values[option])
  end
  local combined = { { options = spec.options } }
  for _, factor in ipairs(factors) do
    local longer = {}
    for _, start in ipairs(combined) do
      for _, choice in ipairs(factor) do
        local name = start.name and start.name .. " " .. choice.name or choice.name
        longer[#longer + 1] = { name = name, options = lists.merge(start.options, choice.options) }
      end
    end
    combined = longer
  end
  for i, choice in ipairs(combined) do
    combined[i] = variants.new(choice.name or "default", choice.options)
  end
  lists.distinguish(combined, "name", "%s #%d")
  variants.settle(combined)
  return combined
end

return grid
