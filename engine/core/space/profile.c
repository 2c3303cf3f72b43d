#include "core/space/profile.h"

#include <string.h>

void mps_profile_clear(mps_profile *profile, int64_t machines) {
  profile->periods[0] = (mps_period){0, machines};
  profile->periods[1] = (mps_period){MPS_UNLIMITED, 0};
  profile->count = 1;
}

size_t mps_profile_at(const mps_profile *profile, int64_t time) {
  size_t low = 0;
  for (size_t left = time > 0 ? profile->count : 0; left > 1; left -= left / 2)
    low += profile->periods[low + left / 2].from <= time ? left / 2 : 0;
  return low;
}

size_t mps_profile_earliest(const mps_profile *profile, int64_t size, int64_t duration, int64_t from) {
  const mps_period *periods = profile->periods;
  assert(size <= periods[profile->count - 1].idle);
  for (size_t first = mps_profile_at(profile, from), last = first;; last++) {
    if (periods[last].idle < size)
      from = periods[first = last + 1].from;
    else if (periods[last + 1].from - from >= duration)
      return first;
  }
}

/* Makes a period begin at `time`, looking from period i on, and returns it. */
static size_t cut(mps_profile *profile, size_t i, int64_t time) {
  mps_period *periods = profile->periods;
  while (periods[i].from < time) i++;
  if (periods[i].from == time) return i;
  memmove(periods + i, periods + i - 1, (++profile->count + 1 - i) * sizeof *periods);
  periods[i].from = time;
  return i;
}

static void merge_if_level(mps_profile *profile, size_t i) {
  mps_period *periods = profile->periods;
  if (i > 0 && periods[i].idle == periods[i - 1].idle)
    memmove(periods + i, periods + i + 1, (profile->count-- - i) * sizeof *periods);
}

void mps_profile_take(mps_profile *profile, size_t near, int64_t start, int64_t end, int64_t size) {
  assert(profile->periods[near].from <= start && start < end);
  size_t first = cut(profile, near, start), after = cut(profile, first, end);
  for (size_t i = first; i < after; i++) {
    profile->periods[i].idle -= size;
    assert(profile->periods[i].idle >= 0);
  }
  merge_if_level(profile, after);
  merge_if_level(profile, first);
}

int64_t mps_profile_peak(const mps_profile *profile) {
  int64_t machines = profile->periods[profile->count - 1].idle, idle = machines;
  for (size_t i = 0; i < profile->count; i++) idle = mps_min(idle, profile->periods[i].idle);
  return machines - idle;
}
