#include "core/decode/skyline/scripted/scripted.h"

#include <string.h>

#include "core/decode/skyline/scripted/judge.h"
#include "core/decode/skyline/scripted/trail.h"

enum {
  POLL_EVERY = 1 << 16, /* gaps times tasks, under a formula */
  KEY_COST = 64         /* about how many times as long a callback takes */
};

typedef struct {
  mps_decoder base;
  mps_strategy strategy;
  mps_isa isa;
  mps_judge *judge;
  mps_stages *stages; /* for each formula */
  mps_rng rng;
  mps_turn turn;
  uint32_t *candidates; /* the turn's */
  double *columns;      /* their inputs */
  uint32_t *order;      /* a copy, which no callback can change */
  uint64_t *fitting;    /* the set of the step's tasks */
  mps_segment *skyline;
  mps_scene scene;
  mps_trail trail; /* unused unless it has an instance */
  uint32_t *based; /* the order last given to `rebase` */
  bool rebased;    /* since the last decode */
} scripted;

static const double *read_column(mps_turn *turn, mps_input input) {
  scripted *self = (scripted *)((char *)turn - offsetof(scripted, turn));
  double *values = self->columns + (size_t)input * 2 * self->base.instance->count;
  for (uint32_t i = 0; i < turn->count; i++)
    values[i] = mps_scene_input(&self->scene, self->candidates[i], input);
  return values;
}

