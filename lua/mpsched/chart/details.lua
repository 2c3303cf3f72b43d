--- A task's features in words, for tooltips and tables.
local figures = require "mpsched.util.figures"
local lists = require "mpsched.util.lists"
local sharing = require "mpsched.model.sharing"

local details = {}

---@param task mpsched.Task
---@param unit? string
---@return string
local function shapes_text(task, unit)
  local function one(shape) return ("%d × %s"):format(shape.size, figures.time(shape.duration, unit)) end
  return table.concat(lists.map(task.shapes, one), ", ")
end

--- `text` is for a task that has the field.
-- stylua: ignore
---@type { field: string, title: string, lead: string, text: fun(task: mpsched.Task, unit?: string): string }[]
details.KINDS = {
  { field = "needs", title = "Needs", lead = "needs ", text = function(task) return sharing.text(task.needs) end },
  { field = "release", title = "Release", lead = "released at ",
    text = function(task, unit) return figures.time(task.release, unit) end },
  { field = "after", title = "After", lead = "after ", text = function(task) return figures.list(task.after) end },
  { field = "shapes", title = "Other shapes", lead = "other shapes: ", text = shapes_text },
}

--- A line for each feature that the task has, with a line end in front of it.
---@param task mpsched.Task
---@param unit? string
---@return string
function details.lines(task, unit)
  local lines = ""
  for _, kind in ipairs(details.KINDS) do
    if task[kind.field] then lines = lines .. "\n" .. kind.lead .. kind.text(task, unit) end
  end
  return lines
end

return details
