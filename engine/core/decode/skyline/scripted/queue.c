#include "core/decode/skyline/scripted/queue.h"

#include <math.h>
#include <string.h>

static bool init_side(mps_side *side, mps_arena *memory, const int64_t *values, uint32_t count, double units,
                      double divisor) {
  if (!mps_ranks_init(&side->ranks, memory, values, count) || !MPS_TAKE(memory, side->rank, count) ||
      !MPS_TAKE(memory, side->column, count) || !MPS_TAKE(memory, side->shown, (size_t)side->ranks.count + 1))
    return false;
  side->scale = divisor / units;
  side->shown[0] = NAN;
  for (uint32_t task = 0; task < count; task++) {
    side->rank[task] = mps_ranks_of(&side->ranks, values[task]);
    side->shown[side->rank[task]] = (double)values[task] * units / divisor;
  }
  return true;
}

static bool keep_sets(mps_side *side, mps_arena *memory, size_t words) {
  return MPS_TAKE(memory, side->up_to, ((size_t)side->ranks.count + 1) * words);
}

bool mps_queue_init(mps_queue *queue, mps_arena *memory, const mps_instance *instance, bool by_type,
                    bool sets_of_durations) {
  const uint32_t count = instance->count;
  *queue = (mps_queue){instance, (count + 63) / 64, .by_type = by_type && instance->types < count};
  bool ready = init_side(&queue->sizes, memory, instance->size, count, 1, 1) &&
               init_side(&queue->durations, memory, instance->duration, count, instance->tick_units,
                         instance->tick_divisor) &&
               keep_sets(&queue->sizes, memory, queue->words) &&
               (!sets_of_durations || keep_sets(&queue->durations, memory, queue->words)) &&
               MPS_TAKE(memory, queue->offered, queue->words) && MPS_TAKE(memory, queue->twin, count) &&
               MPS_TAKE(memory, queue->earliest, instance->types);
  for (uint32_t task = 0; ready && task < count; task++) queue->twin[task] = MPS_NOWHERE;
  return ready;
}

static void fill_side(const mps_side *side, const uint32_t *order, uint32_t places, size_t words) {
  for (uint32_t place = 0; place < places; place++)
    side->column[place] = side->shown[side->rank[order[place]]];
  uint64_t *sets = side->up_to;
  if (!sets) return;
  const size_t length = ((size_t)side->ranks.count + 1) * words;
  memset(sets, 0, length * sizeof *sets);
  for (uint32_t place = 0; place < places; place++)
    sets[side->rank[order[place]] * words + place / 64] |= (uint64_t)1 << place % 64;
  for (size_t i = words; i < length; i++) sets[i] |= sets[i - words];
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
  fill_side(&queue->sizes, order, places, queue->words);
  fill_side(&queue->durations, order, places, queue->words);
  if (queue->by_type)
    link_twins(queue, places);
  else
    memcpy(queue->offered, queue->sizes.up_to + queue->sizes.ranks.count * queue->words,
           queue->words * sizeof *queue->offered);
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
