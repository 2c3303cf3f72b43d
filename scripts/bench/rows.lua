--- What the tables of the default solver's results share: their arguments, their instances and their rows.
local lfs = require "mpsched.util.lfs" ---@type any
local mp = require "mpsched"

local given = mp.arguments {
  "Prints the default solver's results. Arguments: the data folder, then any rows to limit it to.",
  time = { default = 10.0, min = 0, help = "seconds for each instance" },
  threads = { default = 2, min = 1, help = "threads for each instance" },
  seed = { default = 1, help = "of the solver, and of the fresh instances" },
  each = { default = false, help = "print every instance's result too" },
}
local data = given[1]
if not data or lfs.attributes(data, "mode") ~= "directory" then error("give the data folder; see --help", 0) end

local rows = { given = given, data = data }

---@param folder string
---@return mpsched.Instance[]
function rows.load_all(folder)
  local list = {}
  for name in lfs.dir(data .. "/" .. folder) do
    if name:find "^[^.]+%." then list[#list + 1] = ("%s/%s/%s"):format(data, folder, name) end
  end
  table.sort(list)
  for i, path in ipairs(list) do
    list[i] = mp.load(path)
  end
  return list
end

---@generic T
---@param count integer
---@param make fun(i: integer): T
---@return T[]
function rows.times(count, make)
  local list = {}
  for i = 1, count do
    list[i] = make(i)
  end
  return list
end

---@param values number[]
---@return number
function rows.mean(values)
  local sum = 0
  for _, value in ipairs(values) do
    sum = sum + value
  end
  return sum / #values
end

---@param tasks mpsched.Instance
---@param options? table
---@return mpsched.Result
function rows.solve(tasks, options)
  options = options or {}
  options.time, options.threads, options.seed = options.time or given.time, options.threads or given.threads, given.seed
  local r = mp.solve(tasks, options)
  local text = "  %-16s %6d tasks  %d x %s  accuracy %.4f  bound %s%s  %.2f s"
  local name, proof = tasks.name:match "[^/]*$", r.optimal and " (optimal)" or ""
  if given.each then
    print(text:format(name, #tasks, r.machines, r.makespan, r.accuracy, r.lower_bound, proof, r.seconds))
  end
  r.tasks = nil
  return r
end

local measures, names = {}, {}

---@param name string
---@param measure fun(): string
function rows.add(name, measure)
  measures[name], names[#names + 1] = measure, name
end

--- Measures and prints the rows that the arguments name, or else all.
function rows.print()
  local wanted = given[2] and table.move(given, 2, #given, 1, {}) or names
  for _, name in ipairs(wanted) do
    if not measures[name] then
      error(("there is no row %s; the rows are %s"):format(name, table.concat(names, ", ")), 0)
    end
  end
  print(("%s s on %d threads, seed %d"):format(given.time, given.threads, given.seed))
  for _, name in ipairs(wanted) do
    print(("%-15s %s"):format(name, measures[name]()))
    io.stdout:flush()
  end
end

return rows
