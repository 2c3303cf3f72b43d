/* Subset sums: the only sides that a box with no room to spare can have. */
#ifndef MPS_SUMS_H
#define MPS_SUMS_H

#include <stddef.h>
#include <stdint.h>

#include "core/util/code.h"

/* Writes the distinct sums of subsets of `values` from 1 to `limit`, ascending, to `sums`, which has room for
 * `most`. MPS_CUT if there are more. The time depends on `most`, not on the magnitudes. */
mps_code mps_sums_list(const int64_t *values, uint32_t count, int64_t limit, int64_t *sums, size_t most,
                       size_t *found);

/* Short sums also come as a bit set, in which bit i tells whether i is a sum. Bit 0 is always set. */

/* Adds a value that is below 64 * words. */
static inline void mps_sums_add(uint64_t *bits, int words, int64_t value) {
  int skip = (int)((uint64_t)value / 64), shift = (int)((uint64_t)value % 64);
  for (int i = words - 1; i > skip; i--)
    bits[i] |= bits[i - skip] << shift | bits[i - skip - 1] >> 1 >> (63 - shift);
  bits[skip] |= bits[0] << shift;
}

/* By how much the greatest sum within `length` falls short of it. The set has a bit for that length. */
static inline int64_t mps_sums_shortfall(const uint64_t *bits, int64_t length) {
  uint64_t word = (uint64_t)length / 64, bit = (uint64_t)length % 64, below = bits[word] << (63 - bit),
           skipped = 0;
  if (!below) {
    for (skipped = bit + 1; !bits[--word];) skipped += 64;
    below = bits[word];
  }
  return (int64_t)skipped + __builtin_clzll(below);
}

#endif
