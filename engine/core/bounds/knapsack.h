/* The most valuable set of tasks that can run at once, found exactly. */
#ifndef MPS_BOUNDS_KNAPSACK_H
#define MPS_BOUNDS_KNAPSACK_H

#include "core/bounds/groups.h"

/* No price is higher, so no set's value overflows. */
#define MPS_TOP_PRICE 0x1p48

typedef struct {
  uint32_t group, copies;
} mps_bundle;

typedef struct {
  const mps_groups *groups;
  mps_bundle *bundle;
  int64_t *best;  /* by machines */
  uint8_t *taken; /* by bundle, then machines */
  int64_t cells;  /* filled by the last call */
} mps_knapsack;

/* Borrows the groups. False when out of memory. */
bool mps_knapsack_init(mps_knapsack *knapsack, mps_arena *memory, const mps_groups *groups);

/* Given each group's price for one task, writes how many of each the best set has, and returns its value. */
int64_t mps_knapsack_solve(mps_knapsack *knapsack, const int64_t *price, uint32_t *copies);

#endif
