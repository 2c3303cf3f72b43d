#include "core/space/space.h"

enum { STEPS_IN_A_PROFILE = 35 };

bool mps_space_init(mps_space *space, mps_arena *memory, const mps_instance *instance, bool contiguous,
                    int64_t *steps) {
  const bool shared = instance->resources > 0;
  *space = (mps_space){.instance = instance,
                       .contiguous = contiguous && !shared,
                       .shared = shared,
                       .rectangles.memory = memory};
  space->steps = steps;
  if (shared) return mps_bands_init(&space->bands, memory, instance, contiguous, steps);
  return contiguous || MPS_TAKE(memory, space->profile.periods, 2 * (size_t)instance->count + 2);
}

bool mps_space_clear(mps_space *space, int64_t machines, int64_t least_size, int64_t least_duration) {
  if (space->shared) return mps_bands_clear(&space->bands, machines);
  if (space->contiguous)
    return mps_rectangles_clear(&space->rectangles, machines, least_size, least_duration);
  mps_profile_clear(&space->profile, machines);
  return true;
}

static bool take(mps_space *space, mps_rectangle task, size_t near) {
  if (space->contiguous) return mps_rectangles_take(&space->rectangles, task, space->steps);
  mps_profile_take(&space->profile, near, task.start, task.end, task.right - task.left);
  *space->steps += STEPS_IN_A_PROFILE + (int64_t)(space->profile.count / 4);
  return true;
}

mps_spot mps_space_find(mps_space *space, uint32_t task, mps_shape shape, int64_t from) {
  if (space->shared) return mps_bands_earliest(&space->bands, task, shape, from);
  if (space->contiguous) {
    const mps_rectangle place = mps_rectangles_earliest(&space->rectangles, shape.size, shape.duration, from);
    return (mps_spot){place.start, place.left, 0};
  }
  const size_t period = mps_profile_earliest(&space->profile, shape.size, shape.duration, from);
  *space->steps += (int64_t)(from ? period - mps_profile_at(&space->profile, from) : period);
  return (mps_spot){mps_max(space->profile.periods[period].from, from), 0, period};
}

bool mps_space_put(mps_space *space, mps_schedule *schedule, uint32_t task, mps_spot spot) {
  const mps_shape shape = mps_schedule_shape(schedule, space->instance, task);
  schedule->first[task] = spot.first;
  schedule->start[task] = spot.start;
  if (space->shared) return mps_bands_take(&space->bands, task, shape, spot);
  return take(space,
              (mps_rectangle){spot.first, spot.first + shape.size, spot.start, spot.start + shape.duration},
              spot.near);
}

bool mps_space_place(mps_space *space, mps_schedule *schedule, uint32_t task) {
  const mps_shape shape = mps_schedule_shape(schedule, space->instance, task);
  return mps_space_put(space, schedule, task, mps_space_find(space, task, shape, 0));
}

bool mps_space_take(mps_space *space, const mps_schedule *schedule, uint32_t task) {
  assert(!space->shared);
  const mps_shape shape = mps_schedule_shape(schedule, space->instance, task);
  int64_t first = schedule->first[task], start = schedule->start[task];
  return take(space, (mps_rectangle){first, first + shape.size, start, start + shape.duration}, 0);
}

void mps_space_measure(const mps_space *space, mps_schedule *schedule) {
  assert(!space->shared);
  mps_schedule_measure(schedule, space->instance);
  if (space->contiguous) return;
  schedule->layout = MPS_UNASSIGNED;
  schedule->machines = mps_profile_peak(&space->profile);
}
