#include "core/space/seats.h"

#include <string.h>

bool mps_seats_init(mps_seats *self, mps_arena *memory, uint32_t tasks) {
  *self = (mps_seats){.memory = memory, .room = tasks};
  return MPS_TAKE(memory, self->of, tasks) && MPS_TAKE(memory, self->ranges, self->room);
}

bool mps_seats_add(mps_seats *self, uint32_t task, mps_range range) {
  if (self->count > self->of[task].begin && self->ranges[self->count - 1].last + 1 == range.first) {
    self->ranges[self->count - 1].last = range.last;
    return true;
  }
  if (!MPS_GROW(self->memory, self->ranges, self->count, &self->room, self->count + 1)) return false;
  self->ranges[self->count++] = range;
  self->of[task].end = self->count;
  return true;
}

int64_t mps_seats_close(mps_seats *self, uint32_t task) {
  self->machines = mps_max(self->machines, self->ranges[self->count - 1].last + 1);
  return self->ranges[self->of[task].begin].first;
}

void mps_seats_write(const mps_seats *self, mps_schedule *schedule) {
  schedule->machines = self->machines;
  schedule->layout = MPS_CONTIGUOUS;
  if (self->count <= schedule->count || !mps_schedule_reserve(schedule, self->count)) return;
  size_t *index = schedule->range_index;
  for (uint32_t task = 0; task < schedule->count; task++) {
    const size_t count = self->of[task].end - self->of[task].begin;
    memcpy(schedule->ranges + index[task], self->ranges + self->of[task].begin, count * sizeof *self->ranges);
    index[task + 1] = index[task] + count;
  }
}
