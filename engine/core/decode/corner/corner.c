/* The decoder around a kernel: its memory, the early stop, and restarts from a kept part of the base order.
 */
#include "core/decode/corner/corner.h"

#include <math.h>
#include <string.h>

#include "core/decode/corner/kernel.h"
#include "core/util/arithmetic.h"

enum {
  BATCH = 8,           /* steps between two looks at the cost */
  CHECKPOINTS = 20,    /* at most */
  POLL_EVERY = 1 << 12 /* positions in sight at the ends of batches */
};

typedef struct {
  mps_decoder decoder;
  mps_workspace work;
  mps_isa isa;
  const mps_kernel *kernel;
  uint32_t *base;                    /* the types of the order last given to `rebase` */
  mps_plan checkpoints[CHECKPOINTS]; /* the i-th has the base's first i * stride tasks */
  uint32_t stride, checkpoint_count;
  uint32_t kept; /* the last checkpoint that is up to date; the first, with no task, always is */
} corner;

/* The vector kernel has 32-bit lanes, which must hold any position's far corner. */
static const mps_kernel *pick_kernel(const mps_instance *instance, mps_isa isa) {
  if (instance->total_size + instance->max_size > INT32_MAX) return &mps_kernel_portable;
  if (instance->total_duration + instance->max_duration > INT32_MAX) return &mps_kernel_portable;
#ifdef __x86_64__
  if (isa == MPS_ISA_AVX2) return &mps_kernel_avx2;
#endif
  (void)isa;
  return &mps_kernel_portable;
}

/* The last checkpoint that the order has in common with the base. */
static uint32_t shared_checkpoint(const corner *self, const uint32_t *order) {
  const uint32_t *type = self->decoder.instance->type;
  uint32_t same = 0,
           most = (uint32_t)mps_min((self->checkpoint_count - 1) * self->stride, self->decoder.places);
  while (same < most && type[order[same]] == self->base[same]) same++;
  return same / self->stride;
}

static void rebase(mps_decoder *decoder, const uint32_t *order) {
  corner *self = (corner *)decoder;
  self->kept = (uint32_t)mps_min(self->kept, shared_checkpoint(self, order));
  for (uint32_t i = 0; i < decoder->places; i++) self->base[i] = decoder->instance->type[order[i]];
}

static mps_code measure(const corner *self, double limit, mps_score *score) {
  const mps_workspace *work = &self->work;
  bool allowed;
  *score = (mps_score){.complete = work->plan.placed_count == self->decoder.places,
                       .machines = work->plan.machines,
                       .makespan = work->plan.makespan};
  mps_code code =
      mps_objective_cost(&work->objective, score->machines, score->makespan, &score->energy, &allowed);
  return code == MPS_DONE && score->energy > limit ? MPS_CUT : code;
}

/* Checkpoints are filled in passing, by the first decode that follows the base so far. */
static mps_code decode(mps_decoder *decoder, const uint32_t *order, uint64_t seed, double limit,
                       mps_score *score) {
  corner *self = (corner *)decoder;
  mps_workspace *work = &self->work;
  mps_plan *plan = &work->plan;
  uint32_t count = decoder->places, shared = shared_checkpoint(self, order), unpolled = 0;
  bool bounded = limit < INFINITY && !work->objective.custom;
  memcpy(work->order, order, count * sizeof *order);
  mps_plan_copy(plan, &self->checkpoints[mps_min(shared, self->kept)]);
  mps_rng_seed(&work->rng, seed);
  work->turn.seed = seed;
  work->turn.first = true;
  for (;;) {
    mps_code code = self->kernel->place(work, (uint32_t)mps_min(plan->placed_count + BATCH, count));
    if (code != MPS_DONE) return code;
    if (plan->placed_count == count) return measure(self, limit, score);
    if (self->kept < shared && plan->placed_count == (self->kept + 1) * self->stride)
      mps_plan_copy(&self->checkpoints[++self->kept], plan);
    if (bounded && measure(self, limit, score) == MPS_CUT) return MPS_CUT;
    unpolled += plan->open_count;
    if (unpolled < POLL_EVERY) continue;
    if (mps_stop_due(decoder->stop)) return MPS_STOPPED;
    unpolled = 0;
  }
}

static void extract(mps_decoder *decoder, mps_schedule *schedule) {
  const mps_workspace *work = &((corner *)decoder)->work;
  for (uint32_t task = 0; task < schedule->count; task++) {
    schedule->first[task] = 0;
    schedule->start[task] = -1;
  }
  for (uint32_t step = 0; step < work->plan.placed_count; step++) {
    schedule->first[work->order[step]] = mps_plan_read(&work->plan, MPS_PLACED_X, step);
    schedule->start[work->order[step]] = mps_plan_read(&work->plan, MPS_PLACED_Y, step);
  }
  schedule->layout = MPS_CONTIGUOUS;
  schedule->machines = work->plan.machines;
  schedule->makespan = work->plan.makespan;
}

/* A callback belongs to one thread. */
static mps_decoder *replicate(const mps_decoder *decoder) {
  const corner *self = (const corner *)decoder;
  mps_strategy strategy = self->work.strategy;
  if (strategy.choose || self->work.objective.custom) return NULL;
  strategy.not_a_number = NULL;
  return mps_corner_new(&self->work.objective, &strategy, self->isa);
}

/* Only a single formula or a pure callback is sure to place the same tasks in the same way again. */
static bool prepare_plans(corner *self, mps_arena *memory) {
  uint32_t count = self->decoder.instance->count;
  size_t width = self->kernel->width;
  self->stride = (uint32_t)mps_divide_up(count, (int64_t)CHECKPOINTS * BATCH) * BATCH;
  bool restarts = self->decoder.repeatable && (!self->work.strategy.choose || self->work.strategy.pure);
  self->checkpoint_count = restarts ? (count - 1) / self->stride + 1 : 1;
  for (uint32_t i = 0; i < self->checkpoint_count; i++)
    if (!mps_plan_init(&self->checkpoints[i], memory, i * self->stride, width)) return false;
  self->kernel->begin(&self->checkpoints[0], &self->work.objective);
  return mps_plan_init(&self->work.plan, memory, count, width);
}

static bool prepare(corner *self) {
  mps_workspace *work = &self->work;
  uint32_t count = self->decoder.instance->count;
  mps_arena *memory = &self->decoder.memory;
  if (!MPS_TAKE(memory, self->base, count) || !MPS_TAKE(memory, work->order, count) ||
      !prepare_plans(self, memory))
    return false;
  if (!mps_strategy_load(&work->strategy, memory, count, &work->programs)) return false;
  work->capacity = mps_plan_capacity(count);
  return !work->strategy.choose || (MPS_TAKE(memory, work->candidates, work->capacity) &&
                                    MPS_TAKE(memory, work->columns, MPS_INPUTS * work->capacity));
}

mps_decoder *mps_corner_new(const mps_objective *objective, const mps_strategy *strategy, mps_isa isa) {
  static const mps_decoder_class class = {
      .decode = decode, .extract = extract, .rebase = rebase, .clone = replicate, .energy = MPS_COST};
  corner *self = mps_decoder_new(sizeof *self, &class, objective->instance);
  if (!self) return NULL;
  self->decoder.repeatable = mps_strategy_repeats(strategy);
  self->decoder.pure =
      self->decoder.repeatable && (!strategy->choose || strategy->pure) && !objective->custom;
  self->work.objective = *objective;
  self->work.strategy = *strategy;
  self->isa = isa;
  self->kernel = pick_kernel(objective->instance, isa);
  return mps_object_if(prepare(self), &self->decoder);
}
