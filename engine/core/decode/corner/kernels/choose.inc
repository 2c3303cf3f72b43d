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

static double read_candidate(mps_turn *turn, uint32_t candidate, mps_input input) {
  const mps_workspace *work = (const mps_workspace *)turn;
  return input_at(work, next_task(work), work->candidates[candidate], input);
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
TARGET static int64_t choose_by_callback(mps_workspace *work, extent task) {
  mps_turn *turn = &work->turn;
  uint32_t chosen;
  turn->count = list_candidates(work, task);
  if (turn->count == 0) return NOWHERE;
  turn->step = work->plan.placed_count + 1;
  turn->shared = OF_TASK;
  turn->read = read_candidate;
  if (!work->strategy.choose(work->strategy.context, turn, &chosen)) return FAULTY;
  turn->first = false;
  return work->candidates[chosen];
}

#include "core/decode/corner/kernels/by_formula.inc"

TARGET static inline int64_t choose(mps_workspace *work, extent task) {
  const mps_strategy *strategy = &work->strategy;
  if (strategy->choose) return choose_by_callback(work, task);
  uint32_t drawn = mps_strategy_draw(strategy, &work->rng, work->plan.placed_count);
  int64_t position = choose_by_formula(work, drawn, task);
  if (position == FAULTY && strategy->not_a_number)
    strategy->not_a_number(strategy->context, drawn, work->plan.placed_count + 1);
  return position;
}
