/* One scripted skyline decoder, used as a search uses it, against one that decodes every order whole and
 * afresh. spec/skyline compares that one with the reference. Boxes, limits, partial orders and the kept base
 * must never move a task. */
#include <assert.h>
#include <math.h>
#include <string.h>

#include "core/decode/skyline/scripted/scripted.h"
#include "core/model/order.h"

enum { MOST_TASKS = 300, CASES = 280, MOVES = 30, R = MPS_INPUTS /* the first instruction's slot */ };

#define UNARY(operation, a)                                                                                  \
  { operation, a, a, a }
#define BINARY(operation, a, b)                                                                              \
  { operation, a, b, a }
#define TALLER_WALL                                                                                          \
  BINARY(MPS_LESS, MPS_LEFT_WALL, MPS_RIGHT_WALL), UNARY(MPS_NEGATE, MPS_X), { MPS_CHOOSE, R, R + 1, MPS_X }

static const mps_formula FORMULAS[] = {
    {0, 4, 3, {R + 3, MPS_RANK, R + 2}, {TALLER_WALL, UNARY(MPS_NEGATE, MPS_SIZE)}, {0}},
    {0,
     6,
     3,
     {R + 5, MPS_RANK, R + 2},
     {TALLER_WALL, BINARY(MPS_LESS, MPS_SIZE, MPS_FREE_SIZE), BINARY(MPS_EQUAL, MPS_DURATION, MPS_LEFT_WALL),
      BINARY(MPS_SUBTRACT, R + 3, R + 4)},
     {0}},
    {0, 4, 2, {R + 3, R + 2}, {TALLER_WALL, BINARY(MPS_LESS, MPS_RIGHT_WALL, MPS_DURATION)}, {0}},
    {0, 3, 3, {MPS_WASTE, MPS_RANK, R + 2}, {TALLER_WALL}, {0}},
    {0, 1, 1, {R}, {UNARY(MPS_NEGATE, MPS_CONTACT)}, {0}},
    {0, 3, 2, {MPS_RANK, R + 2}, {TALLER_WALL}, {0}},
    {0, 1, 1, {R}, {BINARY(MPS_SUBTRACT, MPS_RANK, MPS_SIZE)}, {0}}};

static uint32_t below(mps_rng *rng, int64_t bound) { return (uint32_t)mps_rng_below(rng, (uint64_t)bound); }

static mps_instance *draw_instance(mps_rng *rng) {
  static const uint32_t scales[] = {3, 8, 30, 5000};
  int64_t size[MOST_TASKS] = {0}, duration[MOST_TASKS] = {0};
  uint32_t count = 1 + below(rng, below(rng, 20) ? 40 : MOST_TASKS), types = 1 + below(rng, 2 * count);
  uint32_t widest = scales[below(rng, 4)], longest = scales[below(rng, 4)];
  for (uint32_t i = 0; i < count; i++) {
    size[i] = i < types ? 1 + below(rng, widest) : size[i - types];
    duration[i] = i < types ? 1 + below(rng, longest) : duration[i - types];
  }
  return mps_instance_new(count, size, duration);
}

/* The schedule of the first places of an order, as an instance of their own and in a box with no top. */
static mps_schedule *decode_afresh(const mps_decoder *like, const mps_strategy *strategy,
                                   const uint32_t *order) {
  int64_t size[MOST_TASKS], duration[MOST_TASKS];
  uint32_t places[MOST_TASKS];
  for (uint32_t i = 0; i < like->places; i++) {
    size[i] = like->instance->size[order[i]];
    duration[i] = like->instance->duration[order[i]];
    places[i] = i;
  }
  mps_instance *instance = mps_instance_new(like->places, size, duration);
  mps_decoder *decoder = instance ? mps_scripted_new(instance, strategy, mps_isa_best()) : NULL;
  mps_schedule *schedule = mps_schedule_new(like->places);
  assert(decoder && schedule);
  decoder->machines = like->machines;
  mps_score score;
  mps_code code = decoder->class->decode(decoder, places, 0, INFINITY, &score);
  assert(code == MPS_DONE && score.complete);
  decoder->class->extract(decoder, schedule);
  mps_object_free(decoder);
  mps_object_free(instance);
  return schedule;
}

