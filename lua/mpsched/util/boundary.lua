--- The one place where an error becomes a status and a message, for the command line and for C hosts.
local errors = require "mpsched.util.errors"

local boundary = {}

---@type table<mpsched.ErrorKind, integer>
local STATUS = { script = 1, invalid = 1, usage = 2, input = 2, infeasible = 3, interrupted = 130 }

local MOST_CALLERS = 8

local active_calls = 0

---@param caught any
---@return string
local function text_of(caught)
  local meta = getmetatable(caught)
  if type(caught) == "string" or math.type(caught) or type(meta) == "table" and meta.__tostring then
    return tostring(caught)
  end
  return ("a %s was raised as an error"):format(type(caught))
end

--- Lua cuts a long file name short in its messages; this puts the whole of it back.
---@param message string
---@param places string[]
---@return string
local function with_whole_path(message, places)
  local tail, rest = message:match "^%.%.%.(.-:%d+)(:.*)$"
  for _, place in ipairs(tail and places or {}) do
    if place:sub(-#tail) == tail then return place .. rest end
  end
  return message
end

--- Runs where the error was raised, so the user's calls are still on the stack.
---@param caught any
---@return { status: integer, message: string }
local function describe(caught)
  if errors.kind(caught) == "finished" then return { status = 0 } end
  local places = errors.places(MOST_CALLERS)
  local message = with_whole_path(text_of(caught), places)
  local kind = errors.kind(caught)
  if kind == "script" and places[1] and not message:find "^[^\n]-:%d+:" then message = places[1] .. ": " .. message end
  for _, place in ipairs(places) do
    if not message:find(place .. ":", 1, true) then message = message .. "\n  called from " .. place end
  end
  return { status = STATUS[kind], message = message }
end

--- A message handler for a coroutine, whose calls are gone by the time that its error reaches a boundary. It puts the
--- user's places into a message, and takes out a place of ours.
---@param caught any
---@return { kind: mpsched.ErrorKind, error: any }
function boundary.locate(caught)
  local kind = errors.kind(caught)
  if type(caught) ~= "string" or kind ~= "script" then return { kind = kind, error = caught } end
  local file, cause = caught:match "^%.?%.?%.?(.-):%d+: (.*)$"
  local ours = file and file:find "mpsched/solver/scripted/%a+%.lua$"
  return { kind = kind, error = describe(ours and cause or caught).message }
end

--- Calls a function. Gives 0 and its first result, or an exit status and a message.
---@param action function
---@param ... any
---@return integer status
---@return any outcome
function boundary.call(action, ...)
  active_calls = active_calls + 1
  local done, outcome = xpcall(action, describe, ...)
  active_calls = active_calls - 1
  if done then return 0, outcome end
  -- Lua calls no handler when memory runs out.
  if type(outcome) ~= "table" then return STATUS.script, outcome end
  return outcome.status, outcome.message
end

--- Ends the running command or script with status 0. A stock interpreter has no boundary to catch the request.
function boundary.finish()
  if active_calls == 0 then os.exit(0, true) end
  errors.raise("finished", "the script has shown its help")
end

return boundary
