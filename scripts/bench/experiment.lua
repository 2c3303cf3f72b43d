--- Measures the experiment bench itself. It needs Linux, two idle cores, and 1.5 GB in the temporary folder.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local escape = require "mpsched.util.escape"
local lists = require "mpsched.util.lists"
local mp = require "mpsched"
local plans = require "mpsched.experiment.plan"
local record = require "mpsched.experiment.record"
local store = require "mpsched.experiment.store"

local args = mp.arguments {
  "Measures the experiment bench. Name some of report, bookkeeping, jobs and paper, or none for all.",
  stored = { default = 100000, min = 100, help = "stored runs to report on" },
}

local TASKS = 130

---@param path string
---@return string
local function content(path)
  local file <close> = assert(io.open(path))
  return file:read "a"
end

--- Processor seconds of this process and of the children that it has waited for.
---@return number
local function processor_time()
  local user, system = content("/proc/self/stat"):match("%) %S+" .. (" %S+"):rep(12) .. " (%d+) (%d+)")
  return os.clock() + (user + system) / 100
end

---@param action function
---@return number seconds
---@return number processor_seconds
local function timed(action)
  collectgarbage()
  local began, used = core.now(), processor_time()
  action()
  return core.now() - began, processor_time() - used
end

---@param ... string words of mpsched's command line
local function mpsched(...)
  local words = { arg[-2], ... }
  for i, word in ipairs(words) do
    words[i] = escape.shell(word)
  end
  assert(os.execute(table.concat(words, " ") .. " >/dev/null 2>&1"))
end

--- Stores a few real runs again under many seeds.
---@param out string
---@return integer runs
---@return integer bytes
local function fill(out)
  local instances, real_seeds = {}, 3
  for i = 1, 10 do
    instances[i] = mp.generate { tasks = TASKS, seed = i }
  end
  local grid = { cooling = { "geometric", "linear", "lundy_mees", "reheat", "adaptive" }, neighbours = { 1, 2 } }
  mp.experiment {
    instances = instances,
    grid = grid,
    options = { iterations = 50 },
    seeds = real_seeds,
    out = out,
    quiet = true,
  }
  local plan, entries, bytes = plans.load(out), store.index(out).entries, 0
  plan.seeds = plans.seeds(args.stored // 100)
  plans.save(out, plan)
  local log <close> = store.log(out)
  for _, instance in ipairs(plan.instances) do
    for _, variant in ipairs(plan.variants) do
      for seed = real_seeds + 1, #plan.seeds do
        local real = plans.key(instance, variant, seed % real_seeds + 1)
        local line = store.fetch(entries[real])
        local _, key_end = line:find(real, 1, true)
        local head = line:sub(1, key_end - #real) .. plans.key(instance, variant, seed)
        log:append(record.seal(head .. line:match('^(.*), "crc32"'):sub(key_end + 1)))
        bytes = bytes + #line
      end
    end
  end
  return plans.size(plan), bytes
end

local measure = {}

--- In this process, so that the peak memory can be read; it comes first for that reason.
---@param out string
function measure.report(out)
  local runs, bytes = fill(out)
  local seconds, processor = timed(function()
    local found = require("mpsched.experiment.analysis").of(plans.load(out), store.index(out).entries)
    assert(#found.runs == runs)
    require("mpsched.experiment.report").write(out, found)
  end)
  local peak = content("/proc/self/status"):match "VmHWM:%s*(%d+)" / 1024
  print(
    ("report: %d runs of %d tasks, %.0f MB of logs: %.1f s (processor %.1f s), %.0f MB"):format(
      runs,
      TASKS,
      bytes / 1e6,
      seconds,
      processor,
      peak
    )
  )
end

--- The least times of each action. They take turns, so that a busy spell of the machine slows all alike.
---@param tries integer
---@param ... fun(try: integer)
---@return { seconds: number, processor: number } ...
local function least_timed(tries, ...)
  local least = {}
  for try = 1, tries do
    for i, action in ipairs { ... } do
      local seconds, processor = timed(function() action(try) end)
      local before = least[i] or { seconds = seconds, processor = processor }
      least[i] = { seconds = math.min(before.seconds, seconds), processor = math.min(before.processor, processor) }
    end
  end
  return table.unpack(least)
end

--- All that an experiment adds to a plain loop: traces, workers, the store and the report.
---@param out string
function measure.bookkeeping(out)
  local tasks, runs = mp.generate { tasks = TASKS }, 1000
  -- Short runs, so that their own spread does not hide the difference; but long enough for full curves.
  local options = { iterations = 50, neighbours = 1, initial_temperature = 1000, final_temperature = 10, threads = 1 }
  local function loop()
    for seed = 1, runs do
      mp.anneal(tasks, lists.merge(options, { seed = seed }))
    end
  end
  local spec = { instances = tasks, options = options, seeds = runs, jobs = 1, quiet = true }
  local plain, whole = least_timed(5, loop, function(try) mp.experiment(lists.merge(spec, { out = out .. try })) end)
  local added = 1000 * (whole.seconds - plain.seconds) / runs
  local added_processor = 1000 * (whole.processor - plain.processor) / runs
  print(("bookkeeping: %.2f ms a run of %d tasks (processor %.2f ms)"):format(added, TASKS, added_processor))
end

---@param out string
function measure.jobs(out)
  local tasks, seconds = mp.generate { tasks = TASKS }, {}
  for jobs = 1, 2 do
    local spec =
      { instances = tasks, options = { iterations = 1000 }, seeds = 60, jobs = jobs, out = out .. jobs, quiet = true }
    seconds[jobs] = timed(function() mp.experiment(spec) end)
  end
  print(
    ("jobs: one takes %.2f s and two take %.2f s: %.2f times as fast"):format(
      seconds[1],
      seconds[2],
      seconds[1] / seconds[2]
    )
  )
end

---@param out string
function measure.paper(out)
  local script = arg[0]:gsub("[^/]*$", "../paper.lua", 1)
  local seconds, processor = timed(function() mpsched("run", script, "--out", out) end)
  print(("paper: 7 instances x 4 strategies x 5 seeds: %.1f s (processor %.1f s)"):format(seconds, processor))
end

local folder = os.tmpname()
os.remove(folder)
local _ <close> = setmetatable({}, { __close = function() os.execute("rm -rf " .. escape.shell(folder)) end })
function errors.sink() end

for _, name in ipairs(args[1] and args or { "report", "bookkeeping", "jobs", "paper" }) do
  assert(measure[name], "name some of report, bookkeeping, jobs and paper")(folder .. "/" .. name)
end
