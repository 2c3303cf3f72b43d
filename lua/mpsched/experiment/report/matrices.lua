--- The tables that have a column for each variant and published result: by instance, and by group.
local analysis = require "mpsched.experiment.analysis"
local cells = require "mpsched.experiment.report.cells"
local gaps = require "mpsched.experiment.analysis.gaps"
local lists = require "mpsched.util.lists"
local ranks = require "mpsched.experiment.statistics.ranks"

local matrices = {}

local MOST_ROWS = 1000
local RECORD = "†"
local BY_INSTANCE = {
  mean = { name = "instances", title = "Costs by instance", note = "Each cost is the mean over the seeds." },
  gap = {
    name = "gaps-by-instance",
    title = "Gaps by instance",
    note = "Each gap is that of the mean cost, in percent.",
  },
}

--- The best variants, and then the published results.
---@param found mpsched.Analysis
---@param ... string the first headings
---@return string[] header
---@return integer[] variants
local function columns_of(found, ...)
  local header, shown = { ... }, table.move(found.order, 1, math.min(#found.order, analysis.MOST_VARIANTS), 1, {})
  for _, v in ipairs(shown) do
    header[#header + 1] = found.plan.variants[v].name
  end
  for _, name in ipairs(found.plan.published or {}) do
    header[#header + 1] = name .. " (published)"
  end
  return header, shown
end

--- Adds a cell for each value. Where costs can be compared, the least are bold, unless all are.
---@param row mpsched.LatexRow
---@param values (number|false)[]
---@param decimals integer
---@param percent_of? number what differences are measured against, if the values are no percentages
---@param compares any
---@param marks? table<integer, any> the places of records
local function add_cells(row, values, decimals, percent_of, compares, marks)
  local least, most, scale = math.huge, -math.huge, percent_of and 100 / percent_of or 1
  for _, value in ipairs(values) do
    least, most = math.min(least, value or least), math.max(most, value or most)
  end
  local tie = compares and (most - least) * scale > ranks.reach(0) and ranks.reach(0) or -1
  for i, value in ipairs(values) do
    local text = cells.fixed(value or nil, decimals) .. (marks and marks[i] and RECORD or "")
    row[#row + 1] = value and (value - least) * scale <= tie and { text = text, bold = true } or text
  end
end

---@param found mpsched.Analysis
---@param sheet mpsched.Sheet
---@param count integer of rows that it could have
---@param file string that has them all
---@return mpsched.Sheet
local function finished(found, sheet, count, file)
  local parts = { sheet.note, found.judged and "The best of each row is bold." }
  parts[#parts + 1] = found.records[1] and RECORD .. " marks a variant with a run that sets a new record."
  if count > MOST_ROWS or #found.order > analysis.MOST_VARIANTS then
    local cut = "It shows at most %d rows and the best %d variants; %s has all."
    parts[#parts + 1] = cut:format(MOST_ROWS, analysis.MOST_VARIANTS, file)
  end
  sheet.note = table.concat(parts, " ")
  return sheet
end

--- The value that a source gives this very instance, and not its group.
---@param known? mpsched.KnownValue
---@return number|false
local function own(known) return known ~= nil and known.from ~= "group" and known.value end

--- A row for each instance: of mean costs, or of their gaps.
---@param found mpsched.Analysis
---@param field "mean"|"gap"
---@return mpsched.Sheet? sheet nil if it would be empty
function matrices.by_instance(found, field)
  local has_known = lists.find(found.cells, function(row) return lists.column(row, "known")[1] end)
  local header, shown = columns_of(found, "instance", has_known and "known")
  local rows, count = {}, 0
  for i, instance in ipairs(found.plan.instances) do
    local known, first = lists.column(found.cells[i], "known")[1], found.samples[i].results[found.order[1]][1]
    count = count + ((field == "mean" or known) and 1 or 0)
    if count > #rows and count <= MOST_ROWS then
      local values, marks, row = {}, {}, { instance.name }
      for place, v in ipairs(shown) do
        values[place], marks[place] = found.cells[i][v][field] or false, found.cells[i][v].record
      end
      for _, name in ipairs(found.plan.published or {}) do
        local value = own(instance.published and instance.published[name])
        values[#values + 1] = value and (field == "mean" and value or gaps.of(value, known)) or false
      end
      local scale = first and first.basis.scale or known or 1
      row[2] = has_known and cells.fixed(known, math.tointeger(known or 0) and 0 or cells.decimals(known))
      if field == "mean" then
        add_cells(row, values, cells.decimals(scale), scale, found.judged, marks)
      else
        add_cells(row, values, 2, nil, found.judged, marks)
      end
      rows[count] = row
    end
  end
  local sheet = lists.merge(BY_INSTANCE[field], { header = header, rows = rows })
  return rows[1] and finished(found, sheet, count, "summary.csv")
end

--- A row of gaps for each group, and one for all instances.
---@param found mpsched.Analysis
---@return mpsched.Sheet?
function matrices.by_group(found)
  local groups, group_of = {}, {}
  for _, row in ipairs(found.gaps) do
    if not group_of[row.group] then
      group_of[row.group] = { name = row.group, of = row.of, [true] = {}, [false] = {} }
      groups[#groups + 1] = group_of[row.group]
    end
    group_of[row.group][row.published][row.variant] = row
  end
  if not groups[2] then return nil end
  local header, shown = columns_of(found, "group", "instances")
  local listed, rows = table.move(groups, 2, math.min(#groups, MOST_ROWS), 1, {}), {}
  listed[#listed + 1] = groups[1]
  for g, group in ipairs(listed) do
    local values, marks = {}, {}
    local function add(row)
      values[#values + 1] = row and row.instances == row.of and row.gap or false
      marks[#values] = row and (row.records or 0) > 0
    end
    for _, v in ipairs(shown) do
      add(group[false][found.plan.variants[v].name])
    end
    for _, name in ipairs(found.plan.published or {}) do
      add(group[true][name])
    end
    rows[g] = { group.name, cells.fixed(group.of, 0), rule = g == #listed }
    add_cells(rows[g], values, 2, nil, found.judged, marks)
  end
  local title = "Gaps by group"
  local note = "Each is the mean gap in percent, and is shown only if it covers all the row's instances."
  local sheet = { name = "gaps-by-group", title = title, note = note, header = header, rows = rows }
  return finished(found, sheet, #groups, "gaps.csv")
end

--- How near each variant and published result comes to the known values.
---@param found mpsched.Analysis
---@return mpsched.Sheet
function matrices.overall(found)
  local rows = {}
  for i, row in ipairs(lists.filter(found.gaps, function(row) return row.group == gaps.ALL end)) do
    rows[i] = {
      row.variant .. (row.published and " (published)" or ""),
      cells.fixed(row.instances, 0),
      cells.fixed(row.gap, 2),
      cells.fixed(row.best_gap, 2),
      cells.fixed(row.reached, 0),
      cells.fixed(row.records, 0),
      rule = row.published and not found.gaps[i - 1].published,
    }
  end
  local note = "A gap is the cost above the known value. “Reached” counts the instances on which some run is at it."
  if lists.find(found.plan.instances, function(one) return one.known and one.known.from == "header" end) then
    note = note .. " A value from a file's header may be only a lower bound."
  end
  local header = { "variant", "instances", "mean gap %", "best runs' gap %", "reached", "new records" }
  if not lists.column(found.gaps, "reached")[1] then
    note, header =
      "The known values are those of groups, and a gap is that of a group's mean cost.", { table.unpack(header, 1, 4) }
    rows = lists.map(rows, function(row) return { rule = row.rule, table.unpack(row, 1, 4) } end)
  end
  return { name = "gaps", title = "Gaps to the known values", note = note, header = header, rows = rows }
end

return matrices
