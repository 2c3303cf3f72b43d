/* Sweeps through time with the set of busy ranges. While there is no fault they are disjoint, so a range
 * that starts can only collide with its two neighbours in that set. */
#include "core/check/check.h"

#include <stdlib.h>

#define NONE SIZE_MAX

typedef struct {
  int64_t first, last;
  uint32_t task;
} piece;

typedef struct {
  int64_t time;
  size_t piece;
} event;

typedef struct {
  size_t count, leaves;
  piece *pieces; /* by first machine */
  event *starts, *ends;
  bool *busy; /* a binary tree in an array: whether any piece below a node is running */
} sweep;

static size_t range_count(const mps_schedule *schedule, uint32_t task) {
  return schedule->layout == MPS_RANGES ? schedule->range_index[task + 1] - schedule->range_index[task] : 1;
}

static mps_range range_of(const mps_schedule *schedule, const mps_instance *instance, uint32_t task,
                          size_t k) {
  if (schedule->layout == MPS_RANGES) return schedule->ranges[schedule->range_index[task] + k];
  int64_t first = schedule->first[task], size = instance->size[task];
  return (mps_range){first, first > INT64_MAX - size ? -1 : first + size - 1};
}

static mps_fault_kind check_task(const mps_schedule *schedule, const mps_instance *instance, uint32_t task,
                                 bool contiguous, int64_t *highest) {
  if (schedule->start[task] < 0 || schedule->start[task] > INT64_MAX - instance->duration[task])
    return MPS_FAULT_START;
  int64_t held = 0;
  bool split = false;
  *highest = -1;
  for (size_t k = 0; k < range_count(schedule, task); k++) {
    mps_range range = range_of(schedule, instance, task, k);
    if (range.first <= *highest || range.last < range.first || range.last == INT64_MAX)
      return MPS_FAULT_RANGE;
    split = split || (k > 0 && range.first != *highest + 1);
    held += range.last - range.first + 1;
    *highest = range.last;
  }
  if (held != instance->size[task]) return MPS_FAULT_SIZE;
  return contiguous && split ? MPS_FAULT_SPLIT : MPS_FAULT_NONE;
}

static int compare(int64_t a, int64_t b) { return (a > b) - (a < b); }

static int by_first(const void *a, const void *b) {
  const piece *left = a, *right = b;
  return left->first != right->first ? compare(left->first, right->first) : compare(left->task, right->task);
}

static int by_time(const void *a, const void *b) {
  const event *left = a, *right = b;
  return left->time != right->time ? compare(left->time, right->time)
                                   : compare((int64_t)left->piece, (int64_t)right->piece);
}

static void prepare(sweep *s, const mps_schedule *schedule, const mps_instance *instance) {
  size_t next = 0;
  for (uint32_t task = 0; task < instance->count; task++) {
    for (size_t k = 0; k < range_count(schedule, task); k++) {
      mps_range range = range_of(schedule, instance, task, k);
      s->pieces[next++] = (piece){range.first, range.last, task};
    }
  }
  qsort(s->pieces, s->count, sizeof *s->pieces, by_first);
  for (size_t i = 0; i < s->count; i++) {
    uint32_t task = s->pieces[i].task;
    s->starts[i] = (event){schedule->start[task], i};
    s->ends[i] = (event){schedule->start[task] + instance->duration[task], i};
  }
  qsort(s->starts, s->count, sizeof *s->starts, by_time);
  qsort(s->ends, s->count, sizeof *s->ends, by_time);
}

static void set_busy(sweep *s, size_t index, bool busy) {
  size_t node = s->leaves + index;
  for (; node >= 1 && s->busy[node] != busy; node /= 2) {
    s->busy[node] = busy;
    busy = busy || s->busy[node ^ 1];
  }
}

/* The nearest running piece on one side: 0 for lower machines, 1 for higher. */
static size_t neighbour(const sweep *s, size_t index, size_t side) {
  size_t node = s->leaves + index;
  while (node > 1 && (node % 2 == side || !s->busy[node ^ 1])) node /= 2;
  if (node == 1) return NONE;
  for (node ^= 1; node < s->leaves;) node = 2 * node + (s->busy[2 * node + 1 - side] ? 1 - side : side);
  return node - s->leaves;
}

static mps_fault find_overlap(sweep *s) {
  for (size_t started = 0, ended = 0; started < s->count; started++) {
    event start = s->starts[started];
    for (; s->ends[ended].time <= start.time; ended++) set_busy(s, s->ends[ended].piece, false);
    piece mine = s->pieces[start.piece];
    for (size_t side = 0; side < 2; side++) {
      size_t near = neighbour(s, start.piece, side);
      if (near == NONE) continue;
      piece other = s->pieces[near];
      if (other.first <= mine.last && mine.first <= other.last)
        return (mps_fault){MPS_FAULT_OVERLAP, mine.task, other.task, side ? other.first : mine.first,
                           start.time};
    }
    set_busy(s, start.piece, true);
  }
  return (mps_fault){MPS_FAULT_NONE, 0, 0, 0, 0};
}

static mps_code check_overlaps(const mps_schedule *schedule, const mps_instance *instance, mps_fault *fault) {
  sweep s = {.count =
                 schedule->layout == MPS_RANGES ? schedule->range_index[instance->count] : instance->count};
  for (s.leaves = 1; s.leaves < s.count;) s.leaves *= 2;
  mps_arena memory = {0};
  bool ready = MPS_TAKE(&memory, s.pieces, s.count) && MPS_TAKE(&memory, s.starts, s.count) &&
               MPS_TAKE(&memory, s.ends, s.count) && MPS_TAKE(&memory, s.busy, 2 * s.leaves);
  if (ready) {
    prepare(&s, schedule, instance);
    *fault = find_overlap(&s);
  }
  mps_arena_free(memory);
  return ready ? MPS_DONE : MPS_NOMEM;
}

mps_code mps_schedule_check(const mps_schedule *schedule, const mps_instance *instance, bool contiguous,
                            mps_fault *fault) {
  int64_t machines = 0, makespan = 0;
  for (uint32_t task = 0; task < instance->count; task++) {
    int64_t highest = 0;
    *fault = (mps_fault){.kind = check_task(schedule, instance, task, contiguous, &highest), .task = task};
    if (fault->kind != MPS_FAULT_NONE) return MPS_DONE;
    int64_t end = schedule->start[task] + instance->duration[task];
    if (highest >= machines) machines = highest + 1;
    if (end > makespan) makespan = end;
  }
  mps_code code = check_overlaps(schedule, instance, fault);
  if (code != MPS_DONE || fault->kind != MPS_FAULT_NONE) return code;
  *fault = (mps_fault){.kind = MPS_FAULT_NONE, .machine = machines, .time = makespan};
  if (makespan != schedule->makespan) fault->kind = MPS_FAULT_MAKESPAN;
  if (machines != schedule->machines) fault->kind = MPS_FAULT_MACHINES;
  return MPS_DONE;
}
