/* Space as the number of idle machines over time. */
#include <stdlib.h>
#include <string.h>

#include "core/search/holes/space.h"
#include "core/util/arithmetic.h"

enum { STEPS_A_TASK = 35 };

typedef struct {
  int64_t from, idle;
} period;

/* Neighbouring periods differ in `idle`. The last is wholly idle, and an entry after it marks the end of
 * time. */
typedef struct {
  mps_space base;
  size_t count;
  period periods[];
} profile;

static void clear(mps_space *space, int64_t least_size, int64_t least_duration) {
  (void)least_size, (void)least_duration;
  profile *self = (profile *)space;
  self->periods[0] = (period){0, space->machines};
  self->periods[1] = (period){MPS_UNLIMITED, 0};
  self->count = 1;
}

static void split(profile *self, size_t i, int64_t time) {
  memmove(self->periods + i + 1, self->periods + i, (++self->count - i) * sizeof(period));
  self->periods[i + 1].from = time;
}

static void merge_if_level(profile *self, size_t i) {
  if (i > 0 && self->periods[i].idle == self->periods[i - 1].idle)
    memmove(self->periods + i, self->periods + i + 1, (self->count-- - i) * sizeof(period));
}

static bool place(mps_space *space, const mps_item *item, mps_place *place) {
  profile *self = (profile *)space;
  period *periods = self->periods;
  size_t first = 0, last = 0;
  for (;; last++) {
    if (periods[last].idle < item->size)
      first = last + 1;
    else if (periods[last + 1].from - periods[first].from >= item->duration)
      break;
  }
  *place = (mps_place){periods[first].from, 0};
  if (periods[last + 1].from > place->start + item->duration)
    split(self, last, place->start + item->duration);
  for (size_t i = first; i <= last; i++) periods[i].idle -= item->size;
  merge_if_level(self, last + 1);
  merge_if_level(self, first);
  space->steps += STEPS_A_TASK + (int64_t)(last + self->count / 4);
  return true;
}

int64_t mps_profile_peak(const mps_space *space) {
  const profile *self = (const profile *)space;
  int64_t idle = space->machines;
  for (size_t i = 0; i < self->count; i++) idle = mps_min(idle, self->periods[i].idle);
  return space->machines - idle;
}

static void destroy(mps_space *space) { free(space); }

mps_space *mps_profile_new(int64_t machines, uint32_t tasks) {
  static const mps_space_class class = {clear, place, destroy};
  profile *self = malloc(sizeof *self + ((size_t)tasks + 2) * sizeof(period));
  if (!self) return NULL;
  self->base = (mps_space){.class = &class, .machines = machines};
  return &self->base;
}
