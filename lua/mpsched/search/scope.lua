--- What holds for the length of one run: math.random follows its seed, and no warning is given twice.
local core = require "mpsched.core"
local errors = require "mpsched.util.errors"
local yielding = require "mpsched.policy.yielding"

local scope = {}

--- Begins a run, which lasts until the value is closed. The script's own random numbers then go on where they were.
---@param settings table checked options; the callbacks among them are guarded against a yield
---@return table
function scope.open(settings)
  for name, value in pairs(settings) do
    if type(value) == "function" and (name == "progress" or name:find "^on_") then
      settings[name] = yielding.guard(value, name)
    end
  end
  local random, quiet = math.random, nil
  local state = core.random_state(random)
  local function close()
    local _ <close> = quiet
    if state then core.random_state(random, state) end
  end
  local opened = setmetatable({}, { __close = close })
  quiet = errors.without_repeats()
  if state then math.randomseed(settings.seed) end
  return opened
end

return scope
