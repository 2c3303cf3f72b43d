/* Destructive bounds: a makespan under which the tasks' windows close is impossible, with all below it. */
#ifndef MPS_DESTRUCTIVE_H
#define MPS_DESTRUCTIVE_H

#include "core/model/search.h"

/* A search whose `value` is at all times a proved bound on the makespan on `machines`, given that `known` is
 * one. It tries the makespans up to `target`, and ends as MPS_IMPOSSIBLE if the value has passed `known`, or
 * else as MPS_GAVE_UP. The instance suits a project. NULL when out of memory. */
mps_search *mps_destructive_new(const mps_instance *instance, int64_t machines, int64_t known,
                                int64_t target);

#endif
