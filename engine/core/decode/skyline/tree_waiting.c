#include "core/decode/skyline/tree_waiting.h"

#include "core/util/sort.h"

static bool row_init(mps_type_row *row, const mps_instance *instance, const int64_t *side,
                     const int64_t *other) {
  if (!mps_ranks_init(&row->sides, side, instance->count)) return false;
  row->begin = calloc((size_t)row->sides.count + 1, sizeof *row->begin);
  row->other = calloc(instance->types, sizeof *row->other);
  row->type = calloc(instance->types, sizeof *row->type);
  row->entry = calloc(instance->types, sizeof *row->entry);
  if (!row->begin || !row->other || !row->type || !row->entry) return false;
  uint32_t *sorted = mps_sort_new(instance->count, side, other);
  if (!sorted) return false;
  for (uint32_t i = 0, entries = 0, rank = 0; i < instance->count; i++) {
    uint32_t task = sorted[i], type = instance->type[task];
    if (entries > 0 && row->type[entries - 1] == type) continue;
    rank += side[task] != row->sides.value[rank];
    row->other[entries] = other[task];
    row->type[entries] = type;
    row->entry[type] = entries;
    row->begin[rank + 1] = ++entries;
  }
  free(sorted);
  return mps_tournament_init(&row->heads, instance->types);
}

static void row_free(mps_type_row *row) {
  mps_ranks_free(&row->sides);
  free(row->begin);
  free(row->other);
  free(row->type);
  free(row->entry);
  free(row->heads.node);
}

bool mps_waiting_init(mps_waiting *waiting, const mps_instance *instance) {
  waiting->instance = instance;
  waiting->next = calloc(instance->count, sizeof *waiting->next);
  return waiting->next && row_init(&waiting->by_size, instance, instance->size, instance->duration) &&
         row_init(&waiting->by_duration, instance, instance->duration, instance->size);
}

void mps_waiting_free(mps_waiting *waiting) {
  row_free(&waiting->by_size);
  row_free(&waiting->by_duration);
  free(waiting->next);
}

/* Types ascend with (size, duration), so a type is its own entry in the row by size. */
void mps_waiting_fill(mps_waiting *waiting, const uint32_t *order) {
  const mps_instance *instance = waiting->instance;
  uint32_t *head = mps_tournament_clear(&waiting->by_size.heads);
  uint32_t *mirror = mps_tournament_clear(&waiting->by_duration.heads);
  for (uint32_t place = instance->count; place-- > 0;) {
    uint32_t type = instance->type[order[place]];
    waiting->next[place] = head[type];
    head[type] = place;
  }
  for (uint32_t entry = 0; entry < instance->types; entry++)
    mirror[entry] = head[waiting->by_duration.type[entry]];
  mps_tournament_build(&waiting->by_size.heads);
  mps_tournament_build(&waiting->by_duration.heads);
  waiting->order = order;
  waiting->narrowest = 0;
  waiting->durations = waiting->by_duration.sides.count;
}

static void set_head(mps_waiting *waiting, uint32_t type, uint32_t place) {
  mps_tournament_set(&waiting->by_size.heads, type, place);
  mps_tournament_set(&waiting->by_duration.heads, waiting->by_duration.entry[type], place);
}

int64_t mps_waiting_expire(mps_waiting *waiting, int64_t room) {
  const mps_type_row *row = &waiting->by_duration;
  int64_t work = 0;
  while (waiting->durations > 0 && row->sides.value[waiting->durations - 1] > room) {
    uint32_t rank = --waiting->durations;
    for (uint32_t entry = row->begin[rank]; entry < row->begin[rank + 1]; entry++) {
      uint32_t head = mps_tournament_row(&row->heads)[entry];
      for (uint32_t place = head; place != MPS_NOWHERE; place = waiting->next[place])
        work += row->sides.value[rank] * row->other[entry];
      if (head != MPS_NOWHERE) set_head(waiting, row->type[entry], MPS_NOWHERE);
    }
  }
  return work;
}

typedef struct {
  uint32_t begin, end;
} stretch;

/* The entries with exactly this side. */
static stretch with_side(const mps_type_row *row, int64_t side) {
  uint32_t ranks = mps_ranks_up_to(&row->sides, side);
  if (ranks == 0 || row->sides.value[ranks - 1] != side) return (stretch){0, 0};
  return (stretch){row->begin[ranks - 1], row->begin[ranks]};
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
  return mps_tournament_before(&row->heads, row->begin[mps_ranks_up_to(&row->sides, side)]);
}

/* Some task waits. */
static int64_t narrowest_size(mps_waiting *waiting) {
  const mps_type_row *row = &waiting->by_size;
  uint32_t rank = waiting->narrowest;
  while (mps_tournament_between(&row->heads, row->begin[rank], row->begin[rank + 1]) == MPS_NOWHERE) rank++;
  waiting->narrowest = rank;
  return row->sides.value[rank];
}

static uint32_t choose(mps_waiting *waiting, int64_t width, int64_t taller, int64_t lower) {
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

uint32_t mps_waiting_take(mps_waiting *waiting, int64_t width, int64_t taller, int64_t lower) {
  uint32_t place = choose(waiting, width, taller, lower);
  if (place == MPS_NOWHERE) return MPS_NOWHERE;
  uint32_t task = waiting->order[place];
  set_head(waiting, waiting->instance->type[task], waiting->next[place]);
  return task;
}
