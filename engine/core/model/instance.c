#include "core/model/instance.h"

#include <string.h>

#include "core/model/types.h"
#include "core/util/arithmetic.h"

static void measure(mps_instance *instance) {
  instance->min_size = instance->min_duration = MPS_UNLIMITED;
  for (uint32_t i = 0; i < instance->count; i++) {
    int64_t size = instance->size[i], duration = instance->duration[i];
    assert(size > 0 && duration > 0);
    instance->work += size * duration;
    instance->total_size += size;
    instance->total_duration += duration;
    instance->min_size = mps_min(instance->min_size, size);
    instance->max_size = mps_max(instance->max_size, size);
    instance->min_duration = mps_min(instance->min_duration, duration);
    instance->max_duration = mps_max(instance->max_duration, duration);
  }
}

mps_instance *mps_instance_new(uint32_t count, const int64_t *size, const int64_t *duration) {
  mps_instance *instance = mps_object_new(sizeof *instance);
  if (!instance || !MPS_TAKE(&instance->memory, instance->size, count) ||
      !MPS_TAKE(&instance->memory, instance->duration, count) ||
      !MPS_TAKE(&instance->memory, instance->type, count))
    return mps_object_if(false, instance);
  instance->count = count;
  instance->family = instance;
  instance->tick_units = instance->tick_divisor = 1;
  memcpy(instance->size, size, count * sizeof *size);
  memcpy(instance->duration, duration, count * sizeof *duration);
  measure(instance);
  return mps_object_if(mps_instance_find_types(instance), instance);
}
