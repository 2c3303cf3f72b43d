#include "core/formula/strategy.h"

#include <string.h>

static const void *duplicate(mps_arena *memory, const void *values, size_t count, size_t size) {
  void *copy = mps_arena_take(memory, count, size);
  return copy ? memcpy(copy, values, count * size) : NULL;
}

bool mps_strategy_load(mps_strategy *strategy, mps_arena *memory, uint32_t steps, mps_program **programs) {
  const size_t count = strategy->formula_count;
  if (count > 1) {
    strategy->weights = duplicate(memory, strategy->weights, count * steps, sizeof(double));
    if (!strategy->weights) return false;
  }
  if (strategy->choose) return true;
  strategy->formulas = duplicate(memory, strategy->formulas, count, sizeof(mps_formula));
  if (!strategy->formulas || !MPS_TAKE(memory, *programs, count)) return false;
  for (size_t i = 0; i < count; i++)
    if (!mps_program_load(*programs + i, memory, &strategy->formulas[i])) return false;
  return true;
}
