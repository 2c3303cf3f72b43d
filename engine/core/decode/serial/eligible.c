#include "core/decode/serial/eligible.h"

#include <string.h>

bool mps_eligible_init(mps_eligible *self, mps_arena *memory, const mps_instance *instance) {
  *self = (mps_eligible){.instance = instance};
  return MPS_TAKE(memory, self->place, instance->count) && MPS_TAKE(memory, self->waits, instance->count) &&
         MPS_TAKE(memory, self->words, (size_t)instance->count / 64 + 1);
}

static void admit(mps_eligible *self, uint32_t place) {
  self->words[place / 64] |= UINT64_C(1) << place % 64;
  if (place / 64 < self->lowest) self->lowest = place / 64;
}

void mps_eligible_begin(mps_eligible *self, const uint32_t *order, uint32_t count) {
  const mps_instance *instance = self->instance;
  self->order = order;
  self->count = count;
  self->lowest = 0;
  memset(self->words, 0, ((size_t)count / 64 + 1) * sizeof *self->words);
  memset(self->place, 0xff, instance->count * sizeof *self->place);
  for (uint32_t place = 0; place < count; place++) self->place[order[place]] = place;
  for (uint32_t place = 0; place < count; place++) {
    mps_tasks before = mps_links_of(&instance->before, order[place]);
    uint32_t waits = 0;
    for (; before.begin != before.end; before.begin++) waits += self->place[*before.begin] != MPS_NOWHERE;
    self->waits[order[place]] = waits;
    self->words[place / 64] |= (uint64_t)(waits == 0) << place % 64;
  }
}

uint32_t mps_eligible_from(mps_eligible *self, uint32_t place) {
  const uint32_t last = self->count / 64;
  while (self->lowest < last && !self->words[self->lowest]) self->lowest++;
  if (place < self->lowest * 64) place = self->lowest * 64;
  uint32_t word = place / 64;
  uint64_t bits = self->words[word] >> place % 64 << place % 64;
  while (!bits && word < last) bits = self->words[++word];
  return bits ? word * 64 + (uint32_t)__builtin_ctzll(bits) : MPS_NOWHERE;
}

uint32_t mps_eligible_take(mps_eligible *self, uint32_t place) {
  const uint32_t task = self->order[place];
  self->words[place / 64] &= ~(UINT64_C(1) << place % 64);
  for (mps_tasks next = mps_links_of(&self->instance->followers, task); next.begin != next.end; next.begin++)
    if (self->place[*next.begin] != MPS_NOWHERE && --self->waits[*next.begin] == 0)
      admit(self, self->place[*next.begin]);
  return task;
}

void mps_eligible_list(mps_eligible *self, const uint32_t *order, uint32_t count, uint32_t *list) {
  if (!self->instance->before.index) {
    memcpy(list, order, count * sizeof *order);
    return;
  }
  mps_eligible_begin(self, order, count);
  for (uint32_t i = 0; i < count; i++) list[i] = mps_eligible_take(self, mps_eligible_from(self, 0));
}
