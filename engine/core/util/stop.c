#include "core/util/stop.h"

#include <math.h>
#include <time.h>

double mps_clock_now(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

bool mps_stop_due(const mps_stop *stop) {
  if (!stop) return false;
  if (stop->cancel && atomic_load_explicit(stop->cancel, memory_order_relaxed)) return true;
  return stop->until < INFINITY && mps_clock_now() >= stop->until;
}
