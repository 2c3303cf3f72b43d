/* A beam search whose move joins blocks. Sides that agree are evidence that blocks belong together, the more
 * so the longer they are, because long sides seldom agree by chance. A state scores the evidence of the joins
 * made, and a share of its promise: that of the equal sides that remain. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/search/tight/joins.h"
#include "core/search/tight/sieve.h"
#include "core/util/rng.h"

/* Evidence is the logarithm of a side, give or take NOISE, which differs from pass to pass. Four sides that
 * agree at once earn a bonus. A join seldom adds more promise than MOST_NEW_PROMISE. */
static const float NOISE = 0.4F, PINWHEEL_BONUS = 18, PROMISE_SHARE = 0.5F, MOST_NEW_PROMISE = 4;
static const float TAPER = 12;
enum { MOST_FIRST_PINWHEELS = 1024, LISTED_SIDES = 1024 };
enum { NANOSECONDS_PER_BLOCK = 40, NANOSECONDS_PER_STEP = 8 };

typedef struct {
  uint64_t hash;
  float evidence;
  mps_block slots[]; /* at first, the tasks; a join puts its block into its first part's slot */
} block_state;

typedef struct {
  mps_sieve sieve;
  mps_block box;
  uint64_t seed;
  bool pinwheels;
  float listed[LISTED_SIDES]; /* the evidence of short sides */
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
  float evidence = PINWHEEL_BONUS;
  for (int arm = 1; arm < MPS_PINWHEEL; arm++)
    evidence += evidence_of_side(self, slots[join->parts[arm]].side[arm % 2 == 0]);
  return evidence;
}

static uint64_t hash_of(mps_block block) {
  return mps_rng_mix((uint64_t)block.side[0] << 32 | (uint64_t)block.side[1]);
}

static uint64_t hash_after(const block_state *state, const mps_join *join) {
  uint64_t hash = state->hash + hash_of(mps_join_block(join, state->slots));
  for (int i = 0; i < join->count; i++) hash -= hash_of(state->slots[join->parts[i]]);
  return hash;
}

static void apply(const mps_join *join, mps_block *slots) {
  slots[join->parts[0]] = mps_join_block(join, slots);
  for (int i = 1; i < join->count; i++) slots[join->parts[i]] = (mps_block){{0, 0}};
}

/* The evidence of the sides that repeat another block's. */
static float promise_of(const block_search *self) {
  const mps_sides *sides = &self->sides;
  float promise = 0;
  for (int axis = 0; axis < 2; axis++)
    for (int i = 0; i < sides->count; i++) {
      uint8_t slot = sides->filled[i];
      promise +=
          (float)(sides->equal[axis][slot] > 1) * evidence_of_side(self, sides->slots[slot].side[axis]);
    }
  return promise;
}

/* How many blocks have a side once the first `taken` parts of a join are gone. */
static int count_without(const block_search *self, const mps_join *join, int taken, int axis, int32_t side) {
  int count = mps_sides_count(&self->sides, axis, side);
  for (int i = 0; i < taken; i++) count -= self->state->slots[join->parts[i]].side[axis] == side;
  return count;
}

static float promise_after(const block_search *self, const mps_join *join, mps_block whole) {
  float promise = self->promise;
  for (int axis = 0; axis < 2; axis++) {
    for (int i = 0; i < join->count; i++) {
      int32_t side = self->state->slots[join->parts[i]].side[axis];
      promise -= (float)(count_without(self, join, i, axis, side) > 1) * evidence_of_side(self, side);
    }
    int32_t side = whole.side[axis];
    promise += (float)(count_without(self, join, join->count, axis, side) > 0) * evidence_of_side(self, side);
  }
  return promise;
}

static bool within_box(const block_search *self, mps_block block) {
  return block.side[0] <= self->box.side[0] && block.side[1] <= self->box.side[1];
}

/* Whether a move with this evidence could enter a list. */
static bool may_enter(const block_search *self, const mps_shortlist *list, float evidence) {
  return self->state->evidence + evidence + PROMISE_SHARE * (self->promise + MOST_NEW_PROMISE) > list->bar;
}

static void propose(void *context, const mps_join *join) {
  block_search *self = context;
  const block_state *state = self->state;
  uint32_t stride = join->count - 1U;
  mps_shortlist *list = mps_sieve_list(&self->sieve, stride);
  mps_block whole = mps_join_block(join, state->slots);
  float evidence = evidence_of_join(self, join, state->slots);
  self->sides.steps += join->count;
  if (!within_box(self, whole) || !may_enter(self, list, evidence)) return;
  self->sides.steps += 4 * join->count;
  float score = state->evidence + evidence + PROMISE_SHARE * promise_after(self, join, whole);
  if (score > list->bar && mps_sieve_fresh(&self->sieve, hash_after(state, join)))
    mps_shortlist_add(list, score, mps_sieve_link(&self->sieve, stride, mps_join_pack(join)));
}

