#include "core/decode/queue/dispatch.h"

#include <math.h>

#include "core/decode/allot.h"
#include "core/decode/queue/backlog.h"
#include "core/space/rack.h"
#include "core/util/heap.h"
#include "core/util/rng.h"
#include "core/util/sort.h"

enum { POLL_EVERY = 1024, STEPS_A_TASK = 60 };
/* The steps that may go to vain looks at all the machines: at first, and for each task that ends. Past that,
 * tasks are offered only the machines around those that have just been left. */
enum { FIRST_CREDIT = 10000000, CREDIT_A_TASK = 1500 };

typedef struct {
  mps_decoder base;
  bool pooled; /* machines are only counted, and dealt out afterwards */
  mps_rack rack;
  mps_backlog backlog;
  mps_schedule last;
  int64_t allotted; /* the machines that its shapes are for */
  const uint32_t *order;
  uint32_t *place, *waits; /* by task */
  uint32_t *ended;         /* the tasks that have ended just now */
  mps_heap events;         /* the end of a task; or its release, with the count of tasks added */
  int64_t now, busy, credit;
} dispatcher;

static const int64_t *need_of(const dispatcher *self, uint32_t task) {
  return self->base.instance->resources ? mps_needs_of(self->base.instance, task) : self->rack.capacity;
}

static mps_shape shape_of(const dispatcher *self, uint32_t task) {
  return mps_schedule_shape(&self->last, self->base.instance, task);
}

/* For a task that waits for no other. */
static void enqueue(dispatcher *self, uint32_t task) {
  const mps_instance *instance = self->base.instance;
  if (mps_release_of(instance, task) > self->now)
    mps_heap_push(&self->events, (mps_event){instance->release[task], (int64_t)task + instance->count});
  else
    mps_backlog_set(&self->backlog, self->place[task], shape_of(self, task).size, need_of(self, task));
}

static void launch(dispatcher *self, uint32_t task) {
  const mps_seats *seats = &self->rack.seats;
  const mps_shape shape = shape_of(self, task);
  mps_backlog_set(&self->backlog, self->place[task], MPS_UNLIMITED, NULL);
  mps_heap_push(&self->events, (mps_event){self->now + shape.duration, task});
  self->last.start[task] = self->now;
  self->last.first[task] = self->pooled ? 0 : seats->ranges[seats->of[task].begin].first;
  self->busy += shape.size;
  self->last.machines = mps_max(self->last.machines, self->busy);
}

/* Starts the tasks that fit: anywhere, or else around machines that have just been left. After a task that
 * finds no room, only narrower ones are tried. */
static mps_code fill(dispatcher *self, const mps_range *left) {
  mps_rack *rack = &self->rack;
  const int64_t machines = self->base.machines;
  for (int64_t widest = machines; left || self->credit > 0 || self->busy == 0;) {
    if (!self->base.instance->resources) widest = mps_min(widest, machines - self->busy);
    const int64_t before = self->base.steps,
                  *free = left ? mps_rack_free(rack, left->first) : mps_rack_most(rack);
    const uint32_t place = mps_backlog_first(&self->backlog, widest, free);
    if (place == MPS_NOWHERE) break;
    const uint32_t task = self->order[place];
    const int64_t size = shape_of(self, task).size;
    const mps_range among =
        left ? (mps_range){left->first - size + 1, left->last + size - 1} : (mps_range){0, machines - 1};
    const mps_code code =
        self->pooled ? MPS_DONE : mps_rack_take(rack, task, need_of(self, task), size, among);
    if (code == MPS_NOMEM) return code;
    if (code == MPS_DONE) launch(self, task);
    if (code == MPS_CUT) widest = self->base.instance->resources ? size - 1 : rack->most_found;
    if (code == MPS_CUT && !left) self->credit -= self->base.steps - before;
  }
  return MPS_DONE;
}

static bool finish(dispatcher *self, uint32_t task) {
  self->busy -= shape_of(self, task).size;
  self->base.steps += STEPS_A_TASK;
  self->credit += CREDIT_A_TASK;
  for (mps_tasks next = mps_links_of(&self->base.instance->followers, task); next.begin != next.end;
       next.begin++)
    if (--self->waits[*next.begin] == 0) enqueue(self, *next.begin);
  return self->pooled || mps_rack_release(&self->rack, task, need_of(self, task));
}

