--- Shares a run's effort between the teams, by their weights, and keeps a pool of threads busy with their searches.
--- Under a budget of evaluations, a fixed number of jobs is in flight and they are taken back in the order
--- given, so that no decision depends on the clock or on the thread count.
local core = require "mpsched.core"
local start = require "mpsched.search.start"

local race = {}

local REPEATABLE_WINDOW = 12
--- A slice of effort is this share of the budget, within these limits.
local SLICE_SHARE, LEAST_SLICE, MOST_SLICE = 0.002, 1000, 15000
--- What a job is charged for its Lua, at least.
local LEAST_CHARGE = 40

--- In place of a search, `next` may give a table whose `advance` is called on the caller's thread.
---@class mpsched.Team
---@field weight number its share of the effort; math.huge goes first, and 0 rests
---@field next fun(self: mpsched.Team, effort: integer): (userdata|table)?, integer? a search, and its effort
---@field done fun(self: mpsched.Team, search: userdata|table): number? the effort, if the search does not count it
---@field close? fun(self: mpsched.Team)

---@class mpsched.Race
---@field board mpsched.Board
---@field settings table
---@field watch mpsched.Watcher
---@field spent number
---@field repeatable? boolean no decision may depend on the clock or the thread count
---@field stopped boolean by the user
---@field noted? mpsched.Box the best when the trace was last added to
---@field bound? { value: number, due: number } the lower bound that `progress` was last told
local Race = {}
Race.__index = Race

--- The effort of one decode, which is how all effort is counted in a result.
---@param count integer of tasks
---@return number
local function unit_of(count) return count <= 1024 and 0.5 + 0.04 * count or 0.25 * count end

---@return integer
function Race:evaluations()
  return math.min(math.max(1, math.floor(self.spent / self.board.unit)), self.settings.evaluations or math.maxinteger)
end

--- Adds the present best to the trace.
function Race:note()
  local best = self.board.best
  self.noted = best
  self.watch:note { evaluations = self:evaluations(), best = best and self.board.problem:shown(best.cost) }
end

--- Brings the progress and the trace up to date, and tells the user when that is due.
---@param self mpsched.Race
local function observe(self)
  local board, settings, watch = self.board, self.settings, self.watch
  local by_effort = settings.evaluations and self.spent / (settings.evaluations * board.unit) or 0
  local fraction = math.max(by_effort, settings.time and watch:seconds() / math.max(settings.time, 1e-9) or 0)
  board.progress = math.min(1, self.repeatable and by_effort or fraction)
  if board.best ~= self.noted then self:note() end
  if not watch:due() then return end
  if not self.bound or watch:seconds() >= self.bound.due then
    local began, value = watch:seconds(), board:lower_bound()
    self.bound = { value = value, due = began + 50 * (watch:seconds() - began) }
  end
  local case = board.problem
  local best = board.best and case:shown(board.best.cost)
  self.stopped = watch:tell(self:evaluations(), fraction, best, case:shown(self.bound.value)) or self.stopped
end

--- The next job of the team that is furthest behind its share, among those that have one.
---@param entries { team: mpsched.Team, clock: number, out: integer }[]
---@param effort integer
---@param busy boolean the threads have work, so a much lighter team need not stand in for one that awaits its jobs
---@return table? job
local function next_job(entries, effort, busy)
  local passed, least_weight = {}, 0
  for _ = 1, #entries do
    local chosen, least = nil, math.huge
    for _, entry in ipairs(entries) do
      local weight = entry.team.weight
      local turn = weight == math.huge and -1 or entry.clock + effort / weight
      if not passed[entry] and turn < least and weight >= least_weight then
        chosen, least = entry, turn
      end
    end
    if not chosen then return nil end
    local search, own_effort = chosen.team:next(effort)
    if search then
      -- A team that had nothing to do gets no credit for that time.
      for entry in pairs(passed) do
        entry.clock = math.max(entry.clock, chosen.clock)
      end
      local job =
        { entry = chosen, search = search, effort = math.ceil(own_effort or effort), weight = chosen.team.weight }
      job.weight = job.weight > 0 and job.weight or 1
      chosen.clock, chosen.out = chosen.clock + job.effort / job.weight, chosen.out + 1
      return job
    end
    passed[chosen] = true
    if busy and chosen.out > 0 then least_weight = math.max(least_weight, math.min(chosen.team.weight, 10) / 10) end
  end
  return nil
