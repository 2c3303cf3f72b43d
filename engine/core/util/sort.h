/* Sorting of indices by integer keys, in linear time and stable, so that results never depend on libc. */
#ifndef MPS_SORT_H
#define MPS_SORT_H

#include <stdint.h>
#include <string.h>

#include "core/util/arena.h"

/* Sorts the indices in place by key[index]. False, with nothing changed, when out of memory. */
bool mps_sort_indices(uint32_t *indices, uint32_t count, const int64_t *key);

/* The integer key that sorts as this number, which is not NaN, does. */
static inline int64_t mps_sort_key(double number) {
  int64_t bits;
  memcpy(&bits, &number, sizeof bits);
  return bits < 0 ? -(bits & INT64_MAX) : bits;
}

/* A new array of 0..count-1, by `key` and then by `tie` (which may be NULL). Keys may be negative. NULL when
 * out of memory. */
uint32_t *mps_sort_new(mps_arena *memory, uint32_t count, const int64_t *key, const int64_t *tie);

#endif
