--- Decides which column of a table, or which key of a JSON task, plays which role.
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"

local columns = {}

---@alias mpsched.Role "size"|"duration"|"id"|"count"|"command"|"after"|"release"|"needs"|"shapes"

---@type mpsched.Role[]
columns.ROLES = { "size", "duration", "id", "count", "command", "after", "release", "needs", "shapes" }

--- These go by their own names alone, in every dialect. Release 1.0.0 ignored them, so no doubt about one is an error.
local FEATURES = require("mpsched.model.features").NAMES
columns.FEATURES = FEATURES

--- For each role, the rank of each name that it goes by. The least rank wins; a tie is ambiguous.
---@alias mpsched.ColumnNames table<mpsched.Role, table<string, integer>>

--- Ranks names. Each string lists the names of one rank; a rank may have several, between spaces.
---@param ranked table<mpsched.Role, string[]>
---@return mpsched.ColumnNames
function columns.names(ranked)
  local names = {}
  for _, role in ipairs(columns.ROLES) do
    names[role] = { [role] = FEATURES[role] and 1 or nil }
    for rank, list in ipairs(ranked[role] or {}) do
      for name in list:gmatch "%S+" do
        names[role][name] = rank
      end
    end
  end
  return names
end

columns.USUAL = columns.names {
  size = {
    "size",
    "nodes node nnodes procs proc nproc nprocs np processors cores ncores cpus ncpus machines width "
      .. "nodecount corecount cpucount processorcount",
    "w cpu core gpus ranks ntasks threads res",
  },
  duration = {
    "duration",
    "time runtime walltime elapsed height elapsedtime wallclock wallclocktime timelimit executiontime "
      .. "processingtime runningtime",
    "h length dur",
  },
  id = { "id", "jobid", "taskid", "name", "jobname", "taskname", "job", "task", "label" },
  count = { "count", "quantity qty copies repeat repeats repetitions replicas multiplicity demand" },
  command = { "command", "cmd commandline", "script" },
}

---@class mpsched.ColumnUnit
---@field name? string
---@field milliseconds? integer the length of the unit of a plain number
---@field two_parts? "h:m"|"m:s" what 01:30 means

---@type table<string, mpsched.ColumnUnit>
local UNITS = {}
for spellings, unit in pairs {
  ["ms msec milliseconds"] = { name = "milliseconds", milliseconds = 1 },
  ["s sec secs second seconds"] = { name = "seconds", milliseconds = 1000 },
  ["m min mins minute minutes"] = { name = "minutes", milliseconds = 60000 },
  ["h hr hrs hour hours"] = { name = "hours", milliseconds = 3600000 },
  ["d day days"] = { name = "days", milliseconds = 86400000 },
  ["h:mm hh:mm"] = { two_parts = "h:m" },
  ["m:ss mm:ss"] = { two_parts = "m:s" },
  ["h:mm:ss hh:mm:ss d:hh:mm:ss dhh:mm:ss"] = {},
} do
  for spelling in spellings:gmatch "%S+" do
    UNITS[spelling] = unit
  end
end
columns.UNITS = UNITS

--- A name without its case, spaces and punctuation.
---@param name string
---@return string
function columns.key(name)
  if #name > 200 then return name end
  return (name:gsub("\xC2\xA0", ""):gsub("[A-Z]", string.lower):gsub("[^0-9a-z:\x80-\xFF]", ""):gsub(":$", ""))
end

--- Parts a duration's name from its unit, as in "Time (min)", "runtime_s" or "hours".
---@param name string
---@return string key
---@return mpsched.ColumnUnit?
local function split_unit(name)
  local key = columns.key(name)
  if #name > 200 then return key end
  if #key > 1 and UNITS[key] and UNITS[key].name then return key:find "...s$" and "length" or key, UNITS[key] end
  local stem, suffix = name:gsub("(%l)(%u)", "%1 %2"):match "^(.-)([%a:]+)[%])%s]*$"
  local unit = stem and stem ~= "" and UNITS[suffix:lower()]
  if not unit then return key end
  return columns.key((stem:gsub("[%s_([]in[%s_]+$", ""))), unit
end

