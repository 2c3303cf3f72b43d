/* A strategy as the serial decoder's priority rule: of the tasks that wait for no other, the one with the
 * lowest key goes next. Ties go to the order. */
#ifndef MPS_PRIORITY_H
#define MPS_PRIORITY_H

#include "core/decode/serial/eligible.h"
#include "core/decode/serial/scheme.h"
#include "core/formula/strategy.h"

typedef struct mps_priority mps_priority;

/* It copies the strategy, and lies in the arena. NULL when out of memory. */
mps_priority *mps_priority_new(mps_arena *memory, const mps_strategy *strategy, mps_scheme *scheme,
                               mps_eligible *eligible);

/* Makes a whole pass, which has begun, and writes the order in which it placed the tasks. */
mps_code mps_priority_run(mps_priority *self, const uint32_t *order, uint32_t count, uint64_t seed,
                          const mps_stop *stop, uint32_t *list);

#endif
