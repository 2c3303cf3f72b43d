--- A plan says which runs an experiment consists of: instances × variants × seeds. It is kept in experiment.json.
local core = require "mpsched.core"
local dkjson = require "dkjson"
local encode = require "mpsched.util.encode"
local errors = require "mpsched.util.errors"
local files = require "mpsched.util.files"
local known = require "mpsched.experiment.known"
local lists = require "mpsched.util.lists"
local record = require "mpsched.experiment.record"

local plan = {}

local MOST_RUNS = 10000000
local FILE = "/experiment.json"
local FIELDS = { instances = { "name", "key" }, variants = { "name", "key", "method", "settings" } }
--- What a plan may hold besides.
local OPTIONAL = {
  plan = { "baseline", "target", "published" },
  instances = { "group", "known", "published" },
  variants = { "cost_key" },
}

---@class mpsched.Plan
---@field title string
---@field instances mpsched.PlannedInstance[]
---@field variants mpsched.Variant[]
---@field seeds integer[]
---@field baseline? string the name of the variant that the others are compared with
---@field target? number percent above the best cost, for the time to target
---@field published? string[] the names of the published results

---@class mpsched.Run
---@field key string under which it is stored
---@field instance mpsched.PlannedInstance
---@field variant mpsched.Variant
---@field seed integer

---@param given any a count or a list
---@return integer[]
function plan.seeds(given)
  local seeds, seen = {}, {}
  if type(given) ~= "table" then
    local count = math.type(given) and math.tointeger(given)
    if not count or count < 1 or count > MOST_RUNS then
      errors.usage("seeds must be a count from 1 to %d or a list of whole numbers, not %s", MOST_RUNS, tostring(given))
    end
    for seed = 1, count do
      seeds[seed] = seed
    end
    return seeds
  end
  for i, entry in ipairs(lists.entries(given, "seeds")) do
    seeds[i] = not entry.name and math.type(entry.value) and math.tointeger(entry.value)
      or errors.usage("a seed is a whole number, not %s", entry.name or tostring(entry.value))
    if seen[seeds[i]] then errors.usage("seed %d is listed twice", seeds[i]) end
    seen[seeds[i]] = true
  end
  return seeds
end

---@param self mpsched.Plan
---@return integer
function plan.size(self)
  local size = #self.instances * #self.variants * #self.seeds
  if size > MOST_RUNS then errors.usage("the grid has %d runs; the limit is %d", size, MOST_RUNS) end
  return size
end

---@param instance mpsched.PlannedInstance
---@param variant mpsched.Variant
---@param seed integer
---@return string
function plan.key(instance, variant, seed) return ("%s-%s-%d"):format(instance.key, variant.key, seed) end

--- One share of the runs, in the order to make them. Those of one instance and seed come together, so that a
--- part of the grid can be compared already and a busy spell slows every variant alike. They start from a variant
--- that varies, or a share could be left with one variant alone.
---@param self mpsched.Plan
---@param index integer from 1
---@param count integer of shares
---@return mpsched.Run[]
function plan.share(self, index, count)
  local runs, variants, instances = {}, self.variants, self.instances
  for place = index - 1, plan.size(self) - 1, count do
    local block = place // #variants
    local turn = core.rng(block):int(1, #variants)
    local instance, variant = instances[block % #instances + 1], variants[(place + turn) % #variants + 1]
    local seed = self.seeds[block // #instances + 1]
    runs[#runs + 1] = { key = plan.key(instance, variant, seed), instance = instance, variant = variant, seed = seed }
  end
  return runs
end

---@param folder string
---@param self mpsched.Plan
function plan.save(folder, self)
  local parts = { ('{\n"format": %d,\n"title": %s'):format(record.FORMAT, encode.string(self.title)) }
  for _, list in ipairs { "instances", "variants" } do
    local names = table.move(OPTIONAL[list], 1, #OPTIONAL[list], #FIELDS[list] + 1, { table.unpack(FIELDS[list]) })
    local lines = lists.map(self[list], function(item) return "  " .. encode.value(lists.pick(item, names), names) end)
    parts[#parts + 1] = ('"%s": [\n%s\n]'):format(list, table.concat(lines, ",\n"))
  end
  for _, name in ipairs(OPTIONAL.plan) do
    parts[#parts + 1] = self[name] and ('"%s": %s'):format(name, encode.value(self[name]))
  end
  parts[#parts + 1] = ('"seeds": %s\n}\n'):format(encode.value(self.seeds))
  files.make_folder(folder)
  files.replace(folder .. FILE, table.concat(parts, ",\n"))
end

--- The saved plan as it is, or nothing.
---@param folder string
---@return string
function plan.text(folder) return files.read(folder .. FILE) or "" end

---@param list any
---@param is_valid fun(item: any): any
---@return boolean
local function all(list, is_valid)
  if type(list) ~= "table" then return false end
  for i = 1, math.max(1, #list) do
    if list[i] == nil or not is_valid(list[i]) then return false end
  end
  return true
end

---@param folder string
---@return mpsched.Plan
function plan.load(folder)
  local path = folder .. FILE
  local text, reason = files.read(path)
  if not text then errors.raise("input", "%s: is not an experiment's folder (%s)", folder, reason) end
  local parsed, self = pcall(dkjson.decode, text)
  self = parsed and type(self) == "table" and self or {}
  record.need_format(path, self.format)
  local valid = self.format == record.FORMAT
    and type(self.title) == "string"
    and all(self.seeds, function(seed) return math.type(seed) == "integer" end)
  for list, names in pairs(FIELDS) do
    local function is_whole(item)
      return type(item) == "table" and all(names, function(name) return type(item[name]) == "string" end)
    end
    valid = valid and all(self[list], is_whole)
  end
  valid = valid
    and type(self.baseline or "") == "string"
    and (self.target == nil or math.type(self.target) and self.target >= 0)
    and known.check(self)
  if not valid then errors.raise("input", "%s: is damaged; run the experiment's script again to restore it", path) end
  return self
end

return plan
