--- Saves a result in the form that a path's extension names.
local errors = require "mpsched.util.errors"
local files = require "mpsched.util.files"
local instance = require "mpsched.model.instance"
local options = require "mpsched.options"
local result = require "mpsched.model.result"

local write = {}

---@class mpsched.Writer
---@field write fun(file: file*, plan: mpsched.Result, settings: mpsched.OutputSettings)
---@field check? fun(path: string, tasks: mpsched.Task[], settings: mpsched.OutputSettings) raises if it cannot serve

--- The module of each extension.
local WRITERS = {
  json = "mpsched.write.json",
  csv = "mpsched.write.csv",
  svg = "mpsched.write.svg",
  html = "mpsched.write.html",
  sbatch = "mpsched.cluster.sbatch",
}

---@param path any
---@return mpsched.Writer
local function writer_of(path)
  if type(path) ~= "string" then errors.usage("a result is saved to a path, not to %s", type(path)) end
  local module = WRITERS[(path:match "%.([^./]*)$" or ""):lower()]
  return (require(module or errors.usage("%s: the name must end in .json, .csv, .svg, .html or .sbatch", path)))
end

--- The output options, as the writers use them.
---@class mpsched.OutputSettings
---@field time_unit? string of the result's times, where it is known
---@field dependencies? boolean
---@field margin number per cent
---@field command? string
---@field max_steps integer
---@field path? string of the file being written

local DEFAULT_MARGIN, MOST_MARGIN = 10, 100000

--- Reads 10, "10" or "10%".
---@param value any
---@return number
local function margin_of(value)
  if value == nil then return DEFAULT_MARGIN end
  local flag = options.spelling "margin"
  local percent = type(value) == "string" and tonumber(value:match "^([%d.]+) ?%%?$" or "") or value
  if not (math.type(percent) and percent >= 0 and percent <= MOST_MARGIN) then
    errors.usage("%s must be a percentage from 0 to %d, such as 10%%, not %s", flag, MOST_MARGIN, errors.show(value))
  end
  if percent > 0 and percent < 1 and not tostring(value):find "%%" then
    errors.usage(
      '%s is a percentage, and %s looks like a share; write "%g%%" or "%g%%"',
      flag,
      value,
      100 * percent,
      percent
    )
  end
  return percent
end

---@param given? table the options of mpsched.options.output
---@param time_unit? string the unit that the tasks came with
---@return mpsched.OutputSettings
local function settings_of(given, time_unit)
  local checked = options.check(given, (require "mpsched.options.output"))
  if time_unit and checked.time_unit and checked.time_unit ~= time_unit then
    local message = "%s %s is for plain durations, and these are known to be in the unit %s"
    errors.usage(message, options.spelling "time_unit", checked.time_unit, errors.show(time_unit))
  end
  if checked.command and (not checked.command:find "%S" or checked.command:find("\0", 1, true)) then
    errors.usage("%s is empty, or holds a zero byte", options.spelling "command")
  end
  checked.time_unit, checked.margin = time_unit or checked.time_unit, margin_of(checked.margin)
  return checked
end

--- Raises now what saving a result, or any schedule of an instance, would raise later. It writes nothing.
---@param paths string[]
---@param subject mpsched.Instance|mpsched.Result
---@param given? table the options of mpsched.options.output
---@param source? string the file that the tasks came from, which must not be replaced
function write.prepare(paths, subject, given, source)
  local is_instance = instance.is(subject)
  local tasks = is_instance and subject or subject.tasks
  local chosen = settings_of(given, (is_instance and instance.columns(subject) or subject).time_unit)
  for _, path in ipairs(paths) do
    local writer = writer_of(path)
    if writer.check then writer.check(path, tasks, chosen) end
    if source and files.same(path, source) then errors.usage("%s: this is the input; save under another name", path) end
    files.check_writable(path)
  end
end

--- Replaces the file whole, or not at all.
---@param plan mpsched.Result
---@param path string
---@param given? table the options of mpsched.options.output
function write.save(plan, path, given)
  if not result.exact(plan) then errors.usage 'save is a method of results, as in result:save "plan.svg"' end
  local writer, chosen = writer_of(path), settings_of(given, plan.time_unit)
  if writer.check then writer.check(path, plan.tasks, chosen) end
  chosen.path = path
  files.replace(path, function(file) writer.write(file, plan, chosen) end)
end

--- Writes a result's JSON to an open file.
---@param plan mpsched.Result
---@param file file*
---@param given? table the options of mpsched.options.output
function write.json(plan, file, given)
  require("mpsched.write.json").write(file, plan, settings_of(given, plan.time_unit))
end

return write
