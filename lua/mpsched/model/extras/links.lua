--- Dependencies: from the ids that rows name to the numbers of tasks. A row that was left out is a node below 0.
local errors = require "mpsched.util.errors"
local graph = require "mpsched.model.extras.graph"
local limits = require "mpsched.options.limits"
local names = require "mpsched.model.extras.names"
local tally = require "mpsched.model.extras.tally"

local links = {}

local MOST_SHOWN = 40 -- of a cycle's ids
local MOST_UNPACKED = 200 -- a list that is made at once is quicker, and no larger than it needs to be

---@class mpsched.Links
---@field names mpsched.TaskNames
---@field tally mpsched.ValueTally
---@field is_log? boolean a job that is not in the file has ended
---@field private tasks mpsched.Builder
---@field private rows integer[] the first node of each row that has dependencies
---@field private wanted table<integer, string|string[]> by that node: a cell, or ids
---@field private lasts table<integer, integer> by that node: the row's last, where it is another
---@field private places table<integer, integer> by that node
---@field private skipped string[] the ids of the rows that were left out
---@field private scratch integer[]
---@field private room integer for more dependencies
local Links = {}
Links.__index = Links

---@param tasks mpsched.Builder
---@return mpsched.Links
function links.new(tasks)
  local self =
    { tasks = tasks, names = names.new(), rows = {}, wanted = {}, lasts = {}, places = {}, skipped = {}, scratch = {} }
  self.tally, self.room = tally.new(tasks, "after", "after, in which no value names a task"), limits.DEPENDENCIES
  return setmetatable(self, Links)
end

--- Takes a row that makes no task, in place of the builder. What waits for it waits for all that it waits for.
---@param id? string
function Links:skip(id)
  local node = -#self.skipped - 1
  self.skipped[-node], self.tasks.first, self.tasks.last = id or "", node, node
  if id then self.names:join(id, node, node) end
end

--- Lets the last row be named in another way than by its id.
---@param name string
function Links:call(name) self.names:join(name, self.tasks.first, self.tasks.last) end

---@private
---@param list table
---@return string[]? ids nil unless it is a list of texts and numbers
function Links:ids_of(list)
  local ids, count = {}, 0
  for _ in pairs(list) do
    count = count + 1
    local id = list[count]
    if type(id) ~= "string" and type(id) ~= "number" then return nil end
    ids[count] = type(id) == "string" and id or self.tasks:text(id, "id")
  end
  return ids
end

---@param value any a list of ids, one number, or text with spaces between the ids
function Links:add(value)
  local tasks, wanted = self.tasks, value
  if type(value) ~= "string" then wanted = self:ids_of(type(value) == "table" and value or { value }) end
  if not wanted then return self.tally:refuse("after", value, "is not a list of ids") end
  if #wanted == 0 then return end
  local first = tasks.first
  self.rows[#self.rows + 1], self.wanted[first], self.places[first] = first, wanted, tasks.place
  if tasks.last > first then self.lasts[first] = tasks.last end
end

---@private
---@param node integer
---@return string
function Links:show(node) return errors.show(self.tasks.columns.ids[node] or self.skipped[-node]) end

--- Moves the builder's place to the row of a node that has dependencies.
---@private
---@param node integer
function Links:visit(node)
  while not self.places[node] do
    node = node - 1
  end
  self.tasks.place = self.places[node]
end

---@private
---@param node integer
---@param count integer of the dependencies that it makes
function Links:spend(node, count)
  self.room = self.room - count
  if self.room >= 0 then return end
  self:visit(node)
  self.tasks:fail "the dependencies are past the limit of 20,000,000; let many wait for many through one short task"
end

---@param list integer[]
---@param length integer
---@param nodes integer[]
---@param marks table<any, integer>
---@param mark integer
---@return integer length
local function append_unmarked(list, length, nodes, marks, mark)
  for _, node in ipairs(nodes) do
    if marks[node] ~= mark then
      marks[node], list[length + 1], length = mark, node, length + 1
    end
  end
  return length
end

--- The nodes that a row names, each once.
---@private
---@param row integer
---@param marks table<any, integer> the row that last named each node and each group
---@return integer[]
---@return string? unknown the first id that names none
function Links:resolve(row, marks)
  local wanted, index, before, count, unknown = self.wanted[row], self.names.index, self.scratch, 0, nil
  for id in self.names:each(wanted) do
    local named = index[id]
    if not named then
      unknown = unknown or id
    elseif marks[named] ~= row then
      marks[named] = row
      if type(named) == "table" then
        count = append_unmarked(before, count, named, marks, row)
      else
        count, before[count + 1] = count + 1, named
      end
    end
  end
  return count <= MOST_UNPACKED and { table.unpack(before, 1, count) } or table.move(before, 1, count, 1, {}), unknown
end

---@private
---@param row integer
---@param id string
function Links:refuse_unknown(row, id)
  local tasks, ids = self.tasks, self.tasks.columns.ids
  local nearest = (self.tally.holds or not tasks.unasked.after) and errors.nearest(id, ids)
  self:visit(row)
  local reason = "but no task has that id" .. (nearest and "; the nearest is " .. errors.show(nearest) or "")
  self.tally:refuse(("task %s is after"):format(self:show(row)), id, reason)
end

---@private
---@param cycle integer[] each node waits for the one before it, and the first for the last
function Links:refuse_cycle(cycle)
  local shown = {}
  for i, node in ipairs(cycle) do
    local is_near_an_end = i <= MOST_SHOWN // 2 or i > #cycle - MOST_SHOWN // 2
    shown[#shown + 1] = is_near_an_end and self:show(node) or shown[#shown] ~= "..." and "..." or nil
  end
  self:visit(cycle[1])
  local length = #cycle == 1 and "a task is after itself"
    or ("each of %d tasks must end before the next"):format(#cycle)
  local cure = self.is_log and (" (%s)"):format(self.tasks.unasked.after) or ""
  local text = "the dependencies have a cycle, in which %s: %s -> %s%s"
  self.tasks:fail(text, length, table.concat(shown, " -> "), shown[1], cure)
end

--- What each task waits for, or nil if none waits.
---@param renamed table<integer, string> the ids that tasks were given, where those repeated
---@return table<integer, integer[]>?
function Links:settled(renamed)
  if not self.rows[1] and not self.tally.fault then return nil end
  local after, marks, unknown_row, unknown_id = {}, graph.filled(self.tasks.columns.count, 0), nil, nil
  self.names:learn(self.tasks, renamed)
  for _, row in ipairs(self.rows) do
    local before, unknown = self:resolve(row, marks)
    local last = self.lasts[row] or row
    if unknown and not unknown_id then
      unknown_row, unknown_id = row, unknown
    end
    self:spend(row, #before * (last - row + 1))
    for node = row, last do
      after[node] = before[1] and before or nil
    end
    self.wanted[row] = ""
  end
  self.tally.holds, self.wanted, self.names = next(after) ~= nil, {}, names.new()
  if unknown_row and unknown_id and not self.is_log then self:refuse_unknown(unknown_row, unknown_id) end
  if not self.tally:accepts() then return nil end
  local order, cycle = graph.order(after, self.tasks.columns.count, #self.skipped)
  if cycle then self:refuse_cycle(cycle) end
  if self.skipped[1] then graph.bypass(after, order, function(node, count) self:spend(node, count) end) end
  return next(after) and after or nil
end

return links
