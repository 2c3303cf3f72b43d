/* The tasks to schedule. An instance never changes once built, so threads share it freely. */
#ifndef MPS_INSTANCE_H
#define MPS_INSTANCE_H

#include <stdint.h>

#include "core/util/arena.h"

/* What an instance may have beyond independent rectangles. One that has none of them is plain. */
typedef enum { MPS_AFTER = 1, MPS_RELEASE = 2, MPS_NEEDS = 4, MPS_SHAPES = 8 } mps_feature;

/* One way to run a task. */
typedef struct {
  int64_t size, duration;
} mps_shape;

/* A list of tasks for each task: task[index[i]] up to, not including, task[index[i + 1]]. */
typedef struct {
  uint32_t *index, *task;
} mps_links;

/* Durations are whole ticks. Work is below 2^62, whatever the shapes. Sizes reach 10^12 when the axes are
 * exchanged. */
typedef struct {
  mps_arena memory;
  uint32_t count;
  int64_t *size; /* with `duration`, each task's first shape */
  int64_t *duration;
  uint32_t *type; /* equal for tasks that are alike in everything; ascends with (size, duration) from 0 */
  uint32_t types;
  int64_t work;                   /* the least of any schedule; with needs, that of the busiest resource */
  int64_t min_size, min_duration; /* of any shape */
  int64_t max_size, max_duration; /* no schedule has fewer machines, or ends sooner */
  int64_t total_size, total_duration; /* no schedule gains by more machines, or needs to end later */
  double tick_units, tick_divisor;    /* t ticks are t * tick_units / tick_divisor in the user's unit */
  const void *family;                 /* equal for instances that take each other's orders */

  /* The rest is zero in a plain instance, and features.h reads it. */
  unsigned features;
  mps_links before, followers; /* each list ascends */
  uint32_t *sorted;            /* every task comes after those that must end first */
  int64_t *release;
  int64_t *head,
      *tail; /* the longest path that leads to a task, and that follows it, in the quickest shapes */
  uint32_t resources;
  int64_t *capacity;     /* of each machine, by resource */
  int64_t *need;         /* by task, and then by resource; one that takes its machines whole needs all */
  uint32_t *shape_index; /* where each task's shapes begin in `shapes`, and where the last one's end */
  mps_shape *shapes;
} mps_instance;

/* Copies count >= 1 tasks; a tick is one unit. NULL when out of memory. */
mps_instance *mps_instance_new(uint32_t count, const int64_t *size, const int64_t *duration);

/* A time in the unit that users and policies see. */
static inline double mps_instance_time(const mps_instance *instance, int64_t ticks) {
  return (double)ticks * instance->tick_units / instance->tick_divisor;
}

#endif
