--- The first and the last temperature of a cooling: those that are given, and how the engine is to measure the others.
local errors = require "mpsched.util.errors"
local options = require "mpsched.options"

local temperatures = {}

--- The shares of worse moves to accept, at the start and at the end. `scripts/bench/annealing.lua` compares others.
local ACCEPTANCES = {
  corner = { 0.03, 0.001 },
  skyline = { 0.01, 0.0001 },
  backfill = { 0.01, 0.0001 },
  serial = { 0.1, 0.002 },
  pair = { 0.1, 0.002 },
}

--- A pair starts from a good schedule, which a short run must not melt. With fewer evaluations than this times the
--- square of the count of tasks, its first share falls as their cube root, but to no less than that part of it.
local AMPLE, LEAST_PART = 500, 0.2
--- About how long an evaluation of a pair takes, in seconds: a part for the move, and one for each task.
local MOVE_TIME, TASK_TIME = 1e-6, 1e-8

--- Where only the first temperature is given, the last is this share of it.
local FINAL_SHARE = 0.02

--- Measuring takes this share of a budget. A short run spends up to the second share, for the sake of a few probes,
--- or of more if the user has asked for a certain acceptance.
local SHARE, MOST_SHARE = 0.03, 0.1
local FEW, MORE, MOST = 200, 5000, 100000

--- Raises if the last temperature or acceptance is above the first.
---@param settings table checked options
function temperatures.check(settings)
  for _, kind in ipairs { "temperature", "acceptance" } do
    local initial, final = "initial_" .. kind, "final_" .. kind
    if (settings[final] or 0) > (settings[initial] or math.huge) then
      errors.usage("%s must not be above %s", options.spelling(final), options.spelling(initial))
    end
  end
end

--- Sets the temperatures that are given, in the engine's settings.
---@param run table
---@param settings table checked options
---@param unit number what one of the engine's energy is to the user
function temperatures.give(run, settings, unit)
  local initial, final = settings.initial_temperature, settings.final_temperature
  if initial and not (final or settings.final_acceptance) then final = initial * FINAL_SHARE end
  run.unit, run.initial, run.final = unit, initial and initial / unit, final and final / unit
end

--- What is to be annealed, and with what budget.
---@alias mpsched.Annealing { decoder: string, tasks: integer, evaluations: number, seconds?: number }

--- Sets how the engine measures the others.
---@param run table
---@param settings table checked options
---@param annealing mpsched.Annealing
function temperatures.ask(run, settings, annealing)
  local budget, seconds = annealing.evaluations, annealing.seconds
  local warm, cold = table.unpack(ACCEPTANCES[annealing.decoder])
  if annealing.decoder == "pair" then
    local expected = math.min(budget, (seconds or math.huge) / (MOVE_TIME + TASK_TIME * annealing.tasks))
    warm = warm * math.max(LEAST_PART, math.min(1, (expected / annealing.tasks ^ 2 / AMPLE) ^ (1 / 3)))
  end
  run.initial_acceptance = settings.initial_acceptance or math.max(warm, settings.final_acceptance or 0)
  run.final_acceptance = settings.final_acceptance or cold * math.min(1, run.initial_acceptance / warm)
  local least = (settings.initial_acceptance or settings.final_acceptance) and MORE or FEW
  run.probes = math.floor(math.min(budget * MOST_SHARE, math.max(least, budget * SHARE), MOST))
  run.probe_seconds = seconds and seconds * SHARE
end

--- The engine raises a measured first temperature to the last one, if that is higher.
---@param settings table checked options
---@param initial? number
function temperatures.warn_unless_cooled(settings, initial)
  local final = settings.final_temperature
  if settings.initial_temperature or not (final and initial) or final == 0 or initial > final * (1 + 1e-12) then
    return
  end
  local text = "%s%s %s is above the first temperature that was measured, so the run did not cool; lower it, or give %s"
  errors.warn(
    text,
    errors.caller(),
    options.spelling "final_temperature",
    final,
    options.spelling "initial_temperature"
  )
end

return temperatures
