--- interpreter allocation.lua ROUNDS: fails the allocations of each scenario in turn, C's and then Lua's; where there
--- are more than ROUNDS, that many evenly spread. The outcome must be an error or the usual result, and never a leak.
local common = require "spec.shell.fuzz.common"
local mp = require "mpsched"

local ROUNDS = math.tointeger(arg[1])

assert(io.open("jobs.csv", "w")):write('id;size;duration\n"\xE9";3;1,5\nb;2;01:00:00\n'):close()
assert(io.open("jobs.json", "w")):write('[{ "id": "\\u00e9", "size": 3, "duration": 1.5 }]'):close()
require("mpsched.util.errors").sink = function() end

local function tasks(count, scale)
  local list = {}
  for i = 1, count do
    list[i] =
      { size = (2 + i * 7 % 11) * (scale or 1) + (scale and i or 0), duration = 3 + i * i % 13, command = "true" }
  end
  return mp.instance(list)
end

local function search(method, count, options, scale)
  options.threads = options.threads or 1
  return function() return mp[method](tasks(count, scale), options).cost end
end

local SCENARIOS = {
  { "load CSV", function() return mp.load("jobs.csv").work end },
  { "load JSON", function() return mp.load("jobs.json").work end },
  { "generate", function() return mp.generate({ tasks = 20 }).work end },
  { "formulas", search("anneal", 6, { strategy = "xyp", iterations = 3, trace = true }) },
  { "key", search("anneal", 6, { strategy = function(p) return p.y, p.x end, iterations = 3 }) },
  { "threads", search("anneal", 6, { strategy = "min_area", iterations = 3, threads = 2 }) },
  { "skyline", search("anneal", 6, { decoder = "skyline", iterations = 3 }) },
  { "backfill", search("anneal", 6, { decoder = "backfill", iterations = 3 }) },
  { "solve", search("solve", 7, { evaluations = 300, threads = 2 }) },
  { "solve any", search("solve", 7, { evaluations = 300, model = "any", machines = 17 }) },
  { "solve more", search("solve", 25, { evaluations = 300, machines = 23 }) },
  { "solve more, any", search("solve", 25, { evaluations = 300, model = "any", front = true }) },
  { "solve many wide", search("solve", 110, { evaluations = 30 }, 5000) },
  { "searches", function() return common.search(tasks(30), true) end },
  { "searches, any", function() return common.search(tasks(30), false) end },
  { "tree", function() return mp.decoder(tasks(1030), { decoder = "skyline", machines = 23 }):cost() end },
  {
    "save",
    function()
      local result = mp.decode(tasks(3))
      for _, form in ipairs { "json", "csv", "svg", "html", "sbatch" } do
        result:save("plan." .. form)
      end
      return require("mpsched.read.saved").load("plan.json").work
    end,
  },
}

local function collect()
  for _ = 1, 4 do
    collectgarbage()
    if faults.live_blocks() == 0 then return true end
  end
end

local function exhaust(name, scenario, kind, usual)
  local total, errors = faults.call(kind, math.maxinteger - 1, false, scenario), 0
  local step = kind == "c" and 1 + total // (10 * ROUNDS) or 1 + total // ROUNDS
  for nth = 1 + total % step, total, step do
    local place = ("%s, %s allocation %d of %d"):format(name, kind, nth, total)
    assert(io.open("round", "w")):write(place):close()
    local _, done, outcome = faults.call(kind, nth, nth // step % 2 == 0, scenario)
    assert(done and outcome == usual or not done and tostring(outcome):find "memory", ("%s: %s"):format(place, outcome))
    assert(collect(), place .. ": memory leaked")
    errors = errors + (done and 0 or 1)
  end
  return errors
end

local errors = 0
for _, entry in ipairs(SCENARIOS) do
  local name, scenario = table.unpack(entry)
  local usual = scenario()
  errors = errors + exhaust(name, scenario, "c", usual) + exhaust(name, scenario, "lua", usual)
  assert(scenario() == usual, name .. " has changed")
end
print(errors .. " refusals")
