--- Single decodes of sorted orders, which are the most that a very large instance can afford. Two series take turns:
--- * columns: each order on a spread of widths, which the start tries only for smaller instances;
--- * rows: the axes exchanged, so that the machines fill one after another, widest task first. Given thousands of
---   tasks each machine ends almost exactly at the makespan, so this often meets the bound at once.
--- With a choice of shapes, each series runs once for each lean.
local core = require "mpsched.core"
local decoders = require "mpsched.search.decoders"
local shapes = require "mpsched.search.shapes"
local start = require "mpsched.search.start"

local LEAST_FOR_ROWS, LEAST_FOR_COLUMNS = 100, 1000
--- Sort keys, as the powers of size and duration.
local COLUMN_KEYS = { { 1, 0 }, { 0, 1 }, { 2, 1 }, { 1, 2 }, { 1, 1 } }
local ROW_KEYS = { { 1, 0 }, { 7, 1 } }
--- A series ends after this many tries that have not improved the best.
local PATIENCE = 16
--- The tries of a series with any lean but the first, unless one of them improves it.
local TRIAL = 5
local MOST_FLYING = 4
--- The effort of a try, with its sorting and setting up, in decodes.
local DECODES = 2
--- Its multiples, less their whole parts, spread evenly over 0 to 1 however many are taken.
local GOLDEN_RATIO = (1 + math.sqrt(5)) / 2

---@class mpsched.SortedTry
---@field width integer
---@field height? integer
---@field key integer[] the powers of the sides across and along the box

---@class mpsched.SortedSeries
---@field plan fun(board: mpsched.Board, try: integer): mpsched.SortedTry? nil if this try is of no use
---@field lean mpsched.Lean
---@field flipped boolean
---@field decoder string the tightest that suits the problem
---@field tries integer
---@field last integer the try to end at

---@class mpsched.SortedTeam: mpsched.Team
---@field series mpsched.SortedSeries[] the next in turn is first
---@field count integer of its jobs in flight
local Team = { supports = { front = true, shapes = true } }

---@param board mpsched.Board
---@param try integer
---@return mpsched.SortedTry?
local function columns(board, try)
  if board.widths.fixed and try >= #COLUMN_KEYS then return nil end
  local m = start.width_at(board, (0.5 + try * GOLDEN_RATIO) % 1)
  return m and { width = m, key = COLUMN_KEYS[try % #COLUMN_KEYS + 1] }
end

--- A longer box can fail where a shorter one fits, so there is no bisecting. It tries the bound, and then makespans
--- spread on a logarithmic scale above it.
---@param board mpsched.Board
---@param try integer
---@return mpsched.SortedTry?
local function rows(board, try)
  local incumbent = board.incumbent
  local m = incumbent:width()
  local bound, target, key = board.bounds:makespan(m), incumbent:target(m), ROW_KEYS[try % #ROW_KEYS + 1]
  if bound > target then return nil end
  local above = math.floor((target - bound + 2.0) ^ (try * GOLDEN_RATIO % 1)) - 1
  return { width = bound + math.min(above, target - bound), height = m, key = { key[2], key[1] } }
end

function Team:next()
  local effort = DECODES * self.race.unit
  if self.count == MOST_FLYING or not self.race:has_time(effort) then return nil end
  for _ = 1, #self.series do
    local series = table.remove(self.series, 1)
    self.series[#self.series + 1] = series
    local try = series.tries < series.last and series.plan(self.board, series.tries)
    if try then
      local engine = shapes.fix(self.board.domain, series.flipped, try.width, try.height, series.lean)
      local search = core.single_decode(engine, series.decoder, try.width, try.height, try.key[1], try.key[2])
      self.count, series.tries = self.count + 1, series.tries + 1
      return { search = search, series = series, engine = engine }, math.ceil(effort)
    end
  end
  return nil
end

function Team:done(job)
  local series, schedule = job.series, job.search:verdict() == "fits" and job.search:schedule()
  self.count = self.count - 1
  job.search:close()
  if schedule and shapes.offer(self.board, schedule, job.engine, series.flipped) then
    series.last = series.tries + PATIENCE
  end
end

function Team:join()
  local domain = self.board.domain
  self.weight, self.series, self.count = math.huge, {}, 0
  local function add(plan, flipped, least_tasks, lean)
    local decoder = table.remove(shapes.suiting(decoders.BOXED, domain, flipped))
    if not decoder or domain.figures.count < least_tasks then return end
    local series = { plan = plan, flipped = flipped, lean = lean, decoder = decoder, tries = 0 }
    series.last = lean == "first" and PATIENCE or TRIAL
    self.series[#self.series + 1] = series
  end
  for _, lean in ipairs(shapes.leans(domain)) do
    add(rows, true, LEAST_FOR_ROWS, lean)
    add(columns, false, shapes.are_chosen(domain) and 1 or LEAST_FOR_COLUMNS, lean)
  end
  return self.series[1] ~= nil
end

return Team
