/* Sweeps through time with the set of busy ranges. While there is no fault they are disjoint, so a range
 * that starts can only collide with its two neighbours in that set. */
#include "core/check/check.h"

#include <stdlib.h>

#include "core/check/loads.h"

#define NONE SIZE_MAX

typedef struct {
  mps_holds all;
  size_t leaves;
  bool *busy; /* a binary tree in an array: whether any hold below a node is running */
} sweep;

static size_t range_count(const mps_schedule *schedule, uint32_t task) {
  return schedule->layout == MPS_RANGES ? schedule->range_index[task + 1] - schedule->range_index[task] : 1;
}

static mps_range range_of(const mps_schedule *schedule, const mps_instance *instance, uint32_t task,
                          size_t k) {
  if (schedule->layout == MPS_RANGES) return schedule->ranges[schedule->range_index[task] + k];
  int64_t first = schedule->first[task], size = mps_schedule_shape(schedule, instance, task).size;
  return (mps_range){first, first > INT64_MAX - size ? -1 : first + size - 1};
}

static mps_fault_kind check_task(const mps_schedule *schedule, const mps_instance *instance, uint32_t task,
                                 bool contiguous, int64_t *highest) {
  if (schedule->shape[task] >= mps_shape_count(instance, task)) return MPS_FAULT_SHAPE;
  const mps_shape shape = mps_schedule_shape(schedule, instance, task);
  if (schedule->start[task] < 0 || schedule->start[task] > INT64_MAX - shape.duration) return MPS_FAULT_START;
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
  if (held != shape.size) return MPS_FAULT_SIZE;
  return contiguous && split ? MPS_FAULT_SPLIT : MPS_FAULT_NONE;
}

static int compare(int64_t a, int64_t b) { return (a > b) - (a < b); }

static int by_first(const void *a, const void *b) {
  const mps_hold *left = a, *right = b;
  return left->first != right->first ? compare(left->first, right->first) : compare(left->task, right->task);
}

static int by_time(const void *a, const void *b) {
  const mps_change *left = a, *right = b;
  return left->time != right->time ? compare(left->time, right->time)
                                   : compare((int64_t)left->hold, (int64_t)right->hold);
}

static void prepare(sweep *s, const mps_schedule *schedule, const mps_instance *instance) {
  size_t next = 0;
  for (uint32_t task = 0; task < instance->count; task++) {
    for (size_t k = 0; k < range_count(schedule, task); k++) {
      mps_range range = range_of(schedule, instance, task, k);
      s->all.holds[next++] = (mps_hold){range.first, range.last, task};
    }
  }
  qsort(s->all.holds, s->all.count, sizeof *s->all.holds, by_first);
  for (size_t i = 0; i < s->all.count; i++) {
    uint32_t task = s->all.holds[i].task;
    s->all.starts[i] = (mps_change){schedule->start[task], i};
    s->all.ends[i] = (mps_change){mps_schedule_end(schedule, instance, task), i};
  }
  qsort(s->all.starts, s->all.count, sizeof *s->all.starts, by_time);
  qsort(s->all.ends, s->all.count, sizeof *s->all.ends, by_time);
}

static void set_busy(sweep *s, size_t index, bool busy) {
  size_t node = s->leaves + index;
  for (; node >= 1 && s->busy[node] != busy; node /= 2) {
    s->busy[node] = busy;
    busy = busy || s->busy[node ^ 1];
  }
}

/* The nearest running hold on one side: 0 for lower machines, 1 for higher. */
static size_t neighbour(const sweep *s, size_t index, size_t side) {
  size_t node = s->leaves + index;
  while (node > 1 && (node % 2 == side || !s->busy[node ^ 1])) node /= 2;
  if (node == 1) return NONE;
  for (node ^= 1; node < s->leaves;) node = 2 * node + (s->busy[2 * node + 1 - side] ? 1 - side : side);
  return node - s->leaves;
}

