/* The tasks that run at one moment share the machines, the tasks of one machine share the makespan, and those
 * that a machine hosts share each resource. So each argument serves several times: a task has a `width` along
 * the axis that is shared, and a `length` along the other. */
#ifndef MPS_AXIS_H
#define MPS_AXIS_H

#include "core/util/ranks.h"

/* The tasks of one width and all wider ones. */
typedef struct {
  int64_t length, work; /* totals */
  int64_t longest;      /* of this width alone */
} mps_wider;

typedef struct {
  mps_ranks widths;
  mps_wider *from; /* by rank of width, and then an empty one */
  size_t summed;   /* 0 if there are too many to list */
  int64_t *sums;
} mps_axis;

/* Takes one task or more, whose work is below 2^62. With `summed`, the room is first cut down to a sum of
 * widths. False when out of memory. */
bool mps_axis_init(mps_axis *self, mps_arena *memory, uint32_t tasks, const int64_t *width,
                   const int64_t *length, bool summed);

/* The least length of a box whose width is `room`, which holds the widest task. */
int64_t mps_axis_length(const mps_axis *self, int64_t room);

/* A part of that: the work spread evenly, or the tasks that are too wide to lie side by side. */
int64_t mps_axis_stacked(const mps_axis *self, int64_t room);

#endif