--- The rank of a column for a role. A size may say what it counts: "Number of nodes", "Size (cores)".
---@param names mpsched.ColumnNames
---@param role mpsched.Role
---@param name string
---@param key string the name's
---@return integer?
local function rank_of(names, role, name, key)
  local ranks = names[role]
  if ranks[key] or names ~= columns.USUAL then return ranks[key] end
  if role == "duration" or role == "release" and key:find "^release" then return ranks[split_unit(name)] end
  if role ~= "size" then return nil end
  for _, prefix in ipairs { "numberof", "num", "noof", "nb", "size", "width", "requested", "req" } do
    local rank = key:sub(1, #prefix) == prefix and ranks[key:sub(#prefix + 1)]
    if rank then return rank end
  end
  return nil
end

---@param header string[]
---@param indices? integer[] by default, all
---@return string
function columns.list(header, indices)
  local shown = {}
  for i = 1, math.min(#(indices or header), 12) do
    shown[i] = errors.show(header[indices and indices[i] or i])
  end
  return table.concat(shown, ", ") .. (#shown < #(indices or header) and ", ..." or "")
end

--- The columns that an option names: by their exact name, their key, or their number.
---@param header string[]
---@param wanted string
---@return integer[]
function columns.named(header, wanted)
  local exact, near, key = {}, {}, columns.key(wanted)
  for i, name in ipairs(header) do
    if name == wanted then exact[#exact + 1] = i end
    if key ~= "" and columns.key(name) == key then near[#near + 1] = i end
  end
  local number = wanted:find "^%d+$" and tonumber(wanted)
  if key == "submit" and not near[1] then return columns.named(header, "submission_time") end
  return header[number] and { number } or exact[1] and exact or near
end

--- The columns of the least rank for a role, among those that have none yet.
---@param header string[]
---@param keys string[] of its names
---@param names mpsched.ColumnNames
---@param role mpsched.Role
---@param taken table<integer, boolean>
---@return integer[]
local function usual_columns(header, keys, names, role, taken)
  local found, least = {}, math.huge
  for i, name in ipairs(header) do
    local rank = not taken[i] and name ~= "" and rank_of(names, role, name, keys[i])
    if rank and rank < least then
      found, least = {}, rank
    end
    if rank == least then found[#found + 1] = i end
  end
  return found
end

--- Each role's column, by number, and what is wrong with the choice.
---@class mpsched.ColumnChoice: { [mpsched.Role]: integer }
---@field unit? mpsched.ColumnUnit what the duration's name says
---@field release_unit? mpsched.ColumnUnit what the release's name says
---@field resources { name: string, column: integer }[] the columns of single needs
---@field unmatched string[] the resources of the capacity that have none
---@field shares? boolean tasks have needs, so a size may be left out
---@field implied_size? string where the size then comes from, unless it is 1
---@field doubts string[] why columns of features are not used
---@field found integer how many of size and duration have a column, or several
---@field problem? string
---@field missing? mpsched.Role the role that has no column, where that is the problem

---@param choice mpsched.ColumnChoice
---@param header string[]
---@param role mpsched.Role
---@param found integer[]
---@param wanted? string
local function settle(choice, header, role, found, wanted)
  local needed = role == "size" or role == "duration"
  local is_implied = role == "size" and not wanted and (choice.shares or choice.needs)
  choice[role], choice.found = found[1], choice.found + (needed and (found[1] or is_implied) and 1 or 0)
  if is_implied and not found[1] then return end
  if choice.problem or #found == 1 or not (found[1] or needed or wanted and wanted ~= "none") then return end
  local flag = options.spelling(role .. "_column")
  if found[1] then
    local message = "the %s may be any of %s; choose one, by name or number, with %s"
    message = message:format(role, columns.list(header, found), flag)
    if FEATURES[role] and not wanted then
      choice[role], choice.doubts[#choice.doubts + 1] = nil, "ignored columns, since " .. message
    else
      choice.problem = message
    end
  elseif wanted then
    choice.problem = ("%s %s is not among %s"):format(flag, errors.show(wanted), columns.list(header))
  else
    choice.problem = ("there is no %s column among %s; name it with %s"):format(role, columns.list(header), flag)
    choice.missing = role
  end
end

--- Chooses the columns: those that the options name, then the others by their usual names.
---@param header string[]
---@param names mpsched.ColumnNames
---@param given table the options
---@param has_needs? boolean the dialect finds needs in columns of its own
---@return mpsched.ColumnChoice
function columns.choose(header, names, given, has_needs)
  local choice, wanted, named, taken = { found = 0, resources = {}, unmatched = {}, doubts = {} }, {}, {}, {}
  for _, role in ipairs(columns.ROLES) do
    wanted[role] = given[role .. "_column"]
    if role == "needs" and (wanted[role] or ""):find("=", 1, true) then wanted[role] = nil end
    named[role] = wanted[role] and columns.named(header, wanted[role])
    if named[role] and named[role][1] then taken[named[role][1]] = true end
  end
  if given.capacity or given.needs_column then
    require("mpsched.read.need_columns").choose(choice, header, given, taken, has_needs)
  end
  local keys = lists.map(header, columns.key)
  choice.needs = (named.needs or usual_columns(header, keys, names, "needs", taken))[1]
  for _, role in ipairs(columns.ROLES) do
    settle(choice, header, role, named[role] or usual_columns(header, keys, names, role, taken), wanted[role])
    -- Most lines that are tried are no header.
    if role == "duration" and choice.problem then return choice end
  end
  choice.release_unit = choice.release and select(2, split_unit(header[choice.release]))
  choice.unit = choice.duration and select(2, split_unit(header[choice.duration]))
  return choice
end

--- The choice in words, with the columns that it leaves out.
---@param header string[]
---@param choice mpsched.ColumnChoice
---@param with_ignored boolean
---@return string
function columns.describe(header, choice, with_ignored)
  local parts, used, ignored = { not choice.size and (choice.implied_size or "size 1 for each task") or nil }, {}, {}
  for _, role in ipairs(columns.ROLES) do
    if choice[role] then
      local named_unit = role == "duration" and choice.unit or role == "release" and choice.release_unit
      local unit = named_unit and named_unit.name
      local suffix = unit and unit ~= "seconds" and (" (%s, read as seconds)"):format(unit) or ""
      parts[#parts + 1], used[choice[role]] =
        ("%s from %s%s"):format(role, errors.show(header[choice[role]]), suffix), true
    end
  end
  for _, resource in ipairs(choice.resources) do
    parts[#parts + 1] = ("need of %s from %s"):format(resource.name, errors.show(header[resource.column]))
    used[resource.column] = true
  end
  for i, name in ipairs(with_ignored and header or {}) do
    if not used[i] and name ~= "" then ignored[#ignored + 1] = i end
  end
  return table.concat(parts, ", ") .. (ignored[1] and "; ignored " .. columns.list(header, ignored) or "")
end

return columns
