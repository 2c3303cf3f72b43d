#include "core/model/schedule.h"

#include <stdlib.h>

#include "core/util/arithmetic.h"

mps_schedule *mps_schedule_new(uint32_t count) {
  mps_schedule *schedule = calloc(1, sizeof *schedule);
  if (!schedule) return NULL;
  schedule->count = count;
  schedule->start = calloc(count, sizeof *schedule->start);
  schedule->first = calloc(count, sizeof *schedule->first);
  if (schedule->start && schedule->first) return schedule;
  mps_schedule_free(schedule);
  return NULL;
}

void mps_schedule_free(mps_schedule *schedule) {
  if (!schedule) return;
  free(schedule->start);
  free(schedule->first);
  free(schedule->range_index);
  free(schedule->ranges);
  free(schedule);
}

void mps_schedule_measure(mps_schedule *schedule, const mps_instance *instance) {
  int64_t machines = 0, makespan = 0;
  for (uint32_t i = 0; i < schedule->count; i++) {
    machines = mps_max(machines, schedule->first[i] + instance->size[i]);
    makespan = mps_max(makespan, schedule->start[i] + instance->duration[i]);
  }
  schedule->layout = MPS_CONTIGUOUS;
  schedule->machines = machines;
  schedule->makespan = makespan;
}

void mps_schedule_transpose(mps_schedule *schedule) {
  mps_schedule before = *schedule;
  schedule->start = before.first;
  schedule->first = before.start;
  schedule->machines = before.makespan;
  schedule->makespan = before.machines;
}

void mps_schedule_widen(mps_schedule *schedule, int64_t factor, int64_t shift) {
  schedule->machines = schedule->machines * factor + shift;
  for (uint32_t i = 0; i < schedule->count; i++) schedule->first[i] = schedule->first[i] * factor + shift;
  if (schedule->layout != MPS_RANGES) return;
  for (size_t i = 0; i < schedule->range_index[schedule->count]; i++) {
    mps_range *range = &schedule->ranges[i];
    *range = (mps_range){range->first * factor + shift, (range->last + 1) * factor - 1 + shift};
  }
}
