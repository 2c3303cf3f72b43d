#include "core/decode/serial/scheme.h"

#include <math.h>
#include <string.h>

#include "core/util/sort.h"

enum { POLL_EVERY = 256, STEPS_A_SLOTTED_TASK = 45, STEPS_A_LINK = 2, STEPS_A_SORTED_TASK = 3 };
/* A makespan of at most this many ticks for each task is sorted by counting. */
enum { TICKS_A_TASK = 4 };

bool mps_scheme_init(mps_scheme *self, mps_arena *memory, const mps_instance *instance, bool contiguous,
                     mps_isa isa, int64_t *steps) {
  const size_t count = instance->count;
  *self = (mps_scheme){.instance = instance, .machines = instance->max_size, .top = MPS_UNLIMITED};
  self->steps = steps;
  /* One machine is its own neighbour, and the profile is quicker. */
  contiguous = contiguous && (instance->total_size > instance->count || !instance->features);
  return mps_space_init(&self->space, memory, instance, contiguous, steps) &&
         mps_schedule_init(&self->schedule, memory, instance->count) && MPS_TAKE(memory, self->end, count) &&
         MPS_TAKE(memory, self->spare, count) && MPS_TAKE(memory, self->counts, TICKS_A_TASK * count + 2) &&
         (!self->space.shared ||
          mps_slots_init(&self->slots, memory, instance, &self->space.bands.packed, isa));
}

bool mps_scheme_begin(mps_scheme *self, const uint32_t *tasks, uint32_t count, bool mirrored) {
  const mps_instance *instance = self->instance;
  mps_shape least = {instance->min_size, instance->min_duration};
  if (self->space.contiguous && count < instance->count && !instance->shapes) {
    least = (mps_shape){MPS_UNLIMITED, MPS_UNLIMITED};
    for (uint32_t i = 0; i < count; i++)
      least = (mps_shape){mps_min(least.size, instance->size[tasks[i]]),
                          mps_min(least.duration, instance->duration[tasks[i]])};
  }
  if (instance->before.index && count < instance->count)
    memset(self->end, 0, instance->count * sizeof *self->end);
  self->mirrored = mirrored;
  self->slotted = false;
  self->placed = 0;
  self->makespan = self->highest = 0;
  self->overrun = 0;
  return mps_space_clear(&self->space, self->machines, least.size, least.duration);
}

int64_t mps_scheme_ready(const mps_scheme *self, uint32_t task) {
  const mps_instance *instance = self->instance;
  int64_t ready = self->mirrored ? 0 : mps_release_of(instance, task);
  for (mps_tasks other = mps_links_of(self->mirrored ? &instance->followers : &instance->before, task);
       other.begin != other.end; other.begin++, *self->steps += STEPS_A_LINK)
    ready = mps_max(ready, self->end[*other.begin]);
  return ready;
}

static mps_placing best_option(mps_scheme *self, uint32_t task, int64_t ready) {
  const mps_instance *instance = self->instance;
  const double machines = (double)self->machines, share = mps_share_of(instance, task);
  const int64_t path = self->mirrored ? instance->head[task] : instance->tail[task];
  mps_placing best = {0};
  double least[2] = {INFINITY, INFINITY};
  for (uint32_t k = 0; k < mps_shape_count(instance, task); k++) {
    const mps_shape shape = mps_shape_of(instance, task, k);
    if (shape.size > self->machines) continue;
    const mps_spot spot = mps_space_find(&self->space, task, shape, ready);
    const double end = (double)(spot.start + shape.duration), work = share * (double)mps_shape_work(shape);
    const double keys[2] = {fmax(end + (double)path, (double)instance->work / machines) + work / machines,
                            end};
    if (!mps_keys_before(keys, least, 2)) continue;
    memcpy(least, keys, sizeof least);
    best = (mps_placing){spot, (uint8_t)k};
  }
  return best;
}

mps_placing mps_scheme_find(mps_scheme *self, uint32_t task, uint8_t shape) {
  const mps_instance *instance = self->instance;
  const int64_t ready = instance->features ? mps_scheme_ready(self, task) : 0;
  if (shape == MPS_BEST_SHAPE && mps_shape_count(instance, task) > 1) return best_option(self, task, ready);
  shape = shape == MPS_BEST_SHAPE ? 0 : shape;
  return (mps_placing){mps_space_find(&self->space, task, mps_shape_of(instance, task, shape), ready), shape};
}

