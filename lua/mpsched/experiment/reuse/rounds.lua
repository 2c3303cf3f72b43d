--- Which processes belong to one start of an experiment that is shared out. Each leaves a mark in shares/ when it has
--- made its runs, and a round lasts until all have, or until the plan or the count of shares changes.
local core = require "mpsched.core"
local files = require "mpsched.util.files"
local plans = require "mpsched.experiment.plan"

local rounds = {}

local MARK = "^(%d+)%-(%x+)%-%d+$"

---@class mpsched.Round
---@field name string the same for all its shares
---@field number integer
---@field folder string of the marks
---@field mark? string this process's; absent where there have never been shares
local Round = {}
Round.__index = Round

function Round:finish()
  if not self.mark then return end
  files.make_folder(self.folder)
  files.replace(self.folder .. "/" .. self.mark, "")
  for _, mark in ipairs((files.list(self.folder, MARK))) do
    if tonumber((mark:match(MARK))) < self.number then os.remove(self.folder .. "/" .. mark) end
  end
  self.mark = nil
end

---@param folder string the experiment's, with its plan saved
---@param share mpsched.Share
---@return mpsched.Round
function rounds.join(folder, share)
  local work, latest, finished = core.hash(share.count .. plans.text(folder)), 0, {}
  for _, mark in ipairs((files.list(folder .. "/shares", MARK))) do
    local digits, its_work = mark:match(MARK)
    local number = math.tointeger(tonumber(digits)) or 0
    latest = math.max(latest, number)
    if its_work == work then finished[number] = (finished[number] or 0) + 1 end
  end
  local number = (finished[latest] or share.count) < share.count and latest or latest + 1
  local self = { name = ("%d-%s"):format(number, work), number = number, folder = folder .. "/shares" }
  if share.count > 1 or latest > 0 then self.mark = ("%s-%d"):format(self.name, share.index) end
  return setmetatable(self, Round)
end

return rounds
