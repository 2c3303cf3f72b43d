/* A position strategy as any decoder takes it: formulas, or a callback that chooses among candidates. */
#ifndef MPS_STRATEGY_H
#define MPS_STRATEGY_H

#include "core/formula/formula.h"
#include "core/util/rng.h"

/* One choice that a decoder asks of a callback. */
typedef struct mps_turn mps_turn;
struct mps_turn {
  uint64_t seed;   /* of this decode */
  bool first;      /* of this decode; a task that fits nowhere has no turn */
  uint32_t step;   /* from 1 */
  uint32_t drawn;  /* of the strategy's rules */
  uint32_t count;  /* of candidates, one or more; of equal ones, the first should win */
  unsigned shared; /* a bit for each input that is known to be the same for all of them */
  /* Computes one input of each candidate, or of the first alone if it is shared. The values last for the
   * turn. */
  const double *(*read)(mps_turn *turn, mps_input input);
};

/* Either formulas or `choose`. */
typedef struct {
  const mps_formula *formulas;
  uint32_t formula_count; /* or that of the rules that `choose` stands for; one or more */
  /* With several, a row for each step: the running sums of their weights, the last above 0. */
  const double *weights;
  /* Told that a formula gave NaN; the decode then gives MPS_RAISED. A clone tells nobody. */
  void (*not_a_number)(void *context, uint32_t formula, uint32_t step);

  /* Picks a candidate, or fails with false. Unless `pure`, it sees each decode from its first step. */
  bool (*choose)(void *context, mps_turn *turn, uint32_t *chosen);
  bool draws; /* `choose` uses the seed */
  bool pure;  /* `choose` depends on the turn's inputs alone */

  void *context;
} mps_strategy;

/* Points the strategy at copies of its formulas and of the weights of `steps` steps, and gives a program for
 * each formula. False when out of memory. */
bool mps_strategy_load(mps_strategy *strategy, mps_arena *memory, uint32_t steps, mps_program **programs);

/* Whether it makes no use of the seed. */
static inline bool mps_strategy_repeats(const mps_strategy *strategy) {
  return !strategy->draws && strategy->formula_count == 1;
}

/* The formula of the step that follows `placed` tasks. */
static inline uint32_t mps_strategy_draw(const mps_strategy *strategy, mps_rng *rng, uint32_t placed) {
  uint32_t last = strategy->formula_count - 1, drawn = 0;
  if (last == 0) return 0;
  const double *sums = strategy->weights + (size_t)placed * (last + 1);
  double point = mps_rng_float(rng) * sums[last];
  for (uint32_t i = 0; i < last; i++) drawn += sums[i] <= point;
  return drawn;
}

#endif
