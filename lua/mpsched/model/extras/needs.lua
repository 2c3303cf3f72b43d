--- What tasks take of their machines, and what a machine has.
local capacity = require "mpsched.model.capacity"
local errors = require "mpsched.util.errors"
local features = require "mpsched.model.features"
local lists = require "mpsched.util.lists"
local options = require "mpsched.options"
local tally = require "mpsched.model.extras.tally"

local needs = {}

local MAX_RESOURCES, MAX_AMOUNTS = 1000, 20000000
local MOST_REMEMBERED = 100000

---@class mpsched.NeededResource
---@field amounts table<integer, integer> by task
---@field known table<any, integer> by the value as it was written, since a few often fill most rows
---@field tally mpsched.ValueTally
---@field kinds table<boolean, true> whether amounts above 0 were written with a prefix (true) and without (false)

---@class mpsched.TaskNeeds
---@field exact? boolean the source is known to count memory in megabytes
---@field capacity mpsched.Capacity
---@field private tasks mpsched.Builder
---@field private tally mpsched.ValueTally of the values that are not amounts by name
---@field private prefixed table<string, boolean> of each resource of the option
---@field spellings table<string, string> the names of the option, by their lower case
---@field private resources table<string, mpsched.NeededResource>
---@field private places table<integer, integer> by the first task of a row
---@field private count integer of the resources
---@field private total integer of the amounts
local Needs = {}
Needs.__index = Needs

---@param tasks mpsched.Builder
---@return mpsched.TaskNeeds
function needs.new(tasks)
  local own = tally.new(tasks, "needs", "needs, which holds no amounts")
  local self = { tasks = tasks, tally = own, count = 0, total = 0 }
  self.capacity, self.prefixed, self.spellings, self.resources, self.places = {}, {}, {}, {}, {}
  return setmetatable(self, Needs)
end

--- Takes the option `capacity`, before any need.
---@param option any
function Needs:limit(option)
  local amounts, prefixed = capacity.parse(option)
  self.capacity, self.prefixed = amounts or {}, prefixed
  for _, name in ipairs(lists.names(prefixed)) do
    self.spellings[name:lower()] = name
  end
end

--- A resource's name as the option has it, which may be in another letter case.
---@private
---@param name string
---@return string
function Needs:spelling(name) return self.prefixed[name] == nil and self.spellings[name:lower()] or name end

--- Takes the capacity that a file gives. The option outranks it, name by name.
---@param amounts mpsched.Capacity
function Needs:offer(amounts)
  for _, name in ipairs(lists.names(amounts)) do
    local own = self:spelling(name)
    self.capacity[own] = self.capacity[own] or amounts[name]
  end
end

---@private
---@param name string
---@return mpsched.NeededResource
function Needs:resource(name)
  name = self:spelling(name)
  if not self.resources[name] then
    self.count = self.count + 1
    if self.count > MAX_RESOURCES then self.tasks:fail "the needs are past the limit of 1,000 different names" end
    local lack = ("the need %s, which holds no amounts"):format(errors.show(name))
    self.resources[name] = { amounts = {}, known = {}, kinds = {}, tally = tally.new(self.tasks, "needs", lack) }
  end
  return self.resources[name]
end

---@private
---@param resource mpsched.NeededResource
---@param amount integer
function Needs:store(resource, amount)
  local tasks = self.tasks
  local first, last, amounts = tasks.first, tasks.last, resource.amounts
  self.total = self.total + last - first + 1
  if self.total > MAX_AMOUNTS then tasks:fail "the needs are past the limit of 20,000,000 amounts" end
  for task = first, last do
    amounts[task] = amount
  end
  self.places[first] = tasks.place
end

--- Takes a need that has been read already.
---@param name string
---@param amount integer in millionths
---@param is_megabytes? boolean
function Needs:put(name, amount, is_megabytes)
  local resource = self:resource(name)
  if amount > 0 and is_megabytes then resource.kinds[true] = true end
  self:store(resource, amount)
end

---@param name string
---@param value any
---@param plain? fun(text: string): string?, string? rewrites a value of the source's own form, or says why it cannot
function Needs:add(name, value, plain)
  local resource = self.resources[name] or self:resource(name)
  local amount = resource.known[value] ---@type integer?
  if not amount then
    local text, note = value, nil ---@type any, any
    if plain then
      text, note = plain(value)
    end
    if not note then
      amount, note = capacity.amount(text)
    end
    if not amount then return resource.tally:refuse(errors.show(name):sub(2, -2), value, note) end
    if amount > 0 then resource.kinds[note] = true end
    if self.total < MOST_REMEMBERED then resource.known[value] = amount end
  end
  self:store(resource, amount)
end

---@param given any amounts by name, or text such as cores=4,memory=8G
function Needs:add_all(given)
  local amounts = given
  if type(given) == "string" then amounts = capacity.split(given) end
  local is_named = type(amounts) == "table"
  for name in pairs(is_named and amounts or {}) do
    is_named = is_named and (self.resources[name] ~= nil or not capacity.is_bad_name(name))
  end
  if not is_named then
    return self.tally:refuse("needs", given, "is not a set of amounts by name, such as cores=4,memory=8G")
  end
  for name, value in pairs(amounts) do
    self:add(name, value)
  end
end

--- A number with no prefix counts in megabytes, which is easy to miss where only one side has prefixes.
---@private
---@param source string
---@param name string
function Needs:compare_prefixes(source, name)
  local prefixed, kinds = self.prefixed[name], self.resources[name].kinds
  if self.exact or prefixed == nil or kinds[prefixed] or not kinds[not prefixed] then return end
  local option = options.spelling "capacity"
  local text = prefixed
      and "%s: %s gives %s with a prefix such as G, and the needs have none, so they count as megabytes"
    or "%s: %s gives %s with no prefix such as G, and the needs have one, so the capacity counts as megabytes"
  errors.warn(text, source, option, name)
end

--- Puts the needs and the capacity into the builder's columns.
---@param source string
function Needs:finish(source)
  local tasks, kept = self.tasks, {}
  self.tally.holds = self.total > 0
  self.tally:accepts()
  for _, name in ipairs(lists.names(self.resources)) do
    local resource = self.resources[name]
    resource.tally.holds = next(resource.amounts) ~= nil
    if resource.tally:accepts(self.prefixed[name] ~= nil) then
      kept[name] = resource.amounts
      self:compare_prefixes(source, name)
    end
  end
  tasks.ignored.needs = tasks.ignored.needs and not next(kept)
  tasks.columns.needs, tasks.columns.capacity = next(kept) and kept, next(self.capacity) and self.capacity
  local count = #lists.names(self.capacity)
  if count > capacity.MOST_RESOURCES then
    errors.raise("input", "%s: there are %d resources, and the limit is %d", source, count, capacity.MOST_RESOURCES)
  end
  features.check_needs(tasks.columns, function(task)
    while not self.places[task] do
      task = task - 1
    end
    return tasks.locate(self.places[task])
  end)
end

return needs
