#include "core/space/sums.h"

#include <string.h>

#include "core/util/arithmetic.h"
#include "core/util/sort.h"

/* Ascending sums, 0 included. */
typedef struct {
  int64_t *sums, *spare;
  size_t count, room;
  int64_t limit;
} sum_set;

/* Merges the set with itself moved up by `value`. False if it outgrows its room. */
static bool add(sum_set *set, int64_t value) {
  const int64_t *old = set->sums;
  size_t kept = 0, moved = 0, count = 0;
  for (;;) {
    int64_t plain = kept < set->count ? old[kept] : MPS_UNLIMITED;
    int64_t raised =
        moved < set->count && old[moved] <= set->limit - value ? old[moved] + value : MPS_UNLIMITED;
    if (plain == MPS_UNLIMITED && raised == MPS_UNLIMITED) break;
    if (count == set->room) return false;
    set->spare[count++] = mps_min(plain, raised);
    kept += plain <= raised;
    moved += raised <= plain;
  }
  int64_t *merged = set->spare;
  set->spare = set->sums;
  set->sums = merged;
  set->count = count;
  return true;
}

/* Whether everything from `value` to the limit is a sum already, so that no larger value adds any. */
static bool saturated(const sum_set *set, int64_t value) {
  if (value > set->limit) return true;
  uint64_t span = (uint64_t)(set->limit - value) + 1;
  return span <= set->count && set->sums[set->count - span] == value;
}

static bool add_all(sum_set *set, const int64_t *values, const uint32_t *sorted, uint32_t count) {
  for (uint32_t i = 0; i < count && !saturated(set, values[sorted[i]]);) {
    int64_t value = values[sorted[i]], copies = 0;
    for (; i < count && values[sorted[i]] == value; i++) copies++;
    /* Bundles of 1, 2, 4, ... copies and the rest can make up any number of them. */
    for (int64_t bundle = 1; copies > 0; copies -= bundle, bundle *= 2)
      if (!add(set, value * mps_min(bundle, copies))) return false;
  }
  return true;
}

mps_code mps_sums_list(const int64_t *values, uint32_t count, int64_t limit, int64_t *sums, size_t most,
                       size_t *found) {
  mps_arena scratch = {0};
  const uint32_t *sorted = mps_sort_new(&scratch, count, values, NULL);
  sum_set set = {.count = 1, .room = most + 1, .limit = mps_min(limit, MPS_UNLIMITED - 1)};
  mps_code code = MPS_NOMEM;
  if (sorted && (set.sums = mps_arena_take_raw(&scratch, 2 * set.room, sizeof *set.sums))) {
    set.sums[0] = 0;
    set.spare = set.sums + set.room;
    code = add_all(&set, values, sorted, count) ? MPS_DONE : MPS_CUT;
    *found = set.count - 1;
    memcpy(sums, set.sums + 1, *found * sizeof *sums);
  }
  mps_arena_free(scratch);
  return code;
}
