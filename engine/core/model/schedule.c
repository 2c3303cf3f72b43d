#include "core/model/schedule.h"

#include <string.h>

#include "core/util/arithmetic.h"

mps_schedule *mps_schedule_new(uint32_t count) {
  mps_schedule *schedule = mps_object_new(sizeof *schedule);
  return mps_object_if(schedule && mps_schedule_init(schedule, &schedule->memory, count), schedule);
}

bool mps_schedule_init(mps_schedule *schedule, mps_arena *memory, uint32_t count) {
  schedule->count = count;
  schedule->home = memory;
  return MPS_TAKE(memory, schedule->start, count) && MPS_TAKE(memory, schedule->shape, count) &&
         MPS_TAKE(memory, schedule->first, count);
}

bool mps_schedule_reserve(mps_schedule *schedule, size_t ranges) {
  if (!schedule->range_index) MPS_TAKE(schedule->home, schedule->range_index, (size_t)schedule->count + 1);
  const bool ready =
      schedule->range_index && MPS_GROW(schedule->home, schedule->ranges, 0, &schedule->room, ranges);
  schedule->layout = ready ? MPS_RANGES : MPS_UNASSIGNED;
  schedule->lost = schedule->lost || !ready;
  return ready;
}

void mps_schedule_copy(mps_schedule *to, const mps_schedule *from) {
  assert(to->count == from->count);
  memcpy(to->shape, from->shape, from->count * sizeof *to->shape);
  memcpy(to->start, from->start, from->count * sizeof *to->start);
  memcpy(to->first, from->first, from->count * sizeof *to->first);
  to->layout = from->layout;
  to->machines = from->machines;
  to->makespan = from->makespan;
  to->lost = from->lost;
  if (from->layout != MPS_RANGES || !mps_schedule_reserve(to, from->range_index[from->count])) return;
  memcpy(to->range_index, from->range_index, ((size_t)from->count + 1) * sizeof *to->range_index);
  memcpy(to->ranges, from->ranges, from->range_index[from->count] * sizeof *to->ranges);
}

void mps_schedule_measure(mps_schedule *schedule, const mps_instance *instance) {
  int64_t machines = 0, makespan = 0;
  for (uint32_t i = 0; i < schedule->count; i++) {
    const mps_shape shape = mps_schedule_shape(schedule, instance, i);
    machines = mps_max(machines, schedule->first[i] + shape.size);
    makespan = mps_max(makespan, schedule->start[i] + shape.duration);
  }
  schedule->layout = MPS_CONTIGUOUS;
  schedule->machines = machines;
  schedule->makespan = makespan;
}

void mps_schedule_transpose(mps_schedule *schedule) {
  assert(schedule->layout == MPS_CONTIGUOUS);
  mps_schedule before = *schedule;
  schedule->start = before.first;
  schedule->first = before.start;
  schedule->machines = before.makespan;
  schedule->makespan = before.machines;
}

void mps_schedule_widen(mps_schedule *schedule, int64_t factor, int64_t shift) {
  assert(schedule->layout != MPS_UNASSIGNED && factor >= 1 && shift >= 0);
  schedule->machines = schedule->machines * factor + shift;
  for (uint32_t i = 0; i < schedule->count; i++) schedule->first[i] = schedule->first[i] * factor + shift;
  if (schedule->layout != MPS_RANGES) return;
  for (size_t i = 0; i < schedule->range_index[schedule->count]; i++) {
    mps_range *range = &schedule->ranges[i];
    *range = (mps_range){range->first * factor + shift, (range->last + 1) * factor - 1 + shift};
  }
}

void mps_schedule_narrow(mps_schedule *schedule, int64_t factor) {
  assert(schedule->layout != MPS_RANGES && factor >= 1);
  schedule->machines /= factor;
  for (uint32_t i = 0; i < schedule->count; i++) schedule->first[i] /= factor;
}
