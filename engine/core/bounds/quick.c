/* The tasks that run at one moment share the machines, and the tasks of one machine share the makespan. So
 * each argument serves twice: a task has a `width` along the axis that is shared, and a `length` along the
 * other. */
#include "core/bounds/quick.h"

#include <stdlib.h>

#include "core/space/sums.h"
#include "core/util/arithmetic.h"
#include "core/util/ranks.h"
#include "core/util/rng.h"
#include "core/util/sort.h"

enum { MOST_THRESHOLDS = 24, MOST_STEPS = 12, MOST_SUMS = 4096, MOST_SUMMED_TASKS = 1024 };

/* The tasks of one width and all wider ones. */
typedef struct {
  int64_t length, work; /* totals */
  int64_t longest;      /* of this width alone */
} tail;

typedef struct {
  uint32_t count;
  int64_t *width; /* distinct, ascending */
  tail *from;     /* for each width, and an empty one */
  size_t summed;  /* 0 if there are too many to list */
  int64_t sums[MOST_SUMS];
} axis;

struct mps_bounds {
  axis machines, time;
};

static bool axis_init(axis *self, uint32_t tasks, const int64_t *width, const int64_t *length) {
  uint32_t *sorted = mps_sort_new(tasks, width, NULL);
  if (!sorted) return false;
  self->count = 1;
  for (uint32_t i = 1; i < tasks; i++) self->count += width[sorted[i]] != width[sorted[i - 1]];
  self->width = calloc(self->count, sizeof *self->width);
  self->from = calloc((size_t)self->count + 1, sizeof *self->from);
  bool ready = self->width && self->from;
  for (uint32_t i = tasks, rank = self->count; ready && i-- > 0;) {
    uint32_t task = sorted[i];
    if (rank == self->count || self->width[rank] != width[task]) {
      self->width[--rank] = width[task];
      self->from[rank] = (tail){self->from[rank + 1].length, self->from[rank + 1].work, 0};
    }
    self->from[rank].length += length[task];
    self->from[rank].work += length[task] * width[task];
    self->from[rank].longest = mps_max(self->from[rank].longest, length[task]);
  }
  free(sorted);
  if (!ready || tasks > MOST_SUMMED_TASKS) return ready;
  mps_code code = mps_sums_list(width, tasks, MPS_UNLIMITED, self->sums, MOST_SUMS, &self->summed);
  if (code != MPS_DONE) self->summed = 0;
  return code != MPS_NOMEM;
}

static const tail *wider(const axis *self, int64_t width) {
  return &self->from[mps_count_up_to(self->width, self->count, width)];
}

/* Tasks wider than room - least leave no room for any of width `least` or more, so they count as filling it.
 */
static int64_t by_filling(const axis *self, int64_t room, uint32_t least) {
  const tail *full = wider(self, room - self->width[least]), *counted = &self->from[least];
  return full->length + mps_max(mps_divide_up(counted->work - full->work, room), counted->longest);
}

/* The dual-feasible function of Carlier, Clautiaux and Moukrim. A narrow task counts the whole units in it, a
 * wide one those that it denies to others, and one of exactly half the room half of them all. */
static int64_t by_units(const axis *self, int64_t room, int64_t unit) {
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

/* The least length of a box whose width is `room`, which holds the widest task. */
static int64_t least_length(const axis *self, int64_t room) {
  if (self->summed) room = self->sums[mps_count_up_to(self->sums, (uint32_t)self->summed, room) - 1];
  int64_t bound = mps_max(mps_divide_up(self->from[0].work, room), wider(self, room / 2)->length);
  uint32_t narrow = mps_count_up_to(self->width, self->count, room / 2);
  for (uint32_t rank = 0; rank < narrow; rank += 1 + narrow / MOST_THRESHOLDS) {
    bound = mps_max(bound, by_filling(self, room, rank));
    if (room / self->width[rank] <= MOST_STEPS)
      bound = mps_max(bound, by_units(self, room, self->width[rank]));
  }
  return bound;
}

/* A makespan that needs too many machines rules out every shorter one, so bisection is sound even where
 * least_length does not fall steadily. */
int64_t mps_bounds_makespan(const mps_bounds *bounds, int64_t machines) {
  const axis *time = &bounds->time;
  int64_t low = mps_max(least_length(&bounds->machines, machines), time->width[time->count - 1]);
  int64_t serial = bounds->machines.from[0].length, high = low;
  for (int64_t stride = 1; high < serial && least_length(time, high) > machines; stride *= 2) {
    low = high + 1;
    high = mps_min(high + stride, serial);
  }
  while (low < high) {
    int64_t middle = low + (high - low) / 2;
    if (least_length(time, middle) > machines)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

mps_bounds *mps_bounds_new(const mps_instance *instance) {
  mps_bounds *bounds = calloc(1, sizeof *bounds);
  if (bounds && axis_init(&bounds->machines, instance->count, instance->size, instance->duration) &&
      axis_init(&bounds->time, instance->count, instance->duration, instance->size))
    return bounds;
  mps_bounds_free(bounds);
  return NULL;
}

void mps_bounds_free(mps_bounds *bounds) {
  if (!bounds) return;
  free(bounds->machines.width);
  free(bounds->machines.from);
  free(bounds->time.width);
  free(bounds->time.from);
  free(bounds);
}