static void count_task(mps_scheme *self, uint32_t task, mps_shape shape) {
  const int64_t end = self->end[task];
  self->makespan = mps_max(self->makespan, self->mirrored ? end + mps_release_of(self->instance, task) : end);
  if (end > self->top)
    self->overrun +=
        ((double)shape.size + self->extra_width) * (double)mps_min(shape.duration, end - self->top);
}

bool mps_scheme_put(mps_scheme *self, uint32_t task, mps_placing option) {
  const mps_shape shape = mps_shape_of(self->instance, task, option.shape);
  self->schedule.shape[task] = option.shape;
  self->end[task] = option.spot.start + shape.duration;
  self->highest = mps_max(self->highest, option.spot.first + shape.size);
  self->placed++;
  count_task(self, task, shape);
  return mps_space_put(&self->space, &self->schedule, task, option.spot);
}

static void run_slotted(mps_scheme *self, const uint32_t *list, uint32_t count) {
  const mps_instance *instance = self->instance;
  self->makespan =
      self->slots.pass(&self->slots, list, count, self->mirrored, self->schedule.start, self->end);
  self->slotted = true;
  self->placed = count;
  *self->steps += STEPS_A_SLOTTED_TASK * (int64_t)count;
  if (self->makespan <= self->top && !(self->mirrored && instance->release)) return;
  for (uint32_t i = 0; i < count; i++) count_task(self, list[i], mps_shape_of(instance, list[i], 0));
}

mps_code mps_scheme_run(mps_scheme *self, const uint32_t *list, uint32_t count, const uint8_t *shapes,
                        mps_patience patience) {
  if (self->slots.pass && self->machines == 1 && self->placed == 0) run_slotted(self, list, count);
  while (self->placed < count && self->overrun <= patience.limit) {
    if (*self->steps >= patience.pause ||
        (self->placed % POLL_EVERY == POLL_EVERY - 1 && mps_stop_due(patience.stop)))
      return MPS_STOPPED;
    const uint32_t task = list[self->placed];
    if (!mps_scheme_put(self, task, mps_scheme_find(self, task, shapes ? shapes[task] : MPS_BEST_SHAPE)))
      return MPS_NOMEM;
  }
  return self->overrun > patience.limit ? MPS_CUT : MPS_DONE;
}

bool mps_scheme_turn(mps_scheme *self, uint32_t *list, uint32_t count) {
  const int64_t *end = self->end, last = self->makespan;
  uint32_t *sorted = memcpy(self->spare, list, count * sizeof *list), *before = self->counts;
  *self->steps += STEPS_A_SORTED_TASK * (int64_t)count;
  if (last > TICKS_A_TASK * (int64_t)self->instance->count) {
    *self->steps += 8 * STEPS_A_SORTED_TASK * (int64_t)count;
    if (!mps_sort_indices(sorted, count, end)) return false;
    for (uint32_t i = 0; i < count; i++) list[i] = sorted[count - 1 - i];
    return true;
  }
  memset(before, 0, (size_t)(last + 2) * sizeof *before);
  for (uint32_t i = 0; i < count; i++) before[last - end[list[i]] + 1]++;
  for (int64_t time = 1; time < last; time++) before[time] += before[time - 1];
  for (uint32_t i = count; i-- > 0;) list[before[last - end[sorted[i]]]++] = sorted[i];
  return true;
}

int64_t mps_scheme_machines(const mps_scheme *self) {
  const mps_space *space = &self->space;
  if (space->shared) return self->slotted ? 1 : space->bands.seats.machines;
  return space->contiguous ? self->highest : mps_profile_peak(&space->profile);
}

void mps_scheme_extract(const mps_scheme *self, mps_schedule *schedule) {
  mps_schedule_copy(schedule, &self->schedule);
  for (uint32_t task = 0; self->mirrored && task < schedule->count; task++)
    schedule->start[task] = self->makespan - self->end[task];
  schedule->layout = self->space.contiguous || self->space.shared ? MPS_CONTIGUOUS : MPS_UNASSIGNED;
  schedule->machines = mps_scheme_machines(self);
  schedule->makespan = self->makespan;
  if (self->slotted)
    memset(schedule->first, 0, schedule->count * sizeof *schedule->first);
  else if (self->space.shared && self->placed == schedule->count)
    mps_seats_write(&self->space.bands.seats, schedule);
}
