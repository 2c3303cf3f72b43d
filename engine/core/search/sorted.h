/* One decode of a sorted order, as a search: with a million tasks even that is too long for the caller's
 * thread. */
#ifndef MPS_SORTED_H
#define MPS_SORTED_H

#include <stdbool.h>

#include "core/model/search.h"

typedef struct {
  bool backfill;                  /* the decoder; otherwise the skyline */
  int size_power, duration_power; /* as mps_order_sort takes them */
  int64_t machines, makespan;     /* the box, which has room for the largest size */
} mps_sorted_plan;

/* Its first advance, of whatever effort, ends it as MPS_FITS or MPS_GAVE_UP. NULL when out of memory. */
mps_search *mps_sorted_new(const mps_instance *instance, const mps_sorted_plan *plan);

#endif
