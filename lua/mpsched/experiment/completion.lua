--- When an experiment that is shared out is complete, and which process reports its failures.
local lists = require "mpsched.util.lists"

local completion = {}

--- Whether nothing more is to come from other shares. A failure from an earlier launch is being tried again.
---@param found mpsched.Analysis
---@param share mpsched.Share
---@return boolean
function completion.is_complete(found, share)
  local is_retried = share.aborts and lists.find(found.failures, function(row) return row.launch ~= share.launch end)
  return not (is_retried or found.missing[1])
end

--- The failures that this process answers for. Where a launcher may kill every rank when one fails, only
--- the last to finish says so.
---@param found mpsched.Analysis
---@param runs mpsched.Run[]
---@param index mpsched.Index
---@param share mpsched.Share
---@return mpsched.RunRow[]
function completion.failures(found, runs, index, share)
  if completion.is_complete(found, share) then return found.failures end
  local stored = lists.map(share.aborts and {} or runs, function(run) return index.entries[run.key] end)
  return lists.filter(stored, function(entry) return entry.error end)
end

return completion
