--- When an experiment that is shared out is complete, and which process reports its failures.
---
--- A stored failure may be from this launch, or from an earlier one, and then its share will try it again. Many
--- launchers give a launch no name. So a share that ends with failures leaves a note of them, and the share that
--- finds the experiment complete reports them and takes the notes away. A failure without a note is an old one.
local errors = require "mpsched.util.errors"
local figures = require "mpsched.util.figures"
local files = require "mpsched.util.files"
local lists = require "mpsched.util.lists"

local completion = {}

local NOTES = "/unreported"

---@param index mpsched.Index
---@param share mpsched.Share
---@return string path
local function own_note(index, share) return ("%s%s/%d-of-%d"):format(index.folder, NOTES, share.index, share.count) end

---@param index mpsched.Index
---@param count string a pattern for the number of shares
---@return string[] paths
local function notes(index, count)
  local folder = index.folder .. NOTES
  return lists.map(files.list(folder, "^%d+%-of%-" .. count .. "$"), function(name) return folder .. "/" .. name end)
end

---@param runs mpsched.Run[]
---@param index mpsched.Index
---@return mpsched.Entry[]
local function failed(runs, index)
  local stored = lists.map(runs, function(run) return index.entries[run.key] end)
  return lists.filter(stored, function(entry) return entry.error end)
end

--- Before a share makes its runs. What it noted in a launch that was cut short is about to be tried again.
---@param index mpsched.Index
---@param share mpsched.Share
function completion.begin(index, share) os.remove(own_note(index, share)) end

--- After a share has made its runs. It writes before it reads, so of two that end together, one sees the other.
---@param runs mpsched.Run[]
---@param index mpsched.Index
---@param share mpsched.Share
function completion.finish(runs, index, share)
  local keys = lists.map(failed(runs, index), function(entry) return entry.key .. "\n" end)
  if share.count == 1 or not keys[1] then return end
  files.make_folder(index.folder .. NOTES)
  files.replace(own_note(index, share), table.concat(keys))
  index:update()
end

--- The failures that are from an earlier launch. This share's own never are, though its note may be gone.
---@param found mpsched.Analysis
---@param own mpsched.Entry[]
---@param index mpsched.Index
---@param share mpsched.Share
---@return mpsched.RunRow[]
local function old_failures(found, own, index, share)
  local noted = {}
  for _, path in ipairs(notes(index, tostring(share.count))) do
    for key in (files.read(path) or ""):gmatch "[^\n]+" do
      noted[key] = true
    end
  end
  for _, entry in ipairs(own) do
    noted[entry.key] = true
  end
  return lists.filter(
    found.failures,
    function(row) return not noted[row.key] or share.aborts and row.launch ~= share.launch end
  )
end

--- Where a launcher may kill every rank when one fails, only the last to finish answers for failures.
---@param found mpsched.Analysis
---@param runs mpsched.Run[]
---@param index mpsched.Index
---@param share mpsched.Share
---@return boolean complete nothing more is to come from other shares
---@return mpsched.Entry[] failures those that this process answers for
function completion.settle(found, runs, index, share)
  local own = failed(runs, index)
  local old = old_failures(found, own, index, share)
  if not found.missing[1] and not old[1] then
    lists.map(notes(index, "%d+"), os.remove)
    return true, found.failures
  end
  if old[1] then
    errors.sink(("%s: other shares have %s to try again"):format(index.folder, figures.count(#old, "failed run")))
  end
  return false, share.aborts and {} or own
end

return completion
