#include "core/space/packed.h"

bool mps_packed_init(mps_packed *self, mps_arena *memory, const mps_instance *instance) {
  uint32_t word_of[MPS_MOST_RESOURCES] = {0}, shift_of[MPS_MOST_RESOURCES] = {0};
  *self = (mps_packed){.words = 1};
  if (!MPS_TAKE(memory, self->guards, instance->resources) ||
      !MPS_TAKE(memory, self->idle, instance->resources))
    return false;
  for (uint32_t r = 0; r < instance->resources; r++) {
    const uint64_t capacity = (uint64_t)instance->capacity[r];
    const uint32_t width = 64 - (uint32_t)__builtin_clzll(capacity);
    if (self->bits + width >= 64) self->words++, self->bits = 0;
    word_of[r] = self->words - 1;
    shift_of[r] = self->bits;
    self->guards[word_of[r]] |= UINT64_C(1) << (self->bits + width);
    self->idle[word_of[r]] |= ((UINT64_C(1) << width) - 1 - capacity) << self->bits;
    self->bits += width + 1;
  }
  if (!MPS_TAKE(memory, self->need, (size_t)instance->count * self->words)) return false;
  for (uint32_t task = 0; task < instance->count; task++)
    for (uint32_t r = 0; r < instance->resources; r++)
      self->need[(size_t)task * self->words + word_of[r]] |= (uint64_t)mps_needs_of(instance, task)[r]
                                                             << shift_of[r];
  return true;
}
