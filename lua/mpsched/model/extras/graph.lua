--- Walks over dependencies: `after` lists, for each node that has any, the nodes that it waits for.
local graph = {}

--- A list of one value. A table that is filled in a random order would be a hash for most of the way, which is slower.
---@param count integer
---@param value any
---@return any[]
function graph.filled(count, value)
  local list = {}
  for i = 1, count do
    list[i] = value
  end
  return list
end

--- The cycle that closes at the end of a path, from its earliest task on.
---@param path integer[] each node waits for the next
---@param first integer the place of the node that the last one waits for
---@param last integer
---@return integer[] cycle each node waits for the one before it
local function cycle_of(path, first, last)
  local start, cycle = first, {}
  for i = first, last do
    if math.ult(path[i], path[start]) then start = i end
  end
  for i = 0, last - first do
    cycle[i + 1] = path[first + (start - first - i) % (last - first + 1)]
  end
  return cycle
end

--- The nodes that wait, each after all that it waits for; or else a cycle.
---@param after table<integer, integer[]>
---@param count integer the nodes above 0
---@param skipped integer the nodes below 0
---@return integer[] order
---@return integer[]? cycle each node waits for the one before it, and the first for the last
function graph.order(after, count, skipped)
  local DONE = 0
  local order, depths, path, steps = {}, graph.filled(count, false), {}, {}
  for root = -skipped, count do
    local depth = after[root] and not depths[root] and 1 or 0
    if depth == 1 then
      path[1], steps[1], depths[root] = root, 0, 1
    end
    while depth > 0 do
      local node, step = path[depth], steps[depth] + 1
      local other = after[node][step]
      steps[depth] = step
      if not other then
        order[#order + 1], depths[node], depth = node, DONE, depth - 1
      elseif not depths[other] and after[other] then
        depth = depth + 1
        path[depth], steps[depth], depths[other] = other, 0, depth
      elseif depths[other] and depths[other] ~= DONE then
        return order, cycle_of(path, depths[other], depth)
      end
    end
  end
  return order
end

--- Takes the nodes below 0 out. What waited for one waits for all that it waited for.
---@param after table<integer, integer[]>
---@param order integer[] as `graph.order` gives it
---@param spend fun(node: integer, count: integer) is told of the dependencies that this adds
function graph.bypass(after, order, spend)
  local marks, none = {}, {}
  for _, node in ipairs(order) do
    local before = {}
    for _, other in ipairs(after[node]) do
      local through = other < 0 and (after[other] or none)
      if through then spend(node, #through) end
      for i = 1, through and #through or 1 do
        local task = through and through[i] or other
        if marks[task] ~= node then
          marks[task], before[#before + 1] = node, task
        end
      end
    end
    after[node] = before[1] and before or nil
  end
  for _, node in ipairs(order) do
    if node < 0 then after[node] = nil end
  end
end

return graph
