--- Decides which column of a table, or which key of a JSON task, holds the need of which resource.
local capacity = require "mpsched.model.capacity"
local columns = require "mpsched.read.columns"
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"

local need_columns = {}

---@alias mpsched.SoughtColumn { name: string, key: string, wanted?: string }

--- By the options, since many lines are tried as the header.
---@type table<table, mpsched.SoughtColumn[]>
local sought_by = setmetatable({}, { __mode = "k" })

--- The resources of the capacity, each with the column that `needs_column` gives it.
---@param given table the options
---@return mpsched.SoughtColumn[]
local function list_sought(given)
  local flag, option, known =
    options.spelling "needs_column", given.needs_column or "", capacity.parse(given.capacity) or {}
  local wanted, fault = capacity.split(option:find("=", 1, true) and option or "")
  if not wanted then errors.usage("%s must be a list such as cores=ncpus,memory=mem, and %s", flag, fault) end
  ---@cast wanted table<string, string>
  for _, name in ipairs(lists.names(wanted)) do
    if not known[name] then
      errors.usage("%s names %s, and %s does not", flag, errors.show(name), options.spelling "capacity")
    end
  end
  return lists.map(
    option ~= "none" and lists.names(known) or {},
    function(name) return { name = name, key = columns.key(name), wanted = wanted[name] } end
  )
end

--- The free columns of a resource's name. One such as "size" keeps its usual role.
---@param header string[]
---@param keys string[]
---@param sought mpsched.SoughtColumn
---@param taken table<integer, boolean>
---@return integer[]
local function namesakes(header, keys, sought, taken)
  local exact, near = {}, {}
  for i, key in ipairs(columns.USUAL[sought.key] and {} or keys) do
    if not taken[i] and header[i] == sought.name then exact[#exact + 1] = i end
    if not taken[i] and key == sought.key and key ~= "" then near[#near + 1] = i end
  end
  return exact[1] and exact or near
end

--- Finds the column of each resource of the capacity: the one that `needs_column` gives it, or the one of its name.
---@param choice mpsched.ColumnChoice
---@param header string[]
---@param given table the options
---@param taken table<integer, boolean> gains the columns that can have no other role
---@param has_needs? boolean the dialect finds needs in columns of its own
function need_columns.choose(choice, header, given, taken, has_needs)
  local keys = lists.map(header, columns.key)
  sought_by[given] = sought_by[given] or list_sought(given)
  for _, sought in ipairs(sought_by[given]) do
    local name, wanted = sought.name, sought.wanted
    local found = wanted and columns.named(header, wanted) or namesakes(header, keys, sought, taken)
    if #found == 1 then
      choice.resources[#choice.resources + 1], taken[found[1]] = { name = name, column = found[1] }, true
    elseif found[1] then
      local message = "the need of %s may be any of %s; choose one, by name or number, with %s %s=NAME"
      choice.problem = message:format(name, columns.list(header, found), options.spelling "needs_column", name)
    elseif not wanted then
      choice.unmatched[#choice.unmatched + 1] = name
    elseif wanted ~= "none" then
      local flag = options.spelling "needs_column"
      choice.problem = ("%s %s is not among %s"):format(flag, errors.show(wanted), columns.list(header))
    end
  end
  -- Where machines are shared, cores and GPUs are parts of one, and so do not count them.
  choice.shares = choice.resources[1] ~= nil or has_needs and choice.unmatched[1] ~= nil
  for i, key in ipairs(choice.shares and keys or {}) do
    if key:find "core" or key:find "[cg]pu" or key:find "thread" then taken[i] = true end
  end
end

return need_columns
