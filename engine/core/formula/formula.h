/* A position strategy's keys as straight-line code on doubles, with the arithmetic of Lua's floats.
 *
 * Every value has a slot: the inputs, then the constants, then the result of each instruction in turn. */
#ifndef MPS_FORMULA_H
#define MPS_FORMULA_H

#include <stdint.h>

#include "core/util/arena.h"

/* The fields of a position. docs/strategies.md says what each means. */
typedef enum {
  MPS_X,
  MPS_Y,
  MPS_MACHINES,
  MPS_MAKESPAN,
  MPS_SIZE,
  MPS_DURATION,
  MPS_STEP,
  MPS_STEPS,
  MPS_RANK,
  MPS_FREE_SIZE,
  MPS_CONTACT,
  MPS_LEFT_WALL,
  MPS_RIGHT_WALL,
  MPS_WASTE,
  MPS_HEAD,
  MPS_TAIL,
  MPS_READY,
  MPS_FOLLOWERS,
  MPS_SHARE,
  MPS_INPUTS
} mps_input;

typedef enum {
  MPS_ADD,
  MPS_SUBTRACT,
  MPS_MULTIPLY,
  MPS_DIVIDE,
  MPS_MINIMUM,
  MPS_MAXIMUM,
  MPS_ABSOLUTE, /* of a */
  MPS_NEGATE,   /* likewise */
  MPS_FLOOR,    /* likewise */
  MPS_ROOT,     /* likewise */
  MPS_EQUAL,    /* 1 or 0 */
  MPS_LESS,     /* likewise */
  MPS_CHOOSE,   /* b where a is not 0, and otherwise c */
  MPS_FLOOR_DIVIDE,
  MPS_MODULO,
  MPS_POWER
} mps_operation;

enum { MPS_MAX_KEYS = 8, MPS_MAX_TERMS = 1000 };

typedef struct {
  uint16_t operation, a, b, c; /* earlier slots; one that the operation does not read repeats a */
} mps_instruction;

typedef struct {
  uint32_t constant_count, instruction_count; /* together at most MPS_MAX_TERMS */
  uint32_t key_count;                         /* one or more; later keys break ties */
  uint16_t keys[MPS_MAX_KEYS];                /* slots */
  mps_instruction instructions[MPS_MAX_TERMS];
  double constants[MPS_MAX_TERMS];
} mps_formula;

/* Whether the first `count` keys of a come before those of b. */
static inline bool mps_keys_before(const double *a, const double *b, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (a[i] != b[i]) return a[i] < b[i];
  return false;
}

/* The instruction sets, slowest first. All give the same keys. */
typedef enum { MPS_ISA_PORTABLE, MPS_ISA_AVX2 } mps_isa;

/* The fastest that this processor has. */
mps_isa mps_isa_best(void);

/* A block has the lanes of the widest vector. A formula runs on a chunk of candidates at a time: whole
 * blocks, and no power of two, which would put every slot on the same lines of the cache. */
enum { MPS_BLOCK = 8, MPS_CHUNK = 33 * MPS_BLOCK };

/* What one thread needs to run a formula, which evaluate.inc does. */
typedef struct {
  unsigned inputs; /* those that it reads: bit i for input i */
  bool rising;     /* every key is sure to be finite, and never to fall as an input grows */
  double *slots;   /* a chunk for each, with the constants filled in */
} mps_program;

/* False when out of memory. */
bool mps_program_load(mps_program *program, mps_arena *memory, const mps_formula *formula);

/* One of the operations from MPS_MODULO on, which have no vector instruction, on `count` pairs. */
void mps_formula_apply(mps_operation operation, const double *a, const double *b, double *result,
                       size_t count);

#endif
