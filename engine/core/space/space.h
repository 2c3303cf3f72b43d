/* The room that placed tasks leave, in either model: free rectangles for neighbouring machines, the resource
 * profile for any, and bands for shared ones. A task may start before those that were placed earlier. */
#ifndef MPS_SPACE_H
#define MPS_SPACE_H

#include "core/space/bands.h"
#include "core/space/profile.h"
#include "core/space/rectangles.h"

typedef struct {
  const mps_instance *instance;
  bool contiguous, shared; /* it has rectangles; it has bands */
  mps_profile profile;
  mps_rectangles rectangles;
  mps_bands bands;
  int64_t *steps; /* counts its work, in about nanoseconds */
} mps_space;

/* Each of these that gives a bool gives false when out of memory. */

bool mps_space_init(mps_space *space, mps_arena *memory, const mps_instance *instance, bool contiguous,
                    int64_t *steps);

/* Removes every task. None that follows is narrower or shorter than the given least. */
bool mps_space_clear(mps_space *space, int64_t machines, int64_t least_size, int64_t least_duration);

/* Where a task in this shape can start soonest from `from` on, on the lowest machines that allow it. */
mps_spot mps_space_find(mps_space *space, uint32_t task, mps_shape shape, int64_t from);

/* Puts it there, in the shape that the schedule has for it, and notes that in the schedule. */
bool mps_space_put(mps_space *space, mps_schedule *schedule, uint32_t task, mps_spot spot);

/* Both of those, from time 0 on. */
bool mps_space_place(mps_space *space, mps_schedule *schedule, uint32_t task);

/* Puts a task where the schedule has it. Not for shared machines. */
bool mps_space_take(mps_space *space, const mps_schedule *schedule, uint32_t task);

/* Sets the layout, the machines and the makespan of a schedule whose tasks are all in the space. Not for
 * shared machines. */
void mps_space_measure(const mps_space *space, mps_schedule *schedule);

#endif
