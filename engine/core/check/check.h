/* Checks a schedule against its instance. It shares no code with the decoders and searches. */
#ifndef MPS_CHECK_H
#define MPS_CHECK_H

#include <stdbool.h>
#include <stdint.h>

#include "core/model/instance.h"
#include "core/model/schedule.h"
#include "core/util/code.h"

typedef enum {
  MPS_FAULT_NONE,
  MPS_FAULT_START,    /* `task` starts before 0, or ends past 2^63 */
  MPS_FAULT_RANGE,    /* `task` has a range that is reversed, negative, or not after the one before */
  MPS_FAULT_SIZE,     /* `task` has the wrong number of machines */
  MPS_FAULT_SPLIT,    /* `task` has machines that are not neighbours */
  MPS_FAULT_OVERLAP,  /* `task` starts at `time` on `machine`, where `other` is running */
  MPS_FAULT_SHAPE,    /* `task` has no such shape */
  MPS_FAULT_RELEASE,  /* `task` starts before its release, which is `time` */
  MPS_FAULT_AFTER,    /* `task` starts before `other` ends, at `time` */
  MPS_FAULT_CAPACITY, /* `task` starts at `time` on `machine`, which has too little left of resource `other`
                       */
  MPS_FAULT_MACHINES, /* the highest machine + 1 is `machine` */
  MPS_FAULT_MAKESPAN  /* the last task ends at `time` */
} mps_fault_kind;

typedef struct {
  mps_fault_kind kind;
  uint32_t task, other;
  int64_t machine, time;
} mps_fault;

/* Finds the first fault; of overlaps and overloads, the earliest. The layout is not MPS_UNASSIGNED. O(r log
 * r) for r ranges. */
mps_code mps_schedule_check(const mps_schedule *schedule, const mps_instance *instance, bool contiguous,
                            mps_fault *fault);

#endif
