#include "core/decode/queue/backlog.h"

enum { MOST_LOOKS = 300, STEPS_A_NODE = 5 };

bool mps_backlog_init(mps_backlog *self, mps_arena *memory, uint32_t places, uint32_t resources,
                      int64_t *steps) {
  *self = (mps_backlog){.half = 1, .figures = (size_t)resources + 1};
  self->steps = steps;
  while (self->half < places) self->half *= 2;
  return (self->least = mps_arena_take_raw(memory, 2 * self->half * self->figures, sizeof *self->least));
}

void mps_backlog_clear(mps_backlog *self) {
  for (size_t i = 0; i < 2 * self->half * self->figures; i++) self->least[i] = MPS_UNLIMITED;
}

void mps_backlog_set(mps_backlog *self, uint32_t place, int64_t size, const int64_t *need) {
  const size_t figures = self->figures;
  size_t node = self->half + place;
  self->least[node * figures] = size;
  for (size_t k = 1; k < figures; k++)
    self->least[node * figures + k] = size == MPS_UNLIMITED ? size : need[k - 1];
  for (int64_t changed = 1; changed && (node /= 2); *self->steps += STEPS_A_NODE) {
    int64_t *own = self->least + node * figures, *low = self->least + 2 * node * figures;
    changed = 0;
    for (size_t k = 0; k < figures; k++) {
      const int64_t least = mps_min(low[k], low[figures + k]);
      changed |= own[k] ^ least;
      own[k] = least;
    }
  }
}

uint32_t mps_backlog_first(mps_backlog *self, int64_t size, const int64_t *free) {
  size_t node = 1;
  for (int looks = 0; looks < MOST_LOOKS; looks++, *self->steps += STEPS_A_NODE) {
    const int64_t *own = self->least + node * self->figures;
    bool fits = own[0] <= size;
    for (size_t k = 1; k < self->figures; k++) fits &= own[k] <= free[k - 1];
    if (fits && node >= self->half) return (uint32_t)(node - self->half);
    /* Down, or else on to the next node in the order. */
    node = fits ? 2 * node : (node + 1) >> __builtin_ctzll(node + 1);
    if (node == 1) break;
  }
  return MPS_NOWHERE;
}
