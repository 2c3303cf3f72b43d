#include "core/search/population/population.h"

#include <math.h>

#include "core/decode/allot.h"
#include "core/decode/queue/dispatch.h"
#include "core/decode/serial/eligible.h"
#include "core/decode/serial/scheme.h"
#include "core/model/order.h"
#include "core/search/population/breed.h"
#include "core/search/population/members.h"
#include "core/util/sort.h"

enum { STEPS_A_BRED_TASK = 10, STEPS_A_SORTED_TASK = 40 };
/* The first founders, and one in so many of the rest, come from a queue. */
enum { FIRST_QUEUED = 2, QUEUED_EVERY = 8 };

typedef struct {
  mps_search base;
  mps_population_plan plan;
  mps_members sides[2]; /* those whose lists go forward, and mirrored */
  int64_t radius;
  uint32_t founders; /* lists that had no parents, with those that other islands are making */
  int64_t steps;
  mps_rng rng;

  /* Only an island has these. */
  mps_scheme scheme;
  mps_eligible eligible;
  mps_decoder *queue;
  mps_breeder breeder;
  uint32_t *order;
  bool suggested; /* `order` waits */
  mps_schedule best;
  bool news;

  /* The child in hand. */
  bool passing, free_shapes;
  int64_t worth;       /* a pass that is shorter than this is followed by another */
  mps_members nursery; /* holds its best pass so far */
  int side;            /* where that belongs */
} population;

#ifndef NDEBUG
static bool respects_links(const mps_breeder *breeder, bool mirrored) {
  const mps_instance *instance = breeder->instance;
  uint8_t *listed = memset(breeder->zone, 0, instance->count);
  for (uint32_t i = 0; i < instance->count; i++) {
    const uint32_t task = breeder->child.list[i];
    for (mps_tasks later = mps_links_of(mirrored ? &instance->before : &instance->followers, task);
         later.begin != later.end; later.begin++)
      if (listed[*later.begin]) return false;
    listed[task] = true;
  }
  return true;
}
#endif

static bool begin_pass(population *self, bool mirrored) {
  assert(respects_links(&self->breeder, mirrored));
  self->passing = true;
  return mps_scheme_begin(&self->scheme, self->breeder.child.list, self->base.instance->count, mirrored);
}

static bool is_record(population *self, int64_t makespan) {
  if (makespan >= self->base.value) return false;
  self->base.value = makespan;
  return self->news = true;
}

/* Sorts `order` as a queue would start its tasks. */
static mps_code run_queue(population *self, const mps_stop *stop) {
  mps_decoder *queue = self->queue;
  mps_schedule *schedule = &self->scheme.schedule;
  mps_score score;
  queue->stop = stop;
  queue->steps = 0;
  const mps_code code = queue->class->decode(queue, self->order, 0, INFINITY, &score);
  self->steps += queue->steps;
  if (code != MPS_DONE) return code;
  if (is_record(self, score.makespan)) queue->class->extract(queue, &self->best);
  queue->class->extract(queue, schedule);
  schedule->layout = MPS_CONTIGUOUS;
  return mps_sort_indices(self->order, schedule->count, schedule->start) ? MPS_DONE : MPS_NOMEM;
}

static mps_code found(population *self, const mps_stop *stop) {
  const mps_instance *instance = self->base.instance;
  const uint32_t number = self->suggested ? 1 : self->founders++;
  const bool queued = !self->suggested && (number < FIRST_QUEUED || number % QUEUED_EVERY == 0);
  self->steps += STEPS_A_SORTED_TASK * (int64_t)instance->count;
  if (!self->suggested && !mps_dispatch_order(instance, number, mps_rng_next(&self->rng), self->order))
    return MPS_NOMEM;
  if (!self->suggested && !queued && number % 4 == 3)
    mps_order_shuffle(self->order, instance->count, &self->rng);
  const mps_code code = queued ? run_queue(self, stop) : MPS_DONE;
  if (code != MPS_DONE) return code;
  self->suggested = false;
  self->free_shapes = number % 2;
  self->worth = MPS_UNLIMITED;
  mps_eligible_list(&self->eligible, self->order, instance->count, self->breeder.child.list);
  return mps_allot(instance, self->plan.machines, self->breeder.child.shapes) && begin_pass(self, false)
             ? MPS_DONE
             : MPS_NOMEM;
}

