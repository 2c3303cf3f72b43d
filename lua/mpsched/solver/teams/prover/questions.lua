--- The boxes that the prover is asking about. Each open width belongs to one question, or is yet to be reached.
local bisect = require "mpsched.util.bisect"
local lists = require "mpsched.util.lists"

local questions = {}

--- One box stands for the widths whose targets fall short of its makespan by at most this share of its slack.
local LEEWAY, MOST_SLACK = 1 / 8, 0.08
--- With features the work says little about the slack, so it is this share of the makespan.
local FEATURED_LEEWAY = 0.15

---@class mpsched.Question whether the tasks fit a box that covers the targets of some widths
---@field machines integer
---@field makespan integer
---@field key string
---@field spans integer[][] the first and last width of each run of widths that it decides
---@field version integer the board's, when it was last seen to matter
---@field attempts mpsched.Attempt[]
---@field retired? boolean

---@class mpsched.Questions
---@field board mpsched.Board
---@field symmetric boolean exchanging the axes gives the same tasks, so one proof serves two boxes
---@field live mpsched.Question[] may hold retired ones until the next `tidy`
---@field count integer of those not retired
---@field room integer how many may be live at once
---@field by_key table<string, mpsched.Question> retired ones stay if asking again would be of no use
---@field backlog integer[][] runs of widths that have no question, the next one last
---@field announce fun(question: mpsched.Question)
local Questions = {}
Questions.__index = Questions

---@param board mpsched.Board
---@return boolean
local function is_symmetric(board)
  local domain = board.domain
  if domain.problem.features then return false end
  local balance = {}
  for i, size in ipairs(domain.sizes) do
    local own, mirrored = size .. "x" .. domain.durations[i], domain.durations[i] .. "x" .. size
    balance[own] = (balance[own] or 0) + 1
    balance[mirrored] = (balance[mirrored] or 0) - 1
  end
  for _, excess in pairs(balance) do
    if excess ~= 0 then return false end
  end
  return domain.problem.model == "contiguous"
end

--- The last width from `low` to `high` whose target is h or more. Only a custom cost lets targets rise again. The
--- answer is then a guess, which is worth making only with features, where few widths can be passed over.
---@param board mpsched.Board
---@param low integer
---@param high integer
---@param h integer
---@return integer
local function widest(board, low, high, h)
  local problem = board.domain.problem
  if problem.custom and not problem.features or low >= high or board.incumbent:target(low + 1) < h then return low end
  return bisect.last(low + 1, high, function(m) return board.incumbent:target(m) >= h end)
end

---@param self mpsched.Questions
---@param first integer
---@param m integer
---@param h integer
local function ask(self, first, m, h)
  local key = self.symmetric and m > h and h .. "x" .. m or m .. "x" .. h
  local question = self.by_key[key]
  if not question or question.retired and question.machines ~= m then
    local version = self.board.widths:version()
    question = { machines = m, makespan = h, key = key, spans = {}, version = version, attempts = {} }
    self.by_key[key], self.live[#self.live + 1], self.count = question, question, self.count + 1
    self.announce(question)
  end
  table.insert(question.spans, { first, m })
end

--- Gives questions to the open widths that have none, as far as there is room.
function Questions:fill()
  local board, backlog = self.board, self.backlog
  while backlog[1] and self.count < self.room do
    local span = backlog[#backlog]
    local first = span[1] <= span[2] and board.widths:next_open(span[1])
    if first and first <= span[2] then
      local h = board.incumbent:target(first)
      local slack = math.min(MOST_SLACK, 1 - board.domain.figures.work / first / math.max(h, 1))
      local leeway = board.domain.problem.features and FEATURED_LEEWAY or LEEWAY * math.max(slack, 0)
      local m = widest(board, first, span[2], h - math.floor(h * leeway))
      span[1] = m + 1
      if board.bounds:makespan(m) <= h then ask(self, first, m, h) end
    else
      backlog[#backlog] = nil
    end
  end
end

--- Ends a question, and returns its widths to the backlog.
---@param question mpsched.Question
function Questions:retire(question)
  if question.retired then return end
  question.retired, self.count = true, self.count - 1
  for _, attempt in ipairs(question.attempts) do
    attempt:close()
  end
  table.move(question.spans, 1, #question.spans, #self.backlog + 1, self.backlog)
end

--- Whether a question still matters; retires it if not.
---@param question mpsched.Question
---@return boolean
function Questions:matters(question)
  local board, m, h = self.board, question.machines, question.makespan
  if not question.retired and question.version ~= board.widths:version() then
    question.version = board.widths:version()
    if board.incumbent:target(question.spans[1][1]) ~= h or board.bounds:makespan(m) > h then
      self.by_key[question.key] = nil
      self:retire(question)
    end
  end
  return not question.retired
end

---@param question mpsched.Question one whose box is impossible
function Questions:refute(question)
  self.board.bounds:prove(question.machines, question.makespan)
  if self.symmetric then self.board.bounds:prove(question.makespan, question.machines) end
  self:retire(question)
end

--- Ends a question whose box holds a schedule. If the box went past a target, that may have improved nothing,
--- so its widths are asked about in halves.
---@param question mpsched.Question
function Questions:confirm(question)
  local first, last = table.unpack(question.spans[1])
  if first < last and self.board.incumbent:target(first) == question.makespan then
    local middle = first + (last - first) // 2
    self.by_key[question.key], question.spans[1] = nil, { first, middle }
    table.insert(question.spans, { middle + 1, last })
  end
  self:retire(question)
end

--- Replaces the questions that no longer matter, and lists them all.
---@return mpsched.Question[]
function Questions:tidy()
  self.live = lists.filter(self.live, function(question) return self:matters(question) end)
  self:fill()
  return self.live
end

--- The share of the widths that have been reached, on a logarithmic scale.
---@return number
function Questions:reached()
  local board, last = self.board, self.backlog[1]
  local domain = board.domain
  if not last or last[2] < domain.max_machines or last[1] > last[2] then return 1 end
  return math.log((last[1] + 1) / domain.min_machines) / math.log((domain.max_machines + 1) / domain.min_machines)
end

---@param board mpsched.Board
---@param room integer
---@param announce fun(question: mpsched.Question) is told of each new question
---@return mpsched.Questions
function questions.new(board, room, announce)
  return setmetatable({
    board = board,
    symmetric = is_symmetric(board),
    live = {},
    count = 0,
    room = room,
    by_key = {},
    backlog = { { board.domain.min_machines, board.domain.max_machines } },
    announce = announce,
  }, Questions)
end

return questions
