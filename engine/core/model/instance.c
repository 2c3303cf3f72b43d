#include "core/model/instance.h"

#include <stdlib.h>
#include <string.h>

#include "core/util/arithmetic.h"
#include "core/util/sort.h"

static void measure(mps_instance *instance) {
  instance->min_size = instance->min_duration = MPS_UNLIMITED;
  for (uint32_t i = 0; i < instance->count; i++) {
    int64_t size = instance->size[i], duration = instance->duration[i];
    instance->work += size * duration;
    instance->total_size += size;
    instance->total_duration += duration;
    instance->min_size = mps_min(instance->min_size, size);
    instance->max_size = mps_max(instance->max_size, size);
    instance->min_duration = mps_min(instance->min_duration, duration);
    instance->max_duration = mps_max(instance->max_duration, duration);
  }
}

static bool find_types(mps_instance *instance) {
  const int64_t *size = instance->size, *duration = instance->duration;
  uint32_t *sorted = mps_sort_new(instance->count, size, duration);
  if (!sorted) return false;
  for (uint32_t i = 0; i < instance->count; i++) {
    uint32_t task = sorted[i], before = sorted[i ? i - 1 : 0];
    if (i == 0 || size[task] != size[before] || duration[task] != duration[before]) instance->types++;
    instance->type[task] = instance->types - 1;
  }
  free(sorted);
  return true;
}

mps_instance *mps_instance_new(uint32_t count, const int64_t *size, const int64_t *duration) {
  mps_instance *instance = calloc(1, sizeof *instance);
  if (!instance) return NULL;
  instance->count = count;
  instance->tick_units = instance->tick_divisor = 1;
  instance->size = malloc(count * sizeof *size);
  instance->duration = malloc(count * sizeof *duration);
  instance->type = malloc(count * sizeof *instance->type);
  if (instance->size && instance->duration && instance->type) {
    memcpy(instance->size, size, count * sizeof *size);
    memcpy(instance->duration, duration, count * sizeof *duration);
    measure(instance);
    if (find_types(instance)) return instance;
  }
  mps_instance_free(instance);
  return NULL;
}

void mps_instance_free(mps_instance *instance) {
  if (!instance) return;
  free(instance->size);
  free(instance->duration);
  free(instance->type);
  free(instance);
}
