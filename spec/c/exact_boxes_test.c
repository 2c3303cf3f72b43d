/* The complete search against plain enumeration, on small boxes that are nearly full. An argument sets the
 * number of boxes. */
#include <assert.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/exact/exact.h"
#include "core/util/arithmetic.h"
#include "core/util/rng.h"

enum { MOST_TASKS = 10, MOST_SIDE = 11, MOST_PARTS = 6 };

typedef struct {
  uint32_t count;
  int64_t size[MOST_TASKS], duration[MOST_TASKS], machines, makespan;
} box;

static int64_t draw(mps_rng *rng, int64_t low, int64_t high) {
  return low + (int64_t)mps_rng_below(rng, (uint64_t)(high - low + 1));
}

static bool repeats(const box *b, uint32_t i, uint32_t left) {
  for (uint32_t j = 0; j < i; j++)
    if (left >> j & 1 && b->size[j] == b->size[i] && b->duration[j] == b->duration[i]) return true;
  return false;
}

/* The first empty cell gets the corner of some task, or stays idle. */
static bool fill_cells(const box *b, int64_t *busy_until, uint32_t left, int64_t slack) {
  if (!left || slack < 0) return !left;
  int64_t x = 0, room = 0;
  for (int64_t m = 1; m < b->machines; m++) x = busy_until[m] < busy_until[x] ? m : x;
  int64_t now = busy_until[x];
  while (x + room < b->machines && busy_until[x + room] == now) room++;
  for (uint32_t i = 0; i < b->count; i++) {
    if (!(left >> i & 1)) continue;
    if (now + b->duration[i] > b->makespan) return false;
    if (b->size[i] > room || repeats(b, i, left)) continue;
    for (int64_t m = x; m < x + b->size[i]; m++) busy_until[m] += b->duration[i];
    bool fits = fill_cells(b, busy_until, left ^ 1U << i, slack);
    for (int64_t m = x; m < x + b->size[i]; m++) busy_until[m] = now;
    if (fits) return true;
  }
  busy_until[x]++;
  bool fits = fill_cells(b, busy_until, left, slack - 1);
  busy_until[x]--;
  return fits;
}

/* The largest task left tries every start. */
static bool try_starts(const box *b, int64_t *busy, uint32_t left) {
  if (!left) return true;
  int64_t size = 0, duration = 0;
  uint32_t largest = 0;
  for (uint32_t i = 0; i < b->count; i++)
    if (left >> i & 1 && b->size[i] * b->duration[i] > size * duration)
      largest = i, size = b->size[i], duration = b->duration[i];
  for (int64_t start = 0; start + duration <= b->makespan; start++) {
    bool fits = true;
    for (int64_t t = start; t < start + duration; t++) fits &= (busy[t] += size) <= b->machines;
    fits = fits && try_starts(b, busy, left ^ 1U << largest);
    for (int64_t t = start; t < start + duration; t++) busy[t] -= size;
    if (fits) return true;
  }
  return false;
}

static int64_t slack_of(const box *b) {
  int64_t slack = b->machines * b->makespan;
  for (uint32_t i = 0; i < b->count; i++) slack -= b->size[i] * b->duration[i];
  return slack;
}

/* Tasks that fill the box when any machines will do. */
static bool draw_full(mps_rng *rng, box *b) {
  int64_t busy[MOST_SIDE] = {0};
  *b = (box){.machines = draw(rng, 2, MOST_SIDE), .makespan = draw(rng, 2, MOST_SIDE)};
  for (int64_t now = 0; now < b->makespan; now++) {
    for (; busy[now] < b->machines; b->count++) {
      if (b->count == MOST_TASKS) return false;
      b->size[b->count] = mps_min(draw(rng, 1, b->machines * 2 / 3), b->machines - busy[now]);
      b->duration[b->count] = mps_min(draw(rng, 1, b->makespan * 3 / 4), b->makespan - now);
      for (int64_t t = now; t < now + b->duration[b->count]; t++) busy[t] += b->size[b->count];
    }
  }
  return true;
}

static void mutate(mps_rng *rng, box *b) {
  int64_t kind = draw(rng, 0, 9), step = 2 * draw(rng, 0, 1) - 1, task = draw(rng, 0, b->count - 1);
  int64_t *lengths[] = {&b->machines, &b->makespan, &b->size[task], &b->duration[task]};
  if (kind < 8) {
    int64_t *length = lengths[kind < 2 ? kind : 2 + kind % 2];
    *length = mps_max(1, mps_min(*length + step, MOST_SIDE));
  } else if (kind == 8 && b->count < MOST_TASKS) {
    b->size[b->count] = draw(rng, 1, 3);
    b->duration[b->count++] = draw(rng, 1, 4);
  } else if (b->count > 1) {
    b->size[task] = b->size[--b->count];
    b->duration[task] = b->duration[b->count];
  }
}

