--- A priority rule for the serial decoder: the task with the longest path from its own start goes first.
return {
  summary = "serial: the task that begins the longest path",
  ---@param p mpsched.Position
  formula = function(p) return -(p.duration + p.tail) end,
}
