--- Decides boxes by complete search: each either holds a better schedule or is proved impossible. Every box is
--- tried in a few ways at once, since their times differ by orders of magnitude. The team's weight follows its
--- estimate of the effort that the proof still needs.
local begin_attempt = require("mpsched.solver.teams.prover.attempt").begin
local core = require "mpsched.core"
local lists = require "mpsched.util.lists"
local new_questions = require("mpsched.solver.teams.prover.questions").new
local support = require "mpsched.search.support"

local FIRST_SLICE = 300
--- Questions cost time to keep, so their number grows with the effort spent.
local LEAST_ROOM, MOST_ROOM, EFFORT_A_QUESTION = 32, 400, 2000
--- Searches are split until there are this many parts, so that every thread has one.
local PARTS = 16
--- The share of the budget that the team may use at weight 1, whatever its estimate.
local TRIAL = 0.01
local LEAST_WEIGHT, MOST_WEIGHT = 0.01, 30

--- The first two are for plain tasks, and the others for tasks with features.
---@alias mpsched.Method "narrow"|"sweep"|"forward"|"backward"

---@class mpsched.Way a method and an axis, with the parts that wait for a slice
---@field method mpsched.Method
---@field second boolean it takes the less promising axis as time
---@field prior number its share of the effort before any box is decided
---@field credit number the effort spent on the boxes that it decided
---@field clock number the effort that it has had, over its share
---@field parts integer waiting or in flight
---@field queue mpsched.Part[] the next one first

---@class mpsched.ProverTeam: mpsched.Team
---@field ways mpsched.Way[]
---@field questions mpsched.Questions
---@field flights integer how many of its parts are in flight
---@field credit number that of all the ways
---@field trial number it keeps a weight of 1 until it has spent this
---@field review number it estimates again when it has spent this
local Team = { supports = support.any_tasks { front = true } }

---@param method mpsched.Method
---@param second boolean
---@param prior number
---@return mpsched.Way
local function new_way(method, second, prior)
  return { method = method, second = second, prior = prior, credit = 0, clock = 0, parts = 0, queue = {} }
end

---@param domain mpsched.Domain
---@return mpsched.Way[] ways none if the tasks are too many
local function ways_for(domain)
  if core.timeline_suits(domain.engine) then return { new_way("forward", false, 1), new_way("backward", false, 1) } end
  if domain.problem.features or domain.figures.count > core.EXACT_MAX_TASKS then return {} end
  return {
    new_way("narrow", false, 1),
    new_way("sweep", false, 0.05),
    new_way("narrow", true, 0.03),
    new_way("sweep", true, 0.03),
  }
end

--- Begins an attempt in each way that suits the box. The better axis for time has fewer tasks along it.
---@param question mpsched.Question
function Team:take_up(question)
  local problem, figures = self.board.domain.problem, self.board.domain.figures
  local m, h, axes = question.machines, question.makespan, { false }
  if problem.model == "contiguous" and not problem.features then
    local flipped = m / figures.total_size < h / figures.total_duration
    axes = { flipped, not flipped }
  end
  local short = lists.filter(axes, function(flipped) return (flipped and m or h) <= core.NARROW_MAX_MAKESPAN end)
  for _, way in ipairs(self.ways) do
    local flipped = (way.method == "narrow" and short or axes)[way.second and 2 or 1]
    if flipped ~= nil then table.insert(way.queue, begin_attempt(question, way, flipped)) end
  end
end

--- A way's share of the effort, as a part of that of all the ways with work to do.
---@param way mpsched.Way
---@return number
function Team:share(way)
  local total, own = 0, way.prior + way.credit / self.credit
  for _, other in ipairs(self.ways) do
    total = total + (other ~= way and other.parts > 0 and other.prior + other.credit / self.credit or 0)
  end
  return own / (own + total)
end

