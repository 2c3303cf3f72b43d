--- The free room in the row of one shared machine, in whole units of height from 0.
local row = {}

--- Only so many of the newest gaps are looked at, so that a task's place takes constant time.
local MOST_GAPS, MOST_PIECES = 32, 8

--- All is free from `top` up. Gaps lie below it, and no two of them touch.
---@class mpsched.Row
---@field limit? integer the row's height, if it may not grow
---@field top integer
---@field peak integer the highest that `top` has been
---@field lows integer[] of the gaps
---@field place table<integer, integer> in `lows`, by a gap's low end
---@field high_of table<integer, integer>
---@field low_of table<integer, integer>
local Row = {}
Row.__index = Row

---@param limit? integer
---@return mpsched.Row
function row.new(limit)
  return setmetatable({ limit = limit, top = 0, peak = 0, lows = {}, place = {}, high_of = {}, low_of = {} }, Row)
end

---@param self mpsched.Row
---@param low integer
---@return integer high
local function remove_gap(self, low)
  local lows, place, high = self.lows, self.place, self.high_of[low]
  local last = lows[#lows]
  lows[place[low]], place[last] = last, place[low]
  lows[#lows], place[low], self.high_of[low], self.low_of[high] = nil, nil, nil, nil
  return high
end

---@param low integer
---@param high integer
function Row:free(low, high)
  local below = self.low_of[low]
  if below then remove_gap(self, below) end
  low, high = below or low, self.high_of[high] and remove_gap(self, high) or high
  if high == self.top then
    self.top = low
  else
    self.lows[#self.lows + 1] = low
    self.place[low], self.high_of[low], self.low_of[high] = #self.lows, high, low
  end
end

--- The smallest room that holds the height, or else the largest.
---@param self mpsched.Row
---@param height integer
---@return integer low
---@return integer room
local function choose(self, height)
  local lows, best, best_room = self.lows, self.top, (self.limit or math.maxinteger) - self.top
  for k = math.max(1, #lows - MOST_GAPS + 1), #lows do
    local room = self.high_of[lows[k]] - lows[k]
    if best_room < height and room > best_room or height <= room and room < best_room then
      best, best_room = lows[k], room
    end
  end
  return best, best_room
end

--- Takes room, in a few pieces if the row has a limit and no gap holds it all.
---@param height integer
---@return integer[]? pieces low, high, low, high, ...; nil if they cannot be found, which spoils the row
function Row:take(height)
  local pieces = {}
  while height > 0 do
    local low, room = choose(self, height)
    if room == 0 or #pieces == 2 * MOST_PIECES then return nil end
    local high = low + math.min(room, height)
    if low == self.top then
      self.top, self.peak = high, math.max(self.peak, high)
    elseif remove_gap(self, low) > high then
      self:free(high, low + room)
    end
    pieces[#pieces + 1], pieces[#pieces + 2], height = low, high, height - (high - low)
  end
  return pieces
end

return row
