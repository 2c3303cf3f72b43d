/* What the partial packings of a beam search share: the types of task, and the prices that are learned for
 * them. */
#ifndef MPS_BEAM_PRICES_H
#define MPS_BEAM_PRICES_H

#include "core/search/beam/beam.h"
#include "core/search/beam/partial.h"
#include "core/util/rng.h"

/* False when out of memory; mps_strip_free is due either way. */
bool mps_strip_init(mps_strip *strip, const mps_instance *instance, const mps_beam_settings *settings);
void mps_strip_free(mps_strip *strip);

/* Corrects the prices by a finished run, which placed a task of type moves[k].type when it expected the waste
 * expected[k], and ended with expected[count]. */
void mps_strip_learn(mps_strip *strip, const mps_move *moves, const double *expected, uint32_t count,
                     uint32_t learned);

/* Shakes the prices a little, so that the next run goes another way. */
void mps_strip_shake(mps_strip *strip, mps_rng *rng);

#endif
