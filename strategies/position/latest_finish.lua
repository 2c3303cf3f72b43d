--- A priority rule for the serial decoder: of the tasks that can start soonest, the one that must end first. Going by
--- the start makes it the parallel scheme, which never leaves machines idle for a task that comes later.
--- Kolisch, "Serial and parallel resource-constrained project scheduling methods revisited", European Journal of
--- Operational Research 90, 1996.
return {
  summary = "serial: the soonest start, and then the longest path that follows",
  ---@param p mpsched.Position
  formula = function(p) return p.y, -p.tail end,
}