--- The effort that the proof seems to need yet. Single estimates can be wild, so it goes by their median.
---@return number
function Team:need()
  local live, needs = self.questions:tidy(), {}
  for _, question in ipairs(live) do
    local least = math.huge
    for _, attempt in ipairs(question.attempts) do
      local own = attempt:need(self.board.domain)
      if own then least = math.min(least, own / self:share(attempt.way)) end
    end
    needs[#needs + 1] = least < math.huge and least or nil
  end
  table.sort(needs)
  local need = (needs[#needs // 2 + 1] or FIRST_SLICE) * #live
  return (self.spent + need) / self.questions:reached() - self.spent
end

function Team:reweigh()
  if self.spent < self.review then return end
  local left = self.race.budget * (1 - self.race.progress)
  local chance = math.min(1, left / math.max(self:need(), 1))
  -- The estimates for tasks with features are hopeful already.
  local weight = MOST_WEIGHT * (self.board.domain.problem.features and chance ^ 3 or chance)
  self.weight = math.max(weight, self.spent < self.trial and 1 or LEAST_WEIGHT)
  self.review = self.spent + 200 * self.questions.count
  self.questions.room = math.min(MOST_ROOM, LEAST_ROOM + self.spent // EFFORT_A_QUESTION)
end

--- The way that is furthest behind its share, among those with a part waiting.
---@return mpsched.Way?
function Team:next_way()
  local chosen
  for _, way in ipairs(self.ways) do
    if way.queue[1] and (not chosen or way.clock < chosen.clock) then chosen = way end
  end
  for _, way in ipairs(self.ways) do
    if chosen and way.parts == 0 then way.clock = math.max(way.clock, chosen.clock) end
  end
  return chosen
end

--- At a low weight it keeps few and short jobs in flight, or it would take every place that others leave.
function Team:next(effort)
  effort = math.min(effort, math.max(FIRST_SLICE, math.ceil(effort * self.weight * 10)))
  while self.flights <= 4 * self.weight do
    self.questions:fill()
    local way = self:next_way()
    if not way then break end
    local part = table.remove(way.queue, 1)
    if not part.dropped and self.questions:matters(part.attempt.question) then
      part.attempt:launch(part, self.board.domain, self.questions.count)
      effort = math.min(effort, math.max(FIRST_SLICE, part.attempt.spent))
      way.clock, self.flights = way.clock + effort / self:share(way), self.flights + 1
      return part, effort
    end
  end
  return nil
end

--- Acts on the verdict of a part's attempt.
---@param part mpsched.Part
---@param verdict "fits"|"impossible"
function Team:conclude(part, verdict)
  local attempt, question = part.attempt, part.attempt.question
  for _, rival in ipairs(question.attempts) do
    attempt.way.credit, self.credit = attempt.way.credit + rival.spent, self.credit + rival.spent
  end
  if verdict == "impossible" then return self.questions:refute(question) end
  -- A search that finds better schedules earns its effort even where it cannot finish.
  if self.board.incumbent:offer(part.search:schedule(), attempt.flipped) then
    self.trial = math.max(self.trial, 2 * self.spent)
  end
  self.questions:confirm(question)
end

function Team:done(part, effort)
  local attempt, way = part.attempt, part.attempt.way
  self.flights = self.flights - 1
  if part.dropped then return part.search:close() end
  local verdict = attempt:land(part, effort)
  if verdict == "gave_up" then
    attempt:close()
  elseif verdict ~= "open" then
    self:conclude(part, verdict)
  elseif not part.dropped then
    table.insert(way.queue, part)
    local other = way.parts < PARTS * self:share(way) and attempt:split(part)
    if other then table.insert(way.queue, other) end
  end
  self:reweigh()
end

function Team:join()
  self.ways = ways_for(self.board.domain)
  if not self.ways[1] then return false end
  self.weight, self.flights, self.credit, self.trial, self.review = 1, 0, 1, TRIAL * self.race.budget, 0
  self.questions = new_questions(self.board, LEAST_ROOM, function(question) self:take_up(question) end)
  return true
end

return Team
