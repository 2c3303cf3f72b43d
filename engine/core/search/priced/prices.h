/* What the partial packings of a beam search share: the types of task, and the prices that are learned for
 * them. */
#ifndef MPS_PRICES_H
#define MPS_PRICES_H

#include "core/search/priced/partial.h"
#include "core/util/rng.h"

/* False when out of memory. */
bool mps_strip_init(mps_strip *strip, mps_arena *memory, const mps_instance *instance,
                    const mps_priced_settings *settings);

/* Corrects the prices by a finished run, which made moves[k] when it expected the waste
 * expected[k], and ended with expected[count]. */
void mps_strip_learn(mps_strip *strip, const uint64_t *moves, const double *expected, uint32_t count,
                     uint32_t learned);

/* Shakes the prices a little, so that the next run goes another way. */
void mps_strip_shake(mps_strip *strip, mps_rng *rng);

#endif
