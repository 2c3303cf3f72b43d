local json = require "dkjson"
local support = require "spec.support"

local FILES = {
  ["project.rcp"] = "3 1\n5\n3 2 1 3\n3 2 1 3\n2 4 0\n",
  ["jobs.swf"] = "1 0 0 30 2 -1 -1 2 60 -1 1 1 1 1 1 1 -1 -1\n2 0 0 -1 2 -1 -1 2 60 -1 1 1 1 1 1 1 -1 -1\n",
  ["fails.lua"] = "error 'no good'",
  ["exits.lua"] = "pcall(os.exit, 7)\nprint 'went on'",
  ["anneals.lua"] = "return require('mpsched').anneal(tasks, { strategy = arg[1] })",
  ["loops.lua"] = "io.open('ready', 'w'):close()\nwhile true do pcall(function() while true do end end) end",
}

--- Runs a case of spec/hosts/api.c, which must print nothing. Returns its folder.
local function run(case, env, plugin)
  local folder = support.folder(FILES)
  if plugin then support.write(folder .. "/mine.lua", plugin) end
  local outcome = support.shell(support.quote(support.build .. "/spec/api") .. " " .. case, { cwd = folder, env = env })
  assert.same({ status = 0, stdout = "", stderr = "" }, outcome)
  return folder
end

local function saved_plan(folder) return json.decode(support.read(folder .. "/plan.json")) end

describe("the C API #threads", function()
  it("solves the tasks it is given", function() assert.equal(12, saved_plan(run "solves").workspan) end)
  it("loads a file and passes on its warnings", function() run "loads" end)
  it("takes the features of tasks, and gives them back", function() run "takes_features" end)
  it("keeps a loaded project when a task is added, and rotates", function() run "extends_a_project" end)
  it("refuses bad input and stays usable", function() run "refuses" end)
  it("runs scripts, which cannot end the process", function() run "runs_scripts" end)
  it("keeps the best schedule when stopped", function() assert.equal(60, #saved_plan(run "reports_progress").tasks) end)
  it("cancels an endless loop from another thread", function() run "cancels_a_loop" end)
  it("runs two engines at once, with the same result", function() run "runs_two_engines" end)

  local EXITS = {
    ["in a callback"] = "return { temperature = function()\nos.exit(7) end }",
    ["with success"] = "return { temperature = function()\nos.exit(true, true) end }",
    ["under pcall"] = "return { temperature = function()\nwhile true do pcall(os.exit, 7) end end }",
    ["in a coroutine"] = "return { temperature = function()\ncoroutine.resume(coroutine.create(function() "
      .. "while true do pcall(os.exit, 7) end end)) print 'went on' end }",
    ["under pcall, on the calling thread"] = "return { temperature = function()\npcall(os.exit, 7) print(_G) end }",
    ["as it is loaded"] = "\nos.exit(7)",
    ["as a worker loads it"] = "if os.remove 'loaded' then\nos.exit(7) end io.open('loaded', 'w'):close()\n"
      .. "return { temperature = function() return 1 end }",
  }
  for when, plugin in pairs(EXITS) do
    it("outlives a plug-in that calls os.exit " .. when, function() run("outlives_a_plugin", nil, plugin) end)
  end

  it("passes on the warnings of a worker", function()
    local body = "tasks = tasks or require('mpsched').load 'jobs.swf' return 1"
    run("hears_a_plugin", nil, ("return { new = function() local tasks return function() %s end end }"):format(body))
  end)

  it("works in a host whose locale has decimal commas", function()
    local env = support.comma_locale()
    if not env then return pending "needs localedef and its sources (Debian: locales)" end
    assert.equal(0.5, saved_plan(run("decimal_commas", env)).tasks[1].duration)
  end)
end)

describe("a plug-in's os.exit on a worker #threads", function()
  local cwd = support.folder {
    ["mine.lua"] = "return { temperature = function() pcall(os.exit, 7, true) print 'went on' end }",
    ["a.lua"] = [[
      local mp = require "mpsched"
      pcall(mp.solve, mp.generate { types = 80, tasks = 80 }, { cooling = "mine.lua", threads = 2, time = 60 })
      print "went on"
    ]],
  }

  it("ends the program with its status", function()
    local command = "mpsched generate --types 80 --tasks 80 | mpsched solve - --cooling mine.lua --threads 2 --time 60"
    local outcome = support.shell(command, { cwd = cwd })
    assert.same({ 7, "" }, { outcome.status, outcome.stdout })
  end)

  it("ends the stock Lua with its status", function()
    if support.sanitizer then return pending "lua5.4 cannot load a sanitized module" end
    local env = { LUA_PATH = os.getenv "LUA_PATH", LUA_CPATH = os.getenv "LUA_CPATH" }
    assert.same({ status = 7, stdout = "", stderr = "" }, support.shell("lua5.4 a.lua", { cwd = cwd, env = env }))
  end)
end)
