#include "core/decode/skyline/waiting_sets.h"

#include <string.h>

/* With more changed places than this, the sets are built afresh. */
enum { MOST_REPLACEMENTS = 6 };

static void build(const mps_waiting_sets *sets, mps_side_sets *side) {
  size_t words = sets->words, total = ((size_t)side->ranks.count + 1) * words;
  uint64_t *up_to = memset(side->up_to, 0, total * sizeof *up_to);
  for (uint32_t place = 0, count = sets->count; place < count; place++)
    up_to[side->rank[sets->order[place]] * words + place / 64] |= UINT64_C(1) << place % 64;
  for (size_t i = words; i < total; i++) up_to[i] |= up_to[i - words];
}

static void replace(const mps_waiting_sets *sets, mps_side_sets *side, uint32_t place, uint32_t task) {
  size_t a = side->rank[sets->order[place]], b = side->rank[task], words = sets->words;
  uint64_t *word = side->up_to + place / 64, bit = UINT64_C(1) << place % 64;
  for (size_t rank = a < b ? a : b, end = a < b ? b : a; rank < end; rank++) word[rank * words] ^= bit;
}

void mps_waiting_sets_follow(mps_waiting_sets *sets, const uint32_t *order, uint32_t count) {
  uint32_t changed = 0, places[MOST_REPLACEMENTS + 1];
  for (uint32_t place = 0; place < count && changed <= MOST_REPLACEMENTS; place++)
    if (order[place] != sets->order[place]) places[changed++] = place;
  if (changed > MOST_REPLACEMENTS) {
    memcpy(sets->order, order, count * sizeof *order);
    build(sets, &sets->sizes);
    build(sets, &sets->durations);
    return;
  }
  while (changed-- > 0) {
    uint32_t place = places[changed];
    replace(sets, &sets->sizes, place, order[place]);
    replace(sets, &sets->durations, place, order[place]);
    sets->order[place] = order[place];
  }
}

static bool side_init(const mps_waiting_sets *sets, mps_side_sets *side, mps_arena *memory,
                      const int64_t *values) {
  if (!mps_ranks_init(&side->ranks, memory, values, sets->count) ||
      !MPS_TAKE(memory, side->rank, sets->count) ||
      !MPS_TAKE(memory, side->up_to, ((size_t)side->ranks.count + 1) * sets->words))
    return false;
  for (uint32_t task = 0; task < sets->count; task++)
    side->rank[task] = (uint16_t)mps_ranks_of(&side->ranks, values[task]);
  build(sets, side);
  return true;
}

bool mps_waiting_sets_init(mps_waiting_sets *sets, mps_arena *memory, const mps_instance *instance) {
  *sets = (mps_waiting_sets){.count = instance->count, .words = (instance->count + 63) / 64};
  assert(sets->count <= UINT16_MAX);
  if (!MPS_TAKE(memory, sets->order, sets->count)) return false;
  for (uint32_t place = 0; place < sets->count; place++) sets->order[place] = place;
  return side_init(sets, &sets->sizes, memory, instance->size) &&
         side_init(sets, &sets->durations, memory, instance->duration);
}
