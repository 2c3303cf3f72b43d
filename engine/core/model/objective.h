/* What a box of machines x makespan costs, and whether the limits allow it. */
#ifndef MPS_OBJECTIVE_H
#define MPS_OBJECTIVE_H

#include <stdbool.h>
#include <stdint.h>

#include "core/model/instance.h"
#include "core/util/code.h"

/* Times are ticks; costs are in the user's unit. A limit that is absent is MPS_UNLIMITED. */
typedef struct {
  const mps_instance *instance;
  int64_t max_machines, deadline;
  int64_t max_workspan; /* keeps the workspan below 2^63 of the smallest unit */
  int64_t machine_step;
  int64_t paid_machines; /* N under --machines N, where the cost is the makespan; otherwise 0 */
  /* The user's cost, or NULL. INFINITY forbids the box. It need not grow with the machines. */
  mps_code (*custom)(void *context, int64_t billed_machines, int64_t makespan, double *cost);
  void *context;
} mps_objective;

/* The workspan, with no limits. */
mps_objective mps_objective_default(const mps_instance *instance);

int64_t mps_objective_billed(const mps_objective *objective, int64_t machines);

/* Without `custom`, a box costs its makespan times this rate. */
int64_t mps_objective_rate(const mps_objective *objective, int64_t machines);

/* The greatest makespan that the limits allow on one or more machines, for at most `cost` at their rate. */
int64_t mps_objective_longest(const mps_objective *objective, int64_t machines, int64_t cost);

/* The cost of a box. One that breaks a limit is not `allowed`, and gets a finite penalty that grows with the
 * excess, so that a search can find its way back. Without `custom`, the cost never falls as either side
 * grows and the call cannot fail: the cost of a partial schedule bounds the whole. */
mps_code mps_objective_cost(const mps_objective *objective, int64_t machines, int64_t makespan, double *cost,
                            bool *allowed);

#endif