static uint32_t choose_by_callback(scripted *self, uint32_t drawn) {
  const mps_queue *queue = &self->scene.queue;
  mps_turn *turn = &self->turn;
  turn->step = self->scene.placed_count + 1;
  turn->first = turn->step == 1;
  turn->drawn = drawn;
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

/* A candidate, or MPS_NOWHERE if the strategy failed. A failure of the base is no concern of the caller's. */
static uint32_t choose(scripted *self, bool recording) {
  const mps_strategy *strategy = &self->strategy;
  const uint32_t placed = self->scene.placed_count;
  self->scene.surveyed = 0;
  uint32_t drawn = mps_strategy_draw(strategy, &self->rng, placed);
  if (strategy->choose) return choose_by_callback(self, drawn);
  uint64_t *ties = recording ? self->trail.ties + placed * self->trail.words : NULL;
  uint32_t winner = self->judge(&self->scene, &self->stages[drawn], self->fitting, ties);
  if (winner == MPS_NOWHERE && strategy->not_a_number && !recording)
    strategy->not_a_number(strategy->context, drawn, placed + 1);
  return winner;
}

static mps_gap gap_at(const mps_segment *skyline, int segments, int index) {
  mps_gap gap = mps_segment_gap(skyline + index);
  gap.left = index == 1 ? MPS_UNLIMITED : gap.left;
  gap.right = index == segments ? MPS_UNLIMITED : gap.right;
  return gap;
}

/* How a decode stands. Two figures bound its energy as the skyline rises: the overrun and the shortfall. */
typedef struct {
  int64_t top;
  int64_t left;      /* the work that is not yet done below the top */
  int64_t overrun;   /* the work that has run past it */
  int64_t shortfall; /* the waste below it, less the room to spare */
  bool bounded;      /* the box's area is a number */
  int segments;
} tally;

static tally begin(scripted *self, const uint32_t *order) {
  mps_scene *scene = &self->scene;
  mps_queue_fill(&scene->queue, order, self->base.places);
  scene->machines = scene->makespan = scene->placed_count = 0;
  scene->exact = self->base.machines <= (int64_t)1 << 53;
  const int64_t work = mps_decoder_work(&self->base, order),
                area = mps_product(self->base.machines, self->base.makespan);
  return (tally){.top = self->base.makespan,
                 .left = work,
                 .shortfall = area < MPS_UNLIMITED ? work - area : 0,
                 .bounded = area < MPS_UNLIMITED,
                 .segments = mps_skyline_clear(self->skyline, self->base.machines, MPS_UNLIMITED)};
}

MPS_INLINE void rise(scripted *self, tally *now, int index) {
  const mps_gap gap = mps_segment_gap(self->skyline + index);
  const int64_t rim = mps_segment_rim(self->skyline + index);
  if (now->bounded) now->shortfall += gap.width * (mps_min(rim, now->top) - gap.y);
  now->segments = mps_skyline_lift(self->skyline, now->segments, index, rim);
}

MPS_INLINE void place(scripted *self, tally *now, int index, uint32_t candidate) {
  mps_scene *scene = &self->scene;
  const mps_gap gap = mps_segment_gap(self->skyline + index);
  const uint32_t task = scene->queue.order[candidate / 2];
  const int64_t size = self->base.instance->size[task], end = gap.y + self->base.instance->duration[task];
  const int64_t x = mps_gap_first(gap, size, candidate % 2 == 0), inside = mps_min(end, now->top);
  mps_queue_take(&scene->queue, candidate / 2);
  scene->placed[scene->placed_count++] = (mps_placement){x, gap.y, x + size, end, task};
  scene->machines = mps_max(scene->machines, x + size);
  scene->makespan = mps_max(scene->makespan, end);
  now->left -= size * (inside - gap.y);
  now->overrun += size * (end - inside);
  now->segments = mps_skyline_raise(self->skyline, now->segments, index, size, end, candidate % 2 == 0);
}

static inline bool passes(const tally *now, double limit) {
  return (double)mps_max(now->overrun, now->shortfall) > limit;
}

/* Takes the trail's first steps, and stops where fill_box would. */
static void retrace(scripted *self, tally *now, uint32_t length, double limit) {
  for (uint32_t i = 0; i < length && !passes(now, limit); i++) {
    const mps_footprint print = mps_trail_follow(&self->trail, i);
    if (self->skyline[print.segment].y >= now->top) return;
    if (print.winner == MPS_NOWHERE)
      rise(self, now, print.segment);
    else
      place(self, now, print.segment, print.winner);
  }
}

static mps_code fill_box(scripted *self, tally *now, double limit, bool recording) {
  mps_scene *scene = &self->scene;
  const uint32_t places = self->base.places, poll_cost = self->strategy.choose ? KEY_COST * places : places;
  for (uint32_t unpolled = 0; scene->placed_count < places;) {
    if (passes(now, limit)) return MPS_CUT;
    mps_footprint print = {mps_skyline_lowest(self->skyline, now->segments), MPS_NOWHERE};
    scene->gap = gap_at(self->skyline, now->segments, print.segment);
    if (scene->gap.y >= now->top) break;
    if (mps_queue_fitting(&scene->queue, scene->gap.width, self->fitting)) {
      print.winner = choose(self, recording);
      if (print.winner == MPS_NOWHERE) return MPS_RAISED;
      place(self, now, print.segment, print.winner);
    } else {
      rise(self, now, print.segment);
    }
    if (recording) self->trail.footprints[self->trail.length++] = print;
    if ((unpolled += poll_cost) < POLL_EVERY) continue;
    if (mps_stop_due(self->base.stop)) return MPS_STOPPED;
    unpolled = 0;
  }
  assert(now->left >= now->overrun && now->left >= now->shortfall);
  return (double)now->left > limit ? MPS_CUT : MPS_DONE;
}

static void rebase(mps_decoder *decoder, const uint32_t *order) {
  scripted *self = (scripted *)decoder;
  if (!self->trail.instance) return;
  mps_trail_rebase(&self->trail, order, decoder->places);
  memcpy(self->based, order, decoder->places * sizeof *order);
  self->rebased = true;
}

/* Decodes what the trail lacks of the base. It waits for the next decode, whose box is the one that matters.
 */
static mps_code extend_trail(scripted *self) {
  mps_trail *trail = &self->trail;
  self->rebased = false;
  if (trail->machines != self->base.machines) trail->reach = trail->length = 0;
  trail->machines = self->base.machines;
  if (trail->places != self->base.places || trail->reach >= self->base.makespan) return MPS_DONE;
  tally now = begin(self, self->based);
  retrace(self, &now, mps_trail_compare(trail, self->based, trail->places), INFINITY);
  mps_code code = fill_box(self, &now, INFINITY, true);
  if (code == MPS_DONE) trail->reach = now.top;
  return code;
}

static mps_code decode(mps_decoder *decoder, const uint32_t *order, uint64_t seed, double limit,
                       mps_score *score) {
  scripted *self = (scripted *)decoder;
  if (self->rebased && extend_trail(self) == MPS_STOPPED) return MPS_STOPPED;
  if (self->strategy.choose) order = memcpy(self->order, order, decoder->places * sizeof *order);
  if (!decoder->repeatable) mps_rng_seed(&self->rng, self->turn.seed = seed);
  tally now = begin(self, order);
  if (self->trail.machines == decoder->machines)
    retrace(self, &now, mps_trail_compare(&self->trail, order, decoder->places), limit);
  mps_code code = fill_box(self, &now, limit, false);
  *score = (mps_score){(double)now.left, now.left == 0, self->scene.machines, self->scene.makespan};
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

static bool prepare_formulas(scripted *self, mps_arena *memory, const mps_program *programs) {
  mps_strategy *strategy = &self->strategy;
  if (!MPS_TAKE(memory, self->stages, strategy->formula_count)) return false;
  bool by_type = true, scoring = mps_queue_ranks_numbers(self->base.instance);
  for (uint32_t i = 0; i < strategy->formula_count; i++) {
    if (!mps_stages_init(&self->stages[i], memory, &strategy->formulas[i], &programs[i], scoring))
      return false;
    by_type &= !self->stages[i].sees_rank;
  }
  const mps_instance *instance = self->base.instance;
  if (!mps_queue_init(&self->scene.queue, memory, instance, by_type)) return false;
  if (!by_type || strategy->formula_count > 1) return true;
  return MPS_TAKE(memory, self->based, instance->count) && mps_trail_init(&self->trail, memory, instance);
}

static bool prepare(scripted *self) {
  mps_arena *memory = &self->base.memory;
  const size_t count = self->base.instance->count;
  if (!MPS_TAKE(memory, self->order, count) || !MPS_TAKE(memory, self->fitting, count / 64 + 1) ||
      !MPS_TAKE(memory, self->skyline, count + 3) || !MPS_TAKE(memory, self->scene.placed, count) ||
      !MPS_TAKE(memory, self->scene.beneath, count))
    return false;
  mps_program *programs = NULL;
  if (!mps_strategy_load(&self->strategy, memory, (uint32_t)count, &programs)) return false;
  if (programs) return prepare_formulas(self, memory, programs);
  return MPS_TAKE(memory, self->candidates, 2 * count) &&
         MPS_TAKE(memory, self->columns, 2 * count * MPS_INPUTS) &&
         mps_queue_init(&self->scene.queue, memory, self->base.instance, false);
}

mps_decoder *mps_scripted_new(const mps_instance *instance, const mps_strategy *strategy, mps_isa isa) {
  static const mps_decoder_class class = {.decode = decode,
                                          .extract = extract,
                                          .rebase = rebase,
                                          .clone = replicate,
                                          .energy = MPS_WORK_LEFT_OUT};
  scripted *self = mps_decoder_new(sizeof *self, &class, instance);
  if (!self) return NULL;
  self->base.repeatable = mps_strategy_repeats(strategy);
  self->base.pure = self->base.repeatable && (!strategy->choose || strategy->pure);
  self->strategy = *strategy;
  self->isa = isa;
  self->judge = mps_judge_portable;
#ifdef __x86_64__
  if (isa == MPS_ISA_AVX2) self->judge = mps_judge_avx2;
#endif
  self->turn.read = read_column;
  return mps_object_if(prepare(self), &self->base);
}
