--- A choice of shapes, as the searches see it. A search that cannot choose runs on a plain instance with one shape for
--- each task, and its schedules are then given their shapes' numbers. Without a choice, nothing here changes anything.
local core = require "mpsched.core"
local decoders = require "mpsched.search.decoders"

local shapes = {}

--- Which to take of a task's shapes with equal work: the first that it lists, the widest or the narrowest.
---@alias mpsched.Lean "first"|"wide"|"narrow"

---@class mpsched.Outline
---@field kinds integer of task; those of one kind have the same shapes
---@field ways integer the shapes of all the kinds
---@field sizes integer[] by task, of a shape of least work
---@field durations integer[]

---@type table<mpsched.Domain, mpsched.Outline>
local outlines = setmetatable({}, { __mode = "k" })
--- For each instance with a choice, the plain ones that are in use, by their hash.
---@type table<userdata, table<integer, userdata>>
local in_use = setmetatable({}, { __mode = "k" })

---@param domain mpsched.Domain
---@return boolean
function shapes.are_chosen(domain) return (domain.problem.features or {}).shapes == true end

--- The leans that are worth a try.
---@param domain mpsched.Domain
---@return mpsched.Lean[]
function shapes.leans(domain) return shapes.are_chosen(domain) and { "first", "wide", "narrow" } or { "first" } end

--- What plans need to know of the tasks.
---@param domain mpsched.Domain
---@return mpsched.Outline
function shapes.outline(domain)
  if not outlines[domain] then
    local kinds, ways, sizes, durations = domain.figures.types, domain.figures.types, domain.sizes, domain.durations
    if shapes.are_chosen(domain) then
      kinds, ways = core.menu(domain.engine, domain.max_machines, domain.problem.deadline)
      sizes, durations = core.thriftiest_shapes(domain.engine, domain.max_machines, domain.problem.deadline, "first")
    end
    outlines[domain] = { kinds = kinds, ways = ways, sizes = sizes, durations = durations }
  end
  return outlines[domain]
end

--- A plain instance in place of `domain:oriented(flipped)`. Each task has its shape of least work in the box.
---@param domain mpsched.Domain
---@param flipped boolean
---@param width integer
---@param height? integer by default, the least that the work allows
---@param lean mpsched.Lean
---@return userdata engine it takes the orders of the other
function shapes.fix(domain, flipped, width, height, lean)
  local engine = domain:oriented(flipped)
  if not shapes.are_chosen(domain) then return engine end
  local sizes, durations, hash = core.thriftiest_shapes(engine, width, height, lean)
  in_use[engine] = in_use[engine] or setmetatable({}, { __mode = "v" })
  local plain = in_use[engine][hash] or core.instance(sizes, durations, 1, 1, { kin = engine })
  in_use[engine][hash] = plain
  return plain
end

--- Offers the incumbent a schedule of an instance from shapes.fix.
---@param board mpsched.Board
---@param schedule userdata
---@param engine userdata
---@param flipped? boolean
---@return boolean improved
function shapes.offer(board, schedule, engine, flipped)
  local own = board.domain:oriented(flipped)
  if engine ~= own then core.number_shapes(schedule, engine, own) end
  return board.incumbent:offer(schedule, flipped)
end

--- The decoders of a family that suit the problem once its shapes are fixed.
---@param family string[]
---@param domain mpsched.Domain
---@param flipped? boolean
---@return string[] names
function shapes.suiting(family, domain, flipped)
  return decoders.suiting(family, setmetatable({ features = false }, { __index = domain.problem }), flipped)
end

return shapes
