#include "core/bounds/axis.h"

#include "core/space/sums.h"

enum { MOST_THRESHOLDS = 24, MOST_STEPS = 12, MOST_SUMS = 4096 };

bool mps_axis_init(mps_axis *self, mps_arena *memory, uint32_t tasks, const int64_t *width,
                   const int64_t *length, bool summed) {
  if (!mps_ranks_init(&self->widths, memory, width, tasks) ||
      !MPS_TAKE(memory, self->from, (size_t)self->widths.count + 2))
    return false;
  for (uint32_t task = 0; task < tasks; task++) {
    mps_wider *own = &self->from[mps_ranks_of(&self->widths, width[task])];
    *own = (mps_wider){own->length + length[task], own->work + length[task] * width[task],
                       mps_max(own->longest, length[task])};
  }
  for (mps_wider *own = self->from + self->widths.count; own > self->from; own--) {
    own->length += own[1].length;
    own->work += own[1].work;
  }
  if (!summed) return true;
  if (!(self->sums = mps_arena_take_raw(memory, MOST_SUMS, sizeof *self->sums))) return false;
  mps_code code = mps_sums_list(width, tasks, MPS_UNLIMITED, self->sums, MOST_SUMS, &self->summed);
  if (code != MPS_DONE) self->summed = 0;
  return code != MPS_NOMEM;
}

static const mps_wider *wider(const mps_axis *self, int64_t width) {
  return &self->from[mps_ranks_of(&self->widths, width) + 1];
}

/* Tasks wider than room - least leave no room for any of width `least` or more, so they count as filling it.
 */
static int64_t by_filling(const mps_axis *self, int64_t room, uint32_t least) {
  const mps_wider *full = wider(self, room - self->widths.value[least]), *counted = &self->from[least];
  return full->length + mps_max(mps_divide_up(counted->work - full->work, room), counted->longest);
}

/* The dual-feasible function of Carlier, Clautiaux and Moukrim. A narrow task counts the whole units in it, a
 * wide one those that it denies to others, and one of exactly half the room half of them all. */
static int64_t by_units(const mps_axis *self, int64_t room, int64_t unit) {
  int64_t units = room / unit, wide = wider(self, room / 2)->length;
  int64_t half_or_wide = wider(self, (room - 1) / 2)->length;
  mps_uint128 halves = (mps_uint128)units * (uint64_t)(wide + half_or_wide);
  for (int64_t step = unit; step <= (room - 1) / 2; step += unit) {
    halves += 2 * (mps_uint128)(wider(self, step - 1)->length - half_or_wide);
    halves -= 2 * (mps_uint128)(wide - wider(self, room - step)->length);
  }
  uint64_t capacity = 2 * (uint64_t)units;
  return (int64_t)((halves + capacity - 1) / capacity);
}

int64_t mps_axis_stacked(const mps_axis *self, int64_t room) {
  return mps_max(mps_divide_up(self->from[1].work, room), wider(self, room / 2)->length);
}

int64_t mps_axis_length(const mps_axis *self, int64_t room) {
  if (self->summed) room = self->sums[mps_count_up_to(self->sums, (uint32_t)self->summed, room) - 1];
  int64_t bound = mps_axis_stacked(self, room);
  uint32_t narrow = mps_ranks_of(&self->widths, room / 2);
  for (uint32_t rank = 1; rank <= narrow; rank += 1 + narrow / MOST_THRESHOLDS) {
    bound = mps_max(bound, by_filling(self, room, rank));
    if (room / self->widths.value[rank] <= MOST_STEPS)
      bound = mps_max(bound, by_units(self, room, self->widths.value[rank]));
  }
  return bound;
}
