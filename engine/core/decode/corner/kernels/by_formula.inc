/* Chooses a position by a formula. Part of choose.inc.
 *
 * A lane where the task does not fit gets the inputs of the oldest position where it does. It so ties with
 * that one, which is older, and no later pass needs a mask. */

enum { NEWEST = 24 /* positions among which a growing schedule's next task mostly goes */ };

TARGET static inline int64_t oldest_fit(const mps_plan *plan, extent task) {
  for (uint32_t first = 0; first < plan->open_count; first += LANES) {
    unsigned fits =
        mask_bits(try_positions(plan, first, ints_fill(task.size), ints_fill(task.duration)).fits);
    if (fits) return first + (uint32_t)__builtin_ctz(fits);
  }
  return NOWHERE;
}

TARGET static inline void put_inputs(const chunk *batch, size_t vector, const mps_plan *plan, extent task,
                                     ints x, ints y, bool corners) {
  if (corners) {
    reals_convert(slot_of(batch, MPS_X) + vector * PARTS, x);
    reals_convert(slot_of(batch, MPS_Y) + vector * PARTS, y);
  }
  reals_convert(slot_of(batch, MPS_MACHINES) + vector * PARTS,
                ints_max(ints_add(x, ints_fill(task.size)), ints_fill((lane)plan->machines)));
  reals_convert(slot_of(batch, MPS_MAKESPAN) + vector * PARTS,
                ints_max(ints_add(y, ints_fill(task.duration)), ints_fill((lane)plan->makespan)));
}

/* Fills the positions' inputs, in ticks, from `first` on; a vector with no fit is left out. */
TARGET static inline void gather(chunk *batch, const mps_plan *live, extent task, uint32_t oldest,
                                 uint32_t first, bool corners) {
  const mps_plan plan = *live; /* so that no store seems to change it */
  const chunk out = {.slots = batch->slots};
  const ints size = ints_fill(task.size), duration = ints_fill(task.duration);
  const ints oldest_x = ints_fill(open_column(&plan, MPS_OPEN_X)[oldest]);
  const ints oldest_y = ints_fill(open_column(&plan, MPS_OPEN_Y)[oldest]);
  size_t vectors = 0;
  for (size_t i = first, end = (size_t)mps_min(plan.open_count, first + MPS_CHUNK); i < end; i += LANES) {
    trial at = try_positions(&plan, i, size, duration);
    ints x = ints_select(at.fits, at.x, oldest_x), y = ints_select(at.fits, at.y, oldest_y);
    put_inputs(&out, vectors, &plan, task, x, y, corners);
    batch->firsts[vectors] = (uint32_t)i;
    vectors += mask_bits(at.fits) != 0;
  }
  batch->vectors = vectors;
}

/* Fills one of the inputs that have no vector code, for the positions that were gathered. */
TARGET __attribute__((noinline)) static void survey(const chunk *batch, const mps_workspace *work,
                                                    extent task, uint32_t oldest, mps_input input) {
  double *values = (double *)slot_of(batch, input), of_oldest = input_at(work, task, oldest, input);
  for (size_t vector = 0; vector < batch->vectors; vector++) {
    uint32_t first = batch->firsts[vector];
    unsigned fits =
        mask_bits(try_positions(&work->plan, first, ints_fill(task.size), ints_fill(task.duration)).fits);
    for (uint32_t i = 0; i < LANES; i++)
      *values++ = fits >> i & 1 ? input_at(work, task, first + i, input) : of_oldest;
  }
}

TARGET static inline void evaluate(const chunk *batch, const mps_workspace *work, uint32_t drawn,
                                   extent task) {
  const unsigned inputs = work->programs[drawn].inputs;
  if (inputs & 1U << MPS_Y) convert_times(batch, MPS_Y, work->objective.instance);
  convert_times(batch, MPS_MAKESPAN, work->objective.instance);
  for (unsigned left = inputs & OF_TASK; left; left &= left - 1) {
    mps_input input = (mps_input)__builtin_ctz(left);
    fill_slot(batch, input, input_at(work, task, 0, input));
  }
  run(batch, &work->strategy.formulas[drawn]);
}

/* For a key that never falls as x or y grows. The least x and the least y among the older positions that fit
 * give a bound on all their keys; this is the newest position's winner if it beats that, and otherwise
 * NOWHERE. */
TARGET static inline int64_t choose_among_newest(mps_workspace *work, uint32_t drawn, extent task,
                                                 uint32_t oldest) {
  const mps_plan *plan = &work->plan;
  const mps_formula *formula = &work->strategy.formulas[drawn];
  const uint32_t newest = (plan->open_count - NEWEST) / LANES * LANES;
  ints least_x = ints_fill(LANE_MAX), least_y = least_x;
  for (uint32_t i = oldest / LANES * LANES; i < newest; i += LANES) {
    trial at = try_positions(plan, i, ints_fill(task.size), ints_fill(task.duration));
    least_x = ints_min_where(at.fits, least_x, at.x);
    least_y = ints_min_where(at.fits, least_y, at.y);
  }
  chunk batch;
  batch.slots = (reals *)work->programs[drawn].slots;
  gather(&batch, plan, task, oldest, newest, true);
  put_inputs(&batch, batch.vectors++, plan, task, ints_fill(ints_least(least_x)),
             ints_fill(ints_least(least_y)), true);
  evaluate(&batch, work, drawn, task);
  double bound = ((const double *)slot_of(&batch, formula->keys[0]))[--batch.vectors * LANES];
  double least = least_of(&batch, formula->keys[0]);
  leader best = {.position = NOWHERE};
  if (least < bound) challenge(&batch, formula, least, &best);
  return best.position;
}

/* A position, NOWHERE or FAULTY. */
TARGET MPS_INLINE int64_t choose_by_formula(mps_workspace *work, uint32_t drawn, extent task) {
  const mps_plan *plan = &work->plan;
  const mps_formula *formula = &work->strategy.formulas[drawn];
  const unsigned inputs = work->programs[drawn].inputs;
  const int64_t oldest = oldest_fit(plan, task);
  if (oldest == NOWHERE) return NOWHERE;
  if (work->programs[drawn].rising && !(inputs & OF_SURROUNDINGS) && plan->open_count - oldest > 3 * NEWEST) {
    int64_t position = choose_among_newest(work, drawn, task, (uint32_t)oldest);
    if (position != NOWHERE) return position;
  }
  chunk batch;
  batch.slots = (reals *)work->programs[drawn].slots;
  leader best = {.position = NOWHERE};
  for (uint32_t first = (uint32_t)oldest / LANES * LANES; first < plan->open_count; first += MPS_CHUNK) {
    if (inputs & (1U << MPS_X | 1U << MPS_Y))
      gather(&batch, plan, task, (uint32_t)oldest, first, true);
    else
      gather(&batch, plan, task, (uint32_t)oldest, first, false);
    for (unsigned left = inputs & OF_SURROUNDINGS; left; left &= left - 1)
      survey(&batch, work, task, (uint32_t)oldest, (mps_input)__builtin_ctz(left));
    evaluate(&batch, work, drawn, task);
    if (!compete(&batch, formula, &best)) return FAULTY;
  }
  return mps_max(best.position, oldest);
}
