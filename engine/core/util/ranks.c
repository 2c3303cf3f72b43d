#include "core/util/ranks.h"

#include "core/util/sort.h"

enum { MOST_BUCKETS = 4096 };

bool mps_ranks_init(mps_ranks *ranks, mps_arena *memory, const int64_t *values, uint32_t count) {
  *ranks = (mps_ranks){0};
  mps_arena scratch = {0};
  const uint32_t *sorted = mps_sort_new(&scratch, count, values, NULL);
  bool ready = sorted && MPS_TAKE(memory, ranks->value, (size_t)count + 2);
  for (uint32_t i = 0; ready && i < count; i++)
    if (values[sorted[i]] != ranks->largest)
      ranks->largest = ranks->value[++ranks->count] = values[sorted[i]];
  mps_arena_free(scratch);

  while (ranks->largest >> ranks->shift >= MOST_BUCKETS) ranks->shift++;
  int64_t last = ranks->largest >> ranks->shift;
  if (!ready || !MPS_TAKE(memory, ranks->bucket, (size_t)last + 2)) return false;
  ranks->value[ranks->count + 1] = MPS_UNLIMITED;
  uint32_t rank = 0;
  for (int64_t i = 0; i <= last; ranks->bucket[i++] = rank)
    while (ranks->value[rank + 1] <= i << ranks->shift) rank++;
  ranks->bucket[last + 1] = ranks->count;
  return true;
}
