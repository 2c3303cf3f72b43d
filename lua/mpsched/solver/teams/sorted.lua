--- Single decodes of sorted orders, which are the most that a very large instance can afford. Two series take turns:
--- * columns: each order on a spread of widths, which the start tries only for smaller instances;
--- * rows: the axes exchanged, so that the machines fill one after another, widest task first. Given thousands of
---   tasks each machine ends almost exactly at the makespan, so this often meets the bound at once.
local core = require "mpsched.core"
local start = require "mpsched.search.start"

local LEAST_FOR_ROWS, LEAST_FOR_COLUMNS = 100, 1000
--- Sort keys, as the powers of size and duration.
local COLUMN_KEYS = { { 1, 0 }, { 0, 1 }, { 2, 1 }, { 1, 2 }, { 1, 1 } }
local ROW_KEYS = { { 1, 0 }, { 7, 1 } }
--- A series ends after this many tries that have not improved the best.
local PATIENCE = 16
local MOST_FLYING = 4
--- The effort of a try, with its sorting and setting up, in decodes.
local DECODES = 2
--- Its multiples, less their whole parts, spread evenly over 0 to 1 however many are taken.
local GOLDEN_RATIO = (1 + math.sqrt(5)) / 2

---@class mpsched.Series
---@field search fun(board: mpsched.Board, try: integer): userdata? nil if this try is of no use
---@field tries integer
---@field last integer the try to end at

---@class mpsched.SortedTeam: mpsched.Team
---@field board mpsched.Board
---@field series mpsched.Series[] the next in turn is first
---@field flying table<userdata, mpsched.Series>
---@field count integer of those flying
local Team = {}
Team.__index = Team

---@param board mpsched.Board
---@param try integer
---@return userdata?
local function columns(board, try)
  if board.fixed and try >= #COLUMN_KEYS then return nil end
  local m = start.width_at(board, (0.5 + try * GOLDEN_RATIO) % 1)
  if not m then return nil end
  local key, decoder = COLUMN_KEYS[try % #COLUMN_KEYS + 1], board.model == "any" and "backfill" or "skyline"
  return core.sorted_search(board.engine, decoder, key[1], key[2], m)
end

--- A longer box can fail where a shorter one fits, so there is no bisecting. It tries the bound, and then makespans
--- spread on a logarithmic scale above it.
---@param board mpsched.Board
---@param try integer
---@return userdata?
local function rows(board, try)
  local m = board.best and board.best.machines or board.max_machines
  local bound, target, key = board:bound(m), board:target(m), ROW_KEYS[try % #ROW_KEYS + 1]
  if bound > target then return nil end
  local above = math.floor((target - bound + 2.0) ^ (try * GOLDEN_RATIO % 1)) - 1
  return core.sorted_search(board:transposed(), "skyline", key[2], key[1], bound + math.min(above, target - bound), m)
end

function Team:next()
  local effort = DECODES * self.board.unit
  if self.count == MOST_FLYING or not self.board:has_time(effort) then return nil end
  for _ = 1, #self.series do
    local series = table.remove(self.series, 1)
    self.series[#self.series + 1] = series
    local search = series.tries < series.last and series.search(self.board, series.tries)
    if search then
      self.flying[search], self.count, series.tries = series, self.count + 1, series.tries + 1
      return search, math.ceil(effort)
    end
  end
  return nil
end

function Team:done(search)
  local series, schedule = self.flying[search], search:verdict() == "fits" and search:schedule()
  self.flying[search], self.count = nil, self.count - 1
  search:close()
  if schedule and self.board:offer(series.search == rows and schedule:transpose() or schedule) then
    series.last = series.tries + PATIENCE
  end
end

function Team:close()
  for search in pairs(self.flying) do
    search:close()
  end
end

---@param board mpsched.Board
---@return mpsched.Team?
return function(board)
  local count = board.figures.count
  if count < LEAST_FOR_ROWS then return nil end
  local series = { { search = rows, tries = 0, last = PATIENCE } }
  if count >= LEAST_FOR_COLUMNS then series[2] = { search = columns, tries = 0, last = PATIENCE } end
  return setmetatable({ weight = math.huge, board = board, series = series, flying = {}, count = 0 }, Team)
end
