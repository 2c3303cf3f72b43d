--- Misuses the public API. Each call must give a valid schedule, or an error that does not blame the library.
local common = require "spec.shell.fuzz.common"
local errors = require "mpsched.util.errors"
local groups = require "mpsched.options.search"
local mp = require "mpsched"

local pick, chance = common.pick, common.chance
local objects, refusals, depth, faults_found, wide

local function odd() return common.odd(objects) end

local function check_schedule(result)
  for i, a in ipairs(result.tasks) do
    local count = 0
    for _, range in ipairs(a.machines) do
      count = count + range[2] - range[1] + 1
      assert(range[1] >= 0 and range[2] < result.machines)
      for j = 1, i - 1 do
        local b = result.tasks[j]
        local together = a.start < b.start + b.duration and b.start < a.start + a.duration
        for _, other in ipairs(together and b.machines or {}) do
          assert(range[2] < other[1] or other[2] < range[1], "tasks overlap")
        end
      end
    end
    assert(count == a.size and a.start + a.duration <= result.makespan)
  end
end

--- Calls with an argument replaced now and then, inside a coroutine so that hooks can try to yield.
local function attempt(action, ...)
  local arguments = table.pack(...)
  if chance(5) then arguments[math.random(arguments.n + 1)] = odd() end
  local thread = coroutine.create(action)
  local done, outcome
  repeat
    done, outcome = coroutine.resume(thread, table.unpack(arguments, 1, arguments.n + 1))
  until coroutine.status(thread) == "dead" or chance(3)
  if not done then
    refusals = refusals + 1
    local text = type(outcome) == "string" and outcome or ""
    if
      text:find "^[^:]*lua/mpsched/[^:]*:%d+:"
      or text:find("fails the check", 1, true)
      or errors.kind(outcome) == "invalid"
    then
      faults_found[#faults_found + 1] = debug.traceback(thread, text)
    end
  elseif coroutine.status(thread) == "dead" then
    if type(outcome) == "table" and outcome.workspan then check_schedule(outcome) end
    if type(outcome) == "table" or type(outcome) == "userdata" then objects[#objects + 1] = outcome end
    return outcome
  end
end

local act

--- A policy that mostly behaves, and otherwise yields, collects, fails, keeps its arguments or calls the engine.
local function hook(behave)
  local calls, turn = 0, math.random(12)
  return function(...)
    calls = calls + 1
    if calls % 12 ~= turn - 1 or calls > 40 then return behave(...) end
    local mischief = math.random(8)
    if mischief == 1 then coroutine.yield() end
    if mischief == 2 then collectgarbage() end
    if mischief == 3 then error(odd()) end
    if mischief == 4 then return odd() end
    if mischief == 5 and type((...)) ~= "number" then objects[#objects + 1] = ... end
    if mischief > 5 and depth < 3 then act() end
    return behave(...)
  end
end

local HOOKS = {
  strategy = function(p) return p.y end,
  operators = function(order, rng) order:swap(rng:int(#order), rng:int(#order)) end,
  cooling = function(s) return s.initial end,
  acceptance = function(temperature) return temperature end,
  cost = function(machines, makespan) return machines + makespan end,
  progress = function() end,
  on_iteration = function() end,
}

local function options(...)
  local given = {}
  for _, name in ipairs { ... } do
    for _, option in ipairs(groups[name]) do
      if HOOKS[option.name] and chance(3) then given[option.name] = hook(HOOKS[option.name]) end
      if option.choices and chance(4) then given[option.name] = pick(option.choices) end
      if option.type == "boolean" and chance(6) then given[option.name] = true end
      if (option.type == "integer" or option.type == "time") and chance(12) then
        given[option.name] = math.random(99)
      end
      if chance(40) then given[option.name] = odd() end
    end
    if name == "budget" then
      given.evaluations, given.threads = math.random(200), math.random(2)
    end
  end
  -- A cost function is asked about every machine count, which would take seconds.
  if wide then given.cost = nil end
  return given
end

local function use_order(order)
  local rng = mp.rng(1)
  attempt(order.shuffle, order, rng)
  attempt(pick { order.swap, order.reverse, order.insert }, order, math.random(#order), math.random(#order), 1)
  attempt(pick { rng.int, rng.float }, rng, 1, 5)
  attempt(function(key, value) order[key] = order[value] end, 1, 1)
end

local function latest(test)
  for i = #objects, 1, -1 do
    if tostring(objects[i]):find(test) and chance(2) then return objects[i] end
  end
end

local ACTIONS = {
  function(tasks) attempt(mp.decode, tasks, latest "^mpsched.order", options("problem", "decoding")) end,
  function(tasks)
    attempt(mp.anneal, tasks, options("problem", "decoding", "budget", "policies", "watching", "annealing"))
  end,
  function(tasks) attempt(mp.solve, tasks, options("problem", "budget", "policies", "watching", "solving")) end,
  function(tasks) attempt(mp.decoder, tasks, options("problem", "decoding")) end,
  function(tasks) use_order(latest "^mpsched.order" or attempt(mp.order, tasks) or mp.order(tasks)) end,
  function()
    local decoder = latest "^mpsched.decoder"
    if decoder then attempt(pick { decoder.cost, decoder.schedule }, decoder, latest "^mpsched.order") end
  end,
  function()
    attempt(mp.instance, { { size = chance(2) and 2 or odd(), duration = odd(), id = chance(4) and odd() or nil } })
  end,
  function() attempt(mp.rng, 1) end,
}

function act()
  depth = depth + 1
  pick(ACTIONS)(objects[math.random(2)])
  depth = depth - 1
end

common.play(function()
  wide = chance(4)
  objects, refusals, depth, faults_found = { common.tasks(wide), common.tasks() }, 0, 0, {}
  for _ = 1, 8 do
    act()
  end
  objects = nil
  assert(not faults_found[1], faults_found[1])
  return refusals
end)
