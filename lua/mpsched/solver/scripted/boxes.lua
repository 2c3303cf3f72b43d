--- Makes the boxes of a search that is written in Lua. Boxes of one kind share a decoder.
local core = require "mpsched.core"
local decoder = require "mpsched.search.decoder"
local decoders = require "mpsched.search.decoders"
local new_board = require("mpsched.search.board").new
local new_box = require("mpsched.solver.scripted.box").new

local boxes = {}

--- A sum of decimal durations may fall this share short of its whole count of ticks.
local ROUNDING = 1e-9

---@class mpsched.Boxes
---@field script mpsched.Script
---@field name string the run's decoder
---@field passes? integer of a serial decoder
---@field engines table<any, table<string, any>> by strategy, and then by decoder and orientation
---@field strategies table<userdata, mpsched.Plugin> by decoder
---@field names table<userdata, string> by decoder
---@field pure table<userdata, boolean> whether nothing but the order and the box can change a decode
---@field machines? integer the width of the run's own box
local Boxes = {}
Boxes.__index = Boxes

---@param name string
---@param strategy any false for none
---@param flipped boolean
---@return userdata
function Boxes:engine(name, strategy, flipped)
  local case, key = self.script.race.board.domain.problem, name .. (flipped and " flipped" or "")
  self.engines[strategy] = self.engines[strategy] or {}
  if not self.engines[strategy][key] then
    local engine, resolved = decoders.make(case, name, strategy or nil, flipped, self.passes)
    self.pure[engine] =
      core.evaluator(engine, case.columns.engine, case.seed, resolved or name ~= "skyline" and decoders.has_box(name))
    self.engines[strategy][key], self.strategies[engine], self.names[engine] = engine, resolved, name
  end
  return self.engines[strategy][key]
end

--- The width that mp.decoder would choose, unless there is a schedule to start from.
---@return integer
function Boxes:width()
  local race = self.script.race
  local case = race.board.domain.problem
  local shared = case.paid_machines or race.board.from
  self.machines = self.machines or decoder.box_width(shared and race.board or new_board(case.tasks, race.settings))
  return self.machines
end

--- A width on the board, whose machines come in multiples of a factor and end at the sum of the sizes.
---@param domain mpsched.Domain
---@param machines integer
---@return integer
local function side_of(domain, machines) return math.min(machines // domain.factor, domain.max_machines) end

--- The run's own box.
---@return mpsched.ScriptedBox
function Boxes:first()
  local script = self.script
  local engine = self:engine(self.name, script.settings.strategy or false, false)
  if not decoders.has_box(self.name) then return new_box(script, engine) end
  return new_box(
    script,
    engine,
    { flipped = false, side = side_of(script.race.board.domain, self:width()) },
    self:width()
  )
end

--- The lane of a box that holds a makespan, or else machines; nil if it breaks a limit or a task does not fit.
---@param given table checked options
---@return mpsched.Lane?
---@return integer? machines
function Boxes:lane(given)
  local domain = self.script.race.board.domain
  local case, figures = domain.problem, domain.figures
  if given.makespan then
    local ticks = math.floor(math.min(given.makespan / case:time(1) * (1 + ROUNDING), figures.total_duration))
    return ticks >= figures.max_duration and { flipped = true, side = ticks } or nil
  end
  local machines = given.machines or self:width()
  if machines < case.figures.max_size or machines > case.max_machines then return nil end
  local side = side_of(domain, machines)
  return given.exchanged and { flipped = true, machines = side } or { flipped = false, side = side }, machines
end

---@param given table checked options
---@return mpsched.ScriptedBox?
function Boxes:other(given)
  local lane, machines = self:lane(given)
  local used = self.script.race.board.domain.problem.features
  if not lane or lane.flipped and not decoders.honours("skyline", false, used) then return nil end
  local serves = self.name == "skyline" or self.name == "serial" or self.name == "backfill" and not lane.flipped
  local name, strategy = given.decoder or serves and self.name or "skyline", given.strategy
  if strategy == nil then strategy = name == self.name and self.script.settings.strategy or false end
  if not decoders.honours(name, strategy ~= false, used) then
    name, strategy = "serial", false
  end
  return new_box(self.script, self:engine(name, strategy, lane.flipped), lane, machines)
end

function Boxes:close()
  for _, engines in pairs(self.engines) do
    for _, engine in pairs(engines) do
      engine:close()
    end
  end
end

---@param script mpsched.Script
---@return mpsched.Boxes
function boxes.new(script)
  return setmetatable({
    script = script,
    name = script.settings.decoder or "corner",
    passes = decoders.passes(script.settings.decoder or "corner", script.settings, true),
    engines = {},
    strategies = {},
    names = {},
    pure = {},
  }, Boxes)
end

return boxes
