/* The resources of any instance: where machines are not shared there is one, of which each task needs all. */
#ifndef MPS_RESOURCES_H
#define MPS_RESOURCES_H

#include "core/model/features.h"

static inline uint32_t mps_resource_count(const mps_instance *instance) {
  return instance->resources ? instance->resources : 1;
}

static inline int64_t mps_need_of(const mps_instance *instance, uint32_t task, uint32_t resource) {
  return instance->resources ? mps_needs_of(instance, task)[resource] : 1;
}

static inline int64_t mps_capacity_of(const mps_instance *instance, uint32_t resource) {
  return instance->resources ? instance->capacity[resource] : 1;
}

/* What so much of a task's work asks of a resource. */
static inline mps_uint128 mps_load_of(const mps_instance *instance, uint32_t task, uint32_t resource,
                                      int64_t work) {
  return (mps_uint128)work * (uint64_t)mps_need_of(instance, task, resource);
}

/* The least work, in machines x ticks, that serves a load. */
static inline int64_t mps_work_for(const mps_instance *instance, uint32_t resource, mps_uint128 load) {
  const uint64_t capacity = (uint64_t)mps_capacity_of(instance, resource);
  return (int64_t)((load + capacity - 1) / capacity);
}

#endif
