/* The tasks to schedule. An instance never changes once built, so threads share it freely. */
#ifndef MPS_INSTANCE_H
#define MPS_INSTANCE_H

#include <stdint.h>

#include "core/util/arena.h"

/* Durations are whole ticks. Work is below 2^62. Sizes reach 10^12 when the axes are exchanged. */
typedef struct {
  mps_arena memory;
  uint32_t count;
  int64_t *size;
  int64_t *duration;
  uint32_t *type; /* equal for tasks of equal size and duration; ascends with (size, duration) from 0 */
  uint32_t types;
  int64_t work;
  int64_t min_size, max_size, total_size;
  int64_t min_duration, max_duration, total_duration;
  double tick_units, tick_divisor; /* t ticks are t * tick_units / tick_divisor in the user's unit */
} mps_instance;

/* Copies count >= 1 tasks; a tick is one unit. NULL when out of memory. */
mps_instance *mps_instance_new(uint32_t count, const int64_t *size, const int64_t *duration);

/* A time in the unit that users and policies see. */
static inline double mps_instance_time(const mps_instance *instance, int64_t ticks) {
  return (double)ticks * instance->tick_units / instance->tick_divisor;
}

#endif
