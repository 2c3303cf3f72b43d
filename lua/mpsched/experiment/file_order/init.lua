--- Finds the instances whose files give the answer away. Many public instances list their tasks in an optimal order,
--- so that a search which starts there seems to solve them at once.
local boundary = require "mpsched.util.boundary"
local dkjson = require "dkjson"
local encode = require "mpsched.util.encode"
local errors = require "mpsched.util.errors"
local figures = require "mpsched.util.figures"
local files = require "mpsched.util.files"
local instances = require "mpsched.experiment.instances"
local lead = require "mpsched.experiment.file_order.lead"
local lists = require "mpsched.util.lists"
local plugin = require "mpsched.policy.plugin"
local starts = require "mpsched.experiment.file_order.starts"
local terminal = require "mpsched.util.terminal"
local workers = require "mpsched.experiment.workers"

local file_order = {}

local FILE = "/file-order.json"

--- The cost of the file's order and the median cost of the shuffles, which is absent if it breaks a limit. The list is
--- empty if the file's order is not far better.
---@alias mpsched.Probed number[]

--- What the file holds: by the key of a variant, and then by that of an instance.
---@alias mpsched.Probes table<string, table<string, mpsched.Probed>>

---@class mpsched.OrderFinding
---@field instance string
---@field variant string
---@field cost number of the file's order
---@field shuffled number the median cost of the shuffles; math.huge if it breaks a limit

---@param value any
---@return boolean
local function is_cost(value) return math.type(value) ~= nil and math.abs(value) < math.huge end

--- What a folder holds for one plan. Whatever is damaged counts as not probed.
---@param plan mpsched.Plan
---@param folder string
---@return mpsched.Probes
local function load(plan, folder)
  local parsed, stored = pcall(dkjson.decode, files.read(folder .. FILE) or "")
  local probes = {}
  for _, variant in ipairs(parsed and type(stored) == "table" and plan.variants or {}) do
    local row, kept = stored[variant.key], {}
    for _, item in ipairs(type(row) == "table" and plan.instances or {}) do
      local costs = row[item.key]
      local is_whole = type(costs) == "table" and (not next(costs) or is_cost(costs[1]) and is_cost(costs[2] or 0))
      kept[item.key] = is_whole and costs or nil
    end
    probes[variant.key] = next(kept) and kept
  end
  return probes
end

--- One instance on one decoder, for all the variants that share it.
---@class mpsched.ProbeJob
---@field instance mpsched.PlannedInstance
---@field options table of mp.decoder
---@field variants string[] their keys

--- Adds the probes that the folder lacks.
---@param jobs mpsched.ProbeJob[]
---@param items mpsched.PlannedInstance[] with the same features
---@param variants mpsched.Variant[]
---@param probes mpsched.Probes
local function add_pending(jobs, items, variants, probes)
  local shared = {}
  for _, variant in ipairs(variants) do
    local status, decodings = boundary.call(starts.of, variant, instances.features(items[1], variant.options))
    for _, options in ipairs(status == 0 and decodings or {}) do
      local alike = lists.find(shared, function(one) return starts.same(one.options, options) end)
      if not alike then shared[#shared + 1] = { options = options, variants = {} } end
      table.insert((alike or shared[#shared]).variants, variant.key)
    end
  end
  for _, one in ipairs(shared) do
    for _, item in ipairs(items) do
      local lacking = lists.filter(one.variants, function(key) return not (probes[key] and probes[key][item.key]) end)
      jobs[#jobs + 1] = lacking[1] and { instance = item, options = one.options, variants = lacking }
    end
  end
end

local is_silent = false

--- In a worker. The runs have shown what a policy prints, and what is wrong with it.
local function silence()
  if is_silent then return end
  is_silent = true
  local methods = getmetatable(io.stdout).__index
  local write = methods.write
  function methods.write(file, ...) return (file == io.stdout or file == io.stderr) and file or write(file, ...) end
  rawset(_G, "print", function() end)
  rawset(errors, "sink", function() end)
  io.output "/dev/null"
end

--- In a worker. A user's policy may keep state, so it spoils the worker.
---@param job mpsched.ProbeJob
---@return string reply JSON: an mpsched.Probed, or null after a failure
---@return boolean spoilt
local function perform(job)
  local strategy, spoilt = job.options.strategy, true
  silence()
  math.randomseed(1)
  local status, costs = boundary.call(function()
    local cost, shuffled = lead.find(job.instance.tasks, job.options)
    spoilt = job.options.cost ~= nil or strategy ~= nil and not plugin.resolve("position", strategy).shipped
    return { cost, shuffled ~= math.huge and shuffled or nil }
  end)
  return status == 0 and encode.value(costs) or "null", spoilt
end

--- Probes what the folder has no answer for yet, and keeps the answers there. A probe that fails is left out.
---@param plan mpsched.Plan with its tasks and options
---@param folder string
---@param jobs integer how many workers to use
function file_order.probe(plan, folder, jobs)
  local probes, replies, list = load(plan, folder), {}, {}
  for _, items in ipairs(instances.by_features(plan.instances)) do
    add_pending(list, items, plan.variants, probes)
  end
  workers.run {
    count = #list,
    workers = jobs,
    perform = function(number) return perform(list[number]) end,
    done = function(number, reply) replies[number] = reply and dkjson.decode(reply) end,
    tick = function() end,
  }
  for number, job in ipairs(list) do
    for _, key in ipairs(replies[number] and job.variants or {}) do
      probes[key] = probes[key] or {}
      local earlier = probes[key][job.instance.key]
      probes[key][job.instance.key] = earlier and earlier[1] and earlier or replies[number]
    end
  end
  if next(replies) then files.replace(folder .. FILE, encode.value(probes) .. "\n") end
end

--- Where the file's order is far better than shuffled ones, by instance and then by variant.
---@param plan mpsched.Plan
---@param folder string
---@return mpsched.OrderFinding[]
function file_order.findings(plan, folder)
  local probes, findings = load(plan, folder), {}
  for _, item in ipairs(plan.instances) do
    for _, variant in ipairs(plan.variants) do
      local costs = probes[variant.key] and probes[variant.key][item.key]
      if costs and costs[1] then
        findings[#findings + 1] =
          { instance = item.name, variant = variant.name, cost = costs[1], shuffled = costs[2] or math.huge }
      end
    end
  end
  return findings
end

--- The names in one field of the findings, and how many there are.
---@param findings mpsched.OrderFinding[]
---@param field "instance"|"variant"
---@return string
---@return integer count
local function named(findings, field)
  local names = lists.distinct(lists.column(findings, field))
  return figures.list(names), #names
end

---@param findings mpsched.OrderFinding[]
---@param plan mpsched.Plan
---@return string? sentences nil if there are no findings
function file_order.warning(findings, plan)
  local first = findings[1]
  if not first then return nil end
  local names, count = named(findings, "instance")
  local variants, starting = named(findings, "variant")
  local typical = first.shuffled < math.huge and "a median of " .. figures.number(first.shuffled)
  local text = "The file's order is far better than shuffled ones on %d of %s (%s): on %s it costs %s, against %s. "
    .. 'The %s from that order, and so may only read the answer from the file; give order = "shuffled" in the options.'
  return terminal.printable(
    text:format(
      count,
      figures.count(#plan.instances, "instance"),
      names,
      first.instance,
      figures.number(first.cost),
      typical or "shuffles that mostly break a limit",
      (starting == 1 and "variant %s starts" or "variants %s start"):format(variants)
    )
  )
end

return file_order
