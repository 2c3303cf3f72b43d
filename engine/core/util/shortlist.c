#include "core/util/shortlist.h"

#include <math.h>

void mps_shortlist_reset(mps_shortlist *list, uint32_t most) {
  assert(most >= 1);
  *list = (mps_shortlist){list->entries, 0, most, -INFINITY};
}

/* Quickselect. */
void mps_shortlist_trim(mps_shortlist *list) {
  if (list->count <= list->most) return;
  mps_scored *entries = list->entries;
  int64_t last = list->most - 1, low = 0, high = list->count - 1;
  while (low < high) {
    float pivot = entries[(low + high) / 2].score;
    int64_t up = low, down = high;
    while (up <= down) {
      while (entries[up].score > pivot) up++;
      while (entries[down].score < pivot) down--;
      if (up > down) break;
      mps_scored held = entries[up];
      entries[up++] = entries[down];
      entries[down--] = held;
    }
    if (last >= up)
      low = up;
    else if (last <= down)
      high = down;
    else
      break;
  }
  list->count = list->most;
  list->bar = entries[last].score;
}
