local json = require "dkjson"
local support = require "spec.support"

local READY = "io.open('ready', 'w'):close()"
local HARD = "mpsched generate --types 80 --tasks 80 -o hard.csv"

--- Starts mpsched among `files`, and signals it once a file named `ready` appears.
local function interrupt(signal, arguments, files)
  local cwd = support.folder(files)
  local command = ([=[
    %s && mkfifo silent && exec 3<>silent
    mpsched %s <silent &
    until [[ -e ready ]] || ! kill -0 $!; do sleep 0.02; done
    sleep 0.1; kill -%s $!; wait $!
  ]=]):format(HARD, arguments, signal)
  local run = support.shell(command, { cwd = cwd, timeout = 60 })
  assert.equal(130, run.status, run.stderr)
  return run, cwd
end

-- It says so when the search is well under way.
local SLOW_COOLING = (
  "local calls = 0 return { temperature = function(s) calls = calls + 1 "
  .. "if calls == 5 then %s end return s.initial end }"
):format(READY)

-- ThreadSanitizer holds a signal back while only Lua runs, so the endless loops are not tagged for it.
describe("an interrupt", function()
  for signal, method in pairs { INT = "", TERM = "--strategy min_area" } do
    it(("by SIG%s keeps the best schedule #threads"):format(signal), function()
      local arguments = "solve hard.csv --time 1000 --cooling cooling.lua -o plan.json " .. method
      local run, cwd = interrupt(signal, arguments, { ["cooling.lua"] = SLOW_COOLING })
      assert.matches("makespan", run.stdout)
      assert.equal(0, support.run({ "verify", "hard.csv", "plan.json" }, { cwd = cwd }).status)
    end)
  end

  it("ends a search in Lua with its best schedule", function()
    local search = ("return function(run) run:cost(run:order()) %s while run:going() do end end"):format(READY)
    assert.matches(
      "found by a.lua",
      interrupt("INT", "solve hard.csv --time 1000 --search a.lua", { ["a.lua"] = search }).stdout
    )
  end)

  it("lets a script save its result, but start no other search", function()
    local script = ([[
      local mp = require "mpsched"
      local tasks = mp.load "hard.csv"
      mp.anneal(tasks, { time = 1000, progress = function() %s end }):save "plan.json"
      mp.anneal(tasks, { time = 1000 })
      print "went on"
    ]]):format(READY)
    local run, cwd = interrupt("INT", "run a.lua", { ["a.lua"] = script })
    assert.equal(80, #json.decode(support.read(cwd .. "/plan.json")).tasks)
    assert.equal("", run.stdout)
  end)

  local LOOPS = {
    { "a script", "while true do end" },
    { "a pcall", "while true do pcall(function() while true do end end) end" },
    { "a coroutine", "coroutine.wrap(function() while true do end end)()" },
  }
  for _, loop in ipairs(LOOPS) do
    it(
      "names the line of an #endless loop in " .. loop[1],
      function()
        assert.matches(
          "^a.lua:2: interrupted",
          interrupt("INT", "run a.lua", { ["a.lua"] = READY .. "\n" .. loop[2] }).stderr
        )
      end
    )
  end

  local PLUGINS = {
    { "key", "--strategy" },
    { "search", "--search" },
    { "move", "--threads 2 --operators" },
    { "temperature", "--threads 2 --cooling" },
    { "move", "--threads 2 --decoder skyline --operators" },
  }
  for _, plugin in ipairs(PLUGINS) do
    it(("names the line of an #endless loop under %s"):format(plugin[2]), function()
      local text = ("return { %s = function() %s\nwhile true do end\nend }"):format(plugin[1], READY)
      local run =
        interrupt("INT", ("solve hard.csv --time 1000 %s mine.lua"):format(plugin[2]), { ["mine.lua"] = text })
      assert.matches("mine.lua:2: interrupted", run.stderr, 1, true)
    end)
  end

  for _, wait in ipairs { "require('mpsched').load '-'", "require('mpsched').load 'silent'", "io.read()" } do
    it("ends the wait of " .. wait, function()
      local run = interrupt("INT", "run a.lua", { ["a.lua"] = READY .. wait })
      assert.not_matches("descriptor", run.stderr)
    end)
  end
end)
