/* Sorts with the C library, so that a fault in the engine's own sorting cannot hide from the checker. */
#include "core/check/sweep.h"

#include <stdlib.h>

enum { REMEMBERED = 4096 };

static int compare(int64_t a, int64_t b) { return (a > b) - (a < b); }

static int by_value(const void *a, const void *b) {
  return compare(*(const int64_t *)a, *(const int64_t *)b);
}

static int by_time(const void *a, const void *b) {
  const mps_change *left = a, *right = b;
  if (left->time != right->time) return compare(left->time, right->time);
  return left->machine != right->machine ? compare(left->machine, right->machine)
                                         : compare(left->task, right->task);
}

/* Millions of ranges may begin at a few machines, so those seen lately are not listed and sorted again. */
static bool list_machines(mps_sweep *sweep, mps_arena *memory) {
  const mps_schedule *schedule = sweep->schedule;
  const size_t ranges =
      schedule->layout == MPS_RANGES ? schedule->range_index[schedule->count] : schedule->count;
  int64_t *seen; /* a machine + 1, or 0 */
  if (!MPS_TAKE(memory, sweep->machines, ranges) || !MPS_TAKE(memory, seen, REMEMBERED)) return false;
  size_t listed = 0;
  for (uint32_t task = 0; task < schedule->count; task++) {
    for (size_t k = 0; k < mps_range_count(schedule, task); k++) {
      const int64_t machine = mps_range_of(schedule, sweep->instance, task, k).first;
      if (seen[machine % REMEMBERED] != machine + 1) sweep->machines[listed++] = machine;
      seen[machine % REMEMBERED] = machine + 1;
    }
  }
  qsort(sweep->machines, listed, sizeof *sweep->machines, by_value);
  for (size_t i = 0; i < listed; i++)
    if (i == 0 || sweep->machines[i] != sweep->machines[sweep->count - 1])
      sweep->machines[sweep->count++] = sweep->machines[i];
  while (sweep->leaves < sweep->count) sweep->leaves *= 2;
  return true;
}

bool mps_sweep_init(mps_sweep *sweep, mps_arena *memory, const mps_schedule *schedule,
                    const mps_instance *instance) {
  *sweep = (mps_sweep){.schedule = schedule, .instance = instance, .leaves = 1};
  if (!MPS_TAKE(memory, sweep->starts, instance->count) || !MPS_TAKE(memory, sweep->ends, instance->count))
    return false;
  for (uint32_t task = 0; task < instance->count; task++) {
    const int64_t lowest = mps_range_of(schedule, instance, task, 0).first;
    sweep->starts[task] = (mps_change){schedule->start[task], lowest, task};
    sweep->ends[task] = (mps_change){mps_schedule_end(schedule, instance, task), lowest, task};
  }
  qsort(sweep->starts, instance->count, sizeof *sweep->starts, by_time);
  qsort(sweep->ends, instance->count, sizeof *sweep->ends, by_time);
  return list_machines(sweep, memory);
}
