/* The skyline decoder with a position strategy in place of its own rule.
 *
 * It takes the lowest gap of the skyline, the first of equals. The candidates are the waiting tasks that fit
 * its width, each at either end. The lowest key wins; ties go to the order, and then to the lower machine. If
 * nothing fits, the gap rises to its lower wall.
 *
 * The box's sides have no top, so its makespan never moves a task. The energy is the work that is done after
 * that makespan. A decode that gives MPS_CUT still sets the score's machines, to those used so far. `extract`
 * may follow any that gives MPS_DONE; a task that was not placed has the start -1. */
#ifndef MPS_SCRIPTED_H
#define MPS_SCRIPTED_H

#include "core/decode/decoder.h"
#include "core/formula/strategy.h"

/* Copies the strategy. `isa` is at most mps_isa_best(). NULL when out of memory. */
mps_decoder *mps_scripted_new(const mps_instance *instance, const mps_strategy *strategy, mps_isa isa);

#endif
