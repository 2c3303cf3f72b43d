--- What the experiment specs share: a small study in a folder, and a reader of its CSV files.
local support = require "spec.support"

local study = {}

study.FILES = {
  ["data/a.csv"] = "size,duration,count\n3,5,3\n2,7,3\n5,2,2\n4,4,2\n1,9,1\n",
  ["data/b.csv"] = "size,duration,count\n7,1.5,2\n2,3.25,4\n3,2,3\n5,0.5,3\n",
}

--- 2 instances x 3 variants x 4 seeds. PAUSE slows each run down without changing it: the wait is added to
--- the library, since a policy that read the variable would depend on it.
study.SCRIPT = [[
local mp = require "mpsched"
local core, record = require "mpsched.core", require "mpsched.experiment.record"
local of_result, pause = record.of_result, tonumber(os.getenv "PAUSE" or 0)
function record.of_result(result, trace)
  if result.options.cooling == "inline" then core.readable({}, pause) end
  return of_result(result, trace)
end
local power = 2
local function mine(s)
  if s.iteration < 1 then error "iterations count from 1" end
  return s.initial * (1 - s.progress) ^ power
end
mp.experiment {
  instances = { "data/*.csv" },
  grid = { cooling = { "geometric", "file.lua", mine = mine } },
  options = { strategy = "min_area", iterations = 30 },
  seeds = 4,
  out = os.getenv "OUT" or "out",
}
]]

--- A folder with the instances, file.lua, and `script` or else SCRIPT as study.lua.
function study.folder(script)
  local folder = support.folder(study.FILES)
  support.write(folder .. "/file.lua", "return { temperature = function(s) return s.initial / s.iteration end }\n")
  support.write(folder .. "/study.lua", script or study.SCRIPT)
  return folder
end

function study.run(folder, words, env)
  return support.shell("mpsched run study.lua " .. (words or ""), { cwd = folder, env = env })
end

--- Runs the study, which must succeed. Returns how many runs were made, and how many reused.
function study.counts(folder, words, env)
  local run = study.run(folder, words, env)
  assert(run.status == 0, run.stderr)
  local made, reused = run.stderr:match "(%d+) made, (%d+) reused"
  return { tonumber(made), tonumber(reused) }
end

--- Replaces a text that the file must hold.
function study.edit(path, old, new)
  local text = support.read(path)
  local from, to = assert(text:find(old, 1, true))
  support.write(path, text:sub(1, from - 1) .. new .. text:sub(to + 1))
end

local function cells_of(line)
  local cells, rest = {}, line .. ","
  while rest ~= "" do
    local cell, after = rest:gsub('""', "\1\1"):match '^"([^"]*)",()'
    if not cell then
      cell, after = rest:match "^([^,]*),()"
    end
    cells[#cells + 1], rest = tonumber(cell) or cell:gsub("\1\1", '"'), rest:sub(after)
  end
  return cells
end

--- The rows of a CSV file, by column name, with numbers as numbers.
function study.csv(path)
  local rows, header = {}, nil
  for line in io.lines(path) do
    local cells, row = cells_of(line), {}
    for i, name in ipairs(header or {}) do
      row[name] = cells[i]
    end
    rows[#rows + 1], header = header and row, header or cells
  end
  return rows
end

--- runs.csv, times aside.
function study.runs(out)
  local rows = study.csv(out .. "/runs.csv")
  for _, row in ipairs(rows) do
    row.seconds = nil
  end
  return rows
end

local reference

--- The runs of SCRIPT, made by one job.
function study.reference()
  if not reference then
    local folder = study.folder()
    study.counts(folder, "--jobs 1")
    reference = study.runs(folder .. "/out")
  end
  return reference
end

--- The paths of a folder's logs.
function study.logs(out)
  local paths = support.list(out .. "/logs")
  for i, name in ipairs(paths) do
    paths[i] = out .. "/logs/" .. name
  end
  return paths
end

function study.has(text, part) assert(text:find(part, 1, true), ("expected %q in:\n%s"):format(part, text)) end

return study
