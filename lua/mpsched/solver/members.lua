--- The option `search`: which of the default solver's teams, and which searches in Lua, take part in a run.
local errors = require "mpsched.util.errors"
local find = require "mpsched.policy.find"
local lists = require "mpsched.util.lists"
local plugin = require "mpsched.policy.plugin"
local teams = require "mpsched.solver.teams"

local members = {}

---@class mpsched.Members
---@field teams string[] in the order of solver/teams/init.lua
---@field plugins mpsched.Plugin[]
---@field text? string as a result's options show them; nil unless the option was given

--- The names that are no files, with what `mpsched list` says of each.
---@type { name: string, summary: string }[]
members.BUILT_IN = table.move(teams, 1, #teams, 2, { { name = "default", summary = "the default solver: all below" } })

local NAMES = lists.map(members.BUILT_IN, function(entry) return entry.name end)

--- A file of the user's replaces a team of the same name, as it does a shipped plug-in.
---@param item any
---@return boolean
local function is_built_in(item)
  return lists.find(NAMES, function(name) return name == item end) ~= nil and not find.file("search", item)
end

---@param spec any a list, one search alone, or text such as `default,mine.lua`; nil for the default solver
---@return mpsched.Members
function members.resolve(spec)
  local named, plugins, words = { default = spec == nil }, {}, {}
  for _, item in ipairs(spec ~= nil and plugin.items("search", spec) or {}) do
    if is_built_in(item) then
      named[item], words[#words + 1] = true, item
    else
      local resolved = plugin.resolve("search", item, NAMES)
      if resolved.weight > 0 then
        plugins[#plugins + 1], words[#words + 1] = resolved, plugin.describe(resolved)
      end
    end
  end
  if spec ~= nil and not words[1] then errors.usage "there must be a search with a weight above 0" end
  local chosen = lists.map(teams, function(team) return (named.default or named[team.name]) and team.name or nil end)
  return { teams = chosen, plugins = plugins, text = words[1] and table.concat(words, ",") }
end

return members
