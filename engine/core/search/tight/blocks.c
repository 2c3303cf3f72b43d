/* A beam search whose move joins blocks. Sides that agree are evidence that blocks belong together, the more
 * so the longer they are, because long sides seldom agree by chance. A state scores the evidence of the joins
 * made, and a share of its promise: that of the equal sides that remain. */
#include <math.h>
#include <string.h>

#include "core/model/choice.h"
#include "core/search/beam.h"
#include "core/search/tight/assembly.h"
#include "core/util/rng.h"

enum { MOST_FIRST_PINWHEELS = 1024, LISTED_SIDES = 1024 };
enum { NANOSECONDS_PER_BLOCK = 40, NANOSECONDS_PER_STEP = 8 };

typedef struct {
  uint64_t hash;
  float evidence;
  uint8_t newest;    /* the slot of the last join */
  mps_block slots[]; /* at first, the tasks; a join puts its block into its first part's slot */
} block_state;

typedef struct {
  mps_beam beam;
  mps_block_weights weights;
  mps_block box;
  uint64_t seed;
  bool pinwheels;
  uint32_t slots;
  mps_block tasks[MPS_BLOCKS_MOST_TASKS]; /* the slots of the root */
  float listed[LISTED_SIDES]; /* the evidence of short sides: their logarithm, with noise that differs from
                                 pass to pass */
  /* Pinwheels of tasks alone are found once. Any other is found when its newest block is made. */
  mps_shortlist first_pinwheels;
  mps_scored first_entries[2 * MOST_FIRST_PINWHEELS];
  /* Of the state being visited. */
  const block_state *state;
  mps_sides sides;
  float promise;
} block_search;

static float evidence_of_side(const block_search *self, int32_t side) {
  return side < LISTED_SIDES ? self->listed[side] : logf((float)side);
}

static float evidence_of_join(const block_search *self, const mps_join *join, const mps_block *slots) {
  if (join->count == 2) return evidence_of_side(self, slots[join->parts[0]].side[join->axis]);
  float evidence = self->weights.pinwheel;
  for (int arm = 1; arm < MPS_PINWHEEL; arm++)
    evidence += evidence_of_side(self, slots[join->parts[arm]].side[arm % 2 == 0]);
  return evidence;
}

static uint64_t hash_of(const block_search *self, mps_block block) {
  if (self->sides.twins && block.side[0] > block.side[1]) block = mps_block_turned(block);
  return mps_rng_mix((uint64_t)block.side[0] << 32 | (uint64_t)block.side[1]);
}

static uint64_t hash_after(const block_search *self, const block_state *state, const mps_join *join) {
  uint64_t hash = state->hash + hash_of(self, mps_join_block(join, state->slots));
  for (int i = 0; i < join->count; i++) hash -= hash_of(self, state->slots[join->parts[i]]);
  return hash;
}

/* The evidence of the sides that repeat another block's. */
static float promise_of(const block_search *self) {
  const mps_sides *sides = &self->sides;
  float promise = 0;
  for (int axis = 0; axis < 2 - sides->twins; axis++)
    for (int i = 0; i < sides->count; i++) {
      uint8_t slot = sides->filled[i];
      promise +=
          (float)(sides->equal[axis][slot] > 1) * evidence_of_side(self, sides->slots[slot].side[axis]);
    }
  return promise;
}

/* How many blocks have a side once the first `taken` parts of a join are gone. */
MPS_INLINE int count_without(const block_search *self, const mps_join *join, int taken, int axis,
                             int32_t side, bool twins) {
  int count = mps_sides_count(&self->sides, axis, side);
  for (int i = 0; i < taken; i++) {
    const int32_t *sides = self->state->slots[join->parts[i]].side;
    count -= sides[axis] == side || (twins && sides[!axis] == side);
  }
  return count;
}

