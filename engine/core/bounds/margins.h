/* Heads and tails. The tasks that cannot start before a, and must end b before the makespan, leave it no less
 * than a + b + their work over the machines. The longest path is such a bound with no work. */
#ifndef MPS_MARGINS_H
#define MPS_MARGINS_H

#include "core/model/instance.h"

/* On m machines, up to `widest`, the makespan is at least margins + work / m. */
typedef struct {
  int64_t widest, margins, work;
} mps_margin_bound;

typedef struct {
  mps_margin_bound *bound; /* by descending `widest` */
  uint32_t count;
} mps_margins;

/* The instance has a feature. Takes linear time. False when out of memory. */
bool mps_margins_init(mps_margins *margins, mps_arena *memory, const mps_instance *instance);

int64_t mps_margins_makespan(const mps_margins *margins, int64_t machines);

#endif
