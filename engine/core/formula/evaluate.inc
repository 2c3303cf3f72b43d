/* Runs a formula an instruction at a time over a chunk of candidates, and finds the one with the lowest keys.
 * A decoder's kernel includes a lane set and then this, and fills the slots of the inputs. */
#include <math.h>

#include "core/formula/operate.inc"
#include "core/model/instance.h"

/* What a choice gives in place of a candidate: there is none, or a key is not a number. */
enum { NOWHERE = -1, FAULTY = -2 };

typedef struct {
  reals *slots;
  size_t vectors;                     /* of integers, so each slot has PARTS times as many in use */
  uint32_t firsts[MPS_CHUNK / LANES]; /* the position in each vector's first lane */
} chunk;

typedef struct {
  int64_t position;
  double keys[MPS_MAX_KEYS];
} leader;

static inline reals *slot_of(const chunk *batch, size_t slot) { return batch->slots + slot * SLOT; }

/* As mps_instance_time, rounding and all. */
TARGET static inline void convert_times(const chunk *batch, mps_input input, const mps_instance *instance) {
  const reals units = reals_fill(instance->tick_units), divisor = reals_fill(instance->tick_divisor);
  reals *times = slot_of(batch, input);
  const size_t count = batch->vectors * PARTS;
  if (instance->tick_units != 1)
    for (size_t i = 0; i < count; i++) times[i] *= units;
  if (instance->tick_divisor != 1)
    for (size_t i = 0; i < count; i++) times[i] /= divisor;
}

TARGET static inline void fill_slot(const chunk *batch, size_t slot, double value) {
  for (size_t i = 0; i < batch->vectors * PARTS; i++) slot_of(batch, slot)[i] = reals_fill(value);
}

TARGET static inline void run(const chunk *batch, const mps_formula *formula) {
  reals *result = slot_of(batch, MPS_INPUTS + formula->constant_count);
  const mps_instruction *next = formula->instructions, *end = next + formula->instruction_count;
  for (; next < end; next++, result += SLOT)
    operate(next->operation, (operand){slot_of(batch, next->a), VARYING},
            (operand){slot_of(batch, next->b), VARYING}, (operand){slot_of(batch, next->c), VARYING}, result,
            batch->vectors * PARTS, PARTS);
}

/* The least value of a slot, or NaN if it has one. */
TARGET static inline double least_of(const chunk *batch, size_t slot) {
  const reals *values = slot_of(batch, slot), *end = values + batch->vectors * PARTS;
  reals least = reals_fill(INFINITY);
  unsigned faults = 0;
  for (; values < end; values += PARTS) {
    least = reals_min(least, reals_min(values[0], values[PARTS - 1]));
    faults |= reals_unordered(values[0], values[PARTS - 1]);
  }
  return faults ? NAN : reals_least(least);
}

/* A bit for each lane in which the vectors from a on equal b. */
TARGET static inline unsigned lanes_equal(const reals *a, reals b) {
  unsigned bits = 0;
  for (size_t part = 0; part < PARTS; part++) bits |= reals_equal(a[part], b) << (part * REALS);
  return bits;
}

static inline double key_at(const chunk *batch, const mps_formula *formula, size_t key, size_t candidate) {
  return ((const double *)slot_of(batch, formula->keys[key]))[candidate];
}

static inline bool beats(const chunk *batch, const mps_formula *formula, size_t candidate,
                         const leader *best) {
  for (size_t key = 0; key < formula->key_count; key++) {
    double value = key_at(batch, formula, key, candidate);
    if (value != best->keys[key]) return value < best->keys[key];
  }
  return false;
}

/* Lets the positions whose first key is `least` challenge the leader, oldest first. */
TARGET static inline void challenge(const chunk *batch, const mps_formula *formula, double least,
                                    leader *best) {
  const reals *values = slot_of(batch, formula->keys[0]);
  for (size_t i = 0; i < batch->vectors; i++) {
    for (unsigned bits = lanes_equal(values + i * PARTS, reals_fill(least)); bits; bits &= bits - 1) {
      uint32_t index = (uint32_t)__builtin_ctz(bits);
      if (formula->key_count == 1) {
        best->position = batch->firsts[i] + index;
        best->keys[0] = least;
        return;
      }
      if (best->position != NOWHERE && !beats(batch, formula, i * LANES + index, best)) continue;
      best->position = batch->firsts[i] + index;
      for (size_t key = 0; key < formula->key_count; key++)
        best->keys[key] = key_at(batch, formula, key, i * LANES + index);
    }
  }
}

/* Lets a chunk that has been run take the lead, if it can. False if a key is not a number. */
TARGET static inline bool compete(const chunk *batch, const mps_formula *formula, leader *best) {
  double least = least_of(batch, formula->keys[0]);
  if (isnan(least)) return false;
  for (size_t key = 1; key < formula->key_count; key++)
    if (isnan(least_of(batch, formula->keys[key]))) return false;
  if (best->position == NOWHERE || least < best->keys[0] ||
      (least == best->keys[0] && formula->key_count > 1))
    challenge(batch, formula, least, best);
  return true;
}