/* `twins` is a constant wherever this is expanded. */
MPS_INLINE float promise_after(const block_search *self, const mps_join *join, mps_block whole, bool twins) {
  float promise = self->promise;
  for (int axis = 0; axis < 2; axis++) {
    for (int i = 0; i < join->count; i++) {
      const mps_block part = self->state->slots[join->parts[i]];
      if (twins && axis && mps_block_is_square(part)) continue;
      int32_t side = part.side[axis];
      promise -= (float)(count_without(self, join, i, axis, side, twins) > 1) * evidence_of_side(self, side);
    }
    if (twins && axis && mps_block_is_square(whole)) break;
    int32_t side = whole.side[axis];
    promise +=
        (float)(count_without(self, join, join->count, axis, side, twins) > 0) * evidence_of_side(self, side);
  }
  return promise;
}

static bool within_box(const block_search *self, mps_block block) {
  return mps_block_within(block, self->box) ||
         (self->sides.twins && mps_block_within(mps_block_turned(block), self->box));
}

static void propose(void *context, const mps_join *join) {
  block_search *self = context;
  const block_state *state = self->state;
  uint32_t stride = join->count - 1U;
  mps_block whole = mps_join_block(join, state->slots);
  float evidence = evidence_of_join(self, join, state->slots);
  self->sides.steps += join->count;
  float bar = mps_beam_bar(&self->beam, stride), weight = self->weights.promise;
  if (!within_box(self, whole) ||
      state->evidence + evidence + weight * (self->promise + self->weights.new_promise) <= bar)
    return;
  self->sides.steps += 4 * join->count;
  float promise =
      self->sides.twins ? promise_after(self, join, whole, true) : promise_after(self, join, whole, false);
  float score = state->evidence + evidence + weight * promise;
  if (score > bar && mps_beam_fresh(&self->beam, hash_after(self, state, join)))
    mps_beam_propose(&self->beam, stride, mps_join_pack(join), score);
}

static void keep_first_pinwheel(void *context, const mps_join *join) {
  block_search *self = context;
  self->sides.steps += join->count;
  if (within_box(self, mps_join_block(join, self->state->slots)))
    mps_shortlist_add(&self->first_pinwheels, evidence_of_join(self, join, self->state->slots),
                      mps_join_pack(join));
}

static void propose_first_pinwheels(block_search *self) {
  bool alone[MPS_BLOCKS_MOST_TASKS];
  for (uint32_t slot = 0; slot < self->slots; slot++)
    alone[slot] = !memcmp(&self->state->slots[slot], &self->tasks[slot], sizeof(mps_block));
  self->sides.steps += self->first_pinwheels.count / 4;
  for (uint32_t i = 0; i < self->first_pinwheels.count; i++) {
    uint64_t move = self->first_entries[i].item;
    bool intact = true;
    for (int part = 0; part < MPS_PINWHEEL; part++) intact &= alone[(uint8_t)(move >> 8 * part)];
    if (!intact) continue;
    mps_join join = mps_join_unpack(move);
    propose(self, &join);
  }
}

static void make_root(block_search *self, block_state *state) {
  mps_rng rng;
  mps_rng_seed(&rng, self->seed);
  for (int side = 1; side < LISTED_SIDES; side++)
    self->listed[side] = logf((float)side) + self->weights.noise * (float)(2 * mps_rng_float(&rng) - 1);
  state->hash = mps_rng_next(&rng);
  state->evidence = 0;
  memcpy(state->slots, self->tasks, self->slots * sizeof *self->tasks);
}

static float build(mps_beam *beam, void *memory, const void *parent, uint64_t move) {
  block_search *self = (block_search *)beam;
  block_state *state = memory;
  if (!parent) {
    make_root(self, state);
    return 0;
  }
  mps_join join = mps_join_unpack(move);
  memcpy(state, parent, beam->plan.state_size);
  state->hash = hash_after(self, state, &join);
  state->evidence += evidence_of_join(self, &join, state->slots);
  state->newest = join.parts[0];
  mps_join_make(&join, state->slots, self->sides.twins);
  return 0;
}

