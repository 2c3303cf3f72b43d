--- What the fuzzers share. They run in spec/hosts/interpreter.c, as: interpreter FUZZER ROUNDS [FIRST_ROUND].
--- A round is seeded by its number, which is left in the file `round` in case of a crash.
local core = require "mpsched.core"
local instance = require "mpsched.model.instance"
local mp = require "mpsched"

local common = {}

function common.pick(list) return list[math.random(#list)] end

function common.chance(one_in) return math.random(one_in) == 1 end

function common.keys(map)
  local keys = {}
  for key in pairs(map) do
    keys[#keys + 1] = key
  end
  table.sort(keys, function(a, b) return tostring(a) < tostring(b) end)
  return keys
end

--- A few tasks, or enough that the solver has to search.
function common.tasks(wide)
  local list, most = {}, wide and 90000 or common.pick { 4, 12, 90 }
  for i = 1, common.pick { 1, 2, 5, 8, 14, 30, 110 } do
    list[i] = { size = math.random(most), duration = math.random(most) / common.pick { 1, 1, 1, 4 } }
  end
  return mp.instance(list)
end

--- Drives the searches that the solver starts only on a longer budget. Returns their values.
function common.search(tasks, contiguous)
  local engine = instance.columns(tasks).engine
  local figures, values = engine:figures(), {}
  local machines = 2 * figures.max_size + 1
  local aim = math.max(figures.work // machines + 1, figures.max_duration)
  local function advance(search)
    if not search then return nil end
    if search:advance(300) == "fits" then core.assign(search:schedule(), engine) end
    values[#values + 1] = search:value()
    return search
  end
  advance(
    core.single_decode(engine, contiguous and "bottom_left_fill" or "earliest_fill", machines, nil, core.order(engine))
  )
  advance(core.relaxation(engine, machines, aim - 1))
  advance(core.single_decode(engine, contiguous and "skyline" or "backfill", machines, nil, 0, 1))
  if #tasks <= core.EXACT_MAX_TASKS then
    advance(core.exact_split(advance(core.exact(engine, machines, aim, contiguous and "contiguous" or "any", "sweep"))))
  end
  return table.concat(values, " ")
end

local function nothing() end

-- stylua: ignore
local ODD = {
  true, false, 0, 1, -1, 2, 7, 1.5, 1 << 31, 1 << 32, math.maxinteger, math.mininteger, 1e308, math.huge, -math.huge,
  0 / 0, "", "7", "%s", "a\0b", "\255", nothing, io.stdin, coroutine.create(nothing),
}

--- A value that the callee does not expect: a plain one, nil, or one of the objects.
function common.odd(objects)
  if objects[1] and common.chance(2) then return common.pick(objects) end
  if common.chance(6) then return common.pick { {}, { 1, 1 }, { {} }, { "x" }, { 0 / 0 } } end
  return ODD[math.random(#ODD + 2)]
end

--- Plays the rounds, each of which returns how many calls were refused. None may leave a block of C's behind.
function common.play(round)
  local first, refusals = math.tointeger(arg[2] or 1), 0
  require("mpsched.util.errors").sink = nothing
  faults.cap(1 << 26)
  for number = first, first + math.tointeger(arg[1]) - 1 do
    assert(io.open("round", "w")):write(number):close()
    math.randomseed(number)
    faults.interrupt_after(0.5)
    refusals = refusals + round()
    if number % 16 == 0 then
      for _ = 1, 4 do
        collectgarbage()
      end
      assert(faults.live_blocks() == 0, "memory leaked")
    end
  end
  print(refusals .. " refusals")
end

return common
