/* Gives machine numbers to a schedule that has only starts. Its tasks take their machines whole. */
#ifndef MPS_ASSIGN_H
#define MPS_ASSIGN_H

#include "core/model/schedule.h"
#include "core/util/code.h"

/* Turns MPS_UNASSIGNED into MPS_RANGES, with few ranges a task, ascending and never adjacent; other layouts
 * stay as they are. MPS_CUT if more than `machines` are busy at once. On failure nothing changes. */
mps_code mps_schedule_assign(mps_schedule *schedule, const mps_instance *instance);

#endif
