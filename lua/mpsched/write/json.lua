--- A result as JSON, format 1: a line for each field and for each task.
local encode = require "mpsched.util.encode"
local lists = require "mpsched.util.lists"
local result = require "mpsched.model.result"

local json = {}

-- stylua: ignore
local FIELDS = {
  "format", "version", "model", "objective", "machines", "makespan", "workspan", "work", "accuracy",
  "billed_machines", "cost", "lower_bound", "optimal", "seed", "evaluations", "seconds", "found_by", "time_unit",
}
local FRONT_FIELDS = { "machines", "makespan", "cost" }
local TRACE_FIELDS = { "evaluations", "seconds", "best" }
local OPERATOR_FIELDS = { "name", "tried", "accepted", "improved" }
local TASK = '{"id": %s, "size": %d, "duration": %s, "start": %s, "machines": [%s]%s}'
local USUAL_TASK = '{"id": %s, "size": %d, "duration": %d, "start": %d, "machines": [[%d, %d]]}'
local BATCH = 1000

--- What begins a line, by its depth.
local INDENTED, ONE_LINE = { [0] = "\n", "\n  ", "\n    " }, { [0] = "", "", "" }

---@param put fun(text: string)
---@param starts table<integer, string>
---@param name string
---@param items any[]
---@param text_of fun(item: any, index: integer): string
local function write_list(put, starts, name, items, text_of)
  put((',%s"%s": ['):format(starts[1], name))
  for first = 1, #items, BATCH do
    local texts = {}
    for i = first, math.min(first + BATCH - 1, #items) do
      texts[i - first + 1] = text_of(items[i], i)
    end
    put((first > 1 and "," or "") .. starts[2] .. table.concat(texts, "," .. starts[2]))
  end
  put(items[1] and starts[1] .. "]" or "]")
end

---@param task mpsched.ScheduledTask
---@param i integer
---@param exact mpsched.ExactTimes
---@return string
local function task_text(task, i, exact)
  local id, ranges = encode.string(task.id), task.machines
  -- Most tasks need one call, and an experiment writes a result for every run.
  if not (ranges[2] or task.command) and math.type(task.duration + task.start) == "integer" then
    return USUAL_TASK:format(id, task.size, task.duration, task.start, ranges[1][1], ranges[1][2])
  end
  local parts = lists.map(ranges, function(range) return ("[%d, %d]"):format(range[1], range[2]) end)
  return TASK:format(
    id,
    task.size,
    encode.time(task.duration, exact.durations[i], exact.scale),
    encode.time(task.start, exact.starts[i], exact.scale),
    table.concat(parts, ", "),
    task.command and ', "command": ' .. encode.string(task.command) or ""
  )
end

---@param put fun(text: string)
---@param starts table<integer, string>
---@param plan mpsched.Result
---@param time_unit? string
local function write(put, starts, plan, time_unit)
  local exact, lines = result.exact(plan), {}
  for _, name in ipairs(FIELDS) do
    local value = plan[name]
    if name == "time_unit" then value = time_unit end
    if value ~= nil then
      local text = exact[name] and encode.time(value, exact[name], exact.scale) or encode.value(value)
      lines[#lines + 1] = ('"%s": %s'):format(name, text)
    end
  end
  lines[#lines + 1] = '"options": ' .. encode.value(plan.options or {}, {})
  if plan.order then lines[#lines + 1] = '"order": ' .. encode.value(plan.order) end
  put("{" .. starts[1] .. table.concat(lines, "," .. starts[1]))
  if plan.operators then
    write_list(put, starts, "operators", plan.operators, function(one) return encode.value(one, OPERATOR_FIELDS) end)
  end
  if plan.front then
    write_list(put, starts, "front", plan.front, function(p) return encode.value(p, FRONT_FIELDS) end)
  end
  if plan.trace then
    write_list(put, starts, "trace", plan.trace, function(p) return encode.value(p, TRACE_FIELDS) end)
  end
  write_list(put, starts, "tasks", plan.tasks, function(task, i) return task_text(task, i, exact) end)
  put(starts[0] .. "}" .. starts[0])
end

---@param file file*
---@param plan mpsched.Result
---@param settings mpsched.OutputSettings
function json.write(file, plan, settings)
  write(function(text) file:write(text) end, INDENTED, plan, settings.time_unit)
end

--- The same JSON on one line.
---@param plan mpsched.Result
---@return string
function json.line(plan)
  local parts = {}
  write(function(text) parts[#parts + 1] = text end, ONE_LINE, plan, plan.time_unit)
  return table.concat(parts)
end

return json
