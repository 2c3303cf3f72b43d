#include "core/search/population/members.h"

#include <stdlib.h>
#include <string.h>

enum { BLOCK = 16, STEPS_A_MEMBER = 3, MOST_EVICTED = 64 };

bool mps_members_init(mps_members *self, mps_arena *memory, uint32_t most, uint32_t tasks) {
  const size_t length = ((size_t)tasks + BLOCK - 1) / BLOCK * BLOCK;
  *self = (mps_members){.most = most, .length = length, .worst = MPS_UNLIMITED};
  self->bytes = sizeof(mps_member) + length * (2 + sizeof(uint32_t));
  return (self->records = mps_arena_take_aligned(memory, most * self->bytes));
}

/* Compilers know this loop, and have one instruction for each block of it. */
static int distance(const uint8_t *a, const uint8_t *b, size_t length) {
  int sum = 0;
  for (size_t i = 0; i < length / BLOCK * BLOCK; i++) sum += abs(a[i] - b[i]);
  return sum;
}

static void evict(mps_members *self, uint32_t i) {
  if (i < --self->count) memcpy(mps_members_at(self, i), mps_members_at(self, self->count), self->bytes);
}

static uint32_t worst_of(const mps_members *self) {
  uint32_t worst = 0;
  for (uint32_t i = 1; i < self->count; i++)
    if (mps_members_at(self, i)->makespan > mps_members_at(self, worst)->makespan) worst = i;
  return worst;
}

int64_t mps_members_admit(mps_members *self, const mps_member *newcomer, int64_t radius) {
  if (newcomer->makespan > self->worst) return 0;
  const int64_t each = STEPS_A_MEMBER + (int64_t)self->length / (2 * BLOCK);
  uint32_t near[MOST_EVICTED], count = 0;
  for (uint32_t i = 0; i < self->count; i++) {
    const mps_member *member = mps_members_at(self, i);
    if (distance(member->marks, newcomer->marks, self->length) > radius) continue;
    if (member->makespan < newcomer->makespan) return each * i;
    if (count < MOST_EVICTED) near[count++] = i;
  }
  while (count > 0) evict(self, near[--count]);
  if (self->count == self->most) evict(self, worst_of(self));
  mps_member *joined = memcpy(mps_members_at(self, self->count++), newcomer, self->bytes);
  joined->fresh = true;
  self->worst = self->count < self->most ? MPS_UNLIMITED : mps_members_at(self, worst_of(self))->makespan;
  return (each + 1) * self->count;
}

void mps_members_copy(mps_members *to, const mps_members *from) {
  assert(to->most == from->most && to->bytes == from->bytes);
  memcpy(to->records, from->records, from->count * from->bytes);
  to->count = from->count;
  to->worst = from->worst;
  for (uint32_t i = 0; i < to->count; i++) mps_members_at(to, i)->fresh = false;
}