static double work_past_top(const mps_decoder *decoder, const mps_schedule *expected, const uint32_t *order) {
  int64_t work = 0;
  for (uint32_t i = 0; i < expected->count; i++) {
    int64_t duration = decoder->instance->duration[order[i]];
    work += decoder->instance->size[order[i]] *
            mps_min(duration, mps_max(0, expected->start[i] + duration - decoder->makespan));
  }
  return (double)work;
}

static void expect_places(mps_decoder *decoder, const mps_schedule *expected, const uint32_t *order) {
  mps_schedule *schedule = mps_schedule_new(decoder->instance->count);
  assert(schedule);
  decoder->class->extract(decoder, schedule);
  for (uint32_t i = 0; i < schedule->count; i++) {
    bool begun = i < expected->count && expected->start[i] < decoder->makespan;
    assert(schedule->start[order[i]] == (begun ? expected->start[i] : -1));
    assert(schedule->first[order[i]] == (begun ? expected->first[i] : 0));
  }
  mps_object_free(schedule);
}

/* The limit is none, the energy itself, just below it, or far below. */
static void expect_same(mps_decoder *decoder, const mps_schedule *expected, const uint32_t *order,
                        mps_rng *rng) {
  double energy = work_past_top(decoder, expected, order);
  double limits[] = {INFINITY, energy, energy - 1, energy * mps_rng_float(rng)},
         limit = limits[below(rng, 4)];
  mps_score score = {.machines = -1};
  mps_code code = decoder->class->decode(decoder, order, 0, limit, &score);
  assert(code == (energy > limit ? MPS_CUT : MPS_DONE));
  assert(score.machines >= 0 && score.machines <= expected->machines);
  if (code == MPS_CUT) return;
  assert(score.energy == energy && score.complete == (energy == 0));
  assert(!score.complete || (score.machines == expected->machines && score.makespan == expected->makespan));
  expect_places(decoder, expected, order);
}

static void change_box(mps_decoder *decoder, mps_rng *rng) {
  const mps_instance *instance = decoder->instance;
  if (below(rng, 12) == 0) decoder->machines = instance->max_size + below(rng, 5 * instance->max_size);
  if (below(rng, 12) == 0)
    decoder->places = below(rng, 2) ? instance->count : 1 + below(rng, instance->count);
  if (below(rng, 6) == 0)
    decoder->makespan =
        below(rng, 4) ? below(rng, 2 + 2 * instance->work / decoder->machines) : MPS_UNLIMITED;
}

static void walk(mps_decoder *decoder, const mps_strategy *strategy, mps_rng *rng) {
  uint32_t count = decoder->instance->count, base[MOST_TASKS] = {0}, order[MOST_TASKS];
  for (uint32_t i = 0; i < count; i++) base[i] = i;
  decoder->machines *= 3;
  for (int round = 0; round < MOVES; round++) {
    memcpy(order, base, sizeof order);
    uint32_t a = below(rng, count), b = below(rng, count), kind = below(rng, 4);
    if (kind <= 1) mps_order_swap(order, a, b);
    if (kind == 2) mps_order_reverse(order, a, b);
    if (kind == 3) mps_order_move(order, a, 1, b);
    change_box(decoder, rng);
    mps_schedule *expected = decode_afresh(decoder, strategy, order);
    expect_same(decoder, expected, order, rng);
    mps_object_free(expected);
    if (below(rng, 3)) continue;
    if (below(rng, 4) == 0) decoder->class->rebase(decoder, base);
    decoder->class->rebase(decoder, order);
    memcpy(base, order, sizeof order);
  }
}

int main(void) {
  for (uint64_t seed = 0; seed < CASES; seed++) {
    mps_rng rng;
    mps_rng_seed(&rng, seed);
    mps_strategy strategy = {.formulas = &FORMULAS[seed % (sizeof FORMULAS / sizeof *FORMULAS)],
                             .formula_count = 1};
    mps_instance *instance = draw_instance(&rng);
    mps_decoder *original =
        instance ? mps_scripted_new(instance, &strategy, (mps_isa)below(&rng, mps_isa_best() + 1)) : NULL;
    mps_decoder *decoder = original ? original->class->clone(original) : NULL;
    assert(decoder);
    mps_object_free(original);
    walk(decoder, &strategy, &rng);
    mps_object_free(decoder);
    mps_object_free(instance);
  }
  return 0;
}
