/* The tasks that a skyline has yet to place, with the first in the order of each shape found in O(log n). */
#ifndef MPS_SKYLINE_TREE_WAITING_H
#define MPS_SKYLINE_TREE_WAITING_H

#include "core/model/instance.h"
#include "core/util/ranks.h"
#include "core/util/tournament.h"

/* The types in a row, by one side and then by the other. */
typedef struct {
  mps_ranks sides;
  uint32_t *begin;      /* for each distinct side, and one more: its first entry */
  int64_t *other;       /* by entry: the other side */
  uint32_t *type;       /* by entry */
  uint32_t *entry;      /* by type */
  mps_tournament heads; /* by entry: the place of the type's first waiting task */
} mps_type_row;

typedef struct {
  const mps_instance *instance;
  mps_type_row by_size, by_duration;
  const uint32_t *order;
  uint32_t *next;     /* by place: the next task of its type */
  uint32_t narrowest; /* no task of a lower rank of size waits */
  uint32_t durations; /* no task of this rank of duration or more waits */
} mps_waiting;

/* `waiting` starts zeroed. False when out of memory; either way mps_waiting_free follows. */
bool mps_waiting_init(mps_waiting *waiting, const mps_instance *instance);
void mps_waiting_free(mps_waiting *waiting);

/* Makes every task wait. It borrows the order. */
void mps_waiting_fill(mps_waiting *waiting, const uint32_t *order);

static inline bool mps_waiting_any(const mps_waiting *waiting) {
  return waiting->by_size.heads.node[1] != MPS_NOWHERE;
}

/* Drops the tasks that last longer than `room`, and returns their work. */
int64_t mps_waiting_expire(mps_waiting *waiting, int64_t room);

/* Removes and returns the task that tree.h prefers for a gap between walls of these heights, or MPS_NOWHERE.
 */
uint32_t mps_waiting_take(mps_waiting *waiting, int64_t width, int64_t taller, int64_t lower);

#endif
