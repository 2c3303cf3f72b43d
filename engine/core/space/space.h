/* The room that placed tasks leave, in either model: free rectangles for neighbouring machines, and the
 * resource profile for any. A task may start before those that were placed earlier. */
#ifndef MPS_SPACE_H
#define MPS_SPACE_H

#include "core/model/schedule.h"
#include "core/space/profile.h"
#include "core/space/rectangles.h"

typedef struct {
  const mps_instance *instance;
  bool contiguous;
  mps_profile profile;
  mps_rectangles rectangles;
  int64_t *steps; /* counts its work, in about nanoseconds */
} mps_space;

/* Each of these gives false when out of memory. */

bool mps_space_init(mps_space *space, mps_arena *memory, const mps_instance *instance, bool contiguous,
                    int64_t *steps);

/* Removes every task. None that follows is narrower or shorter than the given least. */
bool mps_space_clear(mps_space *space, int64_t machines, int64_t least_size, int64_t least_duration);

/* Puts a task where it can start soonest, on the lowest machines that allow it, and notes that in the
 * schedule. */
bool mps_space_place(mps_space *space, mps_schedule *schedule, uint32_t task);

/* Puts a task where the schedule has it. */
bool mps_space_take(mps_space *space, const mps_schedule *schedule, uint32_t task);

/* Sets the layout, the machines and the makespan of a schedule whose tasks are all in the space. */
void mps_space_measure(const mps_space *space, mps_schedule *schedule);

#endif
