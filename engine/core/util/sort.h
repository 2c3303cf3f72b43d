/* Sorting of indices by integer keys, in linear time and stable, so that results never depend on libc. */
#ifndef MPS_SORT_H
#define MPS_SORT_H

#include <stdint.h>

#include "core/util/arena.h"

/* A new array of 0..count-1, by `key` and then by `tie` (which may be NULL). Keys may be negative. NULL when
 * out of memory. */
uint32_t *mps_sort_new(mps_arena *memory, uint32_t count, const int64_t *key, const int64_t *tie);

#endif
