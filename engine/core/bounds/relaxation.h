/* The configuration LP: the least makespan if tasks could be interrupted and moved. It bounds both models. */
#ifndef MPS_BOUNDS_RELAXATION_H
#define MPS_BOUNDS_RELAXATION_H

#include "core/model/search.h"

/* A search whose `value` is at all times a proved bound on the makespan on `machines`, which are enough for
 * the largest size. It ends as MPS_IMPOSSIBLE, for any makespan below the value, if that has passed `known`;
 * and as MPS_GAVE_UP as soon as it cannot. NULL when out of memory. */
mps_search *mps_relaxation_new(const mps_instance *instance, int64_t machines, int64_t known);

#endif
