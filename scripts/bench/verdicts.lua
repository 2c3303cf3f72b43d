--- How often an experiment's verdict is wrong, and how often it finds a real difference, on drawn costs.
local analysis = require "mpsched.experiment.analysis"
local lists = require "mpsched.util.lists"
local mp = require "mpsched"
local plans = require "mpsched.experiment.plan"

local args = mp.arguments {
  "Prints the error rates and the power of the verdict, among ten variants.",
  experiments = { default = 1000, min = 1, help = "for each figure" },
  seed = { default = 1, help = "of the costs" },
}

local VARIANTS, SHIFTED = 10, 4
local rng = mp.rng(args.seed)

---@return number
local function normal() return math.sqrt(-2 * math.log(1 - rng:float())) * math.cos(2 * math.pi * rng:float()) end

---@param count integer
---@return any[]
local function named(count)
  return lists.map(plans.seeds(count), function(i) return { name = "v" .. i, key = tostring(i) } end)
end

---@class mpsched.DrawnCosts
---@field name string
---@field instances integer
---@field seeds integer
---@field taste? number how much a variant's cost varies with the instance, beside the seeds' deviation of 1
---@field whole? boolean the costs are rounded, so that many tie
---@field baseline? string

--- The standings of one experiment.
---@param case mpsched.DrawnCosts
---@param shift number of one variant, in standard deviations of the paired differences
---@return table<string, string> by variant
local function standings(case, shift)
  local plan =
    { title = "", instances = named(case.instances), variants = named(VARIANTS), seeds = plans.seeds(case.seeds) }
  local entries, found, taste = {}, {}, case.taste or 0
  plan.baseline, shift =
    case.baseline, shift * math.sqrt(2 * (taste ^ 2 + (case.instances > 1 and 1 / case.seeds or 1)))
  for _, instance in ipairs(plan.instances) do
    for v, variant in ipairs(plan.variants) do
      local mean = 1000 + taste * normal() + (v == SHIFTED and shift or 0)
      for _, seed in ipairs(plan.seeds) do
        local cost = mean + normal()
        entries[plans.key(instance, variant, seed)] = { cost = case.whole and math.floor(cost) or cost }
      end
    end
  end
  for _, row in ipairs(analysis.of(plan, entries, true).overall) do
    found[row.variant] = row.standing ~= "unclear" and row.standing or nil
  end
  return found
end

print "| Ten variants, 30 pairs | False alarms | Found |\n|---|---|---|"
for _, case in ipairs {
  { name = "one instance", instances = 1, seeds = 30 },
  { name = "the same, with many ties", instances = 1, seeds = 30, whole = true },
  { name = "the same, with a baseline", instances = 1, seeds = 30, baseline = "v1" },
  { name = "30 instances that favour different variants, 5 seeds", instances = 30, seeds = 5, taste = 1 },
} do
  local wrong, found = 0, 0
  for _ = 1, args.experiments do
    wrong = wrong + (next(standings(case, 0)) and 1 or 0)
    found = found + (standings(case, 1)["v" .. SHIFTED] == "worse" and 1 or 0)
  end
  print(("| %s | %.1f%% | %.1f%% |"):format(case.name, 100 * wrong / args.experiments, 100 * found / args.experiments))
end
