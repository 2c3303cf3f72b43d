/* A formula, arranged for the skyline. What depends on the gap alone is computed once in a step. Then each
 * key is a stage, which is computed only for the candidates that still tie. */
#ifndef MPS_STAGES_H
#define MPS_STAGES_H

#include "core/formula/formula.h"

enum { MPS_MOST_MATCHES = 8 };

/* An instruction, with its slots looked up. */
typedef struct {
  mps_operation operation;
  int8_t spread[3]; /* of each operand, as formula/operate.inc has it */
  const double *operands[3];
  double *result;
} mps_step;

typedef enum {
  MPS_BY_GAP,  /* the key is the same for all */
  MPS_BY_TASK, /* it is the same at both ends */
  MPS_BY_END,
  MPS_BY_RANK /* it is the rank itself, so the first task wins */
} mps_stage_kind;

typedef struct {
  mps_stage_kind kind;
  unsigned inputs; /* to fill first: bit i for input i */
  const mps_step *steps, *end;
  const double *key;
} mps_stage;

/* A test of whether the task's size, or its duration, equals a value of the gap. */
typedef struct {
  bool of_duration;
  const double *value;
} mps_match;

typedef struct {
  double *slots;
  mps_stage opening; /* the gap's values; it has no key */
  mps_stage keys[MPS_MAX_KEYS];
  uint32_t key_count;
  /* Of tasks that the keys before the rank cannot tell apart, only the first can win. */
  bool sees_types;   /* those keys tell no two tasks of one type apart */
  bool sees_matches; /* nor any two that pass the same of these tests */
  mps_match matches[MPS_MOST_MATCHES];
  uint32_t match_count;
} mps_stages;

/* It borrows the program's slots. False when out of memory. */
bool mps_stages_init(mps_stages *stages, mps_arena *memory, const mps_formula *formula,
                     const mps_program *program);

#endif
