--- Loads text as a file, and says what came of it.
local errors = require "mpsched.util.errors"
local mp = require "mpsched"
local read = require "mpsched.read"
local support = require "spec.support"

local loading = {}

local folder

--- Writes the scratch file, which messages call jobs.txt, and returns its path.
function loading.file(text)
  folder = folder or support.folder()
  os.remove(folder .. "/jobs.txt") -- some file systems wait for the disk when a file is overwritten
  return support.write(folder .. "/jobs.txt", text)
end

--- "4x1 3x2.5": the sizes and durations.
function loading.shapes(tasks)
  local shapes = {}
  for i, task in ipairs(tasks) do
    shapes[i] = task.size .. "x" .. task.duration
  end
  return table.concat(shapes, " ")
end

--- One field of every task, with false for none.
function loading.column(tasks, field)
  local values = {}
  for i, task in ipairs(tasks) do
    values[i] = task[field] or false
  end
  return values
end

--- Gives { tasks, said, warnings } or { fault, kind, warnings }.
function loading.try_path(path, options)
  local function without_folder(line) return (line:gsub("/%S*/jobs.txt", "jobs.txt")) end
  local sink, warnings = errors.sink, {}
  function errors.sink(line) warnings[#warnings + 1] = without_folder(line) end
  local loaded, value = pcall(mp.load, path, options)
  errors.sink = sink
  if not loaded then return { fault = without_folder(value), kind = errors.kind(value), warnings = warnings } end
  return { tasks = value, said = without_folder(read.describe(value)), warnings = warnings }
end

function loading.try(text, options) return loading.try_path(loading.file(text), options) end

--- Asserts that the text gives these shapes, with one warning that holds `warning`, or with none.
function loading.gives(shapes, text, options, warning)
  local assert, outcome = require "luassert", loading.try(text, options)
  assert.is_nil(outcome.fault)
  assert.equal(shapes, loading.shapes(outcome.tasks))
  assert.equal(warning and 1 or 0, #outcome.warnings, table.concat(outcome.warnings, "\n"))
  if warning then assert.matches(warning, outcome.warnings[1], 1, true) end
  return outcome.tasks, outcome.said
end

--- Asserts that the text is refused as bad input or usage, with a message that holds `cause`.
function loading.refuses(cause, text, options)
  local assert, outcome = require "luassert", loading.try(text, options)
  assert.matches(cause, outcome.fault or "loaded " .. loading.shapes(outcome.tasks), 1, true)
  assert.is_true(outcome.kind == "input" or outcome.kind == "usage")
end

return loading
