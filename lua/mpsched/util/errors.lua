--- Errors and warnings. An error is a plain string, as Lua programs expect; its kind is kept on the side,
--- for the exit status.
local errors = {}

---@alias mpsched.ErrorKind
---| "usage" # a wrong option or argument
---| "input" # a bad data file, an instance past a limit, or a file that cannot be written
---| "script" # a faulty script or plug-in
---| "invalid" # a schedule that fails the check
---| "infeasible" # no schedule within the limits
---| "interrupted"
---| "finished" # no fault: a script ends early, as after --help

--- The folder of our own Lua files, with its closing slash.
errors.library = debug.getinfo(1, "S").source:match "^@(.*/)util/errors%.lua$" or "mpsched/"

local last = { message = nil, kind = "script" }

--- Raises a message that already names its place.
---@param kind mpsched.ErrorKind
---@param format string
---@param ... any
function errors.raise(kind, format, ...)
  last.kind, last.message = kind, format:format(...)
  error(last.message, 0)
end

--- The whole name of the file in what debug.getinfo gave; its `short_src` cuts a long one short.
---@param info { source: string, short_src: string }
---@return string
function errors.file_of(info) return info.source:match "^@(.*)" or info.short_src end

--- Whether what debug.getinfo gave is of one of the library's own files.
---@param info { source: string }
---@return boolean
function errors.is_ours(info) return info.source:sub(2, #errors.library + 1) == errors.library end

--- "file:line" of the active calls outside the library and its parser of arguments, innermost first.
---@param most integer
---@return string[]
function errors.places(most)
  local places = {}
  for level = 2, 200 do
    local frame = #places < most and debug.getinfo(level, "Sl")
    if not frame then break end
    if frame.currentline > 0 and not errors.is_ours(frame) and not frame.source:find "/argparse%.lua$" then
      local place = ("%s:%d"):format(errors.file_of(frame), frame.currentline)
      if place ~= places[#places] then places[#places + 1] = place end
    end
  end
  return places
end

--- "file:line: " of the nearest caller outside the library, or "" under the command line.
---@return string
function errors.caller()
  local place = errors.places(1)[1]
  return place and place .. ": " or ""
end

--- Raises a usage error at the line of the script that made the call.
---@param format string
---@param ... any
function errors.usage(format, ...) errors.raise("usage", "%s%s", errors.caller(), format:format(...)) end

--- Raises an error that no input should be able to cause.
---@param format string
---@param ... any
function errors.internal(format, ...) errors.raise("invalid", format .. "; this is a fault in mpsched", ...) end

--- Raises the fault that loadfile gave for a script or a plug-in.
---@param path string
---@param fault string
function errors.unloadable(path, fault)
  if fault:find "^cannot " then errors.raise("input", "%s", fault) end
  errors.raise("script", "%s%s", path, fault:match "^.-(:%d+: .*)$" or ": " .. fault)
end

--- The kind of a caught error; one that we did not raise is a script's.
---@param caught any
---@return mpsched.ErrorKind
function errors.kind(caught) return caught ~= nil and caught == last.message and last.kind or "script" end

--- A user's value as a message shows it: short, in quotes if it is text, and safe for a terminal.
---@param value any
---@return string
function errors.show(value)
  if type(value) == "table" then return getmetatable(value) and tostring(value):sub(1, 60) or "(a table)" end
  if type(value) ~= "string" then return tostring(value) end
  local shown = value:sub(1, 60)
  local _, broken = utf8.len(shown)
  shown = shown:sub(1, (broken or 0) - 1):gsub("[\0-\31\127]", "?"):gsub("\xC2[\x80-\x9F]", "?")
  return ('"%s%s"'):format(shown, (broken or #value > 60) and "..." or "")
end

--- Where warnings and notes go. The C library replaces it, since it never prints.
---@param line string
function errors.sink(line) io.stderr:write(line, "\n") end

--- The warnings that have been given, while repeats are held back.
---@type table<string, true>?
local given

---@param format string
---@param ... any
function errors.warn(format, ...)
  local line = "warning: " .. format:format(...)
  if given and given[line] then return end
  if given then given[line] = true end
  errors.sink(line)
end

--- Until the value is closed, no warning is given twice.
---@return table
function errors.without_repeats()
  local outer = given
  local opened = setmetatable({}, { __close = function() given = outer end })
  given = setmetatable({}, { __index = outer })
  return opened
end

---@param a string
---@param b string
---@return integer
local function edit_distance(a, b)
  local row = {}
  for j = 0, #b do
    row[j] = j
  end
  for i = 1, #a do
    local diagonal = row[0]
    row[0] = i
    for j = 1, #b do
      diagonal, row[j] = row[j], math.min(row[j] + 1, row[j - 1] + 1, diagonal + (a:byte(i) == b:byte(j) and 0 or 1))
    end
  end
  return row[#b]
end

--- How many bytes of the longer text lie between the start and the end that the two share.
---@param a string
---@param b string
---@return integer
local function differing_bytes(a, b)
  local shorter, byte, head, tail = math.min(#a, #b), string.byte, 0, 0
  while head < shorter and byte(a, head + 1) == byte(b, head + 1) do
    head = head + 1
  end
  while head + tail < shorter and byte(a, -tail - 1) == byte(b, -tail - 1) do
    tail = tail + 1
  end
  return math.max(#a, #b) - head - tail
end

--- The name that is most like a word, however far. Of a long list, most are judged by their start and end alone.
---@param word string
---@param names string[]
---@return string?
function errors.nearest(word, names)
  local nearest, least, steps_left = nil, math.huge, 1000000
  word = word:lower()
  for _, name in ipairs(names) do
    if math.abs(#name - #word) < least then
      steps_left = steps_left - #name * #word
      local distance = (steps_left > 0 and edit_distance or differing_bytes)(word, name:lower())
      if distance < least then
        nearest, least = name, distance
      end
    end
  end
  return nearest
end

--- `; did you mean "x"?` for the nearest of the names, or "" when none is near.
---@param word any
---@param names string[]
---@return string
function errors.suggestion(word, names)
  word = tostring(word):sub(1, 64):lower()
  local nearest, least = nil, math.min(math.max(2, #word // 2) + 1, #word)
  for _, name in ipairs(names) do
    local distance = edit_distance(word, name)
    if #word > 2 and (name:find(word, 1, true) or word:find(name, 1, true)) then distance = math.min(distance, 2) end
    if distance < least then
      nearest, least = name, distance
    end
  end
  return nearest and ('; did you mean "%s"?'):format(nearest) or ""
end

return errors
