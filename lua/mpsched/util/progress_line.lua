--- A progress bar on one line of a terminal.
local core = require "mpsched.core"

local progress_line = {}

local BAR_WIDTH = 20
-- Wrapping is off while the line is drawn, so that a narrow terminal does not scroll.
local FRAME = "\r\27[?7l[%s%s] %s\27[K\27[?7h\r"

---@class mpsched.ProgressBar
local Line = {}
Line.__index = Line

---@param fraction number from 0 to 1
---@param text string what follows the bar
function Line.draw(_, fraction, text)
  local filled = math.floor(math.max(0, math.min(1, fraction)) * BAR_WIDTH)
  io.stderr:write(FRAME:format(("#"):rep(filled), ("."):rep(BAR_WIDTH - filled), text))
end

function Line.erase() io.stderr:write "\r\27[K" end

Line.__close = Line.erase

--- A line that erases itself when it is closed, or nil unless standard error is a terminal.
---@return mpsched.ProgressBar?
function progress_line.open()
  return core.is_terminal(2) and os.getenv "TERM" ~= "dumb" and setmetatable({}, Line) or nil
end

return progress_line
