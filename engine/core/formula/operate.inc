/* One instruction of a formula, on vectors. The file that includes it has included a lane set. */
#include "core/formula/formula.h"
#include "core/util/arithmetic.h"

enum { SLOT = MPS_CHUNK / REALS /* vectors of reals from one slot to the next */ };

/* The value for the i-th vector of candidates is values[i * stride]. */
enum { UNIFORM = 0, VARYING = 1 };
typedef struct {
  const reals *values;
  size_t stride;
} operand;

/* Computes `count` vectors, which are one or more groups of `group`. */
TARGET MPS_INLINE void operate(mps_operation operation, operand first, operand second, operand third,
                               reals *result, size_t count, size_t group) {
#define EACH(value)                                                                                          \
  for (size_t vector = 0; vector < count; vector += group)                                                   \
    for (size_t i = vector; i < vector + group; i++) {                                                       \
      const reals a = first.values[i * first.stride], b = second.values[i * second.stride];                  \
      (void)b;                                                                                               \
      result[i] = (value);                                                                                   \
    }                                                                                                        \
  return
  switch (operation) {
  case MPS_ADD:
    EACH(a + b);
  case MPS_SUBTRACT:
    EACH(a - b);
  case MPS_MULTIPLY:
    EACH(a * b);
  case MPS_DIVIDE:
    EACH(a / b);
  case MPS_MINIMUM:
    EACH(reals_min(a, b));
  case MPS_MAXIMUM:
    EACH(reals_max(a, b));
  case MPS_ABSOLUTE:
    EACH(reals_abs(a));
  case MPS_NEGATE:
    EACH(-a);
  case MPS_FLOOR:
    EACH(reals_floor(a));
  case MPS_ROOT:
    EACH(reals_root(a));
  case MPS_EQUAL:
    EACH(reals_one_if_equal(a, b));
  case MPS_LESS:
    EACH(reals_one_if_less(a, b));
  case MPS_CHOOSE:
    EACH(reals_choose(a, b, third.values[i * third.stride]));
  case MPS_FLOOR_DIVIDE:
    EACH(reals_floor(a / b));
  default:
    for (size_t i = 0; i < count; i++)
      mps_formula_apply(operation, (const double *)(first.values + (i * first.stride)),
                        (const double *)(second.values + (i * second.stride)), (double *)(result + i), REALS);
  }
#undef EACH
}
