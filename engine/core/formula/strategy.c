#include "core/formula/strategy.h"

#include <string.h>

static const void *duplicate(mps_arena *memory, const void *values, size_t count, size_t size) {
  void *copy = mps_arena_take(memory, count, size);
  return copy ? memcpy(copy, values, count * size) : NULL;
}

mps_program *mps_strategy_load(mps_strategy *strategy, mps_arena *memory, uint32_t steps) {
  size_t count = strategy->formula_count;
  mps_program *programs;
  strategy->formulas = duplicate(memory, strategy->formulas, count, sizeof(mps_formula));
  if (!strategy->formulas || !MPS_TAKE(memory, programs, count)) return NULL;
  for (size_t i = 0; i < count; i++)
    if (!mps_program_load(&programs[i], memory, &strategy->formulas[i])) return NULL;
  if (count == 1) return programs;
  strategy->weights = duplicate(memory, strategy->weights, count * steps, sizeof(double));
  return strategy->weights ? programs : NULL;
}
