/* When and where each task runs. */
#ifndef MPS_SCHEDULE_H
#define MPS_SCHEDULE_H

#include "core/model/instance.h"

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
  size_t *range_index; /* NULL unless the layout is MPS_RANGES */
  mps_range *ranges;   /* likewise */
} mps_schedule;

/* An all-zero contiguous schedule. NULL when out of memory. */
mps_schedule *mps_schedule_new(uint32_t count);

/* The same in a struct and an arena of the caller's. It cannot be given ranges. False when out of memory. */
bool mps_schedule_init(mps_schedule *schedule, mps_arena *memory, uint32_t count);

/* Copies a schedule that has no ranges. */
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
