#include "core/space/space.h"

enum { STEPS_IN_A_PROFILE = 35 };

bool mps_space_init(mps_space *space, mps_arena *memory, const mps_instance *instance, bool contiguous,
                    int64_t *steps) {
  *space = (mps_space){.instance = instance, .contiguous = contiguous, .rectangles.memory = memory};
  space->steps = steps;
  return contiguous || MPS_TAKE(memory, space->profile.periods, 2 * (size_t)instance->count + 2);
}

bool mps_space_clear(mps_space *space, int64_t machines, int64_t least_size, int64_t least_duration) {
  if (space->contiguous)
    return mps_rectangles_clear(&space->rectangles, machines, least_size, least_duration);
  mps_profile_clear(&space->profile, machines);
  return true;
}

static bool take(mps_space *space, mps_rectangle task, size_t near) {
  if (space->contiguous) return mps_rectangles_take(&space->rectangles, task, space->steps);
  mps_profile_take(&space->profile, near, task.start, task.end, task.right - task.left);
  *space->steps += STEPS_IN_A_PROFILE + (int64_t)(near + space->profile.count / 4);
  return true;
}

bool mps_space_place(mps_space *space, mps_schedule *schedule, uint32_t task) {
  int64_t size = space->instance->size[task], duration = space->instance->duration[task];
  mps_rectangle place;
  size_t period = 0;
  if (space->contiguous) {
    place = mps_rectangles_earliest(&space->rectangles, size, duration);
  } else {
    period = mps_profile_earliest(&space->profile, size, duration);
    int64_t start = space->profile.periods[period].from;
    place = (mps_rectangle){0, size, start, start + duration};
  }
  schedule->first[task] = place.left;
  schedule->start[task] = place.start;
  return take(space, place, period);
}

bool mps_space_take(mps_space *space, const mps_schedule *schedule, uint32_t task) {
  int64_t first = schedule->first[task], start = schedule->start[task];
  return take(space,
              (mps_rectangle){first, first + space->instance->size[task], start,
                              start + space->instance->duration[task]},
              0);
}

void mps_space_measure(const mps_space *space, mps_schedule *schedule) {
  mps_schedule_measure(schedule, space->instance);
  if (space->contiguous) return;
  schedule->layout = MPS_UNASSIGNED;
  schedule->machines = mps_profile_peak(&space->profile);
}
