--- The quality of the searches that are written in Lua, each on one thread.
---   build/mpsched run scripts/bench/searches.lua DATA bwmv [SEARCH...] [--time 1] [--each 10]
---   build/mpsched run scripts/bench/searches.lua DATA types [SEARCH...] [--time 10]
local lfs = require "mpsched.util.lfs" ---@type any
local mp = require "mpsched"

local given = mp.arguments {
  "Prints the searches' results. Arguments: the data folder, bwmv or types, then the searches.",
  time = { type = "number", min = 0, help = "seconds for each instance (default: 1 for bwmv, 10 for types)" },
  each = { default = 10, min = 1, max = 10, help = "instances of each group of bwmv" },
  seed = { default = 1, help = "of the searches, and of the fresh instances" },
}
local data, set = given[1], given[2]
if not data or lfs.attributes(data, "mode") ~= "directory" then error("give the data folder; see --help", 0) end

--- The results of one search, by the instance's name. No stored run is reused, since the time is what is measured.
---@param search string
---@param instances any[]
---@param seconds number
---@return table<string, table>
local function run(search, instances, seconds)
  local out = os.tmpname()
  os.remove(out)
  local options = { search = search, time = given.time or seconds, order = "shuffled" }
  local outcome =
    mp.experiment { instances = instances, options = options, seeds = { given.seed }, out = out, quiet = true }
  os.execute(("rm -r '%s'"):format(out))
  local results = {}
  for _, one in ipairs(outcome.runs) do
    results[one.instance] = one.cost and one or error(one.error, 0)
  end
  return results
end

--- The gap of each group's mean makespan over its published bound, averaged over each class and over all.
---@param search string
local function bwmv(search)
  local groups, paths = {}, {}
  for line in io.lines(data .. "/strip/bwmv-groups.csv") do
    local class, bound = line:match "^(%d+),%d+,([%d.]+)"
    local group = class and { class = tonumber(class), bound = tonumber(bound) }
    for i = 1, group and given.each or 0 do
      group[i] = ("C_%s_%d"):format(class, 10 * #groups + i)
      paths[#paths + 1] = ("%s/strip/bwmv/%s.txt"):format(data, group[i])
    end
    groups[#groups + 1] = group
  end
  local results, classes, all = run(search, paths, 1), {}, 0
  for _, group in ipairs(groups) do
    local gap = -100
    for _, name in ipairs(group) do
      gap = gap + 100 * results[name].makespan / #group / group.bound
    end
    classes[group.class], all = (classes[group.class] or 0) + gap / 5, all + gap / #groups
  end
  print(("%-16s %.2f%%; by class:%s"):format(search, all, (" %.2f"):rep(10):format(table.unpack(classes))))
end

--- The mean idle share on the files, and on as many fresh instances of the same kinds.
---@param search string
local function types(search)
  local files, fresh = { data .. "/types" }, {}
  for i, count in ipairs { 3, 5, 8, 10, 12, 15, 20 } do
    fresh[i] = mp.generate { types = count, seed = 100 * given.seed + i }
  end
  for _, part in ipairs { { "files", files }, { "fresh", fresh } } do
    local idle = {}
    for _, result in pairs(run(search, part[2], 10)) do
      idle[#idle + 1] = 100 * (1 - result.accuracy)
    end
    table.sort(idle)
    local sum = 0
    for _, share in ipairs(idle) do
      sum = sum + share
    end
    print(("%-16s %s: %.2f%% idle; from %.2f%% to %.2f%%"):format(search, part[1], sum / #idle, idle[1], idle[#idle]))
  end
end

local measure = ({ bwmv = bwmv, types = types })[set] or error("the second argument is bwmv or types", 0)
for i = 3, math.max(#given, 3) do
  measure(given[i] or set == "bwmv" and "ish" or "race")
end
