/* A partly decoded order: the tasks placed so far, and the open positions, as columns of integers.
 *
 * A position knows how far it is free along its own row and column, and that alone decides whether a task
 * fits. For suppose that a placed task overlaps the new one yet touches neither line. Its corner then lies
 * inside the new one, and it stands against the right or top edge of an earlier task, which so overlaps as
 * well. That chain leads to a task on an axis, and somewhere on the way one must cross the row or the column.
 */
#ifndef MPS_PLAN_H
#define MPS_PLAN_H

#include "core/formula/formula.h"

/* Of positions, oldest first. Each is free from x up to RIGHT, and from y up to TOP. */
typedef enum { MPS_OPEN_X, MPS_OPEN_Y, MPS_OPEN_RIGHT, MPS_OPEN_TOP, MPS_OPEN_COLUMNS } mps_open_column;

/* Of placed tasks, by step. MACHINES and MAKESPAN are those of the tasks up to and including it. */
typedef enum {
  MPS_PLACED_X,
  MPS_PLACED_Y,
  MPS_PLACED_RIGHT,
  MPS_PLACED_TOP,
  MPS_PLACED_MACHINES,
  MPS_PLACED_MAKESPAN,
  MPS_PLACED_COLUMNS
} mps_placed_column;

/* Columns are whole blocks long. Past the last row, both RIGHT columns hold 0: a position that nothing fits,
 * a task that blocks nothing. */
typedef struct {
  size_t width; /* of a value: 4 or 8 bytes */
  uint32_t placed_count, open_count;
  uint32_t sweep_at; /* the count of positions at which the useless ones are next dropped */
  int64_t machines, makespan;
  void *open[MPS_OPEN_COLUMNS];
  void *placed[MPS_PLACED_COLUMNS];
} mps_plan;

/* The most positions that `steps` tasks can leave, in whole blocks. */
static inline size_t mps_plan_capacity(uint32_t steps) {
  return (2 * (size_t)steps / MPS_BLOCK + 1) * MPS_BLOCK;
}

/* Makes an empty plan with room for `steps` tasks. False when out of memory. */
bool mps_plan_init(mps_plan *plan, mps_arena *memory, uint32_t steps, size_t width);

void mps_plan_copy(mps_plan *to, const mps_plan *from);

/* Where the task of this step, from 0, was placed. */
int64_t mps_plan_read(const mps_plan *plan, mps_placed_column column, uint32_t step);

#endif
