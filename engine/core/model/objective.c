#include "core/model/objective.h"

#include <math.h>

#include "core/util/arithmetic.h"

mps_objective mps_objective_default(const mps_instance *instance) {
  return (mps_objective){.instance = instance,
                         .max_machines = MPS_UNLIMITED,
                         .deadline = MPS_UNLIMITED,
                         .max_workspan = MPS_UNLIMITED,
                         .machine_step = 1};
}

int64_t mps_objective_billed(const mps_objective *objective, int64_t machines) {
  if (objective->paid_machines) return objective->paid_machines;
  int64_t step = objective->machine_step;
  return step == 1 ? machines : mps_divide_up(machines, step) * step;
}

int64_t mps_objective_rate(const mps_objective *objective, int64_t machines) {
  return objective->paid_machines ? 1 : mps_objective_billed(objective, machines);
}

/* The machines that count towards the limit on the workspan. Those that are paid for anyway may stay idle. */
static int64_t held(const mps_objective *objective, int64_t machines) {
  return objective->paid_machines ? machines : mps_objective_billed(objective, machines);
}

int64_t mps_objective_longest(const mps_objective *objective, int64_t machines, int64_t cost) {
  if (machines > objective->max_machines) return 0;
  int64_t allowed = mps_min(objective->deadline, objective->max_workspan / held(objective, machines));
  return mps_min(allowed, cost / mps_objective_rate(objective, machines));
}

/* 1 within the limit; past it, 2 and steeply more. */
static double penalty(int64_t side, int64_t limit) {
  return side <= limit ? 1 : 2 + 8 * (double)(side - limit) / (double)mps_max(limit, 1);
}

mps_code mps_objective_cost(const mps_objective *objective, int64_t machines, int64_t makespan, double *cost,
                            bool *allowed) {
  int64_t paid = mps_objective_billed(objective, machines), workspan;
  bool vast = __builtin_mul_overflow(held(objective, machines), makespan, &workspan) ||
              workspan > objective->max_workspan;
  double factor = penalty(machines, objective->max_machines) * penalty(makespan, objective->deadline);
  double time = mps_instance_time(objective->instance, makespan);
  *allowed = factor == 1 && !vast;
  *cost = (double)mps_objective_rate(objective, machines) * time * factor;
  if (!objective->custom) return MPS_DONE;

  double custom = INFINITY;
  mps_code code = *allowed ? objective->custom(objective->context, paid, makespan, &custom) : MPS_DONE;
  *allowed = custom < INFINITY;
  /* The user's costs have a scale of their own, so a forbidden box must lie above any plausible one. */
  *cost = *allowed ? custom : *cost * 1e100;
  return code;
}
