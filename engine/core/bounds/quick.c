/* The tasks that run at one moment share the machines, and the tasks of one machine share the makespan. So
 * each argument serves twice: a task has a `width` along the axis that is shared, and a `length` along the
 * other. */
#include "core/bounds/quick.h"

#include "core/space/sums.h"
#include "core/util/ranks.h"

enum { MOST_THRESHOLDS = 24, MOST_STEPS = 12, MOST_SUMS = 4096, MOST_SUMMED_TASKS = 1024 };

/* The tasks of one width and all wider ones. */
typedef struct {
  int64_t length, work; /* totals */
  int64_t longest;      /* of this width alone */
} tail;

typedef struct {
  mps_ranks widths;
  tail *from;    /* by rank of width, and then an empty one */
  size_t summed; /* 0 if there are too many to list */
  int64_t sums[MOST_SUMS];
} axis;

struct mps_bounds {
  mps_arena memory;
  axis machines, time; /* simple bounds have no sums, and nothing on the second axis */
  int64_t longest, work;
};

static bool axis_init(axis *self, mps_arena *memory, uint32_t tasks, const int64_t *width,
                      const int64_t *length, bool summed) {
  if (!mps_ranks_init(&self->widths, memory, width, tasks) ||
      !MPS_TAKE(memory, self->from, (size_t)self->widths.count + 2))
    return false;
  for (uint32_t task = 0; task < tasks; task++) {
    tail *own = &self->from[mps_ranks_of(&self->widths, width[task])];
    *own = (tail){own->length + length[task], own->work + length[task] * width[task],
                  mps_max(own->longest, length[task])};
  }
  for (tail *own = self->from + self->widths.count; own > self->from; own--) {
    own->length += own[1].length;
    own->work += own[1].work;
  }
  if (!summed) return true;
  mps_code code = mps_sums_list(width, tasks, MPS_UNLIMITED, self->sums, MOST_SUMS, &self->summed);
  if (code != MPS_DONE) self->summed = 0;
  return code != MPS_NOMEM;
}

static const tail *wider(const axis *self, int64_t width) {
  return &self->from[mps_ranks_of(&self->widths, width) + 1];
}

/* Tasks wider than room - least leave no room for any of width `least` or more, so they count as filling it.
 */
static int64_t by_filling(const axis *self, int64_t room, uint32_t least) {
  const tail *full = wider(self, room - self->widths.value[least]), *counted = &self->from[least];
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

/* The work spread evenly, or the tasks that are too wide to lie side by side. */
static int64_t by_stacking(const axis *self, int64_t room) {
  return mps_max(mps_divide_up(self->from[1].work, room), wider(self, room / 2)->length);
}

/* The least length of a box whose width is `room`, which holds the widest task. */
static int64_t least_length(const axis *self, int64_t room) {
  if (self->summed) room = self->sums[mps_count_up_to(self->sums, (uint32_t)self->summed, room) - 1];
  int64_t bound = by_stacking(self, room);
  uint32_t narrow = mps_ranks_of(&self->widths, room / 2);
  for (uint32_t rank = 1; rank <= narrow; rank += 1 + narrow / MOST_THRESHOLDS) {
    bound = mps_max(bound, by_filling(self, room, rank));
    if (room / self->widths.value[rank] <= MOST_STEPS)
      bound = mps_max(bound, by_units(self, room, self->widths.value[rank]));
  }
  return bound;
}

/* A makespan that needs too many machines rules out every shorter one, so bisection is sound even where
 * least_length does not fall steadily. */
int64_t mps_bounds_makespan(const mps_bounds *bounds, int64_t machines) {
  if (!bounds->machines.from) return mps_max(bounds->longest, mps_divide_up(bounds->work, machines));
  assert(machines >= bounds->machines.widths.largest);
  const axis *time = &bounds->time;
  if (!time->from) return mps_max(by_stacking(&bounds->machines, machines), bounds->longest);
  int64_t low = mps_max(least_length(&bounds->machines, machines), bounds->longest);
  int64_t serial = bounds->machines.from[1].length, high = low;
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
  assert(low <= serial);
  return low;
}

mps_bounds *mps_bounds_new(const mps_instance *instance, bool simple) {
  mps_bounds *self = mps_object_new(sizeof *self);
  if (!self) return NULL;
  uint32_t count = instance->count;
  bool summed = !simple && count <= MOST_SUMMED_TASKS;
  self->longest = instance->max_duration;
  self->work = instance->work;
  if (instance->features) return self;
  return mps_object_if(
      axis_init(&self->machines, &self->memory, count, instance->size, instance->duration, summed) &&
          (simple ||
           axis_init(&self->time, &self->memory, count, instance->duration, instance->size, summed)),
      self);
}
