/* The best few of a stream of scored items, in constant time for each. */
#ifndef MPS_SHORTLIST_H
#define MPS_SHORTLIST_H

#include "core/util/arithmetic.h"

typedef struct {
  float score;
  uint64_t item;
} mps_scored;

typedef struct {
  mps_scored *entries; /* borrowed; room for twice `most` */
  uint32_t count, most;
  float bar; /* the score to exceed; -INFINITY until an item has been dropped */
} mps_shortlist;

/* Empties the list, which is then to keep most >= 1 items. */
void mps_shortlist_reset(mps_shortlist *list, uint32_t most);

/* Drops all but the best `most`, which stay in no particular order. */
void mps_shortlist_trim(mps_shortlist *list);

static inline void mps_shortlist_add(mps_shortlist *list, float score, uint64_t item) {
  if (score <= list->bar) return;
  list->entries[list->count++] = (mps_scored){score, item};
  if (list->count == 2 * list->most) mps_shortlist_trim(list);
}

#endif
