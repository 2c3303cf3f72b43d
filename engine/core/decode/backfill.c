#include "core/decode/backfill.h"

#include "core/util/arithmetic.h"
#include "core/util/heap.h"
#include "core/util/ranks.h"
#include "core/util/tournament.h"

enum { POLL_EVERY = 4096 };

/* The waiting tasks of each size form a queue, linked by their places in the order. */
typedef struct {
  mps_decoder base;
  int64_t machines, makespan;
  mps_ranks sizes;
  uint32_t *queue;      /* by task */
  uint32_t *next;       /* by place */
  mps_tournament heads; /* by queue */
  mps_event *running;   /* each has a task's end and size */
  int64_t *start;
  mps_score last;
} backfill;

static void fill_queues(backfill *self, const uint32_t *order) {
  uint32_t *head = mps_tournament_clear(&self->heads);
  for (uint32_t place = self->base.instance->count; place-- > 0;) {
    uint32_t queue = self->queue[order[place]];
    self->next[place] = head[queue];
    head[queue] = place;
  }
  mps_tournament_build(&self->heads);
}

/* The energy is the work, less the part of the box that is used: it is at least what has been idle so far,
 * less the room to spare. Once the makespan is reached, that bound is exact. */
static mps_code decode(mps_decoder *decoder, const uint32_t *order, uint64_t seed, double limit,
                       mps_score *score) {
  (void)seed;
  backfill *self = (backfill *)decoder;
  const mps_instance *instance = decoder->instance;
  const int64_t horizon = self->makespan, area = mps_product(self->machines, horizon);
  const bool bounded = area < MPS_UNLIMITED;
  mps_heap running = {self->running, 0};
  int64_t now = 0, idle = self->machines, least_idle = idle, makespan = 0;
  int64_t left = instance->work, shortfall = instance->work - area;
  uint32_t waiting = instance->count;

  fill_queues(self, order);
  while (waiting > 0 && now < horizon) {
    uint32_t place = mps_tournament_before(&self->heads, mps_ranks_up_to(&self->sizes, idle));
    if (place == MPS_NOWHERE) {
      int64_t then = running.events[0].time;
      if (bounded) shortfall += idle * (mps_min(then, horizon) - now);
      if (shortfall > 0 && (double)shortfall > limit) return MPS_CUT;
      now = then;
      do idle += mps_heap_pop(&running).item;
      while (running.count > 0 && running.events[0].time == now);
      continue;
    }
    uint32_t task = order[place];
    int64_t size = instance->size[task], end = now + instance->duration[task];
    mps_tournament_set(&self->heads, self->queue[task], self->next[place]);
    mps_heap_push(&running, (mps_event){end, size});
    self->start[task] = now;
    idle -= size;
    least_idle = mps_min(least_idle, idle);
    makespan = mps_max(makespan, end);
    left -= size * (mps_min(end, horizon) - now);
    if (--waiting % POLL_EVERY == POLL_EVERY - 1 && mps_stop_due(decoder->stop)) return MPS_STOPPED;
  }
  if ((double)left > limit) return MPS_CUT;
  *score = self->last = (mps_score){(double)left, left == 0, self->machines - least_idle, makespan};
  return MPS_DONE;
}

static void extract(mps_decoder *decoder, mps_schedule *schedule) {
  const backfill *self = (backfill *)decoder;
  memcpy(schedule->start, self->start, schedule->count * sizeof *self->start);
  schedule->layout = MPS_UNASSIGNED;
  schedule->machines = self->last.machines;
  schedule->makespan = self->last.makespan;
}

static void resize(mps_decoder *decoder, int64_t machines, int64_t makespan) {
  backfill *self = (backfill *)decoder;
  self->machines = machines;
  self->makespan = makespan;
}

static mps_decoder *clone(const mps_decoder *decoder) {
  const backfill *self = (const backfill *)decoder;
  mps_decoder *copy = mps_backfill_new(decoder->instance);
  if (copy) resize(copy, self->machines, self->makespan);
  return copy;
}

static void destroy(mps_decoder *decoder) {
  backfill *self = (backfill *)decoder;
  mps_ranks_free(&self->sizes);
  free(self->queue);
  free(self->next);
  free(self->heads.node);
  free(self->running);
  free(self->start);
  free(self);
}

mps_decoder *mps_backfill_new(const mps_instance *instance) {
  static const mps_decoder_class class = {
      .decode = decode, .extract = extract, .resize = resize, .clone = clone, .free = destroy};
  backfill *self = calloc(1, sizeof *self);
  if (!self) return NULL;
  uint32_t count = instance->count;
  self->base = (mps_decoder){.class = &class, .instance = instance, .repeatable = true};
  resize(&self->base, instance->max_size, MPS_UNLIMITED);
  self->queue = calloc(count, sizeof *self->queue);
  self->next = calloc(count, sizeof *self->next);
  self->running = calloc(count, sizeof *self->running);
  self->start = calloc(count, sizeof *self->start);
  if (!self->queue || !self->next || !self->running || !self->start ||
      !mps_ranks_init(&self->sizes, instance->size, count) ||
      !mps_tournament_init(&self->heads, self->sizes.count)) {
    destroy(&self->base);
    return NULL;
  }
  for (uint32_t task = 0; task < count; task++)
    self->queue[task] = mps_ranks_up_to(&self->sizes, instance->size[task]) - 1;
  return &self->base;
}
