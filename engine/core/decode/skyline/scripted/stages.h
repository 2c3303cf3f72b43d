/* A formula, arranged for the skyline. What depends on the gap alone is computed once in a step. Then each
 * key is a stage, which is computed only for the candidates that still tie. */
#ifndef MPS_STAGES_H
#define MPS_STAGES_H

#include "core/formula/formula.h"

/* An instruction, with its slots looked up. */
typedef struct {
  mps_operation operation;
  uint8_t strides[3]; /* of each operand, as formula/operate.inc has it */
  const double *operands[3];
  double *result;
} mps_step;

typedef enum {
  MPS_BY_GAP,  /* the key is the same for all */
  MPS_BY_TASK, /* it is the same at both ends */
  MPS_BY_END
} mps_stage_kind;

typedef struct {
  mps_stage_kind kind;
  unsigned inputs; /* to fill first: bit i for input i */
  const mps_step *steps, *end;
  const double *key;
  /* If the key is x or -x, as a value of the gap decides: that value, and which it is where that is 0 and
   * where it is not. For one task, such a key need not be computed. */
  const double *switched_by;
  bool negated[2];
} mps_stage;

/* A comparison of the task's size or duration with a value of the gap. */
typedef struct {
  enum { MPS_IS_BELOW, MPS_IS_EQUAL, MPS_IS_ABOVE } relation;
  bool of_duration;
  const double *value;
} mps_test;

enum { MPS_MOST_TESTS = 8 };

typedef struct {
  double *slots;
  mps_stage opening; /* the gap's values; it has no key */
  mps_stage keys[MPS_MAX_KEYS];
  uint32_t key_count; /* a key that is the rank itself is left out: there the first task wins */
  uint32_t leading;   /* the keys before that one, or all */
  bool ends_tie;      /* those depend on the end, and may leave it to the rest */
  bool sees_rank;     /* a key computes with the rank, so that the order does more than break ties */
  /* A first key that depends on nothing but such tests is a score. A test is made for a whole set of tasks at
   * once, and the score of each outcome is computed once. For any other key, the count is 0. */
  uint32_t test_count;
  mps_test tests[MPS_MOST_TESTS];
  double scores[1 << MPS_MOST_TESTS]; /* bit i of the index is test i; NaN until it is needed */
} mps_stages;

/* It borrows the program's slots, and looks for a score only if `scoring`. False when out of memory. */
bool mps_stages_init(mps_stages *stages, mps_arena *memory, const mps_formula *formula,
                     const mps_program *program, bool scoring);

#endif
