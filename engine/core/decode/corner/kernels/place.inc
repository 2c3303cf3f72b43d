/* The kernel's text. The file that includes it has included a lane set of core/formula/. */
#include "core/util/arithmetic.h"

typedef struct {
  lane size, duration;
} extent;

/* A placed task; or a position, with the ends of its free row and column. */
typedef struct {
  lane x, y, right, top;
} rectangle;

static inline lane *open_column(const mps_plan *plan, mps_open_column name) { return plan->open[name]; }
static inline lane *placed_column(const mps_plan *plan, mps_placed_column name) { return plan->placed[name]; }

#include "core/decode/corner/kernels/choose.inc"

static inline rectangle read_position(const mps_plan *plan, size_t i) {
  return (rectangle){open_column(plan, MPS_OPEN_X)[i], open_column(plan, MPS_OPEN_Y)[i],
                     open_column(plan, MPS_OPEN_RIGHT)[i], open_column(plan, MPS_OPEN_TOP)[i]};
}

/* Appends the position, unless it has no room for the smallest size and duration. */
static inline void add_position(mps_plan *plan, rectangle position, extent smallest) {
  uint32_t i = plan->open_count;
  bool useful =
      (position.x + smallest.size <= position.right) & (position.y + smallest.duration <= position.top);
  open_column(plan, MPS_OPEN_X)[i] = position.x;
  open_column(plan, MPS_OPEN_Y)[i] = position.y;
  open_column(plan, MPS_OPEN_RIGHT)[i] = position.right & -(lane)useful;
  open_column(plan, MPS_OPEN_TOP)[i] = position.top;
  plan->open_count = i + useful;
}

/* Drops the positions that have lost their room, seldom enough to cost little. */
static void sweep(mps_plan *plan, extent smallest) {
  mps_plan swept = *plan;
  swept.open_count = 0;
  for (uint32_t i = 0; i < plan->open_count; i++) add_position(&swept, read_position(&swept, i), smallest);
  for (uint32_t i = swept.open_count; i < plan->open_count; i++) open_column(plan, MPS_OPEN_RIGHT)[i] = 0;
  plan->open_count = swept.open_count;
  plan->sweep_at = (swept.open_count * 9 / 8 + 8) | (LANES - 1);
}

/* Ends at the task every row and column that runs into it. This closes the task's own position too. */
TARGET static inline void shorten_positions(const mps_plan *plan, rectangle task) {
  const lane *xs = open_column(plan, MPS_OPEN_X), *ys = open_column(plan, MPS_OPEN_Y);
  lane *rights = open_column(plan, MPS_OPEN_RIGHT), *tops = open_column(plan, MPS_OPEN_TOP);
  const ints left = ints_fill(task.x), bottom = ints_fill(task.y);
  for (size_t i = 0, count = plan->open_count; i < count; i += LANES) {
    ints x = ints_load(xs + i), y = ints_load(ys + i);
    mask before = mask_and(mask_below(x, ints_fill(task.right)), mask_below(y, ints_fill(task.top)));
    ints_store(rights + i,
               ints_min_where(mask_and(before, mask_at_most(bottom, y)), ints_load(rights + i), left));
    ints_store(tops + i,
               ints_min_where(mask_and(before, mask_at_most(left, x)), ints_load(tops + i), bottom));
  }
}

/* Lowers `beside->top` and `above->right` to the first placed task in their way. It looks at the newest tasks
 * first, and stops where all the older ones lie left of or below both positions. */
