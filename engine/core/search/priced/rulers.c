/* The lengths that the tasks that are left add up to. */
#include <string.h>

#include "core/search/priced/partial.h"
#include "core/space/sums.h"

/* So many ways add up to nearly every length. */
enum { MOST_WAYS_ADDED = 32 };

/* Adds a value, which is below 64 * words, to each of the sums in `from`. */
static inline void add_to_sums(uint64_t *restrict bits, const uint64_t *restrict from, int words,
                               int64_t value) {
  const int skip = (int)((uint64_t)value / 64), shift = (int)((uint64_t)value % 64);
  bits[skip] |= from[0] << shift;
  for (int i = skip + 1; i < words; i++)
    bits[i] |= from[i - skip] << shift | from[i - skip - 1] >> 1 >> (63 - shift);
}

/* Adds the tasks that are left of a kind, each in any one of its ways. Bundles of copies take one way
 * together, so they grow the more slowly the more ways there are. */
static void add_kind(const mps_strip *strip, const mps_kind *kind, int64_t left, const mps_ruler *ruler,
                     const int64_t *side, uint64_t *bits) {
  uint64_t before[MPS_WIDTH_WORDS] = {0};
  bool within = true;
  for (int64_t added = 0, copies = 1; within && added < left;
       added += copies, copies = mps_min(left - added, 1 + added / mps_max(kind->ways, 1))) {
    for (int i = 0; i < ruler->words; i++) before[i] = bits[i];
    within = false;
    for (uint32_t i = 0, way = kind->narrowest; i < kind->ways; i++, way = strip->menu.next[way]) {
      if (side[way] * copies >= ruler->reach) continue;
      within = true;
      add_to_sums(bits, before, ruler->words, side[way] * copies >> ruler->shift);
      *strip->steps += 6 + ruler->words;
    }
  }
}

static void add_up_kinds(const mps_strip *strip, const mps_partial *self, const mps_ruler *ruler,
                         const int64_t *side, uint64_t *bits) {
  for (uint32_t way = self->narrowest, added = 0; way < strip->menu.ways && added < MOST_WAYS_ADDED; way++) {
    if (!self->left[way]) continue;
    const mps_kind *kind = &strip->menu.kind[strip->menu.kind_of[way]];
    if (kind->narrowest != way) continue;
    add_kind(strip, kind, self->left[way], ruler, side, bits);
    added += kind->ways;
  }
}

void mps_ruler_fill(const mps_strip *strip, const mps_partial *self, const mps_ruler *ruler,
                    const int64_t *side, uint64_t *bits) {
  memset(bits, 0, (size_t)ruler->words * sizeof *bits);
  bits[0] = 1;
  if (strip->choice) {
    add_up_kinds(strip, self, ruler, side, bits);
    return;
  }
  for (uint32_t way = self->narrowest, added = 0; way < strip->menu.ways && added < MOST_WAYS_ADDED; way++) {
    added += self->left[way] > 0;
    for (int64_t left = self->left[way], copies = 1; left > 0;
         left -= copies, copies = mps_min(left, 2 * copies)) {
      if (side[way] * copies >= ruler->reach) break;
      mps_sums_add(bits, ruler->words, side[way] * copies >> ruler->shift);
      *strip->steps += 4 + ruler->words;
    }
  }
}