/* A box near `base`, or else near a new full one. */
static box draw_box(mps_rng *rng, const box *base) {
  for (box b;;) {
    if (base)
      b = *base;
    else if (!draw_full(rng, &b))
      continue;
    for (int64_t changes = draw(rng, base != NULL, 5); changes > 0; changes--) mutate(rng, &b);
    if (slack_of(&b) >= 0 && slack_of(&b) <= 4) return b;
  }
}

/* Stretches one axis, and shortens each length too little to change which sets fit along it. */
static void stretch(mps_rng *rng, int64_t *lengths, uint32_t count, int64_t *side, int64_t factor) {
  int64_t spare = factor - 1;
  for (uint32_t i = 0; i < count; i++) {
    int64_t cut = draw(rng, 0, spare / 2);
    lengths[i] = lengths[i] * factor - cut;
    spare -= cut;
  }
  *side = *side * factor + draw(rng, 0, spare);
}

static void check_schedule(mps_search *search, const box *b, bool contiguous) {
  mps_schedule *plan = mps_schedule_new(b->count);
  assert(plan);
  search->class->extract(search, plan);
  assert(plan->machines <= b->machines && plan->makespan <= b->makespan);
  for (uint32_t i = 0; i < b->count; i++) {
    int64_t busy = 0, start = plan->start[i], first = plan->first[i];
    assert(start >= 0 && start + b->duration[i] <= plan->makespan);
    assert(first >= 0 && first + b->size[i] <= plan->machines);
    for (uint32_t j = 0; j < b->count; j++) {
      if (start < plan->start[j] || start >= plan->start[j] + b->duration[j]) continue;
      busy += b->size[j];
      assert(!contiguous || i == j || first + b->size[i] <= plan->first[j] ||
             plan->first[j] + b->size[j] <= first);
    }
    assert(busy <= plan->machines);
  }
  mps_object_free(plan);
}

/* Runs the search in the shortest slices, and splits it at random. */
static bool search_fits(mps_rng *rng, const box *b, bool contiguous, mps_exact_method method) {
  mps_instance *instance = mps_instance_new(b->count, b->size, b->duration);
  assert(instance);
  mps_search *parts[MOST_PARTS] = {
      mps_exact_new(instance, (mps_exact_question){b->machines, b->makespan, contiguous, method})};
  int64_t count = 1, splits = draw(rng, 0, 1) * 20;
  bool fits = false;
  while (count > 0) {
    int64_t chosen = draw(rng, 0, count - 1);
    mps_search *part = parts[chosen];
    assert(part && mps_search_advance(part, 1, NULL) == MPS_DONE && part->verdict != MPS_GAVE_UP);
    if (part->verdict == MPS_FITS) check_schedule(part, b, contiguous);
    fits |= part->verdict == MPS_FITS;
    if (fits || part->verdict == MPS_IMPOSSIBLE) {
      mps_object_free(part);
      parts[chosen] = parts[--count];
    } else if (count < MOST_PARTS && splits > 0) {
      assert(mps_exact_split(part, &parts[count]) == MPS_DONE);
      if (parts[count]) count++, splits--;
    }
  }
  mps_object_free(instance);
  return fits;
}

static void check_box(mps_rng *rng, box b, bool contiguous, bool fits) {
  static const int64_t factors[] = {1, 1, 3, 11, 1000000};
  stretch(rng, b.size, b.count, &b.machines, factors[draw(rng, 0, 4)]);
  stretch(rng, b.duration, b.count, &b.makespan, factors[draw(rng, 0, 4)]);
  assert(search_fits(rng, &b, contiguous, MPS_SWEEP) == fits);
  if (b.makespan <= MPS_NARROW_MAX_MAKESPAN) assert(search_fits(rng, &b, contiguous, MPS_NARROW) == fits);
}

int main(int argc, char **argv) {
  long rounds = argc > 1 ? strtol(argv[1], NULL, 10) : 3000, by_models[3] = {0};
  mps_rng rng;
  mps_rng_seed(&rng, (uint64_t)rounds);
  /* Boxes that fit in one model only are rare, so a random walk goes from each to the next. */
  box jammed = {7, {1, 3, 2, 1, 2, 1, 3}, {7, 3, 3, 5, 1, 3, 1}, 4, 9};
  for (long round = 0; round < rounds; round++) {
    box b = draw_box(&rng, round % 3 ? &jammed : NULL);
    int64_t cells[MOST_SIDE] = {0}, busy[MOST_SIDE] = {0};
    bool any = try_starts(&b, busy, (1U << b.count) - 1);
    bool contiguous = any && fill_cells(&b, cells, (1U << b.count) - 1, slack_of(&b));
    check_box(&rng, b, false, any);
    check_box(&rng, b, true, contiguous);
    by_models[any + contiguous]++;
    if (any && !contiguous) jammed = b;
  }
  printf("boxes that fit in no model: %ld, one: %ld, both: %ld\n", by_models[0], by_models[1], by_models[2]);
  assert(by_models[0] > rounds / 10 && by_models[1] > rounds / 50 && by_models[2] > rounds / 10);
  return 0;
}