/* Goes on to the time of the next event. */
static mps_code advance(dispatcher *self) {
  const mps_instance *instance = self->base.instance;
  uint32_t ended = 0;
  self->now = self->events.events[0].time;
  while (self->events.count > 0 && self->events.events[0].time == self->now) {
    const uint32_t item = (uint32_t)mps_heap_pop(&self->events).item;
    if (item >= instance->count)
      enqueue(self, item - instance->count);
    else if (!finish(self, self->ended[ended++] = item))
      return MPS_NOMEM;
  }
  mps_code code = fill(self, NULL);
  const mps_seats *seats = &self->rack.seats;
  for (uint32_t i = 0; (instance->resources || self->credit <= 0) && i < ended && code == MPS_DONE; i++) {
    const mps_seat seat = seats->of[self->ended[i]];
    code = fill(self, &(mps_range){seats->ranges[seat.begin].first, seats->ranges[seat.end - 1].last});
  }
  return code;
}

static bool begin(dispatcher *self, const uint32_t *order) {
  const mps_instance *instance = self->base.instance;
  if (self->allotted != self->base.machines && !mps_allot(instance, self->base.machines, self->last.shape))
    return false;
  self->allotted = self->base.machines;
  self->order = order;
  self->now = self->busy = self->last.machines = 0;
  self->credit = FIRST_CREDIT;
  self->events.count = 0;
  mps_rack_clear(&self->rack, self->base.machines);
  mps_backlog_clear(&self->backlog);
  for (uint32_t place = 0; place < instance->count; place++) {
    const uint32_t task = order[place];
    self->place[task] = place;
    self->waits[task] = mps_link_count(&instance->before, task);
    if (self->waits[task] == 0) enqueue(self, task);
  }
  return true;
}

static mps_code decode(mps_decoder *decoder, const uint32_t *order, uint64_t seed, double limit,
                       mps_score *score) {
  (void)seed, (void)limit;
  dispatcher *self = (dispatcher *)decoder;
  mps_code code = begin(self, order) ? fill(self, NULL) : MPS_NOMEM;
  for (uint32_t turn = 1; code == MPS_DONE && self->events.count > 0; turn++)
    code = turn % POLL_EVERY == 0 && mps_stop_due(decoder->stop) ? MPS_STOPPED : advance(self);
  *score = (mps_score){0, true, self->pooled ? self->last.machines : self->rack.seats.machines, self->now};
  return code;
}

static void extract(mps_decoder *decoder, mps_schedule *schedule) {
  const dispatcher *self = (dispatcher *)decoder;
  mps_schedule_copy(schedule, &self->last);
  schedule->layout = MPS_UNASSIGNED;
  schedule->makespan = self->now;
  if (!self->pooled) mps_seats_write(&self->rack.seats, schedule);
}

mps_decoder *mps_dispatch_new(const mps_instance *instance, bool contiguous) {
  static const mps_decoder_class class = {.decode = decode, .extract = extract, .energy = MPS_OVERRUN};
  dispatcher *self = mps_decoder_new(sizeof *self, &class, instance);
  if (!self) return NULL;
  const uint32_t count = instance->count;
  mps_arena *memory = &self->base.memory;
  self->pooled = !instance->resources && !(contiguous && instance->total_size > count);
  return mps_object_if(
      mps_rack_init(&self->rack, memory, instance, contiguous, &self->base.steps) &&
          mps_backlog_init(&self->backlog, memory, count, instance->resources, &self->base.steps) &&
          mps_schedule_init(&self->last, memory, count) && MPS_TAKE(memory, self->place, count) &&
          MPS_TAKE(memory, self->waits, count) && MPS_TAKE(memory, self->ended, count) &&
          MPS_TAKE(memory, self->events.events, count),
      self);
}

bool mps_dispatch_order(const mps_instance *instance, uint32_t rule, uint64_t seed, uint32_t *order) {
  mps_arena scratch = {0};
  int64_t *key;
  if (!MPS_TAKE(&scratch, key, instance->count)) return false;
  mps_rng rng;
  mps_rng_seed(&rng, seed);
  const double noise = rule < 2 ? 0 : mps_rng_float(&rng), haste = rule < 2 ? rule : 2 * mps_rng_float(&rng);
  const double mean_size = (double)instance->total_size / instance->count;
  for (uint32_t task = 0; task < instance->count; task++) {
    const double duration = (double)mps_least_sides(instance, task).duration;
    const double work = mps_share_of(instance, task) * (double)mps_least_work(instance, task, MPS_UNLIMITED);
    const double urgency = (double)mps_tail_of(instance, task) + duration + 4 * haste * work / mean_size;
    key[task] = mps_sort_key(-urgency * (1 + noise * mps_rng_float(&rng)));
    order[task] = task;
  }
  const bool sorted = mps_sort_indices(order, instance->count, key);
  mps_arena_free(scratch);
  return sorted;
}
