#include "core/formula/formula.h"

#include <math.h>

mps_isa mps_isa_best(void) {
#ifdef __x86_64__
  if (__builtin_cpu_supports("avx2")) return MPS_ISA_AVX2;
#endif
  return MPS_ISA_PORTABLE;
}

static unsigned input_bit(uint16_t slot) { return slot < MPS_INPUTS ? 1U << slot : 0; }

static unsigned inputs_of(const mps_formula *formula) {
  unsigned inputs = 0;
  for (uint32_t i = 0; i < formula->key_count; i++) inputs |= input_bit(formula->keys[i]);
  for (uint32_t i = 0; i < formula->instruction_count; i++)
    inputs |= input_bit(formula->instructions[i].a) | input_bit(formula->instructions[i].b) |
              input_bit(formula->instructions[i].c);
  return inputs;
}

/* Sums, products, minima and maxima of values that are not negative qualify, rounding included. */
static bool rises(const mps_formula *formula) {
  double most[MPS_INPUTS + MPS_MAX_TERMS] = {0};
  size_t slots = 0;
  while (slots < MPS_INPUTS) most[slots++] = 0x1p64;
  for (uint32_t i = 0; i < formula->constant_count; i++) most[slots++] = formula->constants[i];
  for (uint32_t i = 0; i < formula->instruction_count; i++) {
    mps_instruction step = formula->instructions[i];
    if (step.operation == MPS_MULTIPLY)
      most[slots++] = most[step.a] * most[step.b];
    else if (step.operation == MPS_ADD || step.operation == MPS_MINIMUM || step.operation == MPS_MAXIMUM)
      most[slots++] = most[step.a] + most[step.b];
    else
      return false;
  }
  while (slots-- > 0)
    if (!(most[slots] >= 0 && most[slots] < INFINITY)) return false;
  return true;
}

bool mps_program_load(mps_program *program, mps_arena *memory, const mps_formula *formula) {
  size_t slots = (size_t)MPS_INPUTS + formula->constant_count + formula->instruction_count;
  *program = (mps_program){inputs_of(formula), rises(formula),
                           mps_arena_take_aligned(memory, slots * MPS_CHUNK * sizeof(double))};
  for (size_t i = 0; program->slots && i < (size_t)formula->constant_count * MPS_CHUNK; i++)
    program->slots[(size_t)MPS_INPUTS * MPS_CHUNK + i] = formula->constants[i / MPS_CHUNK];
  return program->slots;
}

/* The remainder has the divisor's sign. */
static double modulo(double a, double b) {
  double remainder = fmod(a, b);
  return (remainder > 0 && b < 0) || (remainder < 0 && b > 0) ? remainder + b : remainder;
}

static double apply(mps_operation operation, double a, double b) {
  if (operation == MPS_MODULO) return modulo(a, b);
  return b == 2 ? a * a : pow(a, b);
}

void mps_formula_apply(mps_operation operation, const double *a, const double *b, double *result,
                       size_t count) {
  for (size_t i = 0; i < count; i++) result[i] = apply(operation, a[i], b[i]);
}
