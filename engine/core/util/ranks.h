/* The distinct values among the sizes, or the durations, of an instance. */
#ifndef MPS_RANKS_H
#define MPS_RANKS_H

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  uint32_t count;
  int64_t *value;  /* ascending */
  uint32_t *up_to; /* for each number below `tabled`, how many values do not exceed it */
  int64_t tabled;
} mps_ranks;

/* Takes count >= 1 positive values. False when out of memory; either way mps_ranks_free follows. */
bool mps_ranks_init(mps_ranks *ranks, const int64_t *values, uint32_t count);
void mps_ranks_free(mps_ranks *ranks);

/* How many of `count` ascending values do not exceed `limit`. */
static inline uint32_t mps_count_up_to(const int64_t *values, uint32_t count, int64_t limit) {
  if (count == 0) return 0;
  const int64_t *base = values;
  for (; count > 1; count -= count / 2) base += base[count / 2] <= limit ? count / 2 : 0;
  return (uint32_t)(base - values) + (*base <= limit);
}

/* How many distinct values do not exceed `limit`, which is zero or more. */
static inline uint32_t mps_ranks_up_to(const mps_ranks *ranks, int64_t limit) {
  return limit < ranks->tabled ? ranks->up_to[limit] : mps_count_up_to(ranks->value, ranks->count, limit);
}

#endif
