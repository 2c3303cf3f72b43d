#include "core/bounds/project/windows.h"

#include <string.h>

#include "core/bounds/project/energy.h"
#include "core/bounds/project/turns.h"
#include "core/util/ranks.h"

/* With long durations, windows can creep by small amounts for very many rounds. */
enum { MOST_ROUNDS = 12 };

bool mps_windows_init(mps_windows *windows, mps_arena *memory, const mps_project *project) {
  const size_t count = project->count, cells = count * project->rows;
  *windows = (mps_windows){.project = project};
  return MPS_TAKE(memory, windows->margin[0], count) && MPS_TAKE(memory, windows->margin[1], count) &&
         MPS_TAKE(memory, windows->duration, count) && MPS_TAKE(memory, windows->need, cells) &&
         MPS_TAKE(memory, windows->work, cells) && MPS_TAKE(memory, windows->times, 2 * count + 1) &&
         MPS_TAKE(memory, windows->loads, 2 * cells) && MPS_TAKE(memory, windows->events, 3 * count + 1);
}

void mps_windows_open(mps_windows *windows, int64_t makespan) {
  const mps_project *project = windows->project;
  windows->makespan = makespan;
  windows->rounds = 0;
  memcpy(windows->margin[0], project->instance->head, project->count * sizeof(int64_t));
  memcpy(windows->margin[1], project->instance->tail, project->count * sizeof(int64_t));
}

void mps_windows_sort(mps_windows *windows, const int64_t *key) {
  const uint32_t count = windows->project->count;
  mps_heap heap = {windows->events + count, 0};
  for (uint32_t task = 0; task < count; task++) mps_heap_push(&heap, (mps_event){key[task], task});
  for (uint32_t i = count; i-- > 0;) windows->events[i] = mps_heap_pop(&heap);
}

/* Takes the least figures of the modes that fit a task's window. False if none does. */
static bool measure(mps_windows *self, uint32_t task) {
  const mps_project *project = self->project;
  const mps_mode *first = project->mode + project->modes[task],
                 *end = project->mode + project->modes[task + 1];
  const int64_t room = mps_latest_end(self, 0, task) - self->margin[0][task];
  int64_t *need = self->need + (size_t)task * project->rows,
          *work = self->work + (size_t)task * project->rows;
  self->duration[task] = first->duration;
  for (const mps_mode *mode = first; mode < end && mode->duration <= room; mode++) {
    for (uint32_t r = 0; r < project->rows; r++) {
      need[r] = mps_min(mode->need[r], mode == first ? MPS_UNLIMITED : need[r]);
      work[r] = mps_min(mode->need[r] * mode->duration, mode == first ? MPS_UNLIMITED : work[r]);
    }
    self->steps += 2 * (int64_t)project->rows;
  }
  return first->duration <= room;
}

/* False if the task then no longer fits its window. */
static bool delay(mps_windows *self, int side, uint32_t task, int64_t start) {
  if (start <= self->margin[side][task]) return true;
  self->margin[side][task] = start;
  self->narrowed = true;
  return start <= mps_latest_start(self, side, task);
}

static bool must_precede(const mps_windows *self, int side, uint32_t other, uint32_t task) {
  const mps_project *project = self->project;
  return mps_related(&project->apart, task, other) &&
         (mps_related(&project->earlier[side], task, other) ||
          self->margin[side][task] + self->duration[task] > mps_latest_start(self, side, other));
}

/* A task waits for each that must precede it, and for the work of all those that start from some time on.
 * `sorted` has every task with a time before which it cannot start, the latest first. */
