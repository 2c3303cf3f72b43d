/* When and where each task runs. */
#ifndef MPS_SCHEDULE_H
#define MPS_SCHEDULE_H

#include "core/model/features.h"

/* Machines first to last, both included. */
typedef struct {
  int64_t first, last;
} mps_range;

typedef enum {
  MPS_CONTIGUOUS, /* task i has the machines from first[i] on */
  MPS_UNASSIGNED, /* starts only; `machines` is the most that are busy at once */
  MPS_RANGES      /* task i has ranges[range_index[i]] up to, not including, ranges[range_index[i + 1]] */
} mps_layout;

/* Arrays are indexed by task. */
typedef struct {
  mps_arena memory;
  uint32_t count;
  mps_layout layout;
  int64_t machines, makespan;
  int64_t *start;
  int64_t *first;
  uint8_t *shape;      /* as mps_shape_of numbers them; a search that knows none leaves them at 0 */
  size_t *range_index; /* these two hold only in the layout MPS_RANGES */
  mps_range *ranges;
  size_t room;     /* for ranges */
  mps_arena *home; /* where they grow */
  bool lost;       /* memory ran out while it was being written */
} mps_schedule;

/* An all-zero contiguous schedule. NULL when out of memory. */
mps_schedule *mps_schedule_new(uint32_t count);

/* The same in a struct and an arena of the caller's. False when out of memory. */
bool mps_schedule_init(mps_schedule *schedule, mps_arena *memory, uint32_t count);

/* Sets the layout MPS_RANGES, with room for so many ranges, which the caller then writes with their index.
 * When out of memory it gives false, and the schedule is lost. */
bool mps_schedule_reserve(mps_schedule *schedule, size_t ranges);

static inline mps_shape mps_schedule_shape(const mps_schedule *schedule, const mps_instance *instance,
                                           uint32_t task) {
  return mps_shape_of(instance, task, schedule->shape[task]);
}

static inline int64_t mps_schedule_end(const mps_schedule *schedule, const mps_instance *instance,
                                       uint32_t task) {
  return schedule->start[task] + mps_schedule_shape(schedule, instance, task).duration;
}

/* Only one with ranges can be lost on the way. */
void mps_schedule_copy(mps_schedule *to, const mps_schedule *from);

/* Marks a schedule whose `start` and `first` are filled as contiguous, and sets its machines and makespan. */
void mps_schedule_measure(mps_schedule *schedule, const mps_instance *instance);

/* Exchanges the axes of a contiguous schedule. */
void mps_schedule_transpose(mps_schedule *schedule);

/* Makes `factor` machines of each, for sizes that many times as large, and then moves every task up by
 * `shift`, which leaves the lowest machines idle. Not for MPS_UNASSIGNED. */
void mps_schedule_widen(mps_schedule *schedule, int64_t factor, int64_t shift);

/* Makes one machine of every `factor`, for sizes that are all that many times as small. Not for MPS_RANGES.
 */
void mps_schedule_narrow(mps_schedule *schedule, int64_t factor);

#endif
