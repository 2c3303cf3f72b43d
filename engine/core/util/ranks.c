#include "core/util/ranks.h"

#include <stdlib.h>

#include "core/util/arithmetic.h"
#include "core/util/sort.h"

enum { MOST_TABLED = 4096 };

bool mps_ranks_init(mps_ranks *ranks, const int64_t *values, uint32_t count) {
  *ranks = (mps_ranks){.value = calloc(count, sizeof *ranks->value)};
  uint32_t *sorted = ranks->value ? mps_sort_new(count, values, NULL) : NULL;
  if (!sorted) return false;
  int64_t last = 0;
  for (uint32_t i = 0; i < count; i++)
    if (values[sorted[i]] != last) last = ranks->value[ranks->count++] = values[sorted[i]];
  free(sorted);

  ranks->tabled = mps_min(last + 1, MOST_TABLED);
  ranks->up_to = calloc((size_t)ranks->tabled, sizeof *ranks->up_to);
  if (!ranks->up_to) return false;
  for (int64_t limit = 0; limit < ranks->tabled; limit++)
    ranks->up_to[limit] = mps_count_up_to(ranks->value, ranks->count, limit);
  return true;
}

void mps_ranks_free(mps_ranks *ranks) {
  free(ranks->value);
  free(ranks->up_to);
}
