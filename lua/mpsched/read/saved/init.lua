--- Loads a saved result. It stands alone: its tasks are its instance, and it is verified against them.
local builder = require "mpsched.model.builder"
local capacity = require "mpsched.model.capacity"
local decimal = require "mpsched.util.decimal"
local document = require "mpsched.read.saved.document"
local errors = require "mpsched.util.errors"
local features = require "mpsched.model.features"
local instance = require "mpsched.model.instance"
local json = require "mpsched.read.json"
local lists = require "mpsched.util.lists"
local result = require "mpsched.model.result"
local sharing = require "mpsched.model.sharing"
local text = require "mpsched.read.text"
local verify = require "mpsched.read.saved.verify"

local saved = {}

---@param file mpsched.Document
---@return mpsched.Instance
local function instance_of(file)
  local function locate(index) return ("%s:%d: task %d"):format(file.name, file.lines[index], index) end
  local tasks = builder.new(file.name, locate)
  local extras = file:has_features() and tasks:extras()
  if extras then extras.needs:offer(file:capacity() or {}) end
  for index, task in ipairs(file.tasks) do
    tasks.place = index
    if not document.is_object(task) then tasks:fail("expected an object, not %s", errors.show(task)) end
    local units, scale = tasks:duration(json.digits(task.duration) or task.duration)
    local id = tasks:text(document.whole(task.id) or json.digits(task.id) or task.id, "id")
    tasks:add(document.whole(task.size) or task.size, units, scale, id, nil, tasks:text(task.command, "command"))
    if extras then
      extras:add(json.exact(task.after), json.exact(task.release), json.exact(task.needs), json.exact(task.shapes))
    end
  end
  return tasks:finish(file.name)
end

--- Adds what a result has in format 2.
---@param fields table
---@param exact mpsched.ExactTimes
---@param columns mpsched.Columns
---@param plan mpsched.Verified
---@param file mpsched.Document
local function add_features(fields, exact, columns, plan, file)
  local shared = plan.shared_work
  features.annotate(fields.tasks, columns, shared)
  fields.format, exact.releases, exact.shapes = 2, plan.releases, columns.shapes and {}
  for i, listed in pairs(columns.shapes or {}) do
    exact.shapes[i] = table.move(listed, 1, #listed, 1, {})
    for k = 2, #listed, 2 do
      exact.shapes[i][k] = decimal.rescale(listed[k], columns.scale, plan.scale)
        or errors.raise("input", "%s: the times are past the limit of 2^62; round the starts", file.name)
    end
  end
  fields.options.capacity = shared and capacity.shown(columns.capacity)
  if not shared then return end
  -- The sum can differ in its last bits from the one that was saved.
  local stated = json.number(file.fields.work) or 0
  fields.work, exact.work = math.abs(stated - shared) <= sharing.NOISE * shared and stated or shared, nil
end

--- The points of a front or a trace that have both of the numbers named, with only their numbers.
---@param list any
---@param first string
---@param second string
---@return table[]?
local function points_of(list, first, second)
  if not document.is_list(list) then return nil end
  local points = {}
  for _, item in ipairs(list) do
    local point = {}
    for key, value in pairs(document.is_object(item) and item or {}) do
      point[key] = json.number(value)
    end
    if point[first] and point[second] then points[#points + 1] = point end
  end
  return points
end

---@param value any
---@return string? nil unless it is text that is safe to show
local function name_of(value) return type(value) == "string" and utf8.len(value) and value:match "^%C+$" or nil end

--- The operators' counts, if every one of them can be right.
---@param list any
---@return mpsched.OperatorCounts[]?
local function operators_of(list)
  if not document.is_list(list) then return nil end
  local operators = {}
  for i, item in ipairs(list) do
    if not document.is_object(item) or not name_of(item.name) then return nil end
    operators[i] = { name = item.name }
    for _, field in ipairs { "tried", "accepted", "improved" } do
      local count = document.whole(item[field])
      operators[i][field] = count
      if not count or count < 0 or count > operators[i].tried then return nil end
    end
  end
  return operators
end

---@param content string JSON
---@param name string for messages
---@return mpsched.Result
function saved.parse(content, name)
  local file = document.parse(content, name)
  local tasks, fields = instance_of(file), file.fields
  local plan, columns = verify.check(file, tasks, { own_tasks = true }), instance.columns(tasks)
  -- Each entry is replaced in place, so that a million are not held twice.
  local list = file.tasks
  for i = 1, columns.count do
    list[i] = { id = columns.ids[i], size = columns.sizes[i], machines = plan.ranges[i], command = columns.commands[i] }
  end
  local exact = lists.pick(plan, { "scale", "durations", "starts", "makespan", "workspan", "work", "cost" })
  exact.lower_bound = plan.cost and document.units(fields.lower_bound, plan.scale)
  local loaded = {
    version = type(fields.version) == "string" and fields.version or nil,
    model = plan.model,
    objective = plan.objective,
    machines = plan.machines,
    billed_machines = plan.billed_machines,
    cost = json.number(fields.cost),
    lower_bound = json.number(fields.lower_bound),
    optimal = fields.optimal or false,
    seed = document.whole(fields.seed),
    evaluations = document.whole(fields.evaluations),
    seconds = json.number(fields.seconds),
    found_by = name_of(fields.found_by),
    operators = operators_of(fields.operators),
    order = file:order(),
    options = json.plain(fields.options),
    time_unit = fields.time_unit or columns.time_unit,
    front = points_of(fields.front, "machines", "makespan"),
    trace = points_of(fields.trace, "evaluations", "seconds"),
    tasks = list,
  }
  if file:has_features() then add_features(loaded, exact, columns, plan, file) end
  return result.new(loaded, exact)
end

---@param path string a file, or "-" for standard input
---@return mpsched.Result
function saved.load(path) return saved.parse(text.read(path), text.name(path)) end

return saved
