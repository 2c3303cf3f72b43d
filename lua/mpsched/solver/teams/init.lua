--- The teams of the default solver. Each module is a class, as solver/portfolio.lua describes.
return {
  "bounds",
  "sorted",
  "beam",
  "annealing",
  "tight_blocks",
  "tight",
  "holes",
  "prover",
}
