#include "core/bounds/project/energy.h"

enum { MOST_SPANS = 64, STEPS_AN_EVENT = 40 };

/* What happens to a task's work as the end of a span moves on. An event's item is task * KINDS + kind. */
enum { BEGINS, ENDS, IS_INSIDE, KINDS };

static mps_heap list_events(mps_windows *self, int side, int64_t from) {
  mps_heap heap = {self->events, 0};
  for (uint32_t task = 0; task < self->project->count; task++) {
    const int64_t start = self->margin[side][task], duration = self->duration[task];
    const int64_t part = mps_min(duration, start + duration - from), item = (int64_t)task * KINDS;
    const int64_t begin = mps_max(from, mps_latest_start(self, side, task));
    if (part <= 0) continue;
    mps_heap_push(&heap, (mps_event){begin, item + BEGINS});
    mps_heap_push(&heap, (mps_event){begin + part, item + (start >= from ? IS_INSIDE : ENDS)});
  }
  return heap;
}

/* Tries every span that begins at `from`. A task that lies wholly inside counts its least work, which with a
 * choice of modes is more than its least need for its least duration. */
static bool overloaded_from(mps_windows *self, int side, int64_t from) {
  const mps_project *project = self->project;
  int64_t work[MPS_MOST_ROWS] = {0}, rate[MPS_MOST_ROWS] = {0}, now = from;
  mps_heap heap = list_events(self, side, from);
  self->steps += (int64_t)heap.count * (STEPS_AN_EVENT + 3 * project->rows);
  while (heap.count) {
    const mps_event event = mps_heap_pop(&heap);
    const int64_t task = event.item / KINDS, kind = event.item % KINDS;
    const int64_t *need = self->need + task * project->rows, *whole = self->work + task * project->rows;
    for (uint32_t r = 0; r < project->rows; r++) {
      work[r] += rate[r] * (event.time - now);
      if (kind == IS_INSIDE) work[r] += whole[r] - need[r] * self->duration[task];
      rate[r] += kind == BEGINS ? need[r] : -need[r];
      if (work[r] > mps_product(event.time - from, project->capacity[r])) return true;
    }
    now = event.time;
  }
  return false;
}

/* Spans begin at the distinct earliest starts, or at an even sample of them. */
static bool overloaded(mps_windows *self, int side) {
  uint32_t count = 0;
  mps_windows_sort(self, self->margin[side]);
  for (uint32_t i = self->project->count; i-- > 0;)
    if (count == 0 || self->events[i].time > self->times[count - 1])
      self->times[count++] = self->events[i].time;
  for (uint32_t i = 0; i < count; i += 1 + count / MOST_SPANS)
    if (overloaded_from(self, side, self->times[i])) return true;
  return false;
}

bool mps_windows_overloaded(mps_windows *windows) { return overloaded(windows, 0) || overloaded(windows, 1); }
