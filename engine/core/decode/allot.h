/* Chooses a shape for each task before any is placed. */
#ifndef MPS_ALLOT_H
#define MPS_ALLOT_H

#include "core/model/features.h"

/* Fills `shapes` for so many machines, which every task can do with. It trades the longest path against the
 * work. Of shapes of equal work it takes the quickest. False when out of memory. */
bool mps_allot(const mps_instance *instance, int64_t machines, uint8_t *shapes);

#endif
