/* Free space as the list of maximal idle rectangles, on a row of machines with no end in time. Unlike a
 * skyline it remembers the holes under the tasks. */
#ifndef MPS_RECTANGLES_H
#define MPS_RECTANGLES_H

#include "core/util/arena.h"
#include "core/util/arithmetic.h"

/* Machines from `left` up to `right`, and time from `start` up to `end`. */
typedef struct {
  int64_t left, right, start, end;
} mps_rectangle;

/* It starts zeroed, but for `memory`. The three lists have the same capacity. */
typedef struct {
  mps_arena *memory;
  int64_t least_size, least_duration;
  size_t count, capacity;
  mps_rectangle *holes;   /* by start */
  mps_rectangle *parts;   /* scratch: what a task leaves of the holes that it cuts */
  mps_rectangle *touched; /* scratch: the holes that border on the task, which alone can contain a part */
} mps_rectangles;

/* Removes every task. Holes smaller than the given least sides are not kept. False when out of memory. */
bool mps_rectangles_clear(mps_rectangles *self, int64_t machines, int64_t least_size, int64_t least_duration);

/* Where a task can start soonest from `from` on, on the lowest machines that allow it. */
mps_rectangle mps_rectangles_earliest(const mps_rectangles *self, int64_t size, int64_t duration,
                                      int64_t from);

/* Makes an idle rectangle busy, and adds the steps that this takes. False when out of memory. */
bool mps_rectangles_take(mps_rectangles *self, mps_rectangle task, int64_t *steps);

#endif
