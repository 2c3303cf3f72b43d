--- An analysis as tables: for people, on a terminal or a page, and as CSV.
local encode = require "mpsched.util.encode"
local escape = require "mpsched.util.escape"
local figures = require "mpsched.util.figures"
local record = require "mpsched.experiment.record"
local terminal = require "mpsched.util.terminal"

local tables = {}

local MOST_LISTED = 5

tables.RUN_COLUMNS = table.move(record.FIGURES, 1, #record.FIGURES, 4, { "instance", "variant", "seed" })
table.move({ "excess", "error" }, 1, 2, #tables.RUN_COLUMNS + 1, tables.RUN_COLUMNS)

-- stylua: ignore
tables.SUMMARY_COLUMNS = { "instance", "variant", "measure", "runs", "failed", "mean", "deviation", "best", "ci_low",
  "ci_high", "mean_rank", "p", "p_holm", "accuracy", "evaluations", "seconds" }

---@param file file*
---@param columns string[]
---@param groups table[][] of rows
function tables.write_csv(file, columns, groups)
  file:write(table.concat(columns, ","), "\n")
  local cells = {}
  for _, rows in ipairs(groups) do
    for _, row in ipairs(rows) do
      for i, column in ipairs(columns) do
        local value = row[column]
        cells[i] = value == nil and "" or type(value) == "string" and escape.csv(value) or encode.value(value)
      end
      file:write(table.concat(cells, ","), "\n")
    end
  end
end

--- With exactly so many decimals, so that a column lines up.
---@param value? number
---@param decimals integer
---@return string
local function fixed(value, decimals)
  if not value then return "-" end
  return figures.grouped((("%." .. decimals .. "f"):format(value):gsub(",", ".")))
end

--- Summary rows as text, with their header.
---@param rows mpsched.SummaryRow[]
---@return string[] header
---@return string[][] lines
function tables.cells(rows)
  local relative, lines = rows[1].measure == "excess", {}
  local magnitude = math.floor(math.log(math.max(math.abs(rows[1].mean or 0), 1e-6), 10))
  local decimals = relative and 2 or math.max(0, 3 - magnitude)
  for i, row in ipairs(rows) do
    lines[i] = {
      row.variant,
      fixed(row.runs, 0),
      fixed(row.mean, decimals),
      row.ci_high and "±" .. fixed(row.ci_high - row.mean, decimals) or "-",
      fixed(row.deviation, decimals),
      fixed(row.best, decimals),
      fixed(row.mean_rank, 2),
      row.p_holm and (row.p_holm < 0.001 and "<0.001" or fixed(row.p_holm, 3)) or "-",
      fixed(row.accuracy, 3),
      fixed(row.evaluations, 0),
      fixed(row.seconds, 3),
    }
  end
  local measure = relative and "mean excess %" or "mean cost"
  return { "variant", "runs", measure, "95%", "deviation", "best", "rank", "p", "accuracy", "evaluations", "seconds" },
    lines
end

--- What a summary's figures mean.
---@param analysis mpsched.Analysis
---@return string
function tables.legend(analysis)
  local excess = analysis.plan.instances[2] and "excess: cost above the best run on the same instance; " or ""
  return excess .. "p: paired Wilcoxon test against the first row, Holm-corrected"
end

--- The summary, the verdict, and where the rest is.
---@param analysis mpsched.Analysis
---@param folder string
---@return string
function tables.terminal(analysis, folder)
  local header, rows = tables.cells(analysis.overall)
  local summary = table.concat(terminal.columns(header, rows, 1), "\n")
  local parts = { summary, tables.legend(analysis), "", terminal.printable(analysis.verdict) }
  local missing, total = #analysis.missing, #analysis.missing + #analysis.runs
  if missing > 0 then parts[#parts + 1] = ("That is without the missing runs, %d of %d."):format(missing, total) end
  return ("%s\nReport: %s/report.html\n"):format(table.concat(parts, "\n"), folder)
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
