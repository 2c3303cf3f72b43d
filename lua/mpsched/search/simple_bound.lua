--- The bounds on the makespan that cost next to nothing: the work, the longest task, and the tasks that are
--- too wide to run side by side.
local count_up_to = require("mpsched.util.bisect").count_up_to

---@param domain mpsched.Domain
---@return fun(m: integer): integer
return function(domain)
  local time_of, sizes, durations = {}, {}, domain.durations
  for i, size in ipairs(domain.sizes) do
    if not time_of[size] then sizes[#sizes + 1] = size end
    time_of[size] = (time_of[size] or 0) + durations[i]
  end
  table.sort(sizes)
  local time_from = { [#sizes + 1] = 0 }
  for i = #sizes, 1, -1 do
    time_from[i] = time_from[i + 1] + time_of[sizes[i]]
  end
  local work, longest = domain.figures.work, domain.figures.max_duration
  return function(m) return math.max(-(-work // m), longest, time_from[count_up_to(sizes, m // 2) + 1]) end
end
