--- The teams of the default solver. Each module is a class, as solver/portfolio.lua describes. Users choose them by
--- these names, so a name never changes.
return {
  { name = "bounds", summary = "lower bounds" },
  { name = "sorted", summary = "single decodes of sorted orders" },
  { name = "beam", summary = "beam search with prices" },
  { name = "annealing", summary = "annealing in many boxes" },
  { name = "tight_blocks", summary = "beam search that joins tasks into blocks, for a box with no idle time" },
  { name = "tight", summary = "beam search that fills a box with almost no idle time" },
  { name = "holes", summary = "annealing that fills the holes between large tasks" },
  { name = "population", summary = "population search for dependencies, releases, shared machines and shapes" },
  { name = "prover", summary = "complete search" },
}
