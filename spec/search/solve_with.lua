local mp = require "mpsched"

local LIST = "mpsched.solver.teams"

--- mp.solve with only these teams, so that no other can do their work. Each is a name, or a class of the spec's own.
return function(teams, tasks, options)
  local shipped, names = require(LIST), {}
  for i, team in ipairs(teams) do
    names[i] = type(team) == "string" and team or "guest" .. i
    if names[i] ~= team then package.loaded[LIST .. "." .. names[i]] = team end
  end
  package.loaded[LIST], options.threads = names, options.threads or 1
  local solved, result = pcall(mp.solve, tasks, options)
  package.loaded[LIST] = shipped
  if not solved then error(result, 0) end
  return result
end