/* A whole number from 0 on, with this mean. */
static uint64_t draw_count(population *self, double mean) {
  return (uint64_t)(mps_rng_float(&self->rng) * (2 * mean + 1));
}

/* The better of two. */
static mps_member *draw_parent(population *self, const mps_members *side) {
  mps_member *one = mps_members_at(side, (uint32_t)mps_rng_below(&self->rng, side->count));
  mps_member *other = mps_members_at(side, (uint32_t)mps_rng_below(&self->rng, side->count));
  return other->makespan < one->makespan ? other : one;
}

static mps_genes genes_of(const mps_members *side, mps_member *member) {
  return (mps_genes){mps_member_list(side, member), mps_member_shapes(side, member)};
}

static mps_code breed(population *self) {
  const mps_instance *instance = self->base.instance;
  const mps_population_weights *weights = &self->plan.weights;
  bool mirrored = mps_rng_next(&self->rng) & 1;
  if (self->sides[mirrored].count == 0) mirrored = !mirrored;
  const mps_members *side = &self->sides[mirrored];
  mps_member *mother = draw_parent(self, side), *father = draw_parent(self, side);
  (mps_rng_float(&self->rng) < weights->window ? mps_breed_window : mps_breed_two_point)(
      &self->breeder, genes_of(side, mother), genes_of(side, father));
  for (uint64_t i = draw_count(self, weights->shifts); i > 0; i--) mps_breed_shift(&self->breeder);
  for (uint64_t i = instance->shapes ? draw_count(self, weights->reshapes) : 0; i > 0; i--)
    mps_breed_reshape(&self->breeder, self->plan.machines);
  self->steps += STEPS_A_BRED_TASK * (int64_t)instance->count;
  self->free_shapes = false;
  self->worth = mother->makespan + 1 + (int64_t)fmin(weights->slack * (double)mother->makespan, 0x1p61);
  return begin_pass(self, mirrored) ? MPS_DONE : MPS_NOMEM;
}

/* Keeps the pass, whose list has been turned, as the child's best. */
static void nurse(population *self) {
  const mps_scheme *scheme = &self->scheme;
  const uint32_t count = self->base.instance->count;
  mps_member *child = mps_members_at(&self->nursery, 0);
  child->makespan = scheme->makespan;
  self->side = !scheme->mirrored;
  const int64_t *end = scheme->end;
  const int shift = 62 - __builtin_clzll((uint64_t)scheme->makespan | 1 << 20) - 19;
  const uint32_t scale = (MPS_LAST_MARK << 23) / (uint32_t)(scheme->makespan >> shift);
  for (uint32_t task = 0; task < count; task++)
    child->marks[task] = (uint8_t)((uint32_t)(end[task] >> shift) * scale >> 23);
  memcpy(mps_member_list(&self->nursery, child), self->breeder.child.list, count * sizeof(uint32_t));
  memcpy(mps_member_shapes(&self->nursery, child), self->breeder.child.shapes, count);
}

/* A forward pass replaces a mirrored one that is as short, so that tasks start as early as they can. */
static bool end_pass(population *self) {
  mps_scheme *scheme = &self->scheme;
  mps_member *child = mps_members_at(&self->nursery, 0);
  const int64_t makespan = scheme->makespan, before = child->makespan;
  const bool record = is_record(self, makespan);
  if (record || (self->news && makespan == self->base.value && !scheme->mirrored))
    mps_scheme_extract(scheme, &self->best);
  const bool again = record || (makespan < before && makespan < self->worth);
  if (again || makespan <= mps_min(before, self->sides[!scheme->mirrored].worst)) {
    if (!mps_scheme_turn(scheme, self->breeder.child.list, scheme->instance->count)) return false;
    memcpy(self->breeder.child.shapes, scheme->schedule.shape, scheme->instance->count);
    self->free_shapes = false;
    nurse(self);
  }
  if (again) return begin_pass(self, !scheme->mirrored);
  if (child->makespan < MPS_UNLIMITED)
    self->steps += mps_members_admit(&self->sides[self->side], child, self->radius);
  child->makespan = MPS_UNLIMITED;
  self->passing = false;
  return true;
}

