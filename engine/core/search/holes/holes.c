#include "core/search/holes/holes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "core/model/order.h"
#include "core/search/holes/space.h"
#include "core/util/arithmetic.h"

enum { STEPS_AN_EFFORT = 1000, STEPS_A_MOVE = 60, STEPS_A_SORTED_TASK = 80, POLL_EFFORT = 500 };

enum { DURATION_POWER = 4 };

/* The first temperature, as a part of the current energy; it falls to zero. */
static const double HEAT = 0.02;

/* Each task counts as wider by this part of the machines, or long narrow ones would overrun at little cost.
 */
static const double EXTRA_WIDTH = 0.1;

static const double SIDE_MOVES = 0.2;

typedef struct {
  mps_search base;
  mps_holes_plan plan;
  mps_rng rng;
  mps_space *space;
  mps_item *best;            /* every task, with the head of the least makespan so far; NULL until sorted */
  mps_item *current, *trial; /* heads; NULL until set up */
  int64_t least_size, least_duration; /* in the head */
  double energy;                      /* of `current` */
  int64_t makespan;                   /* of the head of `best` */
  uint32_t placed;                    /* tasks of `best` in the schedule, once annealing is over */
  mps_schedule *schedule;
} holes;

static bool sort_tasks(holes *self) {
  const mps_instance *instance = self->base.instance;
  uint32_t *sorted = calloc(instance->count, sizeof *sorted);
  bool ready = sorted && mps_order_sort(sorted, instance, (int)self->plan.skew, DURATION_POWER);
  self->best = ready ? calloc(instance->count, sizeof *self->best) : NULL;
  for (uint32_t i = 0; self->best && i < instance->count; i++)
    self->best[i] = (mps_item){instance->size[sorted[i]], instance->duration[sorted[i]], sorted[i], false};
  free(sorted);
  self->space->steps += (int64_t)instance->count * STEPS_A_SORTED_TASK;
  return self->best;
}

/* Makes the trial the current head, unless its energy exceeds `limit`. */
static mps_code try_head(holes *self, double limit) {
  const mps_holes_plan *plan = &self->plan;
  mps_space *space = self->space;
  double energy = 0, extra = EXTRA_WIDTH * (double)plan->machines;
  int64_t makespan = 0;
  space->class->clear(space, self->least_size, self->least_duration);
  for (const mps_item *item = self->trial; item < self->trial + plan->head; item++) {
    mps_place place;
    if (!space->class->place(space, item, &place)) return MPS_NOMEM;
    int64_t end = place.start + item->duration;
    makespan = mps_max(makespan, end);
    if (end <= plan->aim) continue;
    energy += ((double)item->size + extra) * (double)mps_min(item->duration, end - plan->aim);
    if (energy > limit) return MPS_DONE;
  }
  self->energy = energy;
  memcpy(self->current, self->trial, plan->head * sizeof *self->trial);
  if (makespan >= self->makespan) return MPS_DONE;
  self->makespan = makespan;
  memcpy(self->best, self->trial, plan->head * sizeof *self->trial);
  return MPS_DONE;
}

static mps_code set_up(holes *self) {
  uint32_t head = self->plan.head;
  if (!self->best && !sort_tasks(self)) return MPS_NOMEM;
  self->current = calloc(2 * (size_t)head, sizeof *self->current);
  if (!self->current) return MPS_NOMEM;
  self->trial = memcpy(self->current + head, self->best, head * sizeof *self->best);
  self->least_size = self->least_duration = self->makespan = MPS_UNLIMITED;
  for (uint32_t i = 0; i < head; i++) {
    self->least_size = mps_min(self->least_size, self->best[i].size);
    self->least_duration = mps_min(self->least_duration, self->best[i].duration);
  }
  return try_head(self, INFINITY);
}

/* Early places, where the large tasks are, come up more often. */
static uint32_t draw_place(holes *self) {
  double draw = mps_rng_float(&self->rng);
  return (uint32_t)(draw * draw * self->plan.head);
}

