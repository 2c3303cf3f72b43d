/* For each distinct value of one side of the tasks, the set of places in the order whose task is no larger.
 */
#ifndef MPS_SKYLINE_SETS_H
#define MPS_SKYLINE_SETS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Ranks count from 1; rank 0 is the empty set. */
typedef struct {
  uint32_t ranks, words;
  int64_t *value;   /* by rank, between 0 and INT64_MAX as sentinels */
  uint16_t *rank;   /* by task */
  uint16_t *bucket; /* bucket[v >> shift] is at most the rank of v */
  int shift;
  uint64_t *up_to; /* `words` words for each rank */
} mps_sets;

/* For fewer than 65,535 tasks. False when out of memory; mps_sets_free is due either way. */
bool mps_sets_init(mps_sets *sets, const int64_t *side, uint32_t count);
void mps_sets_free(mps_sets *sets);

void mps_sets_fill(mps_sets *sets, const uint32_t *order, uint32_t count);

/* The task `after` takes the place of `before`. */
void mps_sets_replace(mps_sets *sets, uint32_t place, uint32_t before, uint32_t after);

/* The rank of the largest value up to `limit`, which is zero or more. */
static inline uint32_t mps_sets_rank(const mps_sets *sets, int64_t limit) {
  int64_t largest = sets->value[sets->ranks];
  limit = limit < largest ? limit : largest;
  uint32_t rank = sets->bucket[limit >> sets->shift];
  if (sets->shift)
    while (sets->value[rank + 1] <= limit) rank++;
  return rank;
}

#endif
