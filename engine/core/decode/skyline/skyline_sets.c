#include "core/decode/skyline/skyline_sets.h"

#include <stdlib.h>
#include <string.h>

#include "core/util/sort.h"

enum { MOST_BUCKETS = 4096 };

static bool rank_values(mps_sets *sets, const int64_t *side, uint32_t count) {
  uint32_t *sorted = mps_sort_new(count, side, NULL);
  if (!sorted) return false;
  for (uint32_t i = 0; i < count; i++) {
    if (side[sorted[i]] != sets->value[sets->ranks]) sets->value[++sets->ranks] = side[sorted[i]];
    sets->rank[sorted[i]] = (uint16_t)sets->ranks;
  }
  sets->value[sets->ranks + 1] = INT64_MAX;
  free(sorted);
  return true;
}

bool mps_sets_init(mps_sets *sets, const int64_t *side, uint32_t count) {
  *sets = (mps_sets){.words = (count + 63) / 64};
  sets->value = calloc((size_t)count + 2, sizeof *sets->value);
  sets->rank = calloc(count, sizeof *sets->rank);
  if (!sets->value || !sets->rank || !rank_values(sets, side, count)) return false;
  int64_t largest = sets->value[sets->ranks];
  while (largest >> sets->shift >= MOST_BUCKETS) sets->shift++;
  sets->bucket = calloc((size_t)(largest >> sets->shift) + 1, sizeof *sets->bucket);
  sets->up_to = calloc(((size_t)sets->ranks + 1) * sets->words, sizeof *sets->up_to);
  if (!sets->bucket || !sets->up_to) return false;
  uint16_t rank = 0;
  for (int64_t i = 0; i <= largest >> sets->shift; i++) {
    while (sets->value[rank + 1] <= i << sets->shift) rank++;
    sets->bucket[i] = rank;
  }
  return true;
}

void mps_sets_free(mps_sets *sets) {
  free(sets->value);
  free(sets->rank);
  free(sets->bucket);
  free(sets->up_to);
}

void mps_sets_fill(mps_sets *sets, const uint32_t *order, uint32_t count) {
  size_t words = sets->words, total = ((size_t)sets->ranks + 1) * words;
  uint64_t *up_to = memset(sets->up_to, 0, total * sizeof *up_to);
  for (uint32_t place = 0; place < count; place++)
    up_to[sets->rank[order[place]] * words + place / 64] |= UINT64_C(1) << place % 64;
  for (size_t i = words; i < total; i++) up_to[i] |= up_to[i - words];
}

void mps_sets_replace(mps_sets *sets, uint32_t place, uint32_t before, uint32_t after) {
  size_t a = sets->rank[before], b = sets->rank[after], words = sets->words;
  uint64_t *word = sets->up_to + place / 64, bit = UINT64_C(1) << place % 64;
  for (size_t rank = a < b ? a : b, end = a < b ? b : a; rank < end; rank++) word[rank * words] ^= bit;
}
