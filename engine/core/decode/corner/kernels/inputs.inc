/* The inputs of the next task at one position. Part of choose.inc. */
#include <math.h>

enum {
  OF_TASK = 1U << MPS_SIZE | 1U << MPS_DURATION | 1U << MPS_STEP | 1U << MPS_STEPS | 1U << MPS_RANK,
  OF_SURROUNDINGS = 1U << MPS_FREE_SIZE | 1U << MPS_CONTACT
};

static inline lane overlap(lane from, lane to, lane other_from, lane other_to) {
  return (lane)mps_max(0, mps_min(to, other_to) - mps_max(from, other_from));
}

/* It looks at the newest tasks first, and stops where all the older ones lie left of or below this one. */
static double contact(const mps_workspace *work, rectangle task) {
  const mps_plan *plan = &work->plan;
  const lane *machines = placed_column(plan, MPS_PLACED_MACHINES);
  const lane *makespan = placed_column(plan, MPS_PLACED_MAKESPAN);
  int64_t across = task.y == 0 ? task.right - task.x : 0;
  int64_t along =
      (int64_t)(task.top - task.y) * ((task.x == 0) + (task.right == work->objective.max_machines));
  for (size_t i = plan->placed_count; i-- > 0 && machines[i] >= task.x && makespan[i] >= task.y;) {
    rectangle other = {placed_column(plan, MPS_PLACED_X)[i], placed_column(plan, MPS_PLACED_Y)[i],
                       placed_column(plan, MPS_PLACED_RIGHT)[i], placed_column(plan, MPS_PLACED_TOP)[i]};
    if (other.top == task.y || other.y == task.top)
      across += overlap(task.x, task.right, other.x, other.right);
    if (other.right == task.x || other.x == task.right)
      along += overlap(task.y, task.top, other.y, other.top);
  }
  return (double)across + mps_instance_time(work->objective.instance, along);
}

/* A lane may be too short for the limit on the machines. */
static inline double free_size(const mps_workspace *work, uint32_t position) {
  int64_t right = open_column(&work->plan, MPS_OPEN_RIGHT)[position];
  if (right == LANE_MAX) right = work->objective.max_machines;
  return right == MPS_UNLIMITED ? INFINITY : (double)(right - open_column(&work->plan, MPS_OPEN_X)[position]);
}

MPS_INLINE double input_at(const mps_workspace *work, extent task, uint32_t position, mps_input input) {
  const mps_instance *instance = work->objective.instance;
  const mps_plan *plan = &work->plan;
  const lane x = open_column(plan, MPS_OPEN_X)[position], y = open_column(plan, MPS_OPEN_Y)[position];
  switch (input) {
  case MPS_X:
    return (double)x;
  case MPS_Y:
    return mps_instance_time(instance, y);
  case MPS_MACHINES:
    return (double)mps_max(plan->machines, x + task.size);
  case MPS_MAKESPAN:
    return mps_instance_time(instance, mps_max(plan->makespan, y + task.duration));
  case MPS_SIZE:
    return (double)task.size;
  case MPS_DURATION:
    return mps_instance_time(instance, task.duration);
  case MPS_STEP:
  case MPS_RANK:
    return plan->placed_count + 1;
  case MPS_STEPS:
    return instance->count;
  case MPS_FREE_SIZE:
    return free_size(work, position);
  case MPS_CONTACT:
    return contact(work, (rectangle){x, y, x + task.size, y + task.duration});
  default:
    return NAN;
  }
}