static void expand(mps_beam *beam, const void *state) {
  block_search *self = (block_search *)beam;
  self->state = state;
  self->sides.steps = 0;
  mps_sides_index(&self->sides, self->state->slots, self->slots);
  self->promise = promise_of(self);
  mps_sides_pairs(&self->sides, propose, self);
  if (self->pinwheels) {
    if (beam->level > 0)
      mps_sides_pinwheels_with(&self->sides, self->state->newest, propose, self);
    else
      mps_sides_pinwheels(&self->sides, keep_first_pinwheel, self);
    mps_shortlist_trim(&self->first_pinwheels);
    propose_first_pinwheels(self);
  }
  beam->nanoseconds +=
      NANOSECONDS_PER_BLOCK * (int64_t)self->sides.count + NANOSECONDS_PER_STEP * self->sides.steps;
}

static void extract(mps_search *search, mps_schedule *schedule) {
  const block_search *self = (block_search *)search;
  mps_assembly assembly;
  mps_assembly_begin(&assembly, self->tasks, search->instance->count, self->sides.twins);
  for (uint32_t step = 0; step < self->beam.path_length; step++) {
    mps_join join = mps_join_unpack(self->beam.path[step]);
    mps_assembly_join(&assembly, &join);
  }
  mps_assembly_end(&assembly, self->box, search->instance, schedule);
}

/* False if some task does not fit the box. */
static bool list_tasks(block_search *self, mps_shape box) {
  const mps_instance *instance = self->beam.search.instance;
  for (uint32_t task = 0; task < instance->count; task++) {
    const mps_shape shape = mps_thriftiest_shape(instance, task, box, MPS_LEAN_FIRST);
    if (shape.duration > box.duration) return false;
    mps_block_put(self->tasks, task << self->sides.twins,
                  (mps_block){{(int32_t)shape.size, (int32_t)shape.duration}}, self->sides.twins);
  }
  return true;
}

bool mps_blocks_may_turn(const mps_instance *instance) {
  if (!instance->shapes || instance->count > MPS_BLOCKS_MOST_TASKS / 2) return false;
  for (uint32_t task = 0; task < instance->count; task++)
    for (uint32_t k = 0, count = mps_shape_count(instance, task); k < count; k++) {
      const mps_shape shape = mps_shape_of(instance, task, k);
      if (mps_shape_number(instance, task, (mps_shape){shape.duration, shape.size}) == count) return false;
    }
  return true;
}

mps_search *mps_blocks_new(const mps_instance *instance, const mps_tight_pass *pass,
                           const mps_block_weights *weights, bool pinwheels, bool turning) {
  static const mps_search_class class = {.step = mps_beam_step, .extract = extract};
  block_search *self = mps_search_new(sizeof *self, &class, instance);
  if (!self) return NULL;
  self->weights = *weights;
  self->box = (mps_block){{(int32_t)pass->machines, (int32_t)pass->makespan}};
  self->seed = pass->seed;
  self->pinwheels = pinwheels;
  self->sides.twins = turning;
  self->slots = instance->count << turning;
  self->first_pinwheels.entries = self->first_entries;
  mps_shortlist_reset(&self->first_pinwheels, MOST_FIRST_PINWHEELS);
  mps_beam_plan plan = {.build = build,
                        .expand = expand,
                        .taper = pass->taper,
                        .states = mps_min(pass->states, MPS_TIGHT_MOST_STATES),
                        .state_size = sizeof(block_state) + self->slots * sizeof(mps_block),
                        .most_bytes = MPS_BLOCKS_MOST_BYTES,
                        .depth = instance->count - 1,
                        .stride = pinwheels ? MPS_PINWHEEL - 1 : 1,
                        .filter = 1};
  const bool ready = mps_beam_init(&self->beam, &plan);
  if (!list_tasks(self, (mps_shape){pass->machines, pass->makespan})) self->beam.search.verdict = MPS_GAVE_UP;
  return mps_object_if(ready, &self->beam.search);
}
