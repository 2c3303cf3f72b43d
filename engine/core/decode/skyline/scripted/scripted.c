#include "core/decode/skyline/scripted/scripted.h"

#include <string.h>

#include "core/decode/skyline/scripted/judge.h"

enum { POLL_EVERY = 1 << 16 /* steps times tasks, for a formula */ };

typedef struct {
  mps_decoder base;
  mps_strategy strategy;
  mps_isa isa;
  mps_judge *judge;
  mps_stages *stages; /* for each formula */
  mps_rng rng;
  mps_turn turn;
  uint32_t *candidates; /* the turn's */
  uint32_t *order;      /* a copy, which no callback can change */
  uint64_t *fitting;    /* the set of the step's tasks */
  mps_segment *skyline;
  mps_scene scene;
} scripted;

static double read_candidate(mps_turn *turn, uint32_t candidate, mps_input input) {
  scripted *self = (scripted *)((char *)turn - offsetof(scripted, turn));
  return mps_scene_input(&self->scene, self->candidates[candidate], input);
}

static uint32_t choose_by_callback(scripted *self) {
  const mps_queue *queue = &self->scene.queue;
  mps_turn *turn = &self->turn;
  turn->step = self->scene.placed_count + 1;
  turn->first = turn->step == 1;
  turn->count = 0;
  for (uint32_t word = 0; word < queue->words; word++) {
    for (uint64_t bits = self->fitting[word]; bits; bits &= bits - 1) {
      uint32_t lower = mps_first_candidate(word, bits);
      self->candidates[turn->count++] = lower;
      if (mps_scene_has_two_ends(&self->scene, lower)) self->candidates[turn->count++] = lower + 1;
    }
  }
  uint32_t chosen;
  return self->strategy.choose(self->strategy.context, turn, &chosen) ? self->candidates[chosen]
                                                                      : MPS_NOWHERE;
}

/* A candidate, or MPS_NOWHERE if the strategy failed. */
static uint32_t choose(scripted *self) {
  const mps_strategy *strategy = &self->strategy;
  self->scene.surveyed = 0;
  if (strategy->choose) return choose_by_callback(self);
  uint32_t drawn = mps_strategy_draw(strategy, &self->rng, self->scene.placed_count);
  uint32_t winner = self->judge(&self->scene, &self->stages[drawn], self->fitting);
  if (winner == MPS_NOWHERE && strategy->not_a_number)
    strategy->not_a_number(strategy->context, drawn, self->scene.placed_count + 1);
  return winner;
}

static mps_gap gap_at(const mps_segment *skyline, int segments, int index) {
  mps_gap gap = mps_segment_gap(skyline + index);
  gap.left = index == 1 ? MPS_UNLIMITED : gap.left;
  gap.right = index == segments ? MPS_UNLIMITED : gap.right;
  return gap;
}

static mps_placement place(mps_scene *scene, uint32_t candidate) {
  const mps_instance *instance = scene->queue.instance;
  const uint32_t task = scene->queue.order[candidate / 2];
  const int64_t x = mps_gap_first(scene->gap, instance->size[task], candidate % 2 == 0), y = scene->gap.y;
  const mps_placement placed = {x, y, x + instance->size[task], y + instance->duration[task], task};
  mps_queue_take(&scene->queue, candidate / 2);
  scene->machines = mps_max(scene->machines, placed.right);
  scene->makespan = mps_max(scene->makespan, placed.top);
  return scene->placed[scene->placed_count++] = placed;
}

/* Two figures bound the energy as the skyline rises: the work that has run past the top, and the waste below
 * the top less the room to spare. */
static mps_code fill_box(scripted *self, double limit, int64_t *left) {
  mps_scene *scene = &self->scene;
  const int64_t top = self->base.makespan, area = mps_product(self->base.machines, top);
  const uint32_t places = self->base.places, poll_cost = self->strategy.choose ? 64 * places : places;
  int64_t overrun = 0, shortfall = area < MPS_UNLIMITED ? *left - area : -MPS_UNLIMITED, unpolled = 0;
  int segments = mps_skyline_clear(self->skyline, self->base.machines, MPS_UNLIMITED);
  while (scene->placed_count < places) {
    if ((double)mps_max(overrun, shortfall) > limit) return MPS_CUT;
    const int lowest = mps_skyline_lowest(self->skyline, segments);
    const mps_gap gap = scene->gap = gap_at(self->skyline, segments, lowest);
    if (gap.y >= top) break;
    if (!mps_queue_fitting(&scene->queue, gap.width, self->fitting)) {
      int64_t rim = gap.y + mps_min(gap.left, gap.right);
      if (area < MPS_UNLIMITED) shortfall += gap.width * (mps_min(rim, top) - gap.y);
      segments = mps_skyline_lift(self->skyline, segments, lowest, rim);
      continue;
    }
    const uint32_t winner = choose(self);
    if (winner == MPS_NOWHERE) return MPS_RAISED;
    const mps_placement task = place(scene, winner);
    const int64_t size = task.right - task.x, inside = mps_min(task.top, top);
    *left -= size * (inside - task.y);
    overrun += size * (task.top - inside);
    segments = mps_skyline_raise(self->skyline, segments, lowest, size, task.top, winner % 2 == 0);
    if ((unpolled += poll_cost) < POLL_EVERY) continue;
    if (mps_stop_due(self->base.stop)) return MPS_STOPPED;
    unpolled = 0;
  }
  assert(*left >= overrun && *left >= shortfall);
  return (double)*left > limit ? MPS_CUT : MPS_DONE;
}

