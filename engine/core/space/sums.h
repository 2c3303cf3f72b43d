/* Subset sums: the only sides that a box with no room to spare can have. */
#ifndef MPS_SUMS_H
#define MPS_SUMS_H

#include <stddef.h>
#include <stdint.h>

#include "core/util/code.h"

/* Writes the distinct sums of subsets of `values` from 1 to `limit`, ascending, to `sums`, which has room for
 * `most`. MPS_CUT if there are more. The time depends on `most`, not on the magnitudes. */
mps_code mps_sums_list(const int64_t *values, uint32_t count, int64_t limit, int64_t *sums, size_t most,
                       size_t *found);

#endif
