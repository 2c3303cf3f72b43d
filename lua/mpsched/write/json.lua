--- A result as JSON: a line for each field and for each task.
local core = require "mpsched.core"
local encode = require "mpsched.util.encode"
local features = require "mpsched.write.features"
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
local BATCH = 1000

--- What begins a line, by its depth.
local INDENTED, ONE_LINE = { [0] = "\n", "\n  ", "\n    " }, { [0] = "", "", "" }

---@param put fun(text: string)
---@param starts table<integer, string>
---@param name string
---@param items any[]
---@param fields string[]
local function write_list(put, starts, name, items, fields)
  put((',%s"%s": ['):format(starts[1], name))
  for i, item in ipairs(items) do
    put((i > 1 and "," or "") .. starts[2] .. encode.value(item, fields))
  end
  put(items[1] and starts[1] .. "]" or "]")
end

---@param put fun(text: string)
---@param starts table<integer, string>
---@param plan mpsched.Result
local function write_tasks(put, starts, plan)
  local tasks, exact, more = plan.tasks, result.exact(plan), features.json(plan)
  put((',%s"tasks": ['):format(starts[1]))
  for first = 1, #tasks, BATCH do
    put(core.encode_tasks(tasks, first, math.min(first + BATCH - 1, #tasks), starts[2], exact, encode, more))
  end
  put(tasks[1] and starts[1] .. "]" or "]")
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
      lines[#lines + 1] = '"' .. name .. '": ' .. text
    end
  end
  lines[#lines + 1] = '"options": ' .. encode.value(plan.options or {}, {})
  if plan.order then lines[#lines + 1] = '"order": ' .. encode.order(plan.order) end
  put("{" .. starts[1] .. table.concat(lines, "," .. starts[1]))
  if plan.operators then write_list(put, starts, "operators", plan.operators, OPERATOR_FIELDS) end
  if plan.front then write_list(put, starts, "front", plan.front, FRONT_FIELDS) end
  if plan.trace then write_list(put, starts, "trace", plan.trace, TRACE_FIELDS) end
  write_tasks(put, starts, plan)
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
