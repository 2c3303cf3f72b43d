#include "core/bounds/knapsack.h"

#include <string.h>

#include "core/util/arithmetic.h"

bool mps_knapsack_init(mps_knapsack *knapsack, mps_arena *memory, const mps_groups *groups) {
  size_t row = (size_t)groups->machines + 1, bundles = (size_t)groups->bundles + 1;
  knapsack->groups = groups;
  return MPS_TAKE(memory, knapsack->bundle, bundles) && MPS_TAKE(memory, knapsack->best, row) &&
         MPS_TAKE(memory, knapsack->taken, bundles * row);
}

static void offer(int64_t *restrict best, uint8_t *restrict taken, size_t machines, size_t size,
                  int64_t value) {
  memset(taken, 0, size);
  for (size_t room = machines; room >= size; room--) {
    int64_t with = best[room - size] + value;
    taken[room] = with > best[room];
    best[room] = mps_max(with, best[room]);
  }
}

int64_t mps_knapsack_solve(mps_knapsack *knapsack, const int64_t *price, uint32_t *copies) {
  const mps_groups *groups = knapsack->groups;
  size_t room = groups->machines, row = room + 1, bundles = 0;
  memset(knapsack->best, 0, row * sizeof *knapsack->best);
  for (uint32_t i = 0; i < groups->count; i++) {
    copies[i] = 0;
    for (uint32_t left = price[i] > 0 ? groups->group[i].copies : 0, next = 1; left > 0; next *= 2) {
      uint32_t count = next < left ? next : left;
      offer(knapsack->best, knapsack->taken + bundles * row, room, (size_t)count * groups->group[i].size,
            count * price[i]);
      knapsack->bundle[bundles++] = (mps_bundle){i, count};
      left -= count;
    }
  }
  knapsack->cells = (int64_t)(bundles * row);
  while (bundles-- > 0) {
    if (!knapsack->taken[bundles * row + room]) continue;
    mps_bundle bundle = knapsack->bundle[bundles];
    copies[bundle.group] += bundle.copies;
    room -= (size_t)bundle.copies * groups->group[bundle.group].size;
  }
  return knapsack->best[groups->machines];
}
