--- The features of tasks while an instance is built. Each value is for the row that the builder took last.
--- They are judged at the end, since only a whole column shows whether it holds a feature or something else.
local links = require "mpsched.model.extras.links"
local needs = require "mpsched.model.extras.needs"
local releases = require "mpsched.model.extras.releases"
local shapes = require "mpsched.model.extras.shapes"

local extras = {}

---@class mpsched.Extras
---@field links mpsched.Links
---@field releases mpsched.Releases
---@field shapes mpsched.Shapes
---@field needs mpsched.TaskNeeds
local Extras = {}
Extras.__index = Extras

---@param tasks mpsched.Builder
---@return mpsched.Extras
function extras.new(tasks)
  return setmetatable({
    links = links.new(tasks),
    releases = releases.new(tasks),
    shapes = shapes.new(tasks),
    needs = needs.new(tasks),
  }, Extras)
end

--- Takes the features of a task as JSON and Lua give them.
---@param after any
---@param release any
---@param amounts any
---@param ways any
function Extras:add(after, release, amounts, ways)
  if after then self.links:add(after) end
  if release then self.releases:add(release) end
  if amounts then self.needs:add_all(amounts) end
  if ways then self.shapes:add(ways) end
end

--- Puts the features into the builder's columns.
---@param columns mpsched.Columns
---@param source string what a message about the whole input starts with
---@param renamed table<integer, string> the ids that tasks were given, where those repeated
function Extras:finish(columns, source, renamed)
  local has_releases, has_shapes = self.releases:accepts(), self.shapes.tally:accepts()
  if has_releases then self.releases.times:refine() end
  if has_shapes then self.shapes.times:refine() end
  columns.releases = has_releases and self.releases:settled() or nil
  columns.shapes = has_shapes and self.shapes:settled() or nil
  self.needs:finish(source)
  columns.after = self.links:settled(renamed)
end

return extras
