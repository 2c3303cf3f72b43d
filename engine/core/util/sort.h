/* Sorting of indices by integer keys, in linear time and stable, so that results never depend on libc. */
#ifndef MPS_SORT_H
#define MPS_SORT_H

#include <stdint.h>

#include "core/util/arena.h"

/* Reorders `indices` so that key[indices[i]] ascends. Keys may be negative. False when out of memory. */
bool mps_sort_indices(uint32_t *indices, uint32_t count, const int64_t *key);

/* A new array of 0..count-1, by `key` and then by `tie` (which may be NULL). NULL when out of memory. */
uint32_t *mps_sort_new(mps_arena *memory, uint32_t count, const int64_t *key, const int64_t *tie);

#endif
