#include "core/decode/backfill.h"

#include "core/util/arithmetic.h"
#include "core/util/heap.h"
#include "core/util/ranks.h"
#include "core/util/tournament.h"

enum { POLL_EVERY = 4096 };

/* The waiting tasks of each size form a queue, linked by their places in the order. */
typedef struct {
  mps_decoder base;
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
  for (uint32_t place = self->base.places; place-- > 0;) {
    self->start[order[place]] = -1;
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
  const int64_t horizon = decoder->makespan, area = mps_product(decoder->machines, horizon);
  const bool bounded = area < MPS_UNLIMITED;
  mps_heap running = {self->running, 0};
  int64_t now = 0, idle = decoder->machines, least_idle = idle, makespan = 0;
  int64_t left = mps_decoder_work(decoder, order), shortfall = left - area;
  uint32_t waiting = decoder->places;

  fill_queues(self, order);
  while (waiting > 0 && now < horizon) {
    uint32_t place = mps_tournament_before(&self->heads, mps_ranks_of(&self->sizes, idle));
    if (place == MPS_NOWHERE) {
      assert(running.count > 0);
      int64_t then = running.events[0].time;
      if (bounded) shortfall += idle * (mps_min(then, horizon) - now);
      if (shortfall > 0 && (double)shortfall > limit) break;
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
  assert(left >= shortfall);
  *score = self->last = (mps_score){(double)left, left == 0, decoder->machines - least_idle, makespan};
  return score->energy > limit ? MPS_CUT : MPS_DONE;
}

static void extract(mps_decoder *decoder, mps_schedule *schedule) {
  const backfill *self = (backfill *)decoder;
  memcpy(schedule->start, self->start, schedule->count * sizeof *self->start);
  schedule->layout = MPS_UNASSIGNED;
  schedule->machines = self->last.machines;
  schedule->makespan = self->last.makespan;
}

static mps_decoder *clone(const mps_decoder *decoder) { return mps_backfill_new(decoder->instance); }

mps_decoder *mps_backfill_new(const mps_instance *instance) {
  static const mps_decoder_class class = {
      .decode = decode, .extract = extract, .clone = clone, .energy = MPS_WORK_LEFT_OUT};
  backfill *self = mps_decoder_new(sizeof *self, &class, instance);
  if (!self) return NULL;
  uint32_t count = instance->count;
  mps_arena *memory = &self->base.memory;
  bool ready = MPS_TAKE(memory, self->queue, count) && MPS_TAKE(memory, self->next, count) &&
               MPS_TAKE(memory, self->running, count) && MPS_TAKE(memory, self->start, count) &&
               mps_ranks_init(&self->sizes, memory, instance->size, count) &&
               mps_tournament_init(&self->heads, memory, self->sizes.count);
  for (uint32_t task = 0; ready && task < count; task++)
    self->queue[task] = mps_ranks_of(&self->sizes, instance->size[task]) - 1;
  return mps_object_if(ready, &self->base);
}
