/* One corner decoder, used as the annealer uses it, against the literal decoder: early stops, partial orders
 * and restarts from a changed place must never show in a later decode. */
#include <assert.h>
#include <math.h>
#include <string.h>

#include "../../scripts/bench/peers/literal.h"
#include "core/decode/corner/corner.h"
#include "core/model/order.h"

enum { MOST_TASKS = 400, CASES = 400, MOVES = 25, RESULT = MPS_INPUTS /* the first instruction's slot */ };

static double lowest(double x, double y, double machines, double makespan) {
  (void)machines;
  (void)makespan;
  return y * y + x;
}

static double diagonal(double x, double y, double machines, double makespan) {
  (void)machines;
  (void)makespan;
  return fabs(x - y);
}

static literal_key *const KEYS[] = {literal_min_area, lowest, diagonal};
static const mps_formula FORMULAS[] = {
    {0, 1, 1, {RESULT}, {{MPS_MULTIPLY, MPS_MACHINES, MPS_MAKESPAN, MPS_MACHINES}}, {0}},
    {0, 2, 1, {RESULT + 1}, {{MPS_MULTIPLY, MPS_Y, MPS_Y, MPS_Y}, {MPS_ADD, RESULT, MPS_X, RESULT}}, {0}},
    {0,
     2,
     1,
     {RESULT + 1},
     {{MPS_SUBTRACT, MPS_X, MPS_Y, MPS_X}, {MPS_ABSOLUTE, RESULT, RESULT, RESULT}},
     {0}}};

static uint32_t below(mps_rng *rng, uint32_t bound) { return (uint32_t)mps_rng_below(rng, bound); }

static mps_instance *draw_instance(mps_rng *rng) {
  static const uint32_t scales[] = {4, 30, 120, 5000};
  int64_t size[MOST_TASKS] = {0}, duration[MOST_TASKS] = {0};
  uint32_t count = 1 + below(rng, below(rng, 40) ? 70 : MOST_TASKS), types = 1 + below(rng, count);
  uint32_t widest = scales[below(rng, 4)], longest = scales[below(rng, 4)];
  for (uint32_t i = 0; i < count; i++) {
    size[i] = i < types ? 1 + below(rng, widest) : size[i - types];
    duration[i] = i < types ? 1 + below(rng, longest) : duration[i - types];
  }
  return mps_instance_new(count, size, duration);
}

static void move(uint32_t *order, uint32_t count, mps_rng *rng) {
  uint32_t a = below(rng, count), b = below(rng, count), kind = below(rng, 4);
  if (kind == 0) mps_order_swap(order, a, b);
  if (kind == 1) mps_order_reverse(order, a, b);
  if (kind == 2) mps_order_move(order, a, 1, b);
}

/* The limit is none, the cost itself, just below it, or far below. */
static void expect_same(mps_decoder *decoder, const literal *expected, const uint32_t *order, mps_rng *rng) {
  double cost = (double)expected->machines * (double)expected->makespan;
  double limits[] = {INFINITY, cost, cost - 1, cost * mps_rng_float(rng)}, limit = limits[below(rng, 4)];
  mps_score score;
  mps_code code = decoder->class->decode(decoder, order, 0, limit, &score);
  assert(code == (cost > limit ? MPS_CUT : MPS_DONE));
  if (code == MPS_CUT) return;
  assert(score.complete && score.energy == cost);
  mps_schedule *schedule = mps_schedule_new(decoder->instance->count);
  assert(schedule);
  decoder->class->extract(decoder, schedule);
  for (uint32_t step = expected->count; step < schedule->count; step++)
    assert(schedule->start[order[step]] == -1);
  for (uint32_t step = 0; step < expected->count; step++) {
    assert(schedule->first[order[step]] == expected->placed[step].x);
    assert(schedule->start[order[step]] == expected->placed[step].y);
  }
  mps_object_free(schedule);
}

static void walk(const mps_objective *objective, size_t key, mps_rng *rng) {
  const mps_instance *instance = objective->instance;
  literal_position positions[2 * MOST_TASKS + 1];
  literal_task placed[MOST_TASKS];
  uint32_t count = instance->count, base[MOST_TASKS] = {0}, order[MOST_TASKS] = {0};
  literal expected = {
      count, instance->size, instance->duration, objective->max_machines, positions, placed, 0, 0};
  mps_strategy strategy = {.formulas = &FORMULAS[key], .formula_count = 1};
  mps_decoder *decoders[MPS_ISA_AVX2 + 1];
  size_t decoder_count = (size_t)mps_isa_best() + 1;
  for (size_t i = 0; i < decoder_count; i++) {
    mps_decoder *original = mps_corner_new(objective, &strategy, (mps_isa)i);
    assert(original);
    decoders[i] = original->class->clone(original);
    assert(decoders[i]);
    mps_object_free(original);
  }
  for (uint32_t i = 0; i < count; i++) base[i] = i;
  assert(count > 0);
  for (int round = 0; round < MOVES; round++) {
    memcpy(order, base, sizeof order);
    move(order, count, rng);
    if (below(rng, 6) == 0) expected.count = below(rng, 2) ? count : 1 + below(rng, count);
    literal_decode(&expected, order, KEYS[key]);
    bool accepted = below(rng, 4) == 0;
    for (size_t i = 0; i < decoder_count; i++) {
      decoders[i]->places = expected.count;
      expect_same(decoders[i], &expected, order, rng);
      if (accepted) decoders[i]->class->rebase(decoders[i], order);
    }
    if (accepted) memcpy(base, order, count * sizeof *order);
  }
  for (size_t i = 0; i < decoder_count; i++) mps_object_free(decoders[i]);
}

int main(void) {
  for (uint64_t seed = 0; seed < CASES; seed++) {
    mps_rng rng;
    mps_rng_seed(&rng, seed);
    mps_instance *instance = draw_instance(&rng);
    assert(instance);
    mps_objective objective = mps_objective_default(instance);
    if (below(&rng, 2))
      objective.max_machines = instance->max_size + below(&rng, 6 * (uint32_t)instance->max_size);
    walk(&objective, seed % (sizeof KEYS / sizeof *KEYS), &rng);
    mps_object_free(instance);
  }
  return 0;
}