static mps_fault find_overlap(sweep *s) {
  for (size_t started = 0, ended = 0; started < s->all.count; started++) {
    mps_change start = s->all.starts[started];
    for (; s->all.ends[ended].time <= start.time; ended++) set_busy(s, s->all.ends[ended].hold, false);
    mps_hold mine = s->all.holds[start.hold];
    for (size_t side = 0; side < 2; side++) {
      size_t near = neighbour(s, start.hold, side);
      if (near == NONE) continue;
      mps_hold other = s->all.holds[near];
      if (other.first <= mine.last && mine.first <= other.last)
        return (mps_fault){MPS_FAULT_OVERLAP, mine.task, other.task, side ? other.first : mine.first,
                           start.time};
    }
    set_busy(s, start.hold, true);
  }
  return (mps_fault){MPS_FAULT_NONE, 0, 0, 0, 0};
}

static mps_code check_overlaps(const mps_schedule *schedule, const mps_instance *instance, mps_fault *fault) {
  sweep s = {.all.count =
                 schedule->layout == MPS_RANGES ? schedule->range_index[instance->count] : instance->count};
  for (s.leaves = 1; s.leaves < s.all.count;) s.leaves *= 2;
  mps_arena memory = {0};
  bool ready = MPS_TAKE(&memory, s.all.holds, s.all.count) && MPS_TAKE(&memory, s.all.starts, s.all.count) &&
               MPS_TAKE(&memory, s.all.ends, s.all.count) && MPS_TAKE(&memory, s.busy, 2 * s.leaves);
  if (ready) prepare(&s, schedule, instance);
  if (ready && instance->resources)
    ready = mps_check_loads(&s.all, instance, fault) == MPS_DONE;
  else if (ready)
    *fault = find_overlap(&s);
  mps_arena_free(memory);
  return ready ? MPS_DONE : MPS_NOMEM;
}

static mps_fault find_early_start(const mps_schedule *schedule, const mps_instance *instance) {
  for (uint32_t task = 0; task < instance->count; task++) {
    const int64_t start = schedule->start[task], release = mps_release_of(instance, task);
    if (start < release) return (mps_fault){.kind = MPS_FAULT_RELEASE, .task = task, .time = release};
    for (mps_tasks before = mps_links_of(&instance->before, task); before.begin != before.end;
         before.begin++) {
      const int64_t end = mps_schedule_end(schedule, instance, *before.begin);
      if (start < end)
        return (mps_fault){.kind = MPS_FAULT_AFTER, .task = task, .other = *before.begin, .time = end};
    }
  }
  return (mps_fault){.kind = MPS_FAULT_NONE};
}

mps_code mps_schedule_check(const mps_schedule *schedule, const mps_instance *instance, bool contiguous,
                            mps_fault *fault) {
  int64_t machines = 0, makespan = 0;
  for (uint32_t task = 0; task < instance->count; task++) {
    int64_t highest = 0;
    *fault = (mps_fault){.kind = check_task(schedule, instance, task, contiguous, &highest), .task = task};
    if (fault->kind != MPS_FAULT_NONE) return MPS_DONE;
    int64_t end = mps_schedule_end(schedule, instance, task);
    if (highest >= machines) machines = highest + 1;
    if (end > makespan) makespan = end;
  }
  *fault = find_early_start(schedule, instance);
  if (fault->kind != MPS_FAULT_NONE) return MPS_DONE;
  mps_code code = check_overlaps(schedule, instance, fault);
  if (code != MPS_DONE || fault->kind != MPS_FAULT_NONE) return code;
  *fault = (mps_fault){.kind = MPS_FAULT_NONE, .machine = machines, .time = makespan};
  if (makespan != schedule->makespan) fault->kind = MPS_FAULT_MAKESPAN;
  if (machines != schedule->machines) fault->kind = MPS_FAULT_MACHINES;
  return MPS_DONE;
}
