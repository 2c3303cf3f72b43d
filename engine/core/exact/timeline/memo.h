/* The states that the search has left behind, for the cutset rule of Demeulemeester and Herroelen: a state is
 * of no use if an earlier one had started the same tasks, and was no later with any that still matters. */
#ifndef MPS_MEMO_H
#define MPS_MEMO_H

#include "core/exact/timeline/agenda.h"

/* A task that has been started. */
typedef struct {
  int64_t end;
  uint32_t entry, option;
} mps_run;

typedef struct {
  mps_crowd started;
  int64_t now;
  const mps_run *running; /* by descending end */
  uint32_t count;
} mps_cutset;

/* A zeroed memo with a limit is empty. It grows up to the limit, or while there is memory, and then begins
 * afresh. */
typedef struct {
  size_t limit; /* in bytes */
  struct mps_memo_slot *slots;
  int64_t *words;
  size_t slot_count, slots_used, word_count, words_used;
  int64_t steps; /* so far; a step is about a nanosecond */
} mps_memo;

/* Whether a state that was added makes this one useless. `runs` has each started entry's run. */
bool mps_memo_covers(mps_memo *memo, const mps_cutset *state, const mps_run *runs);

void mps_memo_add(mps_memo *memo, const mps_cutset *state);

/* Frees its memory, which leaves it empty. */
void mps_memo_clear(mps_memo *memo);

#endif
