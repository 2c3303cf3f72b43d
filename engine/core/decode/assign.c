#include "core/decode/assign.h"

#include <stdlib.h>
#include <string.h>

#include "core/space/pieces.h"
#include "core/util/arithmetic.h"
#include "core/util/heap.h"
#include "core/util/sort.h"

typedef struct {
  mps_arena memory;
  uint32_t *by_start;
  mps_pieces *row;
  mps_heap running; /* each event has a task's end and the first of its pieces */
  mps_range *found; /* in the order of `by_start` */
  size_t count, capacity;
  size_t *range_index; /* until the sweep ends, entry i + 1 counts the ranges of task i */
} sweep;

/* Tasks that start together go longest first, which puts those that end together side by side. */
static uint32_t *sort_by_start(mps_arena *memory, const mps_schedule *schedule,
                               const mps_instance *instance) {
  int64_t *brevity;
  if (!MPS_TAKE(memory, brevity, schedule->count)) return NULL;
  for (uint32_t task = 0; task < schedule->count; task++)
    brevity[task] = -mps_schedule_shape(schedule, instance, task).duration;
  return mps_sort_new(memory, schedule->count, schedule->start, brevity);
}

static void release_until(sweep *self, int64_t now) {
  while (self->running.count > 0 && self->running.events[0].time <= now) {
    for (uint32_t piece = (uint32_t)mps_heap_pop(&self->running).item, next; piece; piece = next) {
      next = self->row->piece[piece].next;
      mps_pieces_release(self->row, piece);
    }
  }
}

static bool record(sweep *self, const mps_piece *piece) {
  if (!MPS_GROW(&self->memory, self->found, self->count, &self->capacity, self->count + 1)) return false;
  self->found[self->count++] = (mps_range){piece->first, piece->first + piece->length - 1};
  return true;
}

static mps_code seat(sweep *self, uint32_t task, int64_t size, int64_t end) {
  uint32_t list = 0;
  while (size > 0) {
    uint32_t id = mps_pieces_take(self->row, size, end);
    if (!id) return MPS_CUT;
    mps_piece *piece = &self->row->piece[id];
    if (!record(self, piece)) return MPS_NOMEM;
    self->range_index[task + 1]++;
    size -= piece->length;
    piece->next = list;
    list = id;
  }
  mps_heap_push(&self->running, (mps_event){end, list});
  return MPS_DONE;
}

static int compare_ranges(const void *a, const void *b) {
  int64_t first = ((const mps_range *)a)->first, second = ((const mps_range *)b)->first;
  return (first > second) - (first < second);
}

/* Moves the ranges into the schedule, in the order of the tasks. */
static mps_code deliver(sweep *self, mps_schedule *schedule) {
  mps_range *ranges;
  if (!MPS_TAKE(&schedule->memory, ranges, self->count)) return MPS_NOMEM;
  size_t *index = self->range_index;
  for (uint32_t task = 0; task < schedule->count; task++) index[task + 1] += index[task];
  mps_range *from = self->found;
  schedule->machines = 0;
  for (uint32_t i = 0; i < schedule->count; i++) {
    uint32_t task = self->by_start[i];
    size_t count = index[task + 1] - index[task];
    if (count > 1) qsort(from, count, sizeof *from, compare_ranges);
    memcpy(ranges + index[task], from, count * sizeof *from);
    schedule->first[task] = from->first;
    schedule->machines = mps_max(schedule->machines, from[count - 1].last + 1);
    from += count;
  }
  schedule->layout = MPS_RANGES;
  schedule->ranges = ranges;
  schedule->room = self->count;
  schedule->range_index = index;
  return MPS_DONE;
}

mps_code mps_schedule_assign(mps_schedule *schedule, const mps_instance *instance) {
  if (schedule->layout != MPS_UNASSIGNED) return MPS_DONE;
  uint32_t count = schedule->count;
  sweep self = {.capacity = count};
  bool ready = (self.by_start = sort_by_start(&self.memory, schedule, instance)) &&
               (self.row = mps_pieces_new(&self.memory, schedule->machines, count)) &&
               MPS_TAKE(&self.memory, self.running.events, count) &&
               MPS_TAKE(&self.memory, self.found, count) &&
               MPS_TAKE(&schedule->memory, self.range_index, (size_t)count + 1);
  mps_code code = ready ? MPS_DONE : MPS_NOMEM;
  for (uint32_t i = 0; i < count && code == MPS_DONE; i++) {
    uint32_t task = self.by_start[i];
    release_until(&self, schedule->start[task]);
    code = seat(&self, task, mps_schedule_shape(schedule, instance, task).size,
                mps_schedule_end(schedule, instance, task));
  }
  if (code == MPS_DONE) code = deliver(&self, schedule);
  mps_arena_free(self.memory);
  return code;
}
