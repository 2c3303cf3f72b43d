--- The speed of what is written in Lua, over that of what is built in: evaluations in a second of one processor.
---   build/mpsched run scripts/bench/scripted.lua [--evaluations 10000] [--rounds 5]
local figures = require "peers.figures"
local mp = require "mpsched"
local programs = require "peers.programs"

local given = mp.arguments {
  evaluations = { default = 10000, min = 100, help = "of each measurement" },
  rounds = { default = 5, min = 1, help = "instances of each kind" },
  only = { default = "", help = "a word of the rows to measure" },
}

---@param p mpsched.Position
---@return number
local function matches(p)
  local taller, shorter = mp.max(p.left_wall, p.right_wall), mp.min(p.left_wall, p.right_wall)
  local fills = mp.equal(p.size, p.free_size)
  return fills + mp.equal(p.duration, taller) + fills * mp.equal(p.duration, shorter)
end

---@param p mpsched.Position
---@return number
local function side(p) return mp.choose(mp.less(p.left_wall, p.right_wall), -p.x, p.x) end

---@param p mpsched.Position
local function weighted(p)
  local step = mp.min(mp.abs(p.duration - p.left_wall), mp.abs(p.duration - p.right_wall), 100)
  return 2 * (p.free_size - p.size) + step - p.duration / 4, p.rank, side(p)
end

---@param p mpsched.Position
local function ranked(p) return p.rank - 1000 * matches(p), side(p) end

--- The loop of docs/searches.md, with one of the two measures.
---@param measure "cost"|"score"
---@return fun(run: mpsched.SearchRun)
local function climb(measure)
  return function(run)
    local order, rng, evaluate = run:order(), run.rng, run[measure]
    local cost = evaluate(run, order)
    while run:going() do
      local trial = order:copy():swap(rng:int(#order), rng:int(#order))
      local trial_cost = evaluate(run, trial, cost)
      if trial_cost then
        order, cost = trial, trial_cost
      end
    end
  end
end

---@param run mpsched.SearchRun
local function by_moves(run)
  local order = run:order()
  local score, trial = run:score(order), order:copy()
  while run:going() do
    local trial_score = run:score(run:move(trial:set(order)), score)
    if trial_score then
      order, trial, score = trial, order, trial_score
    end
  end
end

--- The shipped `swap`, which first looks where a task lies and which end last.
local LOOKING = {
  ---@param context mpsched.Context
  new = function(_, context)
    return function(order, rng)
      context.state:where(context.state:last()[1])
      order:swap(rng:int(#order), rng:int(#order))
    end
  end,
}

local SKYLINE, CORNER = { decoder = "skyline" }, { strategy = "min_area" }
local ISH = { decoder = "skyline", strategy = "ish" }

--- Each has a title, the tasks, the options of the baseline, and those that it adds.
-- stylua: ignore
---@type any[][]
local ROWS = {
  { "formula `ish`", 100, SKYLINE, { strategy = "ish" } },
  { "formula `best_fit`", 100, SKYLINE, { strategy = "best_fit" } },
  { "formula of a weighted sum", 100, SKYLINE, { strategy = { formula = weighted } } },
  { "formula that computes with the rank", 100, SKYLINE, { strategy = { formula = ranked } } },
  { "formula `contact`", 100, SKYLINE, { strategy = "contact" } },
  { "loop on `run:cost`, corner", 130, CORNER, { search = climb "cost" } },
  { "loop on `run:cost`, skyline", 130, SKYLINE, { search = climb "cost" } },
  { "loop on `run:score`, skyline", 130, SKYLINE, { search = climb "score" } },
  { "loop on `run:cost`, skyline with `ish`", 130, ISH, { search = climb "cost" } },
  { "loop on `run:score`, skyline with `ish`", 130, ISH, { search = climb "score" } },
  { "loop on `run:move` and `run:score`, skyline", 130, SKYLINE, { search = by_moves } },
  { "operator that looks, corner", 130, CORNER, { operators = LOOKING } },
  { "operator that looks, skyline", 130, SKYLINE, { operators = LOOKING } },
}

---@param tasks mpsched.Instance
---@param ... table options
---@return number
local function rate(tasks, ...)
  local options =
    { machines = 400, operators = "swap", order = "shuffled", evaluations = given.evaluations, threads = 1 }
  for _, more in ipairs { ... } do
    for name, value in pairs(more) do
      options[name] = value
    end
  end
  local began = os.clock()
  return mp.solve(tasks, options).evaluations / (os.clock() - began)
end

print(programs.hardware())
print(("Times the speed of plain annealing: the median of %d instances, and their range.\n"):format(given.rounds))
print "| In Lua | Tasks | Of 10 types | All different |\n|---|---|---|---|"
for _, row in ipairs(ROWS) do
  local title, count, baseline, added = table.unpack(row)
  local line = ("| %s | %d |"):format(title, count)
  for _, types in ipairs(title:find(given.only, 1, true) and { 10, count } or {}) do
    local ratios = {}
    for seed = 1, given.rounds do
      local tasks = mp.generate { tasks = count, types = types, seed = seed }
      ratios[seed] = rate(tasks, baseline, added) / rate(tasks, baseline)
    end
    line = ("%s %.2f (%.2f–%.2f) |"):format(line, figures.spread(ratios))
  end
  if title:find(given.only, 1, true) then print(line) end
end
