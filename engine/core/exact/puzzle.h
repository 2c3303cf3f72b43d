/* One question, as the stages of the complete search share it. */
#ifndef MPS_PUZZLE_H
#define MPS_PUZZLE_H

#include "core/exact/sets.h"
#include "core/exact/walk.h"

/* A task, grown over any room beside it that no other task could use. */
typedef struct {
  int64_t size, duration;
  int64_t start, first; /* the answer */
  uint32_t task;
} mps_piece;

typedef struct {
  mps_piece pieces[MPS_EXACT_MAX_TASKS]; /* by descending duration, then size */
  uint32_t count;
  mps_set twins; /* the pieces that equal the one before */
  int64_t machines, makespan;
  int64_t slack; /* the area that stays idle; negative if the pieces cannot fit */
  bool contiguous;
  /* Whether the starts tried are only those that can matter when any machines will do. Finding none is still
   * a proof; but if some are found and cannot be stacked, the search must begin again without this. */
  bool relaxed;
  bool jammed; /* the last attempt to stack some pieces failed, so that fewer of them may fail too */
  mps_walk walk;
} mps_puzzle;

/* Sets up the puzzle of fitting some of the tasks into the question's box, whose area is below 2^63. It has
 * an answer exactly when they fit. Charges its work to the walk. */
mps_code mps_puzzle_pose(mps_puzzle *puzzle, const mps_instance *instance, mps_set tasks,
                         const mps_exact_question *question);

/* The stages. Each runs from its root along the puzzle's walk. */

/* Finds the starts in order of time. In a relaxed puzzle it does not stack them. */
mps_outcome mps_puzzle_sweep(mps_puzzle *puzzle);

/* Finds them by narrowing windows, and stacks the pieces if they need neighbouring machines. */
typedef struct mps_narrowing mps_narrowing;
mps_outcome mps_narrowing_run(mps_narrowing *self);

/* Borrows the puzzle, whose makespan is at most MPS_NARROW_MAX_MAKESPAN and whose slack is not negative.
 * Charges its work to the walk. NULL when out of memory. */
mps_narrowing *mps_narrowing_new(mps_arena *memory, mps_puzzle *puzzle);

/* Finds each piece's first machine, given the starts. */
mps_outcome mps_puzzle_stack(mps_puzzle *puzzle);

/* Whether a short search proves that these parts of pieces cannot be stacked. Sets `jammed` to the answer. */
bool mps_puzzle_jams(mps_puzzle *puzzle, const mps_piece *parts, uint32_t count);

#endif
