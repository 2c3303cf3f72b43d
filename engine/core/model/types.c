#include "core/model/types.h"

#include "core/model/features.h"
#include "core/util/rng.h"
#include "core/util/sort.h"

enum { PARTS = 5 };

/* One of the things that tell tasks of one size and duration apart. */
typedef struct {
  const void *bytes;
  size_t length;
} part;

static part list_of(const mps_links *links, uint32_t task) {
  if (!links->index) return (part){0};
  return (part){links->task + links->index[task],
                (links->index[task + 1] - links->index[task]) * sizeof(uint32_t)};
}

static void describe(const mps_instance *self, uint32_t task, part *parts) {
  parts[0] = list_of(&self->before, task);
  parts[1] = list_of(&self->followers, task);
  parts[2] = parts[3] = parts[4] = (part){0};
  if (self->release) parts[2] = (part){self->release + task, sizeof *self->release};
  if (self->need) parts[3] = (part){mps_needs_of(self, task), self->resources * sizeof *self->need};
  if (self->shapes)
    parts[4] =
        (part){self->shapes + self->shape_index[task], mps_shape_count(self, task) * sizeof *self->shapes};
}

static int64_t hash_of(const mps_instance *self, uint32_t task) {
  part parts[PARTS];
  uint64_t hash = 0;
  describe(self, task, parts);
  for (const part *one = parts; one < parts + PARTS; one++, hash = mps_rng_mix(hash)) {
    for (size_t at = 0; at < one->length; at += sizeof(uint32_t)) {
      uint32_t word;
      memcpy(&word, (const char *)one->bytes + at, sizeof word);
      hash = mps_rng_mix(hash + word);
    }
  }
  return (int64_t)(hash >> 32);
}

static bool are_alike(const mps_instance *self, uint32_t task, uint32_t other) {
  if (self->size[task] != self->size[other] || self->duration[task] != self->duration[other]) return false;
  if (!self->features) return true;
  part a[PARTS], b[PARTS];
  describe(self, task, a);
  describe(self, other, b);
  for (int i = 0; i < PARTS; i++)
    if (a[i].length != b[i].length || (a[i].length && memcmp(a[i].bytes, b[i].bytes, a[i].length) != 0))
      return false;
  return true;
}

/* Tasks that are alike come together, unless the hash of a third falls between them. */
static const uint32_t *sort_tasks(const mps_instance *self, mps_arena *scratch) {
  if (!self->features) return mps_sort_new(scratch, self->count, self->size, self->duration);
  int64_t *hash;
  if (!MPS_TAKE(scratch, hash, self->count)) return NULL;
  for (uint32_t task = 0; task < self->count; task++) hash[task] = hash_of(self, task);
  uint32_t *sorted = mps_sort_new(scratch, self->count, self->duration, hash);
  return sorted && mps_sort_indices(sorted, self->count, self->size) ? sorted : NULL;
}

bool mps_instance_find_types(mps_instance *instance) {
  mps_arena scratch = {0};
  const uint32_t *sorted = sort_tasks(instance, &scratch);
  instance->types = 0;
  for (uint32_t i = 0; sorted && i < instance->count; i++) {
    if (i == 0 || !are_alike(instance, sorted[i], sorted[i - 1])) instance->types++;
    instance->type[sorted[i]] = instance->types - 1;
  }
  mps_arena_free(scratch);
  return sorted != NULL;
}
