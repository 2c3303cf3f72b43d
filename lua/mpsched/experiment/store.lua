--- An experiment's folder: the plan in experiment.json, and the runs in logs/.
local dkjson = require "dkjson"
local encode = require "mpsched.util.encode"
local errors = require "mpsched.util.errors"
local files = require "mpsched.util.files"
local lists = require "mpsched.util.lists"
local record = require "mpsched.experiment.record"

local store = {}

store.LOGS = "/logs"

local PLAN = "/experiment.json"
local FIELDS = { instances = { "name", "key" }, variants = { "name", "key", "method", "settings" } }
local PIECE_BYTES = 1 << 18

---@param place string
---@param format any
local function need_format(place, format)
  if math.type(format) and format > record.FORMAT then
    errors.raise(
      "input",
      "%s: has format %s, but this mpsched reads format %d; upgrade it",
      place,
      format,
      record.FORMAT
    )
  end
end

---@param folder string
---@param plan mpsched.Plan
function store.save_plan(folder, plan)
  local parts = { ('{\n"format": %d,\n"title": %s'):format(record.FORMAT, encode.string(plan.title)) }
  for _, list in ipairs { "instances", "variants" } do
    local names = FIELDS[list]
    local lines = lists.map(plan[list], function(item) return "  " .. encode.value(lists.pick(item, names), names) end)
    parts[#parts + 1] = ('"%s": [\n%s\n]'):format(list, table.concat(lines, ",\n"))
  end
  parts[#parts + 1] = ('"seeds": %s\n}\n'):format(encode.value(plan.seeds))
  files.make_folder(folder)
  files.replace(folder .. PLAN, table.concat(parts, ",\n"))
end

---@param list any
---@param is_valid fun(item: any): any
---@return boolean
local function all(list, is_valid)
  if type(list) ~= "table" then return false end
  for i = 1, math.max(1, #list) do
    if list[i] == nil or not is_valid(list[i]) then return false end
  end
  return true
end

---@param plan table
---@param list string
---@return boolean
local function has_fields(plan, list)
  return all(plan[list], function(item)
    return type(item) == "table" and all(FIELDS[list], function(name) return type(item[name]) == "string" end)
  end)
end

---@param folder string
---@return mpsched.Plan
function store.load_plan(folder)
  local path = folder .. PLAN
  local text, reason = files.read(path)
  if not text then errors.raise("input", "%s: is not an experiment's folder (%s)", folder, reason) end
  local parsed, plan = pcall(dkjson.decode, text)
  plan = parsed and type(plan) == "table" and plan or {}
  need_format(path, plan.format)
  local valid = plan.format == record.FORMAT
    and type(plan.title) == "string"
    and has_fields(plan, "instances")
    and has_fields(plan, "variants")
    and all(plan.seeds, function(seed) return math.type(seed) == "integer" end)
  if not valid then errors.raise("input", "%s: is damaged; run the experiment's script again to restore it", path) end
  return plan
end

---@param path string
---@return file*
local function open(path)
  local file, reason = io.open(path, "rb")
  return file or errors.raise("input", "%s", reason)
end

--- What the logs of a folder hold. It can be brought up to date without reading anything twice.
---@class mpsched.Index
---@field folder string
---@field entries table<string, mpsched.Entry> by key: the first success, or else the last failure
---@field damaged string[] the places of lines that are not whole
---@field read table<string, { bytes: integer, lines: integer }> how far each log has been read
local Index = {}
Index.__index = Index

--- The lines of a file, each as a range of a large piece of it. A last line without its end may still be being
--- written, and is left out.
---@param file file*
---@return fun(): string?, integer?, integer?
local function whole_lines(file)
  local text, from = "", 1
  return function()
    local ending = text:find("\n", from, true)
    while not ending do
      local begun = #text - from + 1
      file:seek("cur", -begun)
      text, from = file:read(PIECE_BYTES + 2 * begun) or "", 1
      if #text <= begun then return nil end
      ending = text:find("\n", 1, true)
    end
    local start = from
    from = ending + 1
    return text, start, ending - 1
  end
end

---@param path string
function Index:read_log(path)
  local file <close>, done = open(path), self.read[path] or { bytes = 0, lines = 0 }
  self.read[path] = done
  file:seek("set", done.bytes)
  for text, from, to in whole_lines(file) do
    local offset, format, entry = done.bytes, record.read(text, from, text:byte(to) == 13 and to - 1 or to)
    done.bytes, done.lines = offset + to - from + 2, done.lines + 1
    need_format(path, format)
    if not entry then
      table.insert(self.damaged, ("%s:%d"):format(path, done.lines))
    elseif not self.entries[entry.key] or self.entries[entry.key].error then
      self.entries[entry.key], entry.path, entry.offset = entry, path, offset
    end
  end
end

---@return mpsched.Index self
function Index:update()
  local known = #self.damaged
  local names, fault = files.list(self.folder .. store.LOGS, "%.jsonl$")
  if fault then errors.raise("input", "%s", fault) end
  for _, name in ipairs(names) do
    self:read_log(self.folder .. store.LOGS .. "/" .. name)
  end
  local more = #self.damaged - known - 1
  if more >= 0 then
    errors.warn(
      "%s: this line is damaged and ignored%s",
      self.damaged[known + 1],
      more > 0 and (", and so are %d more"):format(more) or ""
    )
  end
  return self
end

---@param folder string
---@return mpsched.Index
function store.index(folder)
  return setmetatable({ folder = folder, entries = {}, damaged = {}, read = {} }, Index):update()
end

--- The whole record of an entry.
---@param entry mpsched.Entry
---@return string line
function store.fetch(entry)
  local file <close> = open(entry.path)
  file:seek("set", entry.offset)
  return ((file:read "l" or ""):match "^.*}") or errors.raise("input", "%s: changed while it was read", entry.path)
end

return store
