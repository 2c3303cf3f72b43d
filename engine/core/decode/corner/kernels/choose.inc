/* Chooses a task's position. Part of place.inc. */

#include "core/decode/corner/kernels/inputs.inc"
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

MPS_INLINE const double *fill_column(const mps_workspace *work, mps_input input) {
  const extent task = {(lane)work->size, (lane)work->duration};
  const size_t count = OF_TASK >> input & 1 ? 1 : work->turn.count;
  double *values = work->columns + input * work->capacity;
  for (size_t i = 0; i < count; i++) values[i] = input_at(work, task, work->candidates[i], input);
  return values;
}

/* Each of the inputs that most keys read gets a loop of its own. */
static const double *read_column(mps_turn *turn, mps_input input) {
  const mps_workspace *work = (const mps_workspace *)turn;
  if (input == MPS_X) return fill_column(work, MPS_X);
  if (input == MPS_Y) return fill_column(work, MPS_Y);
  if (input == MPS_MACHINES) return fill_column(work, MPS_MACHINES);
  if (input == MPS_MAKESPAN) return fill_column(work, MPS_MAKESPAN);
  return fill_column(work, input);
}

/* Lists the positions where the task fits, and returns their count. */
TARGET static uint32_t list_candidates(mps_workspace *work, extent task) {
  const mps_plan *plan = &work->plan;
  uint32_t count = 0;
  for (uint32_t first = 0; first < plan->open_count; first += LANES) {
    trial at = try_positions(plan, first, ints_fill(task.size), ints_fill(task.duration));
    for (unsigned bits = mask_bits(at.fits); bits; bits &= bits - 1)
      work->candidates[count++] = first + (uint32_t)__builtin_ctz(bits);
  }
  return count;
}

/* A position, NOWHERE or FAULTY. */
TARGET static int64_t choose_by_callback(mps_workspace *work, uint32_t drawn, extent task) {
  mps_turn *turn = &work->turn;
  uint32_t chosen;
  turn->count = list_candidates(work, task);
  if (turn->count == 0) return NOWHERE;
  turn->step = work->plan.placed_count + 1;
  work->size = task.size;
  work->duration = task.duration;
  turn->drawn = drawn;
  turn->shared = OF_TASK;
  turn->read = read_column;
  if (!work->strategy.choose(work->strategy.context, turn, &chosen)) return FAULTY;
  turn->first = false;
  return work->candidates[chosen];
}

#include "core/decode/corner/kernels/by_formula.inc"

TARGET MPS_INLINE int64_t choose(mps_workspace *work, extent task) {
  const mps_strategy *strategy = &work->strategy;
  uint32_t drawn = mps_strategy_draw(strategy, &work->rng, work->plan.placed_count);
  if (strategy->choose) return choose_by_callback(work, drawn, task);
  int64_t position = choose_by_formula(work, drawn, task);
  if (position == FAULTY && strategy->not_a_number)
    strategy->not_a_number(strategy->context, drawn, work->plan.placed_count + 1);
  return position;
}
