/* The paper's decoder. Each task in order goes to the position with the lowest key among those where it fits,
 * and ties go to the oldest. x is the first machine and y the start. docs/method.md has the rules. */
#ifndef MPS_CORNER_H
#define MPS_CORNER_H

#include "core/decode/decoder.h"
#include "core/formula/formula.h"
#include "core/model/objective.h"

/* A position where the task fits, as inputs[MPS_X] to inputs[MPS_MAKESPAN]. */
typedef struct {
  double inputs[MPS_POSITION_INPUTS];
  uint32_t position;
} mps_candidate;

/* One task's turn. */
typedef struct {
  uint64_t seed;             /* of this decode */
  bool first;                /* of this decode; a task that fits nowhere has no turn */
  uint32_t step;             /* from 1 */
  double inputs[MPS_INPUTS]; /* from MPS_POSITION_INPUTS on */
  uint32_t count;            /* one or more */
  mps_candidate *candidates; /* oldest first */
} mps_turn;

/* Either formulas or `choose`. */
typedef struct {
  const mps_formula *formulas;
  uint32_t formula_count;
  /* With several formulas, a row for each step: the running sums of their weights, the last above 0. */
  const double *weights;
  /* Told that a formula gave NaN; the decode then gives MPS_RAISED. A clone tells nobody. */
  void (*not_a_number)(void *context, uint32_t formula, uint32_t step);

  /* Picks a candidate, or fails with false. Unless `pure`, it sees each decode from its first step. */
  bool (*choose)(void *context, const mps_turn *turn, uint32_t *chosen);
  bool draws; /* `choose` uses the seed */
  bool pure;  /* `choose` depends on the turn's inputs alone */

  void *context;
} mps_strategy;

/* Copies the objective and the strategy. `isa` is at most mps_isa_best(). NULL when out of memory. */
mps_decoder *mps_corner_new(const mps_objective *objective, const mps_strategy *strategy, mps_isa isa);

#endif
