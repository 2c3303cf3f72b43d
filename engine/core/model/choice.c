#include "core/model/choice.h"

static bool precedes(mps_shape a, mps_shape b) {
  return a.size < b.size || (a.size == b.size && a.duration < b.duration);
}

uint32_t mps_useful_shapes(const mps_instance *instance, uint32_t task, mps_shape box, uint8_t *numbers) {
  uint32_t count = 0, kept = 0;
  for (uint32_t k = 0; k < mps_shape_count(instance, task); k++) {
    const mps_shape shape = mps_shape_of(instance, task, k);
    if (shape.size > box.size) continue;
    uint32_t at = count++;
    for (; at > 0 && precedes(shape, mps_shape_of(instance, task, numbers[at - 1])); at--)
      numbers[at] = numbers[at - 1];
    numbers[at] = (uint8_t)k;
  }
  int64_t quickest = MPS_UNLIMITED;
  for (uint32_t i = 0; i < count; i++) {
    const int64_t duration = mps_shape_of(instance, task, numbers[i]).duration;
    if (duration >= quickest) continue;
    if (quickest > box.duration) kept = 0;
    numbers[kept++] = numbers[i];
    quickest = duration;
  }
  assert(kept > 0);
  return kept;
}

uint8_t mps_shape_number(const mps_instance *instance, uint32_t task, mps_shape shape) {
  uint32_t k = 0;
  for (; k < mps_shape_count(instance, task); k++) {
    const mps_shape own = mps_shape_of(instance, task, k);
    if (own.size == shape.size && own.duration == shape.duration) break;
  }
  return (uint8_t)k;
}

mps_shape mps_thriftiest_shape(const mps_instance *instance, uint32_t task, mps_shape box, mps_lean lean) {
  uint8_t numbers[MPS_MOST_SHAPES];
  numbers[0] = 0;
  const uint32_t count = mps_useful_shapes(instance, task, box, numbers);
  uint8_t best = numbers[0];
  for (uint32_t i = 1; i < count; i++) {
    const int64_t more = mps_shape_work(mps_shape_of(instance, task, numbers[i])) -
                         mps_shape_work(mps_shape_of(instance, task, best));
    const bool wins_a_tie = lean == MPS_LEAN_WIDE || (lean == MPS_LEAN_FIRST && numbers[i] < best);
    if (more < 0 || (more == 0 && wins_a_tie)) best = numbers[i];
  }
  return mps_shape_of(instance, task, best);
}

/* What the thriftiest shapes for a box need of its makespan. */
typedef struct {
  int64_t longest, for_work;
} demand;

static demand demand_in(const mps_instance *instance, mps_shape box) {
  int64_t work = 0, longest = 0;
  for (uint32_t task = 0; task < instance->count; task++) {
    const mps_shape shape = mps_thriftiest_shape(instance, task, box, MPS_LEAN_WIDE);
    work += mps_shape_work(shape);
    longest = mps_max(longest, shape.duration);
  }
  return (demand){longest, mps_divide_up(work, box.size)};
}

int64_t mps_balanced_makespan(const mps_instance *instance, int64_t machines) {
  int64_t low = mps_max(instance->max_duration, mps_divide_up(instance->work, machines));
  const demand first = demand_in(instance, (mps_shape){machines, low});
  low = mps_max(low, first.longest);
  /* The work only falls as the makespan grows, so each try bounds the answer from both sides. */
  for (int64_t high = first.for_work; low < high;) {
    const int64_t middle = low + (high - low) / 2;
    const int64_t needed = demand_in(instance, (mps_shape){machines, middle}).for_work;
    if (needed <= middle) {
      high = middle;
      low = mps_max(low, needed);
    } else {
      low = middle + 1;
      high = mps_min(high, needed);
    }
  }
  return low;
}
