/* A configuration is a set of tasks that can run at once. The revised simplex method chooses how long each
 * runs, and a knapsack over the dual prices finds the next one to try.
 *
 * Floating point only suggests prices. With any whole prices, no moment earns more than the knapsack's value,
 * so the makespan is at least the price of all the durations over that value; this is computed exactly. */
#include "core/bounds/relaxation.h"

#include <math.h>

#include "core/bounds/knapsack.h"
#include "core/util/arithmetic.h"

enum { MOST_PIVOTS_A_GROUP = 60, CELLS_AN_EFFORT = 900, TASKS_AN_EFFORT = 50 };

static const double TOLERANCE = 1e-9;

typedef struct {
  mps_search base;
  int64_t machines, known;
  mps_groups groups;
  mps_knapsack knapsack;
  uint32_t pivots;
  double *inverse;              /* of the basis; a row for each configuration in it. NULL until set up */
  double time[MPS_MOST_GROUPS]; /* for which each of them runs */
  double dual[MPS_MOST_GROUPS];
} relaxation;

/* The first basis runs each group by itself. */
static mps_code set_up(relaxation *self) {
  if (!mps_groups_init(&self->groups, self->base.instance, self->machines)) return MPS_NOMEM;
  size_t count = self->groups.count;
  mps_arena *memory = &self->base.memory;
  if (!mps_knapsack_init(&self->knapsack, memory, &self->groups) ||
      !MPS_TAKE(memory, self->inverse, count * count))
    return MPS_NOMEM;
  for (size_t i = 0; i < count; i++) {
    self->dual[i] = self->inverse[i * count + i] = 1.0 / self->groups.group[i].copies;
    self->time[i] = (double)self->groups.group[i].duration * self->dual[i];
  }
  self->base.spent += 10 + self->base.instance->count / TASKS_AN_EFFORT;
  return MPS_DONE;
}

/* Finds the configuration that the duals value most, and raises the bound. */
static void price(relaxation *self, uint32_t *copies) {
  const mps_groups *groups = &self->groups;
  double top = TOLERANCE;
  for (uint32_t i = 0; i < groups->count; i++) top = fmax(top, self->dual[i]);
  int64_t prices[MPS_MOST_GROUPS];
  mps_uint128 total = 0;
  for (uint32_t i = 0; i < groups->count; i++) {
    prices[i] = (int64_t)(fmax(self->dual[i] / top, 0) * MPS_TOP_PRICE);
    total += (mps_uint128)prices[i] * (uint64_t)groups->group[i].duration;
  }
  uint64_t most = (uint64_t)mps_knapsack_solve(&self->knapsack, prices, copies);
  if (most > 0) self->base.value = mps_max(self->base.value, (int64_t)((total + most - 1) / most));
}

static void subtract(double *restrict row, const double *restrict other, double factor, size_t count) {
  for (size_t i = 0; i < count; i++) row[i] -= factor * other[i];
}

/* Brings a configuration into the basis. False if it does not shorten the schedule. */
static bool pivot(relaxation *self, const uint32_t *copies) {
  size_t count = self->groups.count, leaving = count;
  double rate[MPS_MOST_GROUPS] = {0}, gain = -1, time = INFINITY;
  for (size_t i = 0; i < count; i++) {
    gain += copies[i] * self->dual[i];
    for (size_t row = 0; copies[i] && row < count; row++)
      rate[row] += copies[i] * self->inverse[row * count + i];
  }
  for (size_t row = 0; row < count; row++) {
    /* The slack favours large pivots among rows that tie. */
    double lasts = rate[row] > TOLERANCE ? (fmax(self->time[row], 0) + TOLERANCE) / rate[row] : INFINITY;
    if (lasts < time) leaving = row;
    time = fmin(time, lasts);
  }
  if (!(gain > TOLERANCE) || leaving == count) return false;

  double *entering = self->inverse + leaving * count;
  for (size_t i = 0; i < count; i++) entering[i] /= rate[leaving];
  for (size_t row = 0; row < count; row++)
    if (row != leaving && rate[row] != 0) subtract(self->inverse + row * count, entering, rate[row], count);
  subtract(self->dual, entering, gain, count);
  subtract(self->time, rate, time, count);
  self->time[leaving] = time;
  return true;
}

/* The basis is a schedule with interruptions, so no bound can pass its length. */
static bool can_rise(const relaxation *self) {
  double length = 0;
  for (uint32_t row = 0; row < self->groups.count; row++) length += self->time[row];
  return length * (1 - TOLERANCE) > (double)mps_max(self->known, self->base.value) &&
         self->pivots < MOST_PIVOTS_A_GROUP * self->groups.count;
}

static mps_code step(mps_search *search, int64_t effort, const mps_stop *stop) {
  (void)effort, (void)stop;
  relaxation *self = (relaxation *)search;
  if (!self->inverse) return set_up(self);
  uint32_t copies[MPS_MOST_GROUPS] = {0};
  price(self, copies);
  assert(search->value <= search->instance->total_duration);
  if (!pivot(self, copies) || !can_rise(self))
    search->verdict = search->value > self->known ? MPS_IMPOSSIBLE : MPS_GAVE_UP;
  self->pivots++;
  search->spent += 1 + (self->knapsack.cells + self->groups.count * self->groups.count / 2) / CELLS_AN_EFFORT;
  return MPS_DONE;
}

mps_search *mps_relaxation_new(const mps_instance *instance, int64_t machines, int64_t known) {
  static const mps_search_class class = {.step = step};
  relaxation *self = mps_search_new(sizeof *self, &class, instance);
  if (!self) return NULL;
  self->machines = machines;
  self->known = known;
  return &self->base;
}
