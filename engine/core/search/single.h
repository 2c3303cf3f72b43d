/* A single decode as a search: with a million tasks, even that is too long for the caller's thread. */
#ifndef MPS_SINGLE_H
#define MPS_SINGLE_H

#include "core/decode/decoder.h"
#include "core/model/search.h"

typedef struct {
  mps_decoder *(*create)(const mps_instance *instance); /* makes a decoder that has a box */
  int64_t machines, makespan;                           /* the box, which has room for the largest size */
  const uint32_t *order;                                /* it is copied; NULL to sort the tasks */
  int size_power, duration_power;                       /* as mps_order_sort takes them */
} mps_single_plan;

/* It ends as MPS_FITS or MPS_GAVE_UP; unless the decoder can resume, in its first advance. NULL when out of
 * memory. */
mps_search *mps_single_new(const mps_instance *instance, const mps_single_plan *plan);

#endif
