local mp = require "mpsched"

local IDLE = { supports = {}, join = function() end }

--- mp.solve with only these teams, so that no other can do their work. Each is a name, or a class of the spec's own,
--- which stands in for the team `beam`. With none, the run has only its first schedules.
return function(teams, tasks, options)
  local shipped, names = require "mpsched.solver.teams.beam", {}
  for i, team in ipairs(teams[1] and teams or { IDLE }) do
    names[i] = type(team) == "string" and team or "beam"
    if names[i] ~= team then package.loaded["mpsched.solver.teams.beam"] = team end
  end
  options.search, options.threads = names, options.threads or 1
  local solved, result = pcall(mp.solve, tasks, options)
  package.loaded["mpsched.solver.teams.beam"] = shipped
  if not solved then error(result, 0) end
  return result
end
