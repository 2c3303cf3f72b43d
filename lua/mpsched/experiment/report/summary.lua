--- The tables that sum up each variant, on the terminal and in the report.
local cells = require "mpsched.experiment.report.cells"
local gaps = require "mpsched.experiment.analysis.gaps"
local lists = require "mpsched.util.lists"
local terminal = require "mpsched.util.terminal"

local summary = {}

local fixed = cells.fixed

--- For each column, its heading and what gives its cells: nil for a row that has no such figure.
---@type table<string, { [1]: string, [2]: fun(row: table, decimals: integer): string? }>
-- stylua: ignore
local COLUMNS = {
  runs = { "runs", function(row) return row.runs and fixed(row.runs, 0) end },
  mean = { "mean", function(row, decimals) return row.mean and fixed(row.mean, decimals) end },
  margin = { "95%", function(row, decimals)
    return row.measure == "cost" and row.ci_high and "±" .. fixed(row.ci_high - row.mean, decimals) or nil
  end },
  deviation = { "deviation", function(row, decimals) return row.deviation and fixed(row.deviation, decimals) end },
  best = { "best", function(row, decimals) return row.best and fixed(row.best, decimals) end },
  gap = { "gap %", function(row) return row.gap and fixed(row.gap, 2) end },
  rank = { "rank", function(row) return row.paired_rank and fixed(row.paired_rank, 2) end },
  tally = { "won/tied/lost", function(row)
    return row.wins and ("%d/%d/%d"):format(row.wins, row.ties, row.losses)
  end },
  effect = { "effect", function(row) return row.effect and cells.signed(row.effect) end },
  interval = { "its interval", function(row)
    return row.effect_low and ("[%s, %s]"):format(fixed(row.effect_low, 2), fixed(row.effect_high, 2))
  end },
  p = { "p", function(row) return row.p_adjusted and cells.chance(row.p_adjusted) end },
  standing = { "verdict", function(row) return row.standing or row.reference and "reference" end },
  accuracy = { "accuracy", function(row) return row.accuracy and fixed(row.accuracy, 3) end },
  evaluations = { "evaluations", function(row) return row.evaluations and fixed(row.evaluations, 0) end },
  seconds = { "seconds", function(row) return row.seconds and fixed(row.seconds, 3) end },
}

local FIGURES = { "runs", "mean", "margin", "deviation", "best", "gap", "accuracy", "evaluations", "seconds" }
local TESTS = { "rank", "tally", "effect", "interval", "p", "standing" }
local BRIEF = { "runs", "mean", "deviation", "best", "gap", "rank", "effect", "interval", "p" }
local TERMINAL = table.move({ "accuracy", "evaluations", "seconds" }, 1, 3, #BRIEF + 1, { table.unpack(BRIEF) })

--- Some columns of summary rows. One that no row has a figure for is left out.
---@param rows table[]
---@param names string[]
---@return string[] header
---@return mpsched.LatexRow[] lines
local function tabulate(rows, names)
  local header = { "variant" }
  local lines = lists.map(rows, function(row) return { row.variant, rule = row.rule } end)
  local decimals, sized = {}, nil
  for i, row in ipairs(rows) do
    if i == 1 or row.instance ~= rows[i - 1].instance then
      sized = lists.find(table.move(rows, i, #rows, 1, {}), function(later) return (later.mean or 0) ~= 0 end)
    end
    decimals[i] = row.measure == "excess" and 2 or cells.decimals(sized and sized.mean)
  end
  for _, name in ipairs(names) do
    local heading, text_of = COLUMNS[name][1], COLUMNS[name][2]
    if lists.find(rows, function(row) return text_of(row, 0) end) then
      header[#header + 1] = name == "mean" and (rows[1].measure == "cost" and "mean cost" or "mean excess %") or heading
      for i, row in ipairs(rows) do
        lines[i][#header] = text_of(row, decimals[i]) or "-"
      end
    end
  end
  return header, lines
end

--- The variants, and then the published results that cover the same instances.
---@param found mpsched.Analysis
---@return table[]
local function contenders(found)
  local rows = table.move(found.overall, 1, #found.overall, 1, {})
  for _, row in ipairs(found.gaps) do
    if row.published and row.group == gaps.ALL and row.gap and row.instances == row.of then
      rows[#rows + 1] = { variant = row.variant .. " (published)", gap = row.gap, rule = #rows == #found.overall }
    end
  end
  return rows
end

---@param found mpsched.Analysis
---@return string[] what the measures mean
local function measures(found)
  local parts = { found.plan.instances[2] and "excess: cost above the best run on the same instance" or nil }
  parts[#parts + 1] = found.gaps[1] and "gap: cost above the known value"
  return parts
end

---@param found mpsched.Analysis
---@return string[] what the tests' columns mean; nothing if there are none
local function tests(found)
  local judged = found.judged
  if not (judged and next(judged.standings)) then return {} end
  local effect =
    "effect: the mean difference from %s, in percent of the best cost, with 95%% for all intervals together"
  local pair = judged.across and "instance" or "seed"
  local family = judged.is_baseline and "every comparison with the baseline" or "every pair of variants"
  return {
    effect:format(found.plan.variants[judged.reference].name),
    ("p: Wilcoxon's test, paired by %s, Holm-corrected for %s"):format(pair, family),
  }
end

---@param parts string[]
---@return string?
local function sentence(parts) return parts[1] and table.concat(parts, "; "):gsub("^%l", string.upper) .. "." end

---@param found mpsched.Analysis
---@return mpsched.Sheet
function summary.figures(found)
  local header, rows = tabulate(contenders(found), FIGURES)
  return { name = "summary", title = found.plan.title, header = header, rows = rows, note = sentence(measures(found)) }
end

---@param found mpsched.Analysis
---@return mpsched.Sheet?
function summary.tests(found)
  local note = sentence(tests(found))
  if not note then return nil end
  local header, rows = tabulate(found.overall, TESTS)
  return { name = "comparison", title = found.verdict, header = header, rows = rows, note = note }
end

--- The first instances, each with its own comparison.
---@param found mpsched.Analysis
---@param count integer
---@return mpsched.Sheet
function summary.each_instance(found, count)
  local all = {}
  for i = 1, count do
    table.move(found.by_instance[i], 1, #found.order, #all + 1, all)
  end
  local header, rows = tabulate(all, BRIEF)
  table.insert(header, 1, "instance")
  for i, row in ipairs(rows) do
    row.rule = (i - 1) % #found.order == 0
    table.insert(row, 1, all[i].instance)
  end
  local note = "Each instance is tested alone, paired by seed, against the baseline or else its own first row."
  return { name = "each-instance", title = "Instances", header = header, rows = rows, text_columns = 2, note = note }
end

--- The summary, the verdict, and where the rest is.
---@param found mpsched.Analysis
---@param folder string
---@return string
function summary.terminal(found, folder)
  local header, rows = tabulate(contenders(found), TERMINAL)
  local lines = terminal.columns(header, rows, 1)
  lines[#lines + 1] = measures(found)[1] and table.concat(measures(found), "; ")
  for _, part in ipairs { tests(found), { "", found.verdict }, found.notes } do
    table.move(part, 1, #part, #lines + 1, lines)
  end
  return ("%s\nReport: %s/report.html\n"):format(table.concat(lists.map(lines, terminal.printable), "\n"), folder)
end

return summary