TARGET static inline void find_room(const mps_plan *plan, rectangle *beside, rectangle *above) {
  const lane *machines = placed_column(plan, MPS_PLACED_MACHINES);
  const lane *makespan = placed_column(plan, MPS_PLACED_MAKESPAN);
  ints least_top = ints_fill(beside->top), least_right = ints_fill(above->right);
  const ints x = ints_fill(above->x), y = ints_fill(beside->y);
  const ints far_x = ints_fill(beside->x), far_y = ints_fill(above->y);
  for (size_t i = plan->placed_count; i > 0 && machines[i - 1] > above->x && makespan[i - 1] > beside->y;) {
    i = (i - 1) / LANES * LANES;
    ints left = ints_load(placed_column(plan, MPS_PLACED_X) + i);
    ints bottom = ints_load(placed_column(plan, MPS_PLACED_Y) + i);
    ints right = ints_load(placed_column(plan, MPS_PLACED_RIGHT) + i);
    ints top = ints_load(placed_column(plan, MPS_PLACED_TOP) + i);
    mask in_column = mask_and(mask_at_most(left, far_x), mask_below(far_x, right));
    mask in_row = mask_and(mask_at_most(bottom, far_y), mask_below(far_y, top));
    least_top = ints_min_where(mask_and(in_column, mask_below(y, top)), least_top, bottom);
    least_right = ints_min_where(mask_and(in_row, mask_below(x, right)), least_right, left);
  }
  beside->top = ints_least(least_top);
  above->right = ints_least(least_right);
}

static inline void add_task(mps_plan *plan, rectangle task) {
  uint32_t step = plan->placed_count++;
  plan->machines = mps_max(plan->machines, task.right);
  plan->makespan = mps_max(plan->makespan, task.top);
  placed_column(plan, MPS_PLACED_X)[step] = task.x;
  placed_column(plan, MPS_PLACED_Y)[step] = task.y;
  placed_column(plan, MPS_PLACED_RIGHT)[step] = task.right;
  placed_column(plan, MPS_PLACED_TOP)[step] = task.top;
  placed_column(plan, MPS_PLACED_MACHINES)[step] = (lane)plan->machines;
  placed_column(plan, MPS_PLACED_MAKESPAN)[step] = (lane)plan->makespan;
}

/* The position (0, 0), with all the room that the limits give. */
static inline rectangle origin(const mps_objective *objective) {
  return (rectangle){0, 0, (lane)mps_min(objective->max_machines, LANE_MAX),
                     (lane)mps_min(objective->deadline, LANE_MAX)};
}

/* After all the others; or beside them, if only that keeps the limits. */
static inline rectangle last_resort(const mps_plan *plan, rectangle room, extent task) {
  bool late = plan->makespan + task.duration > room.top;
  if (late && plan->machines + task.size <= room.right && task.duration <= room.top)
    room.x = (lane)plan->machines;
  else
    room.y = (lane)plan->makespan;
  return room;
}

static void begin(mps_plan *plan, const mps_objective *objective) {
  add_position(plan, origin(objective), (extent){0, 0});
}

TARGET static mps_code place(mps_workspace *work, uint32_t count) {
  const mps_instance *instance = work->objective.instance;
  const extent smallest = {(lane)instance->min_size, (lane)instance->min_duration};
  const rectangle room = origin(&work->objective);
  mps_plan *plan = &work->plan;
  while (plan->placed_count < count) {
    uint32_t index = work->order[plan->placed_count];
    extent task = {(lane)instance->size[index], (lane)instance->duration[index]};
    int64_t chosen = choose(work, task);
    if (chosen == FAULTY) return MPS_RAISED;
    rectangle at = chosen == NOWHERE ? last_resort(plan, room, task) : read_position(plan, (size_t)chosen);
    rectangle placed = {at.x, at.y, at.x + task.size, at.y + task.duration};
    assert(chosen == NOWHERE || (placed.right <= at.right && placed.top <= at.top));
    rectangle beside = {placed.right, at.y, at.right, room.top},
              above = {at.x, placed.top, room.right, at.top};
    find_room(plan, &beside, &above);
    shorten_positions(plan, placed);
    add_task(plan, placed);
    add_position(plan, beside, smallest);
    add_position(plan, above, smallest);
    if (plan->open_count >= plan->sweep_at) sweep(plan, smallest);
  }
  return MPS_DONE;
}

const mps_kernel KERNEL = {sizeof(lane), begin, place};