static mps_code decode(mps_decoder *decoder, const uint32_t *order, uint64_t seed, double limit,
                       mps_score *score) {
  scripted *self = (scripted *)decoder;
  mps_scene *scene = &self->scene;
  memcpy(self->order, order, decoder->places * sizeof *order);
  mps_queue_fill(&scene->queue, self->order, decoder->places);
  scene->machines = scene->makespan = scene->placed_count = 0;
  scene->exact = decoder->machines <= (int64_t)1 << 53;
  mps_rng_seed(&self->rng, self->turn.seed = seed);
  int64_t left = scene->queue.work;
  mps_code code = fill_box(self, limit, &left);
  *score = (mps_score){(double)left, left == 0, scene->machines, scene->makespan};
  return code;
}

static void extract(mps_decoder *decoder, mps_schedule *schedule) {
  const mps_scene *scene = &((scripted *)decoder)->scene;
  for (uint32_t task = 0; task < schedule->count; task++) {
    schedule->first[task] = 0;
    schedule->start[task] = -1;
  }
  for (const mps_placement *at = scene->placed; at < scene->placed + scene->placed_count; at++) {
    schedule->first[at->task] = at->x;
    schedule->start[at->task] = at->y;
  }
  schedule->layout = MPS_CONTIGUOUS;
  schedule->machines = scene->machines;
  schedule->makespan = scene->makespan;
}

/* A callback belongs to one thread. */
static mps_decoder *replicate(const mps_decoder *decoder) {
  const scripted *self = (const scripted *)decoder;
  mps_strategy strategy = self->strategy;
  strategy.not_a_number = NULL;
  return strategy.choose ? NULL : mps_scripted_new(decoder->instance, &strategy, self->isa);
}

static bool prepare_formulas(scripted *self, mps_arena *memory) {
  mps_strategy *strategy = &self->strategy;
  const mps_program *programs = mps_strategy_load(strategy, memory, self->base.instance->count);
  if (!programs || !MPS_TAKE(memory, self->stages, strategy->formula_count)) return false;
  bool by_type = true, scores = false, scoring = mps_queue_ranks_numbers(self->base.instance);
  for (uint32_t i = 0; i < strategy->formula_count; i++) {
    if (!mps_stages_init(&self->stages[i], memory, &strategy->formulas[i], &programs[i], scoring))
      return false;
    by_type &= self->stages[i].sees_types;
    scores |= self->stages[i].test_count > 0;
  }
  return mps_queue_init(&self->scene.queue, memory, self->base.instance, by_type, scores);
}

static bool prepare(scripted *self) {
  mps_arena *memory = &self->base.memory;
  const size_t count = self->base.instance->count;
  if (!MPS_TAKE(memory, self->order, count) || !MPS_TAKE(memory, self->fitting, count / 64 + 1) ||
      !MPS_TAKE(memory, self->skyline, count + 3) || !MPS_TAKE(memory, self->scene.placed, count) ||
      !MPS_TAKE(memory, self->scene.beneath, count))
    return false;
  if (!self->strategy.choose) return prepare_formulas(self, memory);
  return MPS_TAKE(memory, self->candidates, 2 * count) &&
         mps_queue_init(&self->scene.queue, memory, self->base.instance, false, false);
}

mps_decoder *mps_scripted_new(const mps_instance *instance, const mps_strategy *strategy, mps_isa isa) {
  static const mps_decoder_class class = {
      .decode = decode, .extract = extract, .clone = replicate, .energy = MPS_WORK_LEFT_OUT};
  scripted *self = mps_decoder_new(sizeof *self, &class, instance);
  if (!self) return NULL;
  self->base.repeatable = mps_strategy_repeats(strategy);
  self->strategy = *strategy;
  self->isa = isa;
  self->judge = mps_judge_portable;
#ifdef __x86_64__
  if (isa == MPS_ISA_AVX2) self->judge = mps_judge_avx2;
#endif
  self->turn.read = read_candidate;
  return mps_object_if(prepare(self), &self->base);
}