static int64_t after_others(mps_windows *self, int side, uint32_t task, const mps_event *sorted) {
  const mps_project *project = self->project;
  int64_t start = self->margin[side][task], work[MPS_MOST_ROWS];
  memset(work, 0, project->rows * sizeof *work);
  for (const mps_event *event = sorted; event < sorted + project->count; event++) {
    const uint32_t other = (uint32_t)event->item;
    if (!must_precede(self, side, other, task)) continue;
    start = mps_max(start, self->margin[side][other] + self->duration[other]);
    for (uint32_t r = 0; r < project->rows; r++) {
      work[r] += self->work[(size_t)other * project->rows + r];
      if (work[r] > mps_product(start - event->time, project->capacity[r]))
        start = event->time + mps_divide_up(work[r], project->capacity[r]);
    }
    self->steps += 2 * (int64_t)project->rows;
  }
  self->steps += 2 * (int64_t)project->count;
  return start;
}

static bool follow(mps_windows *self, int side) {
  const uint32_t count = self->project->count;
  mps_windows_sort(self, self->margin[side]);
  for (uint32_t i = 0; i < count; i++) {
    const uint32_t task = self->project->instance->sorted[side ? count - 1 - i : i];
    if (!delay(self, side, task, after_others(self, side, task, self->events))) return false;
  }
  return true;
}

/* A task surely runs from its latest start to its earliest end. Lists the times at which the load of these
 * parts changes, with the load from each on, and gives their number. */
static uint32_t draw_timetable(mps_windows *self, int side) {
  const uint32_t rows = self->project->rows;
  mps_heap heap = {self->events, 0};
  for (uint32_t task = 0; task < self->project->count; task++) {
    const int64_t from = mps_latest_start(self, side, task),
                  to = self->margin[side][task] + self->duration[task];
    if (from >= to) continue;
    mps_heap_push(&heap, (mps_event){from, task});
    mps_heap_push(&heap, (mps_event){to, ~(int64_t)task});
  }
  int64_t load[MPS_MOST_ROWS] = {0};
  uint32_t count = 0;
  while (heap.count) {
    const mps_event event = mps_heap_pop(&heap);
    const int64_t *need = self->need + (event.item < 0 ? ~event.item : event.item) * rows;
    for (uint32_t r = 0; r < rows; r++) load[r] += event.item < 0 ? -need[r] : need[r];
    if (heap.count && heap.events[0].time == event.time) continue;
    memcpy(self->loads + (size_t)count * rows, load, rows * sizeof *load);
    self->times[count++] = event.time;
  }
  return count;
}

/* The earliest start at which a task fits beside the sure parts of the others. */
static int64_t beside_others(mps_windows *self, int side, uint32_t task, uint32_t changes) {
  const mps_project *project = self->project;
  const int64_t *need = self->need + (size_t)task * project->rows, duration = self->duration[task];
  int64_t start = self->margin[side][task];
  const int64_t from = mps_latest_start(self, side, task), to = start + duration;
  uint32_t i = mps_count_up_to(self->times, changes, start);
  for (i -= i > 0; i + 1 < changes && self->times[i] - duration < start; i++) {
    const bool counted = from <= self->times[i] && self->times[i] < to;
    for (uint32_t r = 0; r < project->rows; r++)
      if (self->loads[(size_t)i * project->rows + r] + (counted ? 0 : need[r]) > project->capacity[r])
        start = self->times[i + 1];
    self->steps += 2 * (int64_t)project->rows;
  }
  return start;
}

static bool avoid(mps_windows *self, int side) {
  const uint32_t changes = draw_timetable(self, side);
  for (uint32_t task = 0; task < self->project->count; task++)
    if (!delay(self, side, task, beside_others(self, side, task, changes))) return false;
  return true;
}

mps_windows_state mps_windows_narrow(mps_windows *windows) {
  const uint32_t count = windows->project->count;
  windows->narrowed = false;
  windows->steps += 200 * (int64_t)count;
  for (uint32_t task = 0; task < count; task++)
    if (!measure(windows, task)) return MPS_REFUTED;
  for (int side = 0; side < 2; side++)
    if (!follow(windows, side) || !avoid(windows, side)) return MPS_REFUTED;
  if (windows->narrowed && ++windows->rounds < MOST_ROUNDS) return MPS_NARROWING;
  return mps_windows_overbooked(windows) || mps_windows_overloaded(windows) ? MPS_REFUTED : MPS_SETTLED;
}