static bool equip(population *self) {
  const mps_instance *instance = self->base.instance;
  const size_t count = instance->count;
  mps_arena *memory = &self->base.memory;
  self->breeder = (mps_breeder){.instance = instance, .rng = &self->rng};
  if (!(self->queue = mps_dispatch_new(instance, self->plan.contiguous)) ||
      !mps_scheme_init(&self->scheme, memory, instance, self->plan.contiguous, mps_isa_best(),
                       &self->steps) ||
      !mps_eligible_init(&self->eligible, memory, instance) ||
      !mps_schedule_init(&self->best, memory, instance->count) ||
      !mps_members_init(&self->nursery, memory, 1, instance->count) ||
      !MPS_TAKE(memory, self->breeder.child.list, count + 1) ||
      !MPS_TAKE(memory, self->breeder.child.shapes, count) || !MPS_TAKE(memory, self->breeder.zone, count))
    return false;
  self->scheme.machines = self->queue->machines = self->plan.machines;
  mps_members_at(&self->nursery, 0)->makespan = MPS_UNLIMITED;
  return true;
}

static mps_code go_on(population *self, mps_patience patience) {
  const bool founding = self->suggested || self->founders < 2 * self->plan.members ||
                        self->sides[0].count + self->sides[1].count == 0;
  mps_code code = self->passing ? MPS_DONE : founding ? found(self, patience.stop) : breed(self);
  const mps_genes child = self->breeder.child;
  if (code == MPS_DONE)
    code = mps_scheme_run(&self->scheme, child.list, self->base.instance->count,
                          self->free_shapes ? NULL : child.shapes, patience);
  return code == MPS_DONE && !end_pass(self) ? MPS_NOMEM : code;
}

static mps_code step(mps_search *search, int64_t effort, const mps_stop *stop) {
  population *self = (population *)search;
  mps_code code = self->queue || equip(self) ? MPS_DONE : MPS_NOMEM;
  const mps_patience patience = {stop, self->steps + 1000 * effort, INFINITY};
  while (code == MPS_DONE && self->steps < patience.pause) code = go_on(self, patience);
  search->spent = self->steps / 1000;
  return code == MPS_NOMEM ? code : MPS_DONE;
}

static void release(void *search) { mps_object_free(((population *)search)->queue); }

static const mps_search_class CLASS = {.step = step};

mps_search *mps_population_new(const mps_instance *instance, const mps_population_plan *plan) {
  population *self = mps_search_new(sizeof *self, &CLASS, instance);
  if (!self) return NULL;
  mps_arena *memory = &self->base.memory;
  memory->release = release;
  self->plan = *plan;
  self->base.value = MPS_UNLIMITED;
  mps_rng_seed(&self->rng, plan->seed);
  return mps_object_if(mps_members_init(&self->sides[0], memory, plan->members, instance->count) &&
                           mps_members_init(&self->sides[1], memory, plan->members, instance->count) &&
                           MPS_TAKE(memory, self->order, instance->count),
                       self);
}

const mps_population_plan *mps_population_plan_of(const mps_search *search) {
  return search->class == &CLASS ? &((const population *)search)->plan : NULL;
}

void mps_population_take(mps_search *island, mps_search *home, double spread) {
  population *self = (population *)island, *from = (population *)home;
  self->radius = from->radius = (int64_t)(spread * MPS_LAST_MARK * home->instance->count);
  for (int side = 0; side < 2; side++) mps_members_copy(&self->sides[side], &from->sides[side]);
  if (home->value < island->value) island->value = home->value, self->news = false;
  /* The next island must not begin with the same founder. */
  self->founders = from->founders++;
}

void mps_population_give(mps_search *island, mps_search *home, bool all) {
  population *self = (population *)island, *to = (population *)home;
  for (int side = 0; side < 2; side++) {
    for (uint32_t i = 0; i < self->sides[side].count; i++) {
      const mps_member *member = mps_members_at(&self->sides[side], i);
      if (all || member->fresh) mps_members_admit(&to->sides[side], member, to->radius);
    }
  }
  home->value = mps_min(home->value, island->value);
  if (!all && self->founders > to->founders) to->founders = self->founders;
}

void mps_population_suggest(mps_search *search, const uint32_t *order) {
  population *self = (population *)search;
  memcpy(self->order, order, search->instance->count * sizeof *order);
  self->suggested = true;
}

const mps_schedule *mps_population_news(mps_search *search) {
  population *self = (population *)search;
  const bool news = self->news;
  self->news = false;
  return news ? &self->best : NULL;
}
