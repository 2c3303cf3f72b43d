/* Dependencies, releases, shared machines and shapes. The functions that read them serve any instance. */
#ifndef MPS_FEATURES_H
#define MPS_FEATURES_H

#include "core/model/instance.h"
#include "core/util/arithmetic.h"
#include "core/util/code.h"

enum { MPS_MOST_SHAPES = 255, MPS_MOST_RESOURCES = 64 };

/* What an instance is given. Each part is absent if its first member is NULL. */
typedef struct {
  mps_links before; /* no task is twice in one list */
  const int64_t *release;
  const int64_t *need; /* by task and then resource, from 0 to the capacity; negative for whole machines */
  const int64_t *capacity; /* from 1 to 2^60 */
  uint32_t resources;      /* fewer than MPS_MOST_RESOURCES */
  const uint32_t *shape_index;
  const mps_shape *shapes; /* each task's own comes first */
} mps_features;

/* Ends the building of a plain instance, by copying these into it. MPS_CUT if the dependencies have a cycle.
 *
 * A task that needs none of any resource must still keep off a machine that is taken whole. Where that can
 * matter, the instance gets one more resource, which counts the tasks. */
mps_code mps_instance_extend(mps_instance *instance, const mps_features *features);

/* The same tasks with size and duration exchanged in each shape. The instance has no other feature. NULL when
 * out of memory. */
mps_instance *mps_instance_transposed(const mps_instance *instance);

/* The tasks from `begin` up to, not including, `end`. */
typedef struct {
  const uint32_t *begin, *end;
} mps_tasks;

static inline mps_tasks mps_links_of(const mps_links *links, uint32_t task) {
  if (!links->index) return (mps_tasks){NULL, NULL};
  return (mps_tasks){links->task + links->index[task], links->task + links->index[task + 1]};
}

static inline uint32_t mps_link_count(const mps_links *links, uint32_t task) {
  return links->index ? links->index[task + 1] - links->index[task] : 0;
}

static inline int64_t mps_release_of(const mps_instance *instance, uint32_t task) {
  return instance->release ? instance->release[task] : 0;
}

static inline int64_t mps_head_of(const mps_instance *instance, uint32_t task) {
  return instance->head ? instance->head[task] : 0;
}

static inline int64_t mps_tail_of(const mps_instance *instance, uint32_t task) {
  return instance->tail ? instance->tail[task] : 0;
}

/* Only for an instance with MPS_NEEDS. */
static inline const int64_t *mps_needs_of(const mps_instance *instance, uint32_t task) {
  return instance->need + (size_t)task * instance->resources;
}

static inline int64_t mps_shape_work(mps_shape shape) { return shape.size * shape.duration; }

static inline uint32_t mps_shape_count(const mps_instance *instance, uint32_t task) {
  return instance->shapes ? instance->shape_index[task + 1] - instance->shape_index[task] : 1;
}

static inline mps_shape mps_shape_of(const mps_instance *instance, uint32_t task, uint32_t shape) {
  return shape ? instance->shapes[instance->shape_index[task] + shape]
               : (mps_shape){instance->size[task], instance->duration[task]};
}

/* The least size and the least duration among a task's shapes, which need not belong to one. */
mps_shape mps_least_sides(const mps_instance *instance, uint32_t task);

/* The least work among a task's shapes that have at most so many machines; MPS_UNLIMITED if none has. */
int64_t mps_least_work(const mps_instance *instance, uint32_t task, int64_t machines);

/* The greatest share that a task takes of any resource of a machine; 1 if machines are not shared. */
double mps_share_of(const mps_instance *instance, uint32_t task);

#endif