/* Makes the trial a neighbour of the current head. False if it is sure to have the same schedule. */
static bool move(holes *self) {
  mps_item *items = memcpy(self->trial, self->current, self->plan.head * sizeof *items);
  uint32_t from = draw_place(self), to = draw_place(self);
  mps_item moved = items[from];
  if (self->plan.contiguous && mps_rng_float(&self->rng) < SIDE_MOVES) {
    items[from].last = !moved.last;
    return true;
  }
  if (moved.size == items[to].size && moved.duration == items[to].duration) return false;
  if (mps_rng_next(&self->rng) & 1)
    items[from] = items[to];
  else if (from < to)
    memmove(items + from, items + from + 1, (to - from) * sizeof *items);
  else
    memmove(items + to + 1, items + to, (from - to) * sizeof *items);
  items[to] = moved;
  return true;
}

static mps_code anneal_step(holes *self) {
  self->space->steps += STEPS_A_MOVE + self->plan.head;
  if (!move(self)) return MPS_DONE;
  double temperature = HEAT * self->energy * (1 - (double)self->base.spent / (double)self->plan.effort);
  return try_head(self, self->energy - temperature * log(1 - mps_rng_float(&self->rng)));
}

static mps_code fill_step(holes *self) {
  const mps_instance *instance = self->base.instance;
  mps_space *space = self->space;
  if (!self->schedule) {
    if (!(self->schedule = mps_schedule_new(instance->count))) return MPS_NOMEM;
    space->class->clear(space, instance->min_size, instance->min_duration);
  }
  const mps_item *item = &self->best[self->placed];
  mps_place place;
  if (!space->class->place(space, item, &place)) return MPS_NOMEM;
  self->schedule->start[item->task] = place.start;
  self->schedule->first[item->task] = place.first;
  if (place.start + item->duration > self->plan.limit)
    self->base.verdict = MPS_GAVE_UP;
  else if (++self->placed == instance->count)
    self->base.verdict = MPS_FITS;
  return MPS_DONE;
}

static mps_code step(holes *self) {
  if (!self->current) return set_up(self);
  return self->energy > 0 && self->base.spent < self->plan.effort ? anneal_step(self) : fill_step(self);
}

static mps_code advance(mps_search *search, int64_t effort, const mps_stop *stop) {
  holes *self = (holes *)search;
  mps_code code = MPS_DONE;
  for (int64_t before = search->spent, poll = before;
       code == MPS_DONE && search->verdict == MPS_OPEN && search->spent - before < effort;) {
    if (search->spent >= poll) {
      if (mps_stop_due(stop)) return MPS_STOPPED;
      poll = search->spent + POLL_EFFORT;
    }
    code = step(self);
    search->spent = 1 + self->space->steps / STEPS_AN_EFFORT;
  }
  return code;
}

static void extract(mps_search *search, mps_schedule *schedule) {
  const holes *self = (const holes *)search;
  memcpy(schedule->start, self->schedule->start, schedule->count * sizeof *schedule->start);
  memcpy(schedule->first, self->schedule->first, schedule->count * sizeof *schedule->first);
  mps_schedule_measure(schedule, search->instance);
  if (self->plan.contiguous) return;
  schedule->layout = MPS_UNASSIGNED;
  schedule->machines = mps_profile_peak(self->space);
}

static void destroy(mps_search *search) {
  holes *self = (holes *)search;
  if (self->space) self->space->class->free(self->space);
  mps_schedule_free(self->schedule);
  free(self->best);
  free(self->current);
  free(self);
}

static const mps_search_class CLASS = {.advance = advance, .extract = extract, .free = destroy};

bool mps_holes_is_parent(const mps_search *search) {
  return search->class == &CLASS && search->verdict == MPS_FITS;
}

mps_search *mps_holes_new(const mps_instance *instance, const mps_holes_plan *plan,
                          const mps_search *parent) {
  holes *self = calloc(1, sizeof *self);
  if (!self) return NULL;
  self->base = (mps_search){.class = &CLASS, .instance = instance};
  self->plan = *plan;
  mps_rng_seed(&self->rng, plan->seed);
  self->space = plan->contiguous ? mps_rectangles_new(plan->machines)
                                 : mps_profile_new(plan->machines, instance->count);
  if (parent) self->best = calloc(instance->count, sizeof *self->best);
  if (!self->space || (parent && !self->best)) {
    destroy(&self->base);
    return NULL;
  }
  if (parent) memcpy(self->best, ((const holes *)parent)->best, instance->count * sizeof *self->best);
  return &self->base;
}
