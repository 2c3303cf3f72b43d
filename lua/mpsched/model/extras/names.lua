--- What the ids in `after` stand for. An id that several tasks were given, by a count or by rows, names them all.
local names = {}

local MOST_WORDS = 16 -- of an id that is sought among the words of a cell

---@class mpsched.TaskNames
---@field index table<string, integer|integer[]> a node, or several
---@field private most_words integer in any id
local Names = {}
Names.__index = Names

---@return mpsched.TaskNames
function names.new() return setmetatable({ index = {}, most_words = 1 }, Names) end

--- Lets a name stand for the nodes from `first` to `last` too.
---@param name string
---@param first integer
---@param last integer
function Names:join(name, first, last)
  local index = self.index
  for node = first, last do
    local named = index[name]
    if type(named) == "table" then
      named[#named + 1] = node
    else
      index[name] = named and { named, node } or node
    end
  end
  if name:find(" ", 1, true) then
    self.most_words = math.min(math.max(self.most_words, select(2, name:gsub("%S+", ""))), MOST_WORDS)
  end
end

--- Takes in the ids of all the tasks.
---@param tasks mpsched.Builder
---@param renamed table<integer, string> the ids that tasks were given, where those repeated
function Names:learn(tasks, renamed)
  local ids, counted, index = tasks.columns.ids, tasks.counted, self.index
  for task, id in ipairs(ids) do
    self:join(id, task, task)
  end
  for task = 1, (next(renamed) or next(counted)) and #ids or 0 do
    local given = renamed[task]
    if given then
      -- The first of them kept its id, and would have no name of its own.
      local first = index[given]
      if math.type(first) and not index[given .. "#1"] then index[given .. "#1"] = first end
      self:join(given, task, task)
    end
    if counted[task] then self:join((given or ids[task]):sub(1, -#"#1" - 1), task, counted[task]) end
  end
end

--- The words of a cell, joined again where several together are an id. The longest id counts.
---@private
---@param words string[]
---@return string[]
function Names:rejoin(words)
  local ids, first = {}, 1
  while words[first] do
    local last = math.min(first + self.most_words - 1, #words)
    while last > first and not self.index[table.concat(words, " ", first, last)] do
      last = last - 1
    end
    ids[#ids + 1], first = table.concat(words, " ", first, last), last + 1
  end
  return ids
end

--- The ids in a cell. Spaces part them, and so do commas and semicolons that belong to no id.
---@private
---@param cell string
---@return string[]
function Names:split(cell)
  local index, words, count = self.index, {}, 0
  for word in cell:gmatch "%S+" do
    count = count + 1
    words[count] = word
  end
  if self.most_words > 1 then words = self:rejoin(words) end
  local pieces = {}
  for _, word in ipairs(words) do
    for piece in word:gmatch(index[word] and ".+" or "[^,;]+") do
      pieces[#pieces + 1] = piece
    end
  end
  return self.most_words > 1 and self:rejoin(pieces) or pieces
end

--- Walks the ids of a list or of a cell.
---@param wanted string|string[]
---@return fun(): string?
function Names:each(wanted)
  local ids, i = wanted, 0
  if type(wanted) == "string" then
    local is_one = self.index[wanted] ~= nil
    local has_commas = wanted:find(",", 1, true) or wanted:find(";", 1, true)
    if not is_one and not has_commas and self.most_words == 1 then return wanted:gmatch "%S+" end
    ids = is_one and { wanted } or self:split(wanted)
  end
  return function()
    i = i + 1
    return ids[i]
  end
end

return names
