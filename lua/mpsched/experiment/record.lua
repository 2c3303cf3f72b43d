--- One stored run: a line of JSON. The figures come first and are flat, so that a report need not parse the rest,
--- and a checksum of the line comes last, so that a torn or damaged one is known.
local core = require "mpsched.core"
local encode = require "mpsched.util.encode"
local errors = require "mpsched.util.errors"
local lists = require "mpsched.util.lists"
local result_line = require("mpsched.write.json").line
local traces = require "mpsched.experiment.traces"

local record = {}

record.FORMAT = 1

--- The figures of a result that a record repeats, in the order of runs.csv.
-- stylua: ignore
record.FIGURES = { "machines", "makespan", "workspan", "work", "accuracy", "billed_machines", "cost", "lower_bound",
  "optimal", "evaluations", "seconds" }

local END_OF_FIGURES, SEAL = ', "instance": ', ', "crc32": "%08x"}'
local SEAL_LENGTH = #SEAL:format(0)

--- The fields of a line that its entry has.
local ENTRY = { key = true, error = true, launch = true }
for _, name in ipairs(record.FIGURES) do
  ENTRY[name] = true
end

--- What a report keeps in memory of a record: the figures, or the error.
---@class mpsched.Entry
---@field key string
---@field error? string
---@field launch? string of a failed run: which start of mpirun or srun made it
---@field cost number and the other figures, unless it failed
---@field billed_machines integer
---@field seconds number
---@field path? string with `offset` and `length`, where the whole record is
---@field offset? integer
---@field length? integer

--- Closes a record's JSON with its checksum.
---@param text string
---@return string line
function record.seal(text) return text .. SEAL:format(core.crc32(text, 1, #text)) end

---@param run mpsched.Run
---@param figures string
---@param rest string
---@return string line
local function sealed(run, figures, rest)
  local head = ('{"format": %d, "key": "%s"'):format(record.FORMAT, run.key)
  local names = ('%s, "variant": %s'):format(encode.string(run.instance.name), encode.string(run.variant.name))
  local settings = encode.string(run.variant.settings)
  local origin = (', "seed": %d, "version": "%s", "settings": %s, '):format(run.seed, core.version, settings)
  return record.seal(head .. figures .. END_OF_FIGURES .. names .. origin .. rest)
end

---@param run mpsched.Run
---@param result mpsched.Result
---@param trace mpsched.TracePoint[]
---@return string line
function record.of_result(run, result, trace)
  local function figure(name) return (', "%s": %s'):format(name, encode.value(result[name])) end
  local rest = ('"curves": %s, "falls": %s, "result": '):format(traces.curves(trace), traces.falls(trace))
  return sealed(run, table.concat(lists.map(record.FIGURES, figure)), rest .. result_line(result))
end

---@param run mpsched.Run
---@param message string
---@param launch? string
---@return string line
function record.of_failure(run, message, launch)
  return sealed(run, "", ('"error": %s, "launch": %s'):format(encode.string(message), encode.value(launch)))
end

---@param line string or its start
---@return boolean
function record.is_failure(line) return line:find('^{"format": %d+, "key": "[^"]*"' .. END_OF_FIGURES) ~= nil end

--- Raises if a record, or the plan beside it, is from a later release.
---@param place string
---@param format any
function record.need_format(place, format)
  if not math.type(format) or format <= record.FORMAT then return end
  errors.raise("input", "%s: has format %s, but this mpsched reads format %d; upgrade it", place, format, record.FORMAT)
end

--- Reads the line at text:sub(from, to). Only its start is copied, since a log can hold gigabytes.
---@param text string
---@param from integer
---@param to integer
---@return integer? format
---@return mpsched.Entry? entry nil unless the line is whole, and of our format
function record.read(text, from, to)
  local format, sealed_to = tonumber(text:match('^{"format": (%d+),', from)), to - SEAL_LENGTH
  if format ~= record.FORMAT or sealed_to < from then return format end
  if text:sub(sealed_to + 1, to) ~= SEAL:format(core.crc32(text, from, sealed_to)) then return format end
  return format, core.json_head(text, from, ENTRY)
end

--- Columns of equal length; one that a search does not have is absent.
---@param line string of a run that succeeded
---@return table<string, (number|false)[]>
function record.curves(line)
  local _, before = line:find(', "curves": ', 1, true)
  return before and core.json_columns(line, before + 1) or errors.raise("input", "a stored run has damaged curves")
end

--- The points of the trace at which the best cost fell. A record of release 1.0.0 has only those of its curves.
---@param line string of a run that succeeded
---@return mpsched.Falls
function record.falls(line)
  local _, before = line:find('}, "falls": ', 1, true)
  return before and core.json_columns(line, before + 1) or traces.falls_of_curves(record.curves(line))
end

---@param line string of a run that succeeded
---@return string json the result, as `result:save` writes it
function record.result(line) return line:sub(select(2, line:find(', "result": ', 1, true)) + 1, -SEAL_LENGTH - 1) end

return record
