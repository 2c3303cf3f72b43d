/* The distinct values among the sizes, or the durations, of some tasks. The rank of a number is how many of
 * them do not exceed it. */
#ifndef MPS_RANKS_H
#define MPS_RANKS_H

#include "core/util/arena.h"
#include "core/util/arithmetic.h"

typedef struct {
  uint32_t count;
  int shift;
  int64_t largest;
  int64_t *value;   /* by rank, between a 0 and an MPS_UNLIMITED */
  uint32_t *bucket; /* bucket[i] is the rank of i << shift */
} mps_ranks;

/* Takes count >= 1 positive values. False when out of memory. */
bool mps_ranks_init(mps_ranks *ranks, mps_arena *memory, const int64_t *values, uint32_t count);

/* How many of `count` ascending values do not exceed `limit`. */
static inline uint32_t mps_count_up_to(const int64_t *values, uint32_t count, int64_t limit) {
  if (count == 0) return 0;
  const int64_t *base = values;
  for (; count > 1; count -= count / 2) base += base[count / 2] <= limit ? count / 2 : 0;
  return (uint32_t)(base - values) + (*base <= limit);
}

static inline uint32_t mps_ranks_of(const mps_ranks *ranks, int64_t number) {
  assert(number >= 0);
  number = mps_min(number, ranks->largest);
  const uint32_t *bucket = ranks->bucket + (number >> ranks->shift);
  const int64_t *next = ranks->value + *bucket + 1;
  if (__builtin_expect(*next > number, 1)) return *bucket;
  return *bucket + mps_count_up_to(next, bucket[1] - *bucket, number);
}

#endif
