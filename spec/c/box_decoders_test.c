/* The backfill decoder, machine assignment and both skyline decoders, against references on a grid. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "core/check/check.h"
#include "core/decode/assign.h"
#include "core/decode/backfill.h"
#include "core/decode/skyline/skyline_decoder.h"
#include "core/model/order.h"
#include "core/util/arithmetic.h"

enum { MOST_TASKS = 60, MOST_MACHINES = 40, CASES = 3000 };

typedef struct {
  uint32_t count, order[MOST_TASKS];
  int64_t size[MOST_TASKS], duration[MOST_TASKS], machines, makespan;
} problem;

typedef struct {
  int64_t energy, start[MOST_TASKS], first[MOST_TASKS];
} answer;

#define EXPECT(condition) expect(condition, #condition, __LINE__)

static void expect(bool holds, const char *text, int line) {
  if (holds) return;
  (void)fprintf(stderr, "%s:%d: %s\n", __FILE__, line, text);
  abort();
}

static int64_t draw(mps_rng *rng, int64_t most) { return 1 + (int64_t)mps_rng_below(rng, (uint64_t)most); }

static problem draw_problem(mps_rng *rng) {
  problem p = {.count = (uint32_t)draw(rng, MOST_TASKS)};
  p.machines = draw(rng, MOST_MACHINES);
  int64_t widest = draw(rng, p.machines), longest = draw(rng, 20), work = 0;
  for (uint32_t i = 0; i < p.count; i++) {
    p.order[i] = i;
    p.size[i] = draw(rng, widest);
    p.duration[i] = draw(rng, longest);
    work += p.size[i] * p.duration[i];
  }
  mps_order_shuffle(p.order, p.count, rng);
  p.makespan = draw(rng, 4) == 1 ? MPS_UNLIMITED : draw(rng, 2 * work / p.machines + longest);
  return p;
}

static answer plain_backfill(const problem *p) {
  answer a = {0};
  bool started[MOST_TASKS] = {0};
  for (int64_t now = 0, waiting = p->count; waiting > 0; now++) {
    int64_t idle = p->machines;
    for (uint32_t i = 0; i < p->count; i++)
      if (started[i] && a.start[i] + p->duration[i] > now) idle -= p->size[i];
    for (uint32_t place = 0; place < p->count; place++) {
      uint32_t i = p->order[place];
      if (started[i] || p->size[i] > idle) continue;
      started[i] = true;
      a.start[i] = now;
      a.energy += p->size[i] * mps_min(p->duration[i], mps_max(0, now + p->duration[i] - p->makespan));
      idle -= p->size[i];
      waiting--;
    }
  }
  return a;
}

typedef struct {
  int64_t x, y, width, left, right;
} valley;

static valley lowest_valley(const problem *p, const int64_t *height) {
  valley v = {0};
  for (int64_t x = 1; x < p->machines; x++)
    if (height[x] < height[v.x]) v.x = x;
  v.y = height[v.x];
  while (v.x + v.width < p->machines && height[v.x + v.width] == v.y) v.width++;
  v.left = (v.x > 0 ? height[v.x - 1] : p->makespan) - v.y;
  v.right = (v.x + v.width < p->machines ? height[v.x + v.width] : p->makespan) - v.y;
  return v;
}

static int preference(valley v, int64_t size, int64_t duration, int64_t narrowest) {
  if (size == v.width) return duration == v.left || duration == v.right ? 5 : 4;
  if (size + narrowest <= v.width) return duration == mps_max(v.left, v.right) ? 3 : 2;
  return size < v.width;
}

static answer plain_skyline(const problem *p) {
  answer a = {0};
  int64_t height[MOST_MACHINES] = {0};
  bool placed[MOST_TASKS] = {0};
  for (;;) {
    valley v = lowest_valley(p, height);
    int64_t narrowest = MPS_UNLIMITED, room = p->makespan - v.y;
    for (uint32_t i = 0; i < p->count; i++)
      if (!placed[i] && p->duration[i] <= room) narrowest = mps_min(narrowest, p->size[i]);
    if (narrowest == MPS_UNLIMITED) break;
    int best = 0;
    uint32_t task = 0;
    for (uint32_t place = 0; place < p->count; place++) {
      uint32_t i = p->order[place];
      int rank =
          placed[i] || p->duration[i] > room ? 0 : preference(v, p->size[i], p->duration[i], narrowest);
      if (rank > best) task = i;
      if (rank > best) best = rank;
    }
    int64_t width = best ? p->size[task] : v.width, first = v.left >= v.right ? v.x : v.x + v.width - width;
    for (int64_t x = first; x < first + width; x++)
      height[x] += best ? p->duration[task] : mps_min(v.left, v.right);
    if (!best) continue;
    placed[task] = true;
    a.start[task] = v.y;
    a.first[task] = first;
  }
  for (uint32_t i = 0; i < p->count; i++) a.energy += placed[i] ? 0 : p->size[i] * p->duration[i];
  return a;
}

static void expect_valid(mps_schedule *schedule, const mps_instance *instance, mps_score score) {
  mps_fault fault;
  EXPECT(mps_schedule_assign(schedule, instance) == MPS_DONE);
  EXPECT(mps_schedule_check(schedule, instance, false, &fault) == MPS_DONE && fault.kind == MPS_FAULT_NONE);
  EXPECT(schedule->machines == score.machines && schedule->makespan == score.makespan);
}

static void resize(mps_decoder *decoder, int64_t machines, int64_t makespan) {
  decoder->machines = machines;
  decoder->makespan = makespan;
}

/* Both axes are stretched by `scale`, which must stretch the answer and change nothing else. */
static void compare(problem p, mps_decoder *(*create)(const mps_instance *), const answer *expected,
                    int64_t scale) {
  for (uint32_t i = 0; i < p.count; i++) {
    p.size[i] *= scale;
    p.duration[i] *= scale;
  }
  mps_instance *instance = mps_instance_new(p.count, p.size, p.duration);
  mps_decoder *decoder = create(instance), *clone = decoder->class->clone(decoder);
  if (clone) {
    mps_object_free(decoder);
    decoder = clone;
  }
  resize(decoder, p.machines * scale, mps_product(p.makespan, scale));

  double energy = (double)(expected->energy * scale * scale);
  mps_score score;
  EXPECT(decoder->class->decode(decoder, p.order, 0, energy - 0.5, &score) == MPS_CUT);
  EXPECT(decoder->class->decode(decoder, p.order, 0, INFINITY, &score) == MPS_DONE && score.energy == energy);
  EXPECT(decoder->class->decode(decoder, p.order, 0, energy, &score) == MPS_DONE && score.energy == energy);
  EXPECT(score.complete == (energy == 0));
  if (score.complete) {
    mps_schedule *schedule = mps_schedule_new(p.count);
    decoder->class->extract(decoder, schedule);
    for (uint32_t i = 0; i < p.count; i++) {
      EXPECT(schedule->start[i] == expected->start[i] * scale);
      EXPECT(schedule->first[i] == expected->first[i] * scale);
    }
    expect_valid(schedule, instance, score);
    mps_object_free(schedule);
  }
  mps_object_free(decoder);
  mps_object_free(instance);
}

