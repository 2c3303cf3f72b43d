--- Which variants start from the file's order, and how they decode it. Annealing on a decoder that fills a box,
--- any search on pairs and the default solver start from sorted orders, and gain nothing from the file's.
local decoders = require "mpsched.search.decoders"
local groups = require "mpsched.options.search"
local lists = require "mpsched.util.lists"
local members = require "mpsched.solver.members"
local search_settings = require "mpsched.solver.scripted.settings"

local starts = {}

--- The options of mp.decoder.
local NAMES = lists.map(groups.problem, function(option) return option.name end)
table.move({ "decoder", "strategy", "passes" }, 1, 3, #NAMES + 1, NAMES)

--- Whether the option `order` lists the tasks as the file does.
---@param order any
---@return boolean
local function is_files(order)
  if type(order) == "string" then return false end
  for place = 1, #order do
    if order[place] ~= place then return false end
  end
  return true
end

--- The pair decoder starts from what the skyline decoder makes of an order.
---@param options table
---@return table
local function decoding_of(options)
  return lists.merge(lists.pick(options, NAMES), options.decoder == "pair" and { decoder = "skyline" } or {})
end

--- The options of each decoder that is given the file's order in a run of the variant.
---@param variant mpsched.Variant
---@param used? table the features of the tasks, as features.used gives them
---@return table[]
function starts.of(variant, used)
  local given = variant.options or {}
  local searches = members.resolve(given.search).plugins
  local shared = search_settings.shared(searches, given)
  if shared.order and not is_files(shared.order) or shared.from and not shared.order then return {} end
  if not searches[1] then
    local takes_it = shared.order
      or variant.method == "anneal" and (shared.decoder or "corner") == "corner" and not used
    return { takes_it and decoding_of(shared) or nil }
  end
  local own = lists.map(searches, function(search) return search_settings.own(search, given, used) end)
  for _, one in ipairs(own) do
    shared.model = shared.model or decoders.own_model(one.decoder)
  end
  own = lists.filter(own, function(one) return shared.order ~= nil or one.decoder ~= "pair" end)
  return lists.map(own, function(one) return decoding_of(lists.merge(shared, one)) end)
end

--- Whether two of those are sure to decode alike.
---@param a table
---@param b table
---@return boolean
function starts.same(a, b)
  return not lists.find(NAMES, function(name) return not rawequal(a[name], b[name]) end)
end

return starts
