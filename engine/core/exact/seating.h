/* A schedule of some of the tasks, at their true sizes, that the others may be added to. */
#ifndef MPS_PLAN_H
#define MPS_PLAN_H

#include "core/exact/puzzle.h"

typedef struct {
  const mps_instance *instance;
  const mps_exact_question *question;
  mps_set placed;
  int64_t start[MPS_EXACT_MAX_TASKS], first[MPS_EXACT_MAX_TASKS];
} mps_plan;

/* Takes a solved puzzle's answer, and pushes it towards time 0 and machine 0. */
void mps_plan_adopt(mps_plan *plan, const mps_puzzle *puzzle);

/* Places a task as early as it fits in the box, moving no other. False if it fits nowhere. */
bool mps_plan_add(mps_plan *plan, uint32_t task);

/* Every task is placed. */
void mps_plan_extract(const mps_plan *plan, mps_schedule *schedule);

#endif
