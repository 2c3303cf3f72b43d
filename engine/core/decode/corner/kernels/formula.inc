/* Chooses a position by a formula, an instruction at a time over a chunk of positions. Part of choose.inc.
 *
 * A lane where the task does not fit gets the inputs of the oldest position where it does. It so ties with
 * that one, which is older, and no later pass needs a mask. */

enum { SLOT = MPS_CHUNK / LANES * PARTS /* vectors of reals from one slot to the next */ };
enum { NEWEST = 24 /* positions among which a growing schedule's next task mostly goes */ };

typedef struct {
  reals *slots;
  size_t vectors;                     /* of integers, so each slot has PARTS times as many in use */
  uint32_t firsts[MPS_CHUNK / LANES]; /* the position in each vector's first lane */
} chunk;

typedef struct {
  int64_t position;
  double keys[MPS_MAX_KEYS];
} leader;

static inline reals *slot_of(const chunk *batch, size_t slot) { return batch->slots + slot * SLOT; }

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

/* As mps_instance_time, rounding and all. */
TARGET static inline void convert_times(const chunk *batch, mps_input input, const mps_instance *instance) {
  const reals units = reals_fill(instance->tick_units), divisor = reals_fill(instance->tick_divisor);
  reals *times = slot_of(batch, input);
  const size_t count = batch->vectors * PARTS;
  if (instance->tick_units != 1)
    for (size_t i = 0; i < count; i++) times[i] *= units;
  if (instance->tick_divisor != 1)
    for (size_t i = 0; i < count; i++) times[i] /= divisor;
}

TARGET static inline void set_task_inputs(const chunk *batch, const mps_workspace *work, unsigned wanted,
                                          extent task) {
  double inputs[MPS_INPUTS];
  describe_task(work, task, inputs);
  for (size_t input = MPS_POSITION_INPUTS; input < MPS_INPUTS; input++)
    for (size_t i = 0; wanted >> input & 1 && i < batch->vectors * PARTS; i++)
      slot_of(batch, input)[i] = reals_fill(inputs[input]);
}

TARGET static inline void operate(mps_operation operation, const reals *a, const reals *b, reals *result,
                                  size_t count) {
#define EACH(value)                                                                                          \
  for (size_t vector = 0; vector < count; vector += PARTS)                                                   \
    for (size_t i = vector; i < vector + PARTS; i++) result[i] = (value);                                    \
  return
  switch (operation) {
  case MPS_ADD:
    EACH(a[i] + b[i]);
  case MPS_SUBTRACT:
    EACH(a[i] - b[i]);
  case MPS_MULTIPLY:
    EACH(a[i] * b[i]);
  case MPS_DIVIDE:
    EACH(a[i] / b[i]);
  case MPS_MINIMUM:
    EACH(reals_min(a[i], b[i]));
  case MPS_MAXIMUM:
    EACH(reals_max(a[i], b[i]));
  case MPS_ABSOLUTE:
    EACH(reals_abs(a[i]));
  case MPS_NEGATE:
    EACH(-a[i]);
  default:
    mps_formula_apply(operation, (const double *)a, (const double *)b, (double *)result,
                      count * LANES / PARTS);
  }
#undef EACH
}

TARGET static inline void run(const chunk *batch, const mps_formula *formula) {
  reals *result = slot_of(batch, MPS_INPUTS + formula->constant_count);
  const mps_instruction *next = formula->instructions, *end = next + formula->instruction_count;
  for (; next < end; next++, result += SLOT)
    operate(next->operation, slot_of(batch, next->a), slot_of(batch, next->b), result,
            batch->vectors * PARTS);
}

/* The least value of a slot, or NaN if it has one. */
TARGET static inline double least_of(const chunk *batch, size_t slot) {
  const reals *values = slot_of(batch, slot), *end = values + batch->vectors * PARTS;
  reals least = reals_fill(INFINITY);
  unsigned faults = 0;
  for (; values < end; values += PARTS) {
    least = reals_min(least, reals_min(values[0], values[PARTS - 1]));
    faults |= reals_unordered(values[0], values[PARTS - 1]);
  }
  return faults ? NAN : reals_least(least);
}

/* A bit for each lane in which the vectors from a on equal b. */
TARGET static inline unsigned lanes_equal(const reals *a, reals b) {
  unsigned bits = 0;
  for (size_t part = 0; part < PARTS; part++) bits |= reals_equal(a[part], b) << (part * LANES / PARTS);
  return bits;
}

/* Lets the positions whose first key is `least` challenge the leader, oldest first. */
TARGET static inline void challenge(const chunk *batch, const mps_formula *formula, double least,
                                    leader *best) {
  const reals *values = slot_of(batch, formula->keys[0]);
  for (size_t i = 0; i < batch->vectors; i++) {
    for (unsigned bits = lanes_equal(values + i * PARTS, reals_fill(least)); bits; bits &= bits - 1) {
      uint32_t index = (uint32_t)__builtin_ctz(bits);
      if (formula->key_count == 1) {
        best->position = batch->firsts[i] + index;
        best->keys[0] = least;
        return;
      }
      leader rival = {.position = batch->firsts[i] + index};
      for (size_t key = 0; key < formula->key_count; key++)
        rival.keys[key] = ((const double *)slot_of(batch, formula->keys[key]))[i * LANES + index];
      if (best->position == NOWHERE || mps_keys_before(rival.keys, best->keys, formula->key_count))
        *best = rival;
    }
  }
}

TARGET static inline void evaluate(const chunk *batch, const mps_workspace *work, uint32_t drawn,
                                   extent task) {
  const unsigned inputs = work->programs[drawn].inputs;
  if (inputs & 1U << MPS_Y) convert_times(batch, MPS_Y, work->objective.instance);
  convert_times(batch, MPS_MAKESPAN, work->objective.instance);
  if (inputs >> MPS_POSITION_INPUTS) set_task_inputs(batch, work, inputs, task);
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
TARGET static inline int64_t choose_by_formula(mps_workspace *work, uint32_t drawn, extent task) {
  const mps_plan *plan = &work->plan;
  const mps_formula *formula = &work->strategy.formulas[drawn];
  const unsigned inputs = work->programs[drawn].inputs;
  const int64_t oldest = oldest_fit(plan, task);
  if (oldest == NOWHERE) return NOWHERE;
  if (work->programs[drawn].rising && plan->open_count - oldest > 3 * NEWEST) {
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
    evaluate(&batch, work, drawn, task);
    double least = least_of(&batch, formula->keys[0]);
    if (isnan(least)) return FAULTY;
    for (size_t key = 1; key < formula->key_count; key++)
      if (isnan(least_of(&batch, formula->keys[key]))) return FAULTY;
    if (best.position == NOWHERE || least < best.keys[0] || (least == best.keys[0] && formula->key_count > 1))
      challenge(&batch, formula, least, &best);
  }
  return mps_max(best.position, oldest);
}
