/* The resource profile: how many machines are idle at each time, whichever they are. */
#ifndef MPS_PROFILE_H
#define MPS_PROFILE_H

#include <stddef.h>

#include "core/util/arithmetic.h"

/* It lasts until the next one begins. */
typedef struct {
  int64_t from, idle;
} mps_period;

/* Neighbouring periods differ in `idle`. The last is wholly idle, and an entry after it marks the end of
 * time. */
typedef struct {
  size_t count;
  mps_period *periods; /* borrowed; room for 2, and 2 more for each `take` */
} mps_profile;

void mps_profile_clear(mps_profile *profile, int64_t machines);

/* The period in which a task can start soonest from `from` on: at its beginning, or at `from` if that is
 * later. */
size_t mps_profile_earliest(const mps_profile *profile, int64_t size, int64_t duration, int64_t from);

/* The period in which a time lies. */
size_t mps_profile_at(const mps_profile *profile, int64_t time);

/* Makes `size` idle machines busy from `start` to `end`. The period `near` begins no later than `start`. */
void mps_profile_take(mps_profile *profile, size_t near, int64_t start, int64_t end, int64_t size);

/* The most machines that are busy at once. */
int64_t mps_profile_peak(const mps_profile *profile);

#endif
