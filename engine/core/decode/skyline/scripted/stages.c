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
    step.spread[i] = varies(self, operands[i]) ? -1 : 0;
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
  if (key == MPS_RANK) return MPS_BY_RANK;
  if (self->reads[key] & MPS_END_INPUTS) return MPS_BY_END;
  return varies(self, key) ? MPS_BY_TASK : MPS_BY_GAP;
}

static bool add_match(const analysis *self, mps_stages *stages, uint32_t side, uint32_t value) {
  if ((side != MPS_SIZE && side != MPS_DURATION) || varies(self, value)) return false;
  if (stages->match_count == MPS_MOST_MATCHES) return false;
  stages->matches[stages->match_count++] = (mps_match){side == MPS_DURATION, slot_at(self, value)};
  return true;
}

/* Whether the slots marked depend on the task through matches alone, which it lists. */
static bool find_matches(const analysis *self, bool *needed, mps_stages *stages) {
  for (uint32_t i = self->formula->instruction_count; i-- > 0;) {
    mps_instruction step = self->formula->instructions[i];
    if (!needed[self->first_result + i]) continue;
    if (step.operation == MPS_EQUAL &&
        (add_match(self, stages, step.a, step.b) || add_match(self, stages, step.b, step.a)))
      continue;
    needed[step.a] = needed[step.b] = needed[step.c] = true;
  }
  for (uint32_t input = 0; input < MPS_INPUTS; input++)
    if (needed[input] && varies(self, input)) return false;
  return true;
}

static void find_what_it_sees(const analysis *self, mps_stages *stages) {
  const mps_formula *formula = self->formula;
  bool needed[MOST_SLOTS] = {0};
  unsigned reads = 0;
  for (uint32_t i = 0; i < formula->key_count && formula->keys[i] != MPS_RANK; i++) {
    needed[formula->keys[i]] = true;
    reads |= self->reads[formula->keys[i]];
  }
  stages->sees_types = !(reads & 1U << MPS_RANK);
  stages->sees_matches = find_matches(self, needed, stages);
}

bool mps_stages_init(mps_stages *stages, mps_arena *memory, const mps_formula *formula,
                     const mps_program *program) {
  analysis self = {formula, program->slots, MPS_INPUTS + formula->constant_count, {0}};
  bool of_any_key[MOST_SLOTS] = {0};
  *stages = (mps_stages){program->slots, .key_count = formula->key_count};
  find_reads(&self);
  find_what_it_sees(&self, stages);
  for (uint32_t i = 0; i < formula->key_count; i++) {
    bool needed[MOST_SLOTS] = {0};
    uint32_t key = formula->keys[i];
    needed[key] = of_any_key[key] = true;
    stages->keys[i] = (mps_stage){kind_of(&self, key), .key = slot_at(&self, key)};
    if (!gather(&self, memory, needed, true, &stages->keys[i])) return false;
  }
  return gather(&self, memory, of_any_key, false, &stages->opening);
}
