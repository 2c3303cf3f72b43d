/* The part of the checker for shared machines. */
#ifndef MPS_LOADS_H
#define MPS_LOADS_H

#include "core/check/check.h"
#include "core/check/sweep.h"

/* Finds the earliest time at which a machine has more of a resource in use than its capacity. False when out
 * of memory. */
bool mps_check_loads(const mps_sweep *sweep, mps_arena *memory, mps_fault *fault);

#endif
