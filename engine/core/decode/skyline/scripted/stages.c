#include "core/decode/skyline/scripted/stages.h"

#include "core/decode/skyline/scripted/scene.h"

enum { MOST_SLOTS = MPS_INPUTS + MPS_MAX_TERMS };

typedef struct {
  const mps_formula *formula;
  double *slots;
  uint32_t first_result;      /* the slot of the first instruction */
  unsigned reads[MOST_SLOTS]; /* by slot: the inputs that it depends on */
} analysis;

static void find_reads(analysis *self) {
  unsigned *reads = self->reads;
  for (int input = 0; input < MPS_INPUTS; input++) reads[input] = 1U << input;
  for (uint32_t i = 0; i < self->formula->instruction_count; i++) {
    mps_instruction step = self->formula->instructions[i];
    reads[self->first_result + i] = reads[step.a] | reads[step.b] | reads[step.c];
  }
}

static bool varies(const analysis *self, uint32_t slot) { return self->reads[slot] & ~MPS_GAP_INPUTS; }

static double *slot_at(const analysis *self, uint32_t slot) { return self->slots + (size_t)slot * MPS_CHUNK; }

static mps_step step_of(const analysis *self, uint32_t index) {
  const mps_instruction from = self->formula->instructions[index];
  const uint16_t operands[] = {from.a, from.b, from.c};
  mps_step step = {(mps_operation)from.operation, .result = slot_at(self, self->first_result + index)};
  for (int i = 0; i < 3; i++) {
    step.strides[i] = varies(self, operands[i]);
    step.operands[i] = slot_at(self, operands[i]);
  }
  return step;
}

/* Gives the stage those of the slots marked, and of all that they need, which vary or which do not. */
static bool gather(const analysis *self, mps_arena *memory, bool *needed, bool varying, mps_stage *stage) {
  const uint32_t count = self->formula->instruction_count;
  mps_step *steps;
  if (!MPS_TAKE(memory, steps, count)) return false;
  stage->end = steps += count;
  for (uint32_t i = count; i-- > 0;) {
    if (!needed[self->first_result + i]) continue;
    mps_instruction step = self->formula->instructions[i];
    needed[step.a] = needed[step.b] = needed[step.c] = true;
    if (varies(self, self->first_result + i) == varying) *--steps = step_of(self, i);
  }
  stage->steps = steps;
  for (uint32_t input = 0; input < MPS_INPUTS; input++)
    if (needed[input] && varies(self, input) == varying) stage->inputs |= 1U << input;
  return true;
}

static mps_stage_kind kind_of(const analysis *self, uint32_t key) {
  if (self->reads[key] & MPS_END_INPUTS) return MPS_BY_END;
  return varies(self, key) ? MPS_BY_TASK : MPS_BY_GAP;
}

/* The instruction that fills a slot, if it has this operation. */
static const mps_instruction *source_of(const analysis *self, uint32_t slot, mps_operation operation) {
  if (slot < self->first_result) return NULL;
  const mps_instruction *step = &self->formula->instructions[slot - self->first_result];
  return step->operation == operation ? step : NULL;
}

static bool is_signed_x(const analysis *self, uint32_t slot) {
  const mps_instruction *negation = source_of(self, slot, MPS_NEGATE);
  return (negation ? negation->a : slot) == MPS_X;
}

static void find_switch(const analysis *self, uint32_t key, mps_stage *stage) {
  static const double NEVER = 0;
  const mps_instruction *choice = source_of(self, key, MPS_CHOOSE);
  if (choice && varies(self, choice->a)) return;
  const uint32_t at_zero = choice ? choice->c : key, otherwise = choice ? choice->b : key;
  if (!is_signed_x(self, at_zero) || !is_signed_x(self, otherwise)) return;
  stage->switched_by = choice ? slot_at(self, choice->a) : &NEVER;
  stage->negated[0] = at_zero != MPS_X;
  stage->negated[1] = otherwise != MPS_X;
}

static bool as_test(const analysis *self, mps_instruction step, mps_test *test) {
  const bool side_first = varies(self, step.a);
  const uint32_t side = side_first ? step.a : step.b, value = side_first ? step.b : step.a;
  *test = (mps_test){side_first ? MPS_IS_BELOW : MPS_IS_ABOVE, side == MPS_DURATION, slot_at(self, value)};
  if (step.operation == MPS_EQUAL) test->relation = MPS_IS_EQUAL;
  return (step.operation == MPS_EQUAL || step.operation == MPS_LESS) &&
         (side == MPS_SIZE || side == MPS_DURATION) && !varies(self, value);
}

/* Lists the tests of the first key, and returns their count; 0 if the key is no score. */
static uint32_t find_tests(const analysis *self, mps_test *tests) {
  bool needed[MOST_SLOTS] = {0};
  uint32_t count = 0;
  needed[self->formula->keys[0]] = true;
  for (uint32_t i = self->formula->instruction_count; i-- > 0;) {
    mps_instruction step = self->formula->instructions[i];
    if (!needed[self->first_result + i]) continue;
    if (count < MPS_MOST_TESTS && as_test(self, step, &tests[count]))
      count++;
    else
      needed[step.a] = needed[step.b] = needed[step.c] = true;
  }
  for (uint32_t input = 0; input < MPS_INPUTS; input++)
    if (needed[input]) return 0;
  return count;
}

static bool add_key(const analysis *self, mps_arena *memory, mps_stages *stages, uint32_t key) {
  bool needed[MOST_SLOTS] = {0};
  mps_stage *stage = &stages->keys[stages->key_count++];
  *stage = (mps_stage){kind_of(self, key), .key = slot_at(self, key)};
  stages->sees_rank |= self->reads[key] >> MPS_RANK & 1;
  find_switch(self, key, stage);
  needed[key] = true;
  return gather(self, memory, needed, true, stage);
}

bool mps_stages_init(mps_stages *stages, mps_arena *memory, const mps_formula *formula,
                     const mps_program *program, bool scoring) {
  analysis self = {formula, program->slots, MPS_INPUTS + formula->constant_count, {0}};
  bool of_any_key[MOST_SLOTS] = {0}, ranked = false;
  *stages = (mps_stages){.slots = program->slots};
  find_reads(&self);
  for (uint32_t i = 0; i < formula->key_count; i++) {
    const uint32_t key = formula->keys[i];
    of_any_key[key] = true;
    ranked |= key == MPS_RANK;
    if (key != MPS_RANK && !add_key(&self, memory, stages, key)) return false;
    stages->leading += !ranked;
    stages->ends_tie |= !ranked && kind_of(&self, key) == MPS_BY_END;
  }
  stages->ends_tie &= stages->leading < stages->key_count;
  stages->test_count = scoring ? find_tests(&self, stages->tests) : 0;
  for (size_t i = 0; i < 1U << stages->test_count; i++) stages->scores[i] = NAN;
  return gather(&self, memory, of_any_key, false, &stages->opening);
}