end

--- Takes one job out of the flight once it has ended; nil after a short wait.
---@param pool userdata
---@param flight table[]
---@param in_order boolean
---@return table? job
local function land(pool, flight, in_order)
  if type(flight[1].search) == "table" then
    flight[1].search:advance()
    return table.remove(flight, 1)
  end
  local search = pool:take(in_order and flight[1].search or nil)
  for i, job in ipairs(flight) do
    if job.search == search then return table.remove(flight, i) end
  end
  return nil
end

---@param self mpsched.Race
---@param pool userdata
---@param entries table[]
---@param allowed number the effort to stop at
local function drive(self, pool, entries, allowed)
  local board, threads, in_order = self.board, self.settings.threads, self.repeatable
  local slice = math.floor(math.min(math.max(board.budget * SLICE_SHARE, LEAST_SLICE), MOST_SLICE))
  local flight, reserved, version, closed = {}, 0, nil, false
  while true do
    if version ~= board.version then
      version, closed = board.version, board:closed()
    end
    local ending = closed or self.stopped or core.interrupted() or core.now() >= board.until_time
    if ending then pool:cancel() end
    while not ending and #flight < board.window and self.spent + reserved < allowed do
      local effort = math.ceil(math.min(slice, allowed - self.spent - reserved))
      local job = next_job(entries, effort, #flight >= (in_order and REPEATABLE_WINDOW // 3 or threads))
      if not job then break end
      flight[#flight + 1], reserved = job, reserved + job.effort
      if type(job.search) ~= "table" then
        job.before = job.search:spent()
        pool:submit(job.search, job.effort)
      end
    end
    if not flight[1] and (ending or version == board.version) then return end
    local job = flight[1] and land(pool, flight, in_order or threads == 1)
    -- How far a job had come at a proof depends on the threads, so it is dropped.
    if job and not closed then
      local counted = job.before and job.search:spent() - job.before or 0
      local own = job.entry.team:done(job.search)
      local spent = math.max(counted == 0 and math.type(own) and own or counted, LEAST_CHARGE)
      job.entry.clock, job.entry.out = job.entry.clock + (spent - job.effort) / job.weight, job.entry.out - 1
      self.spent, reserved = self.spent + spent, reserved - job.effort
    end
    observe(self)
  end
end

--- Races until this share of the whole budget is used, or no width is open.
---@param share number
function Race:run(share)
  local board, settings = self.board, self.settings
  local allowed = settings.evaluations and settings.evaluations * board.unit * share or math.huge
  board.until_time = settings.time and self.watch.began + settings.time * share or math.huge
  self.spent = self.spent + start.run(board) * board.unit
  observe(self)
  if board:closed() or self.spent >= allowed or self.stopped or core.now() >= board.until_time then return end
  board.budget = self.repeatable and allowed - self.spent or (board.until_time - core.now()) * settings.threads * 1e6
  board.budget = math.ceil(math.min(board.budget, 2 ^ 53))
  local entries = {}
  for _, name in ipairs(require "mpsched.solver.teams") do
    local team = require("mpsched.solver.teams." .. name)(board)
    entries[#entries + 1] = team and { team = team, clock = 0, out = 0 } or nil
  end
  core.with_pool(settings.threads, board.until_time, function(pool) drive(self, pool, entries, allowed) end)
  for _, entry in ipairs(entries) do
    if entry.team.close then entry.team:close() end
  end
end

---@param board mpsched.Board
---@param settings table checked options, with threads and a budget
---@param watch mpsched.Watcher
---@return mpsched.Race
function race.new(board, settings, watch)
  board.unit = unit_of(board.figures.count)
  local self = setmetatable({ board = board, settings = settings, watch = watch, spent = 0, stopped = false }, Race)
  -- Given both budgets, the teams plan for the evaluations, unless the time is sure to end first.
  local most_effort = (settings.time or math.huge) * settings.threads * 4e6
  self.repeatable = settings.evaluations and settings.evaluations * board.unit <= most_effort
  board.window = self.repeatable and REPEATABLE_WINDOW or 2 * settings.threads - 1
  return self
end

return race
