--- Touching perimeter, for the corner and skyline decoders: the greatest share of the task's outline touches other
--- tasks or the box. Ties go to the earliest start. On the corner decoder, give it a limit on the machines.
--- Lodi, Martello and Vigo, "Heuristic and metaheuristic approaches for a class of two-dimensional bin packing
--- problems", INFORMS Journal on Computing 11(4), 1999.
return {
  summary = "the greatest share of the outline touches other tasks or the box",
  ---@param p mpsched.Position
  formula = function(p) return -p.contact / (2 * (p.size + p.duration)), p.y end,
}
