#include "core/decode/skyline/scripted/queue.h"

#include <math.h>
#include <string.h>

static bool init_side(mps_side *side, mps_arena *memory, const mps_side_sets *sets, uint32_t count,
                      double units, double divisor) {
  *side = (mps_side){sets, .scale = divisor / units};
  if (!MPS_TAKE(memory, side->column, count) || !MPS_TAKE(memory, side->shown, (size_t)sets->ranks.count + 1))
    return false;
  side->shown[0] = NAN;
  for (uint32_t rank = 1; rank <= sets->ranks.count; rank++)
    side->shown[rank] = (double)sets->ranks.value[rank] * units / divisor;
  for (uint32_t task = 0; task < count; task++) side->column[task] = side->shown[sets->rank[task]];
  return true;
}

bool mps_queue_init(mps_queue *queue, mps_arena *memory, const mps_instance *instance, bool by_type) {
  const uint32_t count = instance->count;
  *queue = (mps_queue){instance, (count + 63) / 64, .by_type = by_type && instance->types < count};
  bool ready = mps_waiting_sets_init(&queue->sets, memory, instance) &&
               init_side(&queue->sizes, memory, &queue->sets.sizes, count, 1, 1) &&
               init_side(&queue->durations, memory, &queue->sets.durations, count, instance->tick_units,
                         instance->tick_divisor) &&
               MPS_TAKE(memory, queue->offered, queue->words) && MPS_TAKE(memory, queue->twin, count) &&
               MPS_TAKE(memory, queue->earliest, instance->types);
  for (uint32_t task = 0; ready && task < count; task++) queue->twin[task] = MPS_NOWHERE;
  return ready;
}

static void link_twins(mps_queue *queue, uint32_t places) {
  const mps_instance *instance = queue->instance;
  for (uint32_t type = 0; type < instance->types; type++) queue->earliest[type] = MPS_NOWHERE;
  for (uint32_t place = places; place-- > 0;) {
    uint32_t *earliest = &queue->earliest[instance->type[queue->order[place]]];
    queue->twin[place] = *earliest;
    *earliest = place;
  }
  memset(queue->offered, 0, queue->words * sizeof *queue->offered);
  for (uint32_t type = 0; type < instance->types; type++) {
    uint32_t place = queue->earliest[type];
    if (place != MPS_NOWHERE) queue->offered[place / 64] |= (uint64_t)1 << place % 64;
  }
}

void mps_queue_fill(mps_queue *queue, const uint32_t *order, uint32_t places) {
  queue->order = order;
  mps_waiting_sets_follow(&queue->sets, order, places);
  if (queue->by_type)
    link_twins(queue, places);
  else
    mps_places_first(queue->offered, places, queue->words);
}

void mps_queue_narrowest(const mps_queue *queue, int64_t sizes[2]) {
  int64_t least = MPS_UNLIMITED, next = MPS_UNLIMITED;
  for (size_t word = 0; word < queue->words; word++) {
    for (uint64_t bits = queue->offered[word]; bits; bits &= bits - 1) {
      size_t place = word * 64 + (size_t)__builtin_ctzll(bits);
      int64_t size = queue->instance->size[queue->order[place]];
      next = mps_min(next, queue->twin[place] == MPS_NOWHERE ? mps_max(least, size) : size);
      least = mps_min(least, size);
    }
  }
  sizes[0] = least;
  sizes[1] = next;
}
