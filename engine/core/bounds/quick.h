/* Lower bounds on the makespan that take microseconds for each number of machines. They hold in both models.
 */
#ifndef MPS_BOUNDS_QUICK_H
#define MPS_BOUNDS_QUICK_H

#include "core/model/instance.h"

typedef struct mps_bounds mps_bounds;

/* Simple bounds know only the work, the longest path, and the tasks that are too wide to run side by side.
 * They cost next to nothing. The object keeps no pointer to the instance. NULL when out of memory. */
mps_bounds *mps_bounds_new(const mps_instance *instance, bool simple);

/* No schedule on this many machines, which are enough for the largest size, ends sooner. */
int64_t mps_bounds_makespan(const mps_bounds *bounds, int64_t machines);

#endif
