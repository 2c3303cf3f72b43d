--- Saves a result in the form that a path's extension names.
local errors = require "mpsched.util.errors"
local files = require "mpsched.util.files"
local instance = require "mpsched.model.instance"
local result = require "mpsched.model.result"
local settings = require "mpsched.options.settings"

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

--- Raises now what saving a result, or any schedule of an instance, would raise later. It writes nothing.
---@param paths string[]
---@param subject mpsched.Instance|mpsched.Result
---@param given? table the options of mpsched.options.output
---@param source? string the file that the tasks came from, which must not be replaced
function write.prepare(paths, subject, given, source)
  local is_instance = instance.is(subject)
  local tasks = is_instance and subject or subject.tasks
  local chosen = settings.new(given, (is_instance and instance.columns(subject) or subject).time_unit)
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
  local writer, chosen = writer_of(path), settings.new(given, plan.time_unit)
  if writer.check then writer.check(path, plan.tasks, chosen) end
  chosen.path = path
  files.replace(path, function(file) writer.write(file, plan, chosen) end)
end

--- Writes a result's JSON to an open file.
---@param plan mpsched.Result
---@param file file*
---@param given? table the options of mpsched.options.output
function write.json(plan, file, given)
  require("mpsched.write.json").write(file, plan, settings.new(given, plan.time_unit))
end

return write
