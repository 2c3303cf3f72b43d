--- mp.load: finds a file's format from its content, and hands it to that format's reader.
local columns = require "mpsched.read.columns"
local errors = require "mpsched.util.errors"
local options = require "mpsched.options"
local source = require "mpsched.read.source"
local text = require "mpsched.read.text"

local read = {}

--- `read` adds the source's tasks, and returns the format's name and where sizes and durations were found.
--- Where that depends on what the columns turn out to hold, it gives a function, to be called when they are settled.
---@class mpsched.Reader
---@field matches fun(input: mpsched.Source): boolean
---@field read fun(input: mpsched.Source): string, string|fun(): string

--- The formats that are told by their first lines, in the order tried. Anything else is a table.
local READERS = { "wfformat", "json", "psplib", "blocks", "swf", "patterson", "strip" }
--- How these must start, which spares other files the loading of their readers.
local OPENINGS = { wfformat = "^%s*{", patterson = "^%s*%d" }
local TABLES = { csv = true, sacct = true, batsim = true }

---@type table<mpsched.Instance, string>
local description_of = setmetatable({}, { __mode = "k" })

---@param format string
---@return mpsched.Reader
local function reader_of(format)
  return require("mpsched.read." .. (TABLES[format] and "table" or format == "json" and "task_list" or format))
end

--- Refuses an option that chooses a column where there are none. Any format can be read without a feature.
---@param input mpsched.Source
---@param format string
local function check_column_options(input, format)
  for _, role in ipairs((TABLES[format] or format == "json") and {} or columns.ROLES) do
    local option = role .. "_column"
    local is_off = columns.FEATURES[role] and not input:wants(role)
    if input.options[option] and not is_off and not (format == "swf" and role == "release") then
      errors.usage("%s does not apply to %s, whose format is %s", options.spelling(option), input.name, format)
    end
  end
end

---@param input mpsched.Source
---@return string
local function find_format(input)
  -- Columns chosen by number say that lines of numbers are a table with no header.
  local numbered = tonumber(input.options.size_column or "") and tonumber(input.options.duration_column or "")
  for _, format in ipairs(READERS) do
    local may_be = (format == "json" or not numbered) and input.text:find(OPENINGS[format] or "")
    if may_be and reader_of(format).matches(input) then return format end
  end
  return "csv"
end

--- The file's name without its folder and extensions, as valid text.
---@param path string
---@return string
local function stem_of(path)
  if path == "-" then return "stdin" end
  local stem = path:gsub("^.*/", ""):gsub("(.)%.gz$", "%1"):gsub("(.)%.%w+$", "%1")
  return utf8.len(stem) and stem or (stem:gsub("[\x80-\xFF]", "?"))
end

---@param path string a file, or "-" for standard input
---@param given? table
---@param resources? table<string, any> by name, further resources whose needs to read; their capacity comes later
---@return mpsched.Instance
function read.load(path, given, resources)
  if type(path) ~= "string" then errors.usage("mp.load takes a path, not %s", type(path)) end
  given = options.check(given, table.unpack(require("mpsched.options.solve").load))
  local input = source.new(text.name(path), stem_of(path), text.read(path, given.encoding), given)
  if resources and next(resources) then input:expect(resources) end
  local format = given.format or find_format(input)
  check_column_options(input, format)
  local label, details = reader_of(format).read(input)
  local tasks = input:finish()
  if type(details) == "function" then details = details() end
  description_of[tasks] = ("%s: %s, %s; %s"):format(input.name, label, source.counted(#tasks, "task"), details)
  return tasks
end

--- One line on what was read: the format, the task count and the columns.
---@param tasks mpsched.Instance
---@return string
function read.describe(tasks) return description_of[tasks] or tostring(tasks) end

return read