/* Many distinct sizes: the decode can be stopped, and otherwise gives a valid schedule. */
static void try_large(mps_decoder *(*create)(const mps_instance *), mps_rng *rng) {
  enum { COUNT = 20000 };
  static int64_t size[COUNT], duration[COUNT];
  static uint32_t order[COUNT];
  for (uint32_t i = 0; i < COUNT; i++) {
    order[i] = i;
    size[i] = draw(rng, 1000000);
    duration[i] = draw(rng, 1000000);
  }
  mps_instance *instance = mps_instance_new(COUNT, size, duration);
  mps_schedule *schedule = mps_schedule_new(COUNT);
  mps_decoder *decoder = create(instance);
  mps_score score;
  resize(decoder, 10000000, MPS_UNLIMITED);
  decoder->stop = &(mps_stop){.until = 0};
  EXPECT(decoder->class->decode(decoder, order, 0, INFINITY, &score) == MPS_STOPPED);
  decoder->stop = NULL;
  EXPECT(decoder->class->decode(decoder, order, 0, INFINITY, &score) == MPS_DONE && score.complete);
  decoder->class->extract(decoder, schedule);
  expect_valid(schedule, instance, score);
  mps_object_free(decoder);
  mps_object_free(schedule);
  mps_object_free(instance);
}

/* The bit sets follow an order from one decode to the next, in several words. */
static void follow_moves(mps_rng *rng, uint32_t count) {
  int64_t size[1024], duration[1024];
  uint32_t order[1024];
  for (uint32_t i = 0; i < count; i++) {
    order[i] = i;
    size[i] = draw(rng, 30);
    duration[i] = draw(rng, 9000);
  }
  mps_instance *instance = mps_instance_new(count, size, duration);
  mps_decoder *both[] = {mps_skyline_decoder_new(instance), mps_skyline_decoder_new_large(instance)};
  for (int move = 0; move < 60; move++) {
    uint32_t a = (uint32_t)draw(rng, count) - 1, b = (uint32_t)draw(rng, count) - 1;
    (move % 10 ? mps_order_swap : mps_order_reverse)(order, a, b);
    mps_score scores[2];
    for (int k = 0; k < 2; k++) {
      resize(both[k], 77, instance->work / 77);
      EXPECT(both[k]->class->decode(both[k], order, 0, INFINITY, &scores[k]) == MPS_DONE);
    }
    EXPECT(scores[0].energy == scores[1].energy);
  }
  for (int k = 0; k < 2; k++) mps_object_free(both[k]);
  mps_object_free(instance);
}

static void refuse_overload(void) {
  mps_instance *instance = mps_instance_new(2, (int64_t[]){2, 2}, (int64_t[]){1, 1});
  mps_schedule *schedule = mps_schedule_new(2);
  schedule->layout = MPS_UNASSIGNED;
  schedule->machines = 3;
  EXPECT(mps_schedule_assign(schedule, instance) == MPS_CUT && schedule->layout == MPS_UNASSIGNED);
  mps_object_free(schedule);
  mps_object_free(instance);
}

int main(void) {
  mps_rng rng;
  mps_rng_seed(&rng, 1);
  for (int i = 0; i < CASES; i++) {
    problem p = draw_problem(&rng);
    answer backfilled = plain_backfill(&p), packed = plain_skyline(&p);
    compare(p, mps_backfill_new, &backfilled, i % 8 ? 1 : 10007);
    compare(p, mps_skyline_decoder_new_large, &packed, i % 8 ? 1 : 10007);
    compare(p, mps_skyline_decoder_new, &packed, i % 8 ? 1 : 10007);
  }
  for (uint32_t count = 64; count <= 1024; count += 60) follow_moves(&rng, count);
  try_large(mps_backfill_new, &rng);
  try_large(mps_skyline_decoder_new_large, &rng);
  refuse_overload();
  return 0;
}
