/* The tasks that a skyline has yet to place, with the first in the order of each shape found in O(log n). */
#ifndef MPS_WAITING_TREE_H
#define MPS_WAITING_TREE_H

#include "core/model/instance.h"
#include "core/util/ranks.h"
#include "core/util/tournament.h"

/* The types in a row, by one side and then by the other. */
typedef struct {
  mps_ranks sides;
  uint32_t *end;        /* for each rank of side, and for 0: where its entries end */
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
  uint32_t longest;   /* no task of a higher rank of duration waits */
} mps_waiting_tree;

/* False when out of memory. */
bool mps_waiting_tree_init(mps_waiting_tree *waiting, mps_arena *memory, const mps_instance *instance);

/* Makes the tasks in the first `places` wait. It borrows the order. */
void mps_waiting_tree_fill(mps_waiting_tree *waiting, const uint32_t *order, uint32_t places);

/* Drops the tasks that outlast `room`, and adds their work to `dropped`. False if none is left. */
bool mps_waiting_tree_expire(mps_waiting_tree *waiting, int64_t room, int64_t *dropped);

/* Removes the task that the decoder prefers for a gap between walls of these heights, and returns its place
 * in the order; MPS_NOWHERE if none fits. Some task must be waiting. */
uint32_t mps_waiting_tree_take(mps_waiting_tree *waiting, int64_t width, int64_t taller, int64_t lower);

/* Removes the places from `begin` up to, not including, `end`, whether they wait or not; one of them has just
 * been taken. `gone` marks by place all that were removed so since the fill. */
void mps_waiting_tree_drop(mps_waiting_tree *waiting, uint32_t begin, uint32_t end, bool *gone);

#endif
