/* Sweeps through time with the set of busy ranges. While there is no fault they are disjoint, so a range
 * that starts can only collide with its two neighbours in that set. */
#include "core/check/check.h"

#include "core/check/loads.h"

#define NONE SIZE_MAX

/* A running task's hold on some neighbouring machines. */
typedef struct {
  mps_range range;
  uint32_t task;
} hold;

typedef struct {
  size_t leaves;
  bool *busy;  /* a binary tree in an array: whether a hold begins at any machine below a node */
  hold *holds; /* of the busy leaves, from 0 */
} running;

static mps_fault_kind check_task(const mps_schedule *schedule, const mps_instance *instance, uint32_t task,
                                 bool contiguous, int64_t *highest) {
  if (schedule->shape[task] >= mps_shape_count(instance, task)) return MPS_FAULT_SHAPE;
  const mps_shape shape = mps_schedule_shape(schedule, instance, task);
  if (schedule->start[task] < 0 || schedule->start[task] > INT64_MAX - shape.duration) return MPS_FAULT_START;
  int64_t held = 0;
  bool split = false;
  *highest = -1;
  for (size_t k = 0; k < mps_range_count(schedule, task); k++) {
    mps_range range = mps_range_of(schedule, instance, task, k);
    if (range.first <= *highest || range.last < range.first || range.last == INT64_MAX)
      return MPS_FAULT_RANGE;
    split = split || (k > 0 && range.first != *highest + 1);
    held += range.last - range.first + 1;
    *highest = range.last;
  }
  if (held != shape.size) return MPS_FAULT_SIZE;
  return contiguous && split ? MPS_FAULT_SPLIT : MPS_FAULT_NONE;
}

static void set_busy(running *now, size_t node, bool busy) {
  for (; node >= 1 && now->busy[node] != busy; node /= 2) {
    now->busy[node] = busy;
    busy = busy || now->busy[node ^ 1];
  }
}

/* The nearest busy leaf on one side: 0 for lower machines, 1 for higher. */
static size_t neighbour(const running *now, size_t node, size_t side) {
  while (node > 1 && (node % 2 == side || !now->busy[node ^ 1])) node /= 2;
  if (node == 1) return NONE;
  for (node ^= 1; node < now->leaves;) node = 2 * node + (now->busy[2 * node + 1 - side] ? 1 - side : side);
  return node;
}

/* A hold that has a machine of this range, which begins at `leaf`; or NULL. */
static const hold *collision(const running *now, size_t leaf, mps_range range) {
  for (size_t side = 0; side < 2; side++) {
    const size_t near = now->busy[leaf] ? leaf : neighbour(now, leaf, side);
    if (near == NONE) continue;
    const hold *other = &now->holds[near - now->leaves];
    if (other->range.first <= range.last && range.first <= other->range.last) return other;
  }
  return NULL;
}

static void release(running *now, const mps_sweep *sweep, uint32_t task) {
  for (size_t k = 0; k < mps_range_count(sweep->schedule, task); k++)
    set_busy(now, mps_sweep_leaf(sweep, mps_range_of(sweep->schedule, sweep->instance, task, k).first),
             false);
}

static mps_fault find_overlap(running *now, const mps_sweep *sweep) {
  for (size_t started = 0, ended = 0; started < sweep->instance->count; started++) {
    const mps_change start = sweep->starts[started];
    for (; sweep->ends[ended].time <= start.time; ended++) release(now, sweep, sweep->ends[ended].task);
    for (size_t k = 0; k < mps_range_count(sweep->schedule, start.task); k++) {
      const mps_range range = mps_range_of(sweep->schedule, sweep->instance, start.task, k);
      const size_t leaf = mps_sweep_leaf(sweep, range.first);
      const hold *other = collision(now, leaf, range);
      if (other)
        return (mps_fault){MPS_FAULT_OVERLAP, start.task, other->task,
                           mps_max(range.first, other->range.first), start.time};
      now->holds[leaf - now->leaves] = (hold){range, start.task};
      set_busy(now, leaf, true);
    }
  }
  return (mps_fault){.kind = MPS_FAULT_NONE};
}

static bool check_overlaps(const mps_sweep *sweep, mps_arena *memory, mps_fault *fault) {
  running now = {.leaves = sweep->leaves};
  if (!MPS_TAKE(memory, now.busy, 2 * now.leaves) || !MPS_TAKE(memory, now.holds, sweep->count)) return false;
  *fault = find_overlap(&now, sweep);
  return true;
}

static mps_code check_machines(const mps_schedule *schedule, const mps_instance *instance, mps_fault *fault) {
  mps_arena memory = {0};
  mps_sweep sweep;
  const bool done = mps_sweep_init(&sweep, &memory, schedule, instance) &&
                    (instance->resources ? mps_check_loads : check_overlaps)(&sweep, &memory, fault);
  mps_arena_free(memory);
  return done ? MPS_DONE : MPS_NOMEM;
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
  mps_code code = check_machines(schedule, instance, fault);
  if (code != MPS_DONE || fault->kind != MPS_FAULT_NONE) return code;
  *fault = (mps_fault){.kind = MPS_FAULT_NONE, .machine = machines, .time = makespan};
  if (makespan != schedule->makespan) fault->kind = MPS_FAULT_MAKESPAN;
  if (machines != schedule->machines) fault->kind = MPS_FAULT_MACHINES;
  return MPS_DONE;
}