static void keep_first_pinwheel(void *context, const mps_join *join) {
  block_search *self = context;
  self->sides.steps += join->count;
  if (within_box(self, mps_join_block(join, self->state->slots)))
    mps_shortlist_add(&self->first_pinwheels, evidence_of_join(self, join, self->state->slots),
                      mps_join_pack(join));
}

static void propose_first_pinwheels(block_search *self) {
  const mps_instance *instance = self->sieve.search.instance;
  bool alone[MPS_BLOCKS_MOST_TASKS];
  for (uint32_t task = 0; task < instance->count; task++) {
    const int32_t *side = self->state->slots[task].side;
    alone[task] = (side[0] == instance->size[task]) & (side[1] == instance->duration[task]);
  }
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

static void list_tasks(const mps_instance *instance, mps_block *slots) {
  for (uint32_t task = 0; task < instance->count; task++)
    slots[task] = (mps_block){{(int32_t)instance->size[task], (int32_t)instance->duration[task]}};
}

static void make_root(block_search *self, block_state *state) {
  mps_rng rng;
  mps_rng_seed(&rng, self->seed);
  for (int side = 1; side < LISTED_SIDES; side++)
    self->listed[side] = logf((float)side) + NOISE * (float)(2 * mps_rng_float(&rng) - 1);
  state->hash = mps_rng_next(&rng);
  state->evidence = 0;
  list_tasks(self->sieve.search.instance, state->slots);
}

static void make_child(const block_search *self, block_state *state, const block_state *parent,
                       const mps_join *join) {
  memcpy(state, parent, self->sieve.plan.state_size);
  state->hash = hash_after(parent, join);
  state->evidence += evidence_of_join(self, join, parent->slots);
  apply(join, state->slots);
}

static int64_t visit(mps_sieve *sieve, void *state, const void *parent, uint64_t move) {
  block_search *self = (block_search *)sieve;
  mps_join join = mps_join_unpack(move);
  if (parent)
    make_child(self, state, parent, &join);
  else
    make_root(self, state);
  self->state = state;
  self->sides.steps = 0;
  mps_sides_index(&self->sides, self->state->slots, sieve->search.instance->count);
  self->promise = promise_of(self);
  mps_sides_pairs(&self->sides, propose, self);
  if (self->pinwheels) {
    if (parent)
      mps_sides_pinwheels_with(&self->sides, join.parts[0], propose, self);
    else
      mps_sides_pinwheels(&self->sides, keep_first_pinwheel, self);
    mps_shortlist_trim(&self->first_pinwheels);
    propose_first_pinwheels(self);
  }
  return NANOSECONDS_PER_BLOCK * (int64_t)self->sides.count + NANOSECONDS_PER_STEP * self->sides.steps;
}

/* Makes the joins again, moving the tasks of each part to their place in the whole. */
static void extract(mps_search *search, mps_schedule *schedule) {
  const mps_sieve *sieve = (mps_sieve *)search;
  mps_block slots[MPS_BLOCKS_MOST_TASKS] = {0};
  uint8_t slot_of[MPS_BLOCKS_MOST_TASKS];
  uint32_t count = search->instance->count;
  list_tasks(search->instance, slots);
  for (uint32_t task = 0; task < count; task++) {
    slot_of[task] = (uint8_t)task;
    schedule->first[task] = schedule->start[task] = 0;
  }
  for (uint32_t step = 0; step < sieve->path_length; step++) {
    mps_join join = mps_join_unpack(sieve->path[step]);
    for (int part = 0; part < join.count; part++) {
      mps_block offset = mps_join_offset(&join, slots, part);
      for (uint32_t task = 0; task < count; task++) {
        if (slot_of[task] != join.parts[part]) continue;
        slot_of[task] = join.parts[0];
        schedule->first[task] += offset.side[0];
        schedule->start[task] += offset.side[1];
      }
    }
    apply(&join, slots);
  }
  mps_schedule_measure(schedule, search->instance);
}

static void blocks_free(mps_search *search) {
  mps_sieve_release((mps_sieve *)search);
  free(search);
}

mps_search *mps_blocks_new(const mps_instance *instance, const mps_tight_pass *pass, bool pinwheels) {
  static const mps_search_class class = {mps_sieve_advance, extract, blocks_free};
  block_search *self = calloc(1, sizeof *self);
  if (!self) return NULL;
  self->sieve.search = (mps_search){.class = &class, .instance = instance};
  self->box = (mps_block){{(int32_t)pass->machines, (int32_t)pass->makespan}};
  self->seed = pass->seed;
  self->pinwheels = pinwheels;
  self->first_pinwheels.entries = self->first_entries;
  mps_shortlist_reset(&self->first_pinwheels, MOST_FIRST_PINWHEELS);
  size_t state_size = sizeof(block_state) + instance->count * sizeof(mps_block);
  mps_sieve_plan plan = {visit,        state_size, instance->count - 1, pinwheels ? MPS_PINWHEEL - 1 : 1,
                         pass->states, TAPER};
  if (mps_sieve_init(&self->sieve, &plan)) return &self->sieve.search;
  blocks_free(&self->sieve.search);
  return NULL;
}
