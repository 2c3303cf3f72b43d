--- Says why runs that were stored before are made again.
local lists = require "mpsched.util.lists"
local plans = require "mpsched.experiment.plan"
local record = require "mpsched.experiment.record"
local store = require "mpsched.experiment.store"

local causes = {}

local MOST_LINES = 6

--- The keys under which runs of each name are stored.
---@alias mpsched.KeysByName table<string, { key: string }[]>

---@param index mpsched.Index
---@return { instance: mpsched.KeysByName, variant: mpsched.KeysByName }
local function keys_by_name(index)
  local found, seen = { instance = {}, variant = {} }, {}
  local function add(part, key, entry)
    if not key or seen[key] then return end
    local name = record.names(store.fetch(entry))[part] or ""
    seen[key], found[part][name] = true, found[part][name] or {}
    table.insert(found[part][name], { key = key })
  end
  for i = #index.stored, 1, -1 do
    local entry = index.stored[i]
    local instance, variant = entry.key:match "^([^-]+)%-([^-]+)"
    add("instance", instance, entry)
    add("variant", variant, entry)
  end
  return found
end

--- The last run that was stored under each key, whether or not it holds.
---@param index mpsched.Index
---@return table<string, mpsched.Entry>
local function latest_of(index)
  local latest = {}
  for _, entry in ipairs(index.stored) do
    if (entry.start or 0) >= ((latest[entry.key] or entry).start or 0) then latest[entry.key] = entry end
  end
  return latest
end

--- The run that had the same names and seed, under another key.
---@param run mpsched.Run
---@param latest table<string, mpsched.Entry>
---@param keys table
---@return mpsched.Entry?
---@return string? cause
local function forerunner(run, latest, keys)
  local instances, variants = keys.instance[run.instance.name] or {}, keys.variant[run.variant.name] or {}
  for _, instance in ipairs { run.instance, table.unpack(instances) } do
    for _, variant in ipairs { run.variant, table.unpack(variants) } do
      local entry = latest[plans.key(instance, variant, run.seed)]
      local changed = instance.key == run.instance.key and "variant " .. run.variant.name
        or "instance " .. run.instance.name
      if entry then return entry, changed .. " has changed" end
    end
  end
  return nil
end

--- A line for each of the commonest causes.
---@param list string[] a cause for each run
---@param one string what befell one run
---@param many string
---@return string[]
local function tally(list, one, many)
  local counts, lines, left = {}, {}, #list
  for _, cause in ipairs(list) do
    counts[cause] = (counts[cause] or 0) + 1
  end
  local sorted = lists.names(counts)
  table.sort(sorted, function(a, b) return counts[a] > counts[b] or counts[a] == counts[b] and a < b end)
  for i = 1, math.min(#sorted, MOST_LINES) do
    local is_rest = i == MOST_LINES and #sorted > i
    local count, cause =
      is_rest and left or counts[sorted[i]], is_rest and #sorted - i + 1 .. " other causes" or sorted[i]
    lines[i], left = ("%d %s: %s"):format(count, count == 1 and one or many, cause), left - count
  end
  return lines
end

--- Runs that were never stored need no cause.
---@param start mpsched.Start
---@param pending mpsched.Run[] before they are made
---@return string[] lines
function causes.of_pending(start, pending)
  if not pending[1] then return {} end
  local latest, keys = latest_of(start.index), nil
  local function cause_of(run)
    local entry, cause = start.index.entries[run.key] or latest[run.key], "the last try failed" ---@type table?, string?
    if not entry then
      keys = keys or keys_by_name(start.index)
      entry, cause = forerunner(run, latest, keys)
    end
    local finding = entry and start:finding(entry)
    return finding and (finding.change or finding.doubt or cause)
  end
  return tally(lists.map(pending, cause_of), "was made again", "were made again")
end

--- Why stored runs of the other shares do not count here.
---@param start mpsched.Start once it has finished
---@return string[] lines
function causes.of_others(start)
  local index, list = start.index, {}
  if start.share.count == 1 or not next(index.stale) then return {} end
  local latest = latest_of(index)
  for _, run in ipairs(plans.share(plans.load(index.folder), 1, 1)) do
    if latest[run.key] and not index.entries[run.key] then list[#list + 1] = start:finding(latest[run.key]).change end
  end
  return tally(list, "must be made again by another share", "must be made again by other shares")
end

return causes
