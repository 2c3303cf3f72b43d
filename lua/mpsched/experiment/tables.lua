--- An analysis as CSV, and the list of the runs that it lacks.
local encode = require "mpsched.util.encode"
local escape = require "mpsched.util.escape"
local lists = require "mpsched.util.lists"
local record = require "mpsched.experiment.record"
local terminal = require "mpsched.util.terminal"

local tables = {}

local MOST_LISTED, REMEMBERED_ROWS = 5, 4096

-- Scripts read these files, so a new column goes at the end.
tables.RUN_COLUMNS = table.move(record.FIGURES, 1, #record.FIGURES, 4, { "instance", "variant", "seed" })
for _, column in ipairs { "excess", "error", "objective", "group", "known", "gap", "record" } do
  table.insert(tables.RUN_COLUMNS, column)
end

-- stylua: ignore
tables.SUMMARY_COLUMNS = { "instance", "variant", "measure", "runs", "failed", "mean", "deviation", "best", "ci_low",
  "ci_high", "mean_rank", "p", "p_holm", "accuracy", "evaluations", "seconds", "reference", "pairs", "paired_rank",
  "wins", "ties", "losses", "effect", "effect_low", "effect_high", "p_adjusted", "standing", "known", "gap" }

tables.GAP_COLUMNS = { "group", "variant", "published", "instances", "gap", "best_gap", "reached", "records" }

--- Makes a value's text when it is first asked for. Rows have much in common, and floats are slow to write.
local Texts = {}

function Texts:__index(value)
  local text = type(value) == "string" and escape.csv(value) or encode.value(value)
  if value == value then self[value] = text end
  return text
end

---@param file file*
---@param columns string[]
---@param groups table[][] of rows
function tables.write_csv(file, columns, groups)
  file:write(table.concat(columns, ","), "\n")
  local cells, texts, written = {}, nil, 0
  for _, rows in ipairs(groups) do
    for _, row in ipairs(rows) do
      if written % REMEMBERED_ROWS == 0 then
        texts = lists.map(columns, function() return setmetatable({}, Texts) end)
      end
      for i = 1, #columns do
        local value = row[columns[i]]
        cells[i] = value == nil and "" or texts[i][value]
      end
      file:write(table.concat(cells, ","), "\n")
      written = written + 1
    end
  end
end

--- Says which runs are missing or failed. Those of one variant with the same error share a line.
---@param rows mpsched.RunRow[]
---@param total integer
---@param state "failed"|"missing"
---@return string text
function tables.shortfall(rows, total, state)
  local groups, group_of = {}, {}
  for _, row in ipairs(rows) do
    local key = row.variant .. "\0" .. (row.error or "")
    if not group_of[key] then
      group_of[key] = { first = row, count = 0 }
      groups[#groups + 1] = group_of[key]
    end
    group_of[key].count = group_of[key].count + 1
  end
  local lines = { ("%d of %d runs %s:"):format(#rows, total, state == "missing" and "are missing" or state) }
  for i = 1, math.min(#groups, MOST_LISTED) do
    local row, more = groups[i].first, groups[i].count - 1
    local others = more > 0 and (", and %d more"):format(more) or ""
    local cause = row.error and ": " .. row.error or ""
    lines[i + 1] =
      terminal.printable(("  %s on %s, seed %d%s%s"):format(row.variant, row.instance, row.seed, others, cause))
  end
  if #groups > MOST_LISTED then lines[#lines + 1] = "  and others" end
  return table.concat(lines, "\n")
end

return tables
