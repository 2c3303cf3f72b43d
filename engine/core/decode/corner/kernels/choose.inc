/* Chooses a task's position. Part of place.inc. */

#include "core/formula/evaluate.inc"

typedef struct {
  ints x, y;
  mask fits;
} trial;

TARGET static inline trial try_positions(const mps_plan *plan, size_t first, ints size, ints duration) {
  trial at = {.x = ints_load(open_column(plan, MPS_OPEN_X) + first),
              .y = ints_load(open_column(plan, MPS_OPEN_Y) + first)};
  ints right = ints_load(open_column(plan, MPS_OPEN_RIGHT) + first);
  ints top = ints_load(open_column(plan, MPS_OPEN_TOP) + first);
  at.fits = mask_and(mask_at_most(ints_add(at.x, size), right), mask_at_most(ints_add(at.y, duration), top));
  return at;
}

static inline void describe_task(const mps_workspace *work, extent task, double *inputs) {
  inputs[MPS_SIZE] = (double)task.size;
  inputs[MPS_DURATION] = mps_instance_time(work->objective.instance, task.duration);
  inputs[MPS_STEP] = work->plan.placed_count + 1;
  inputs[MPS_STEPS] = work->objective.instance->count;
}

/* Lists the positions where the task fits, for the strategy's callback. */
TARGET static void list_candidates(mps_workspace *work, extent task) {
  const mps_instance *instance = work->objective.instance;
  const mps_plan *plan = &work->plan;
  mps_turn *turn = &work->turn;
  turn->count = 0;
  for (uint32_t first = 0; first < plan->open_count; first += LANES) {
    trial at = try_positions(plan, first, ints_fill(task.size), ints_fill(task.duration));
    for (unsigned bits = mask_bits(at.fits); bits; bits &= bits - 1) {
      uint32_t position = first + (uint32_t)__builtin_ctz(bits);
      int64_t x = open_column(plan, MPS_OPEN_X)[position], y = open_column(plan, MPS_OPEN_Y)[position];
      turn->candidates[turn->count++] = (mps_candidate){
          {[MPS_X] = (double)x,
           [MPS_Y] = mps_instance_time(instance, y),
           [MPS_MACHINES] = (double)mps_max(plan->machines, x + task.size),
           [MPS_MAKESPAN] = mps_instance_time(instance, mps_max(plan->makespan, y + task.duration))},
          position};
    }
  }
}

/* A position, NOWHERE or FAULTY. */
TARGET static int64_t choose_by_callback(mps_workspace *work, extent task) {
  mps_turn *turn = &work->turn;
  uint32_t chosen;
  list_candidates(work, task);
  if (turn->count == 0) return NOWHERE;
  turn->step = work->plan.placed_count + 1;
  describe_task(work, task, turn->inputs);
  if (!work->strategy.choose(work->strategy.context, turn, &chosen)) return FAULTY;
  turn->first = false;
  return turn->candidates[chosen].position;
}

static inline uint32_t draw_formula(mps_workspace *work) {
  uint32_t last = work->strategy.formula_count - 1, drawn = 0;
  if (last == 0) return 0;
  const double *sums = work->strategy.weights + (size_t)work->plan.placed_count * (last + 1);
  double point = mps_rng_float(&work->rng) * sums[last];
  for (uint32_t i = 0; i < last; i++) drawn += sums[i] <= point;
  return drawn;
}

#include "core/decode/corner/kernels/by_formula.inc"

TARGET static inline int64_t choose(mps_workspace *work, extent task) {
  const mps_strategy *strategy = &work->strategy;
  if (strategy->choose) return choose_by_callback(work, task);
  uint32_t drawn = draw_formula(work);
  int64_t position = choose_by_formula(work, drawn, task);
  if (position == FAULTY && strategy->not_a_number)
    strategy->not_a_number(strategy->context, drawn, work->plan.placed_count + 1);
  return position;
}
