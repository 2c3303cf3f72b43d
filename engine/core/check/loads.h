/* The part of the checker for shared machines. */
#ifndef MPS_LOADS_H
#define MPS_LOADS_H

#include "core/check/check.h"

/* A task's hold on some neighbouring machines. */
typedef struct {
  int64_t first, last;
  uint32_t task;
} mps_hold;

/* The beginning or the end of a hold. */
typedef struct {
  int64_t time;
  size_t hold;
} mps_change;

typedef struct {
  size_t count;
  mps_hold *holds;           /* by first machine */
  mps_change *starts, *ends; /* each by time */
} mps_holds;

/* Finds the earliest time at which a machine has more of a resource in use than its capacity. */
mps_code mps_check_loads(const mps_holds *holds, const mps_instance *instance, mps_fault *fault);

#endif
