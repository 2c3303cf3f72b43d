/* What the checker's walks through time need: the tasks in the order of their starts and of their ends, and
 * the machines at which a range begins. If any machine is taken twice or overloaded, one of those is. */
#ifndef MPS_SWEEP_H
#define MPS_SWEEP_H

#include "core/model/schedule.h"

/* The start or the end of a task. */
typedef struct {
  int64_t time;
  int64_t machine; /* the task's lowest, which orders equal times */
  uint32_t task;
} mps_change;

typedef struct {
  const mps_schedule *schedule;
  const mps_instance *instance;
  mps_change *starts, *ends;
  int64_t *machines; /* ascending, each once */
  size_t count;      /* of them */
  size_t leaves;     /* of a binary tree over them: a power of two */
} mps_sweep;

static inline size_t mps_range_count(const mps_schedule *schedule, uint32_t task) {
  return schedule->layout == MPS_RANGES ? schedule->range_index[task + 1] - schedule->range_index[task] : 1;
}

/* A range that would end past 2^63 comes back reversed. */
static inline mps_range mps_range_of(const mps_schedule *schedule, const mps_instance *instance,
                                     uint32_t task, size_t k) {
  if (schedule->layout == MPS_RANGES) return schedule->ranges[schedule->range_index[task] + k];
  int64_t first = schedule->first[task], size = mps_schedule_shape(schedule, instance, task).size;
  return (mps_range){first, first > INT64_MAX - size ? -1 : first + size - 1};
}

/* Each task of the schedule must be sound on its own. False when out of memory. */
bool mps_sweep_init(mps_sweep *sweep, mps_arena *memory, const mps_schedule *schedule,
                    const mps_instance *instance);

/* The leaf of the highest listed machine up to this one, which is not below them all. */
static inline size_t mps_sweep_leaf(const mps_sweep *sweep, int64_t machine) {
  size_t low = 0;
  for (size_t count = sweep->count; count > 1; count -= count / 2)
    low += sweep->machines[low + count / 2] <= machine ? count / 2 : 0;
  return sweep->leaves + low;
}

#endif
