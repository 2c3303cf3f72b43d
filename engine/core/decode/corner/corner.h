/* The paper's decoder. Each task in order goes to the position with the lowest key among those where it fits,
 * and ties go to the oldest. x is the first machine and y the start. docs/method.md has the rules. */
#ifndef MPS_CORNER_H
#define MPS_CORNER_H

#include "core/decode/decoder.h"
#include "core/formula/strategy.h"
#include "core/model/objective.h"

/* It has the inputs before this one. */
enum { MPS_CORNER_INPUTS = MPS_LEFT_WALL };

/* Copies the objective and the strategy. `isa` is at most mps_isa_best(). NULL when out of memory. */
mps_decoder *mps_corner_new(const mps_objective *objective, const mps_strategy *strategy, mps_isa isa);

#endif
