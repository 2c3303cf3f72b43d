#include "core/decode/skyline/waiting_tree.h"

#include "core/util/sort.h"

static bool row_init(mps_type_row *row, mps_arena *memory, const mps_instance *instance, const int64_t *side,
                     const int64_t *other) {
  uint32_t types = instance->types;
  mps_arena scratch = {0};
  bool ready = mps_ranks_init(&row->sides, memory, side, instance->count) &&
               MPS_TAKE(memory, row->end, (size_t)row->sides.count + 1) &&
               MPS_TAKE(memory, row->other, types) && MPS_TAKE(memory, row->type, types) &&
               MPS_TAKE(memory, row->entry, types);
  const uint32_t *sorted = ready ? mps_sort_new(&scratch, instance->count, side, other) : NULL;
  for (uint32_t i = 0, entries = 0, rank = 0; sorted && i < instance->count; i++) {
    uint32_t task = sorted[i], type = instance->type[task];
    if (entries > 0 && row->type[entries - 1] == type) continue;
    rank += side[task] != row->sides.value[rank];
    row->other[entries] = other[task];
    row->type[entries] = type;
    row->entry[type] = entries;
    row->end[rank] = ++entries;
  }
  mps_arena_free(scratch);
  return sorted && mps_tournament_init(&row->heads, memory, types);
}

bool mps_waiting_tree_init(mps_waiting_tree *waiting, mps_arena *memory, const mps_instance *instance) {
  waiting->instance = instance;
  return MPS_TAKE(memory, waiting->next, instance->count) &&
         row_init(&waiting->by_size, memory, instance, instance->size, instance->duration) &&
         row_init(&waiting->by_duration, memory, instance, instance->duration, instance->size);
}

/* Types ascend with (size, duration), so a type is its own entry in the row by size. */
void mps_waiting_tree_fill(mps_waiting_tree *waiting, const uint32_t *order, uint32_t places) {
  const mps_instance *instance = waiting->instance;
  uint32_t *head = mps_tournament_clear(&waiting->by_size.heads);
  uint32_t *mirror = mps_tournament_clear(&waiting->by_duration.heads);
  for (uint32_t place = places; place-- > 0;) {
    uint32_t type = instance->type[order[place]];
    waiting->next[place] = head[type];
    head[type] = place;
  }
  for (uint32_t entry = 0; entry < instance->types; entry++)
    mirror[entry] = head[waiting->by_duration.type[entry]];
  mps_tournament_build(&waiting->by_size.heads);
  mps_tournament_build(&waiting->by_duration.heads);
  waiting->order = order;
  waiting->narrowest = 1;
  waiting->longest = waiting->by_duration.sides.count;
}

static void set_head(mps_waiting_tree *waiting, uint32_t type, uint32_t place) {
  mps_tournament_set(&waiting->by_size.heads, type, place);
  mps_tournament_set(&waiting->by_duration.heads, waiting->by_duration.entry[type], place);
}

bool mps_waiting_tree_expire(mps_waiting_tree *waiting, int64_t room, int64_t *dropped) {
  const mps_type_row *row = &waiting->by_duration;
  while (row->sides.value[waiting->longest] > room) {
    uint32_t rank = waiting->longest--;
    for (uint32_t entry = row->end[rank - 1]; entry < row->end[rank]; entry++) {
      uint32_t head = mps_tournament_row(&row->heads)[entry];
      for (uint32_t place = head; place != MPS_NOWHERE; place = waiting->next[place])
        *dropped += row->sides.value[rank] * row->other[entry];
      if (head != MPS_NOWHERE) set_head(waiting, row->type[entry], MPS_NOWHERE);
    }
  }
  return row->heads.node[1] != MPS_NOWHERE;
}

typedef struct {
  uint32_t begin, end;
} stretch;

/* The entries with exactly this side, which is above 0. */
static stretch with_side(const mps_type_row *row, int64_t side) {
  uint32_t rank = mps_ranks_of(&row->sides, side);
  return row->sides.value[rank] == side ? (stretch){row->end[rank - 1], row->end[rank]} : (stretch){0, 0};
}

static uint32_t end_of_other(const mps_type_row *row, stretch within, int64_t other) {
  return within.begin + mps_count_up_to(row->other + within.begin, within.end - within.begin, other);
}

static uint32_t first_with_other(const mps_type_row *row, stretch within, int64_t other) {
  uint32_t end = end_of_other(row, within, other);
  return end > within.begin && row->other[end - 1] == other ? mps_tournament_row(&row->heads)[end - 1]
                                                            : MPS_NOWHERE;
}

static uint32_t first_up_to(const mps_type_row *row, int64_t side) {
  return mps_tournament_before(&row->heads, row->end[mps_ranks_of(&row->sides, side)]);
}

/* Some task waits. */
static int64_t narrowest_size(mps_waiting_tree *waiting) {
  const mps_type_row *row = &waiting->by_size;
  uint32_t rank = waiting->narrowest;
  while (mps_tournament_between(&row->heads, row->end[rank - 1], row->end[rank]) == MPS_NOWHERE) rank++;
  waiting->narrowest = rank;
  return row->sides.value[rank];
}

static uint32_t choose(mps_waiting_tree *waiting, int64_t width, int64_t taller, int64_t lower) {
  const mps_type_row *sizes = &waiting->by_size, *durations = &waiting->by_duration;
  stretch snug = with_side(sizes, width);
  uint32_t place = mps_tournament_between(&sizes->heads, snug.begin, snug.end);
  if (place != MPS_NOWHERE) {
    uint32_t level = mps_earlier(first_with_other(sizes, snug, taller), first_with_other(sizes, snug, lower));
    return level != MPS_NOWHERE ? level : place;
  }
  int64_t roomy = width - narrowest_size(waiting);
  if (roomy < 0) return MPS_NOWHERE;
  stretch level = with_side(durations, taller);
  place = mps_tournament_between(&durations->heads, level.begin, end_of_other(durations, level, roomy));
  if (place == MPS_NOWHERE) place = first_up_to(sizes, roomy);
  return place != MPS_NOWHERE ? place : first_up_to(sizes, width);
}

uint32_t mps_waiting_tree_take(mps_waiting_tree *waiting, int64_t width, int64_t taller, int64_t lower) {
  uint32_t place = choose(waiting, width, taller, lower);
  if (place == MPS_NOWHERE) return MPS_NOWHERE;
  set_head(waiting, waiting->instance->type[waiting->order[place]], waiting->next[place]);
  return place;
}

/* A place that is gone stays in its type's list until it comes to the head. */
void mps_waiting_tree_drop(mps_waiting_tree *waiting, uint32_t begin, uint32_t end, bool *gone) {
  for (uint32_t place = begin; place < end; place++) {
    gone[place] = true;
    const uint32_t type = waiting->instance->type[waiting->order[place]];
    const uint32_t head = mps_tournament_row(&waiting->by_size.heads)[type];
    uint32_t first = head;
    while (first != MPS_NOWHERE && gone[first]) first = waiting->next[first];
    if (first != head) set_head(waiting, type, first);
  }
}
