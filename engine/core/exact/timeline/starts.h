/* Chooses each task's shape and start, in order of time. */
#ifndef MPS_STARTS_H
#define MPS_STARTS_H

#include "core/exact/timeline/memo.h"
#include "core/exact/timeline/seating.h"
#include "core/exact/walk.h"

typedef struct {
  mps_agenda agenda;
  mps_seating seating; /* its guests are the answer */
  mps_memo memo;
  mps_walk walk;
  /* Whether the machines count as a pool. Finding no starts is then still a proof, but those that are found
   * may have no seats. Otherwise the tasks are seated at every moment. */
  bool pooled;
  bool doubtful; /* some starts were dropped only because their seating was undecided */
  mps_run *runs; /* by entry */
  struct mps_moment *moments;
  uint16_t *choices;
  int64_t steps; /* that the walk has yet to be charged for, beside those of the seating and the memo */
} mps_starts;

/* The agenda and the seating are ready. False when out of memory. */
bool mps_starts_init(mps_starts *starts, mps_arena *memory);

/* Runs from the root along the walk. */
mps_outcome mps_starts_run(mps_starts *starts);

#endif
