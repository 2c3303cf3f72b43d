/* The stage that finds a puzzle's starts by narrowing windows. See narrow.c. */
#ifndef MPS_NARROW_H
#define MPS_NARROW_H

#include "core/exact/puzzle.h"

typedef struct mps_narrowing mps_narrowing;

/* Borrows the puzzle, whose makespan is at most MPS_NARROW_MAX_MAKESPAN and whose slack is not negative.
 * Charges its work to the walk. NULL when out of memory. */
mps_narrowing *mps_narrowing_new(mps_arena *memory, mps_puzzle *puzzle);

/* Runs from the root along the puzzle's walk, and stacks the pieces if they need neighbouring machines. */
mps_outcome mps_narrowing_run(mps_narrowing *self);

#endif
